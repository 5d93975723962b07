// SPDX-License-Identifier: GPL-2.0-only
/*
 * Holds a panel against all other programs and the console, by becoming its DRM master.
 *
 * Their drawing still goes into /dev/fbN meanwhile. The kernel shows that framebuffer again when
 * the DRM device is closed, so the panel is given back even if this program is killed.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include <xf86drm.h>
#include <xf86drmMode.h>

#include "device/hold.h"
#include "util/boot.h"
#include "util/clock.h"
#include "util/files.h"

/* How long to wait for another DRM master, such as an earlier "ssdoled text --for". */
#define WAIT_SECONDS	60
#define RETRY_US	100000

#define CANNOT_HOLD	"cannot hold the panel"

/* A program becomes the master if it opens the device while there is no master. */
static int open_as_master(const struct framebuffer *fb)
{
	int64_t give_up_at = now_us() + WAIT_SECONDS * 1000000LL;
	int card = framebuffer_card(fb), fd;
	char path[32];

	if (card < 0)
		errx(1, CANNOT_HOLD ": /dev/fb%d has no DRM device", fb->number);
	snprintf(path, sizeof(path), "/dev/dri/card%d", card);
	while (device_file_awaits_udev(path) && boot_retry(path))
		continue;

	for (int tries = 0; now_us() < give_up_at; tries++) {
		fd = open(path, O_RDWR | O_CLOEXEC);
		if (fd < 0)
			errx(1, "%s: %m%s", path, errno == EACCES ? NEEDS_VIDEO : "");
		if (drmIsMaster(fd))
			return fd;

		close(fd);
		if (!tries)
			warnx("another program holds the panel; waiting for up to %d seconds",
			      WAIT_SECONDS);
		sleep_until(now_us() + RETRY_US);
	}

	errx(1, "another program still holds the panel; \"sudo ssdoled status\" lists the programs that have it open");
}

static void find_output(struct hold *hold)
{
	drmModeRes *resources = drmModeGetResources(hold->fd);
	drmModeCrtc *crtc;

	if (!resources || !resources->count_crtcs || !resources->count_connectors)
		err(1, CANNOT_HOLD);
	hold->crtc = resources->crtcs[0];
	hold->connector = resources->connectors[0];
	drmModeFreeResources(resources);

	crtc = drmModeGetCrtc(hold->fd, hold->crtc);
	if (!crtc)
		err(1, CANNOT_HOLD);
	hold->previous_picture = crtc->buffer_id;
	drmModeFreeCrtc(crtc);
}

static void create_picture(struct hold *hold, int width, int height)
{
	struct drm_mode_create_dumb buffer = { .width = width, .height = height, .bpp = 32 };
	struct drm_mode_map_dumb mapping = { };

	if (drmIoctl(hold->fd, DRM_IOCTL_MODE_CREATE_DUMB, &buffer))
		err(1, CANNOT_HOLD);
	mapping.handle = buffer.handle;
	if (drmIoctl(hold->fd, DRM_IOCTL_MODE_MAP_DUMB, &mapping) ||
	    drmModeAddFB(hold->fd, width, height, 24, 32, buffer.pitch, buffer.handle,
			 &hold->own_picture))
		err(1, CANNOT_HOLD);

	hold->pixels = mmap(NULL, buffer.size, PROT_READ | PROT_WRITE, MAP_SHARED, hold->fd,
			    mapping.offset);
	if (hold->pixels == MAP_FAILED)
		err(1, CANNOT_HOLD);
	hold->format = (struct framebuffer){
		.width = width, .height = height, .depth = 32, .pitch = buffer.pitch,
	};
}

/* Returns 0, or -1 with errno set. */
static int show_picture(const struct hold *hold, uint32_t picture)
{
	drmModeConnector *connector = drmModeGetConnector(hold->fd, hold->connector);
	uint32_t connector_id = hold->connector;
	int result;

	if (!connector)
		return -1;

	result = drmModeSetCrtc(hold->fd, hold->crtc, picture, 0, 0, &connector_id, 1,
				connector->modes);
	drmModeFreeConnector(connector);

	return result ? -1 : 0;
}

/* Takes the panel of @fb, and shows @canvas on it. This also unblanks the panel. */
void hold_take(struct hold *hold, const struct framebuffer *fb, const struct canvas *canvas)
{
	hold->fd = open_as_master(fb);
	find_output(hold);
	create_picture(hold, fb->width, fb->height);
	framebuffer_render(&hold->format, canvas, hold->pixels);
	if (show_picture(hold, hold->own_picture))
		err(1, CANNOT_HOLD);
}

void hold_draw(const struct hold *hold, const struct canvas *canvas)
{
	framebuffer_render(&hold->format, canvas, hold->pixels);
	if (drmModeDirtyFB(hold->fd, hold->own_picture, NULL, 0))
		err(1, "cannot draw on the panel");
}

/*
 * Closing the device brings the previous picture back only if no other program has the device open.
 * So show that picture first. ENOENT means that its owner has removed it. Returns false, after a
 * warning, on any other error.
 */
bool hold_give_back(const struct hold *hold)
{
	if (!hold->previous_picture || !show_picture(hold, hold->previous_picture) ||
	    errno == ENOENT)
		return true;
	warn("cannot give the panel back");

	return false;
}
