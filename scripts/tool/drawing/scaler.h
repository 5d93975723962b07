/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef FIT_H
#define FIT_H

#include <stdbool.h>

#include "drawing/canvas.h"

/* Twice what the largest phone cameras usually save. */
#define MOST_MEGAPIXELS	100

/* A picture of any size on its way to the middle of a canvas. */
struct fit {
	struct canvas *canvas;
	bool invert;
	/* As in Exif: from 1, which is upright, to 8. */
	int orientation;

	int width, height;
	int fitted_width, fitted_height;
	struct { uint64_t sum; uint32_t count; } cells[CANVAS_MAX][CANVAS_MAX];
};

static inline bool fit_is_too_large(int width, int height)
{
	return (int64_t)width * height > MOST_MEGAPIXELS * 1000000LL;
}

void fit_begin(struct fit *fit, int width, int height);
void fit_pixel(struct fit *fit, int x, int y, unsigned int grey, unsigned int alpha);
void fit_end(struct fit *fit);

#endif
