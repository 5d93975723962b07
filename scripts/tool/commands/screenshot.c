// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled screenshot: asks the driver what the panel shows. */

#include <err.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "commands/commands.h"
#include "fbdev/uapi.h"
#include "preview/preview.h"
#include "util/clock.h"
#include "util/files.h"

#define WATCH_US	100000

_Static_assert(SSDOLED_SCREENSHOT_SIDE == CANVAS_MAX, "a screenshot must fit on a canvas");

static void take_screenshot(int fd, const char *path, struct canvas *canvas)
{
	static struct ssdoled_screenshot shot;

	if (ioctl(fd, SSDOLED_GET_SCREENSHOT, &shot)) {
		if (errno == ENOTTY)
			errx(1, "%s cannot give a screenshot: it is not a panel, or you have upgraded ssdoled and not rebooted yet",
			     path);
		err(1, "%s", path);
	}

	canvas->width = shot.width;
	canvas->height = shot.height;
	for (int y = 0; y < canvas->height; y++)
		for (int x = 0; x < canvas->width; x++)
			canvas->rgb[y][x] = shot.rows[y][x / 8] >> x % 8 & 1 ? WHITE : BLACK;
}

int command_screenshot(const struct options *options, char **words)
{
	const char *path = framebuffer_wait_for(options->device);
	static struct canvas canvas;
	int fd;

	if (!path)
		errx(1, NO_PANEL_FOUND);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		errx(1, "%s: %m%s", path, errno == EACCES ? NEEDS_VIDEO : "");

	preview_start(words[0], false);
	for (;; sleep_until(now_us() + WATCH_US)) {
		take_screenshot(fd, path, &canvas);
		preview_show(&canvas);
		if (!option_given(options, OPTION_WATCH))
			return 0;
	}
}
