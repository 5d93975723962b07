// SPDX-License-Identifier: GPL-2.0-only
/*
 * Notices when another program draws on the panel, so that the status screen can make way.
 *
 * Reading the framebuffer back shows any change, whoever has made it and however. It does not show
 * that a program keeps drawing the same picture, so inotify reports those writes.
 */

#include <err.h>
#include <stdio.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/param.h>
#include <unistd.h>

#include "device/console.h"
#include "stats/other_writers.h"
#include "util/clock.h"

#define MAKE_WAY_US		30000000

/* The size of a character in the largest console fonts. */
#define CURSOR_WIDTH		16
#define CURSOR_HEIGHT		32

/* Call this after drawing @canvas. */
void other_writers_note_own_picture(struct other_writers *others, const struct framebuffer *fb,
				    const struct canvas *canvas)
{
	struct framebuffer now = *fb;

	if (fb->preview || !framebuffer_measure(&now))
		return;

	framebuffer_render(&now, canvas, others->picture);
	others->size = now.size;
}

/* A console's cursor blinks for ever, and would keep the status screen away for ever. */
static bool only_cursor_differs(const struct framebuffer *fb, const uint8_t *before,
				const uint8_t *after)
{
	int left = fb->pitch, right = 0, top = fb->height, bottom = 0;

	for (int y = 0; y < fb->height; y++) {
		for (int x = 0; x < (int)fb->pitch; x++) {
			if (*before++ == *after++)
				continue;
			left = MIN(left, x);
			right = MAX(right, x);
			top = MIN(top, y);
			bottom = y;
		}
	}

	return (right - left) * 8 / fb->depth < CURSOR_WIDTH && bottom - top < CURSOR_HEIGHT &&
	       console_is_on_panel(fb->number);
}

static bool picture_has_changed(struct other_writers *others, const struct framebuffer *fb)
{
	static uint8_t picture[FRAMEBUFFER_MAX_SIZE];
	ssize_t size = pread(fb->fd, picture, fb->size, fb->offset);

	/* The read is short if the depth has just been changed. The next call looks again. */
	if (size != (ssize_t)fb->size)
		return false;
	if (fb->size == others->size && (!memcmp(picture, others->picture, size) ||
					 only_cursor_differs(fb, others->picture, picture)))
		return false;

	memcpy(others->picture, picture, size);
	others->size = size;

	return true;
}

static int watch_writes(const struct framebuffer *fb)
{
	int fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	char path[32];

	snprintf(path, sizeof(path), "/dev/fb%d", fb->number);
	if (fd < 0 || inotify_add_watch(fd, path, IN_MODIFY) < 0)
		warn("cannot watch %s, so a program that repeats its picture may be interrupted",
		     path);

	return fd;
}

static bool was_written(int inotify_fd)
{
	struct inotify_event events[16];

	return inotify_fd >= 0 && read(inotify_fd, events, sizeof(events)) > 0;
}

static void end_pause(struct other_writers *others)
{
	if (others->return_at && others->inotify_fd >= 0)
		close(others->inotify_fd);
	others->return_at = 0;
}

/*
 * Returns whether the status screen must leave the panel alone. Call this right before drawing, and
 * also every second or two, because a drawing counts from the time at which it is noticed.
 */
bool other_writers_have_panel(struct other_writers *others, const struct framebuffer *fb)
{
	struct framebuffer now = *fb;
	bool has_changed;

	/* If the panel has gone, let the caller draw, so that it reports the error. */
	if (!others->size || !framebuffer_measure(&now)) {
		end_pause(others);
		return false;
	}

	has_changed = picture_has_changed(others, &now);
	if (!others->return_at) {
		if (!has_changed)
			return false;
		others->inotify_fd = watch_writes(fb);
	}

	if (was_written(others->inotify_fd) || has_changed)
		others->return_at = now_us() + MAKE_WAY_US;
	if (now_us() < others->return_at)
		return true;

	end_pause(others);

	return false;
}
