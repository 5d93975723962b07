/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef HOLD_H
#define HOLD_H

#include "device/framebuffer.h"

/* A panel that shows only this program's pictures. Taking and drawing exit on an error. */
struct hold {
	/* The DRM device, and the ids of its CRTC and its connector. */
	int fd;
	uint32_t crtc, connector;
	/* The ids of our DRM framebuffer, and of the one that was shown before. */
	uint32_t own_picture, previous_picture;
	/* The format and the mapping of our DRM framebuffer. */
	struct framebuffer format;
	void *pixels;
};

void hold_take(struct hold *hold, const struct framebuffer *fb, const struct canvas *canvas);
void hold_draw(const struct hold *hold, const struct canvas *canvas);
bool hold_give_back(const struct hold *hold);

#endif
