/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef OTHER_WRITERS_H
#define OTHER_WRITERS_H

#include "device/framebuffer.h"

/* What the status screen knows about drawing by other programs. Start with all members 0. */
struct other_writers {
	/* The framebuffer's last known content. @size is 0 before the first picture. */
	uint8_t picture[FRAMEBUFFER_MAX_SIZE];
	size_t size;
	/* When the status screen may come back, or 0 if the picture is its own. */
	int64_t return_at;
	/* While @return_at is set: an inotify instance that reports writes, or -1. */
	int inotify_fd;
};

void other_writers_note_own_picture(struct other_writers *others, const struct framebuffer *fb,
				    const struct canvas *canvas);
bool other_writers_have_panel(struct other_writers *others, const struct framebuffer *fb);

#endif
