// SPDX-License-Identifier: GPL-2.0-only
/* Provides a framebuffer in memory, whose pictures go to the terminal or to a PNG file. */

#include <err.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "preview/preview.h"

/* The PNG file, or NULL for the terminal. */
static const char *png_path;

/* Chooses where pictures go. @shares_terminal says that another program prints there too. */
void preview_start(const char *path, bool shares_terminal)
{
	png_path = path;
	if (!path)
		terminal_start(shares_terminal);
}

/* Shows the pixels that a panel with the default settings would light, if they have changed. */
void preview_show(const struct canvas *canvas)
{
	static struct canvas shown;
	bool has_changed = !shown.width;

	shown.width = canvas->width;
	shown.height = canvas->height;
	for (int y = 0; y < canvas->height; y++) {
		for (int x = 0; x < canvas->width; x++) {
			uint32_t rgb = canvas_luma(canvas->rgb[y][x]) >= 128 ? WHITE : BLACK;

			has_changed |= rgb != shown.rgb[y][x];
			shown.rgb[y][x] = rgb;
		}
	}

	if (has_changed && png_path)
		png_file_save(png_path, &shown);
	else if (has_changed)
		terminal_draw(&shown);
}

/* Returns a framebuffer in memory, whose pictures go to preview_show(). */
struct framebuffer preview_framebuffer(int width, int height)
{
	struct framebuffer fb = {
		.fd = memfd_create("preview", MFD_CLOEXEC), .number = -1, .device = "preview",
		.width = width, .height = height, .depth = 32,
		.pitch = 4 * width, .size = 4 * width * height, .preview = preview_show,
	};

	if (fb.fd < 0 || ftruncate(fb.fd, fb.size))
		err(1, "cannot make a framebuffer for the preview");

	return fb;
}
