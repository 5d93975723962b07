/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SCALER_H
#define SCALER_H

#include <stdbool.h>

#include "drawing/canvas.h"

/* Larger pictures are refused. This is twice the 50 megapixels that large phone cameras save. */
#define MAX_MEGAPIXELS	100

/*
 * Shrinks a picture of any size to fit a canvas, and centres it. Set @canvas, @invert and
 * @orientation, then call scaler_begin(), scaler_add_pixel() for every pixel, and scaler_end().
 */
struct scaler {
	struct canvas *canvas;
	bool invert;
	/* The Exif orientation, from 1 to 8. Both 1 and 0 mean upright. */
	int orientation;

	/* The picture's size before and after shrinking, both before it is turned upright. */
	int width, height;
	int scaled_width, scaled_height;
	/* For each output pixel: the sum of grey * alpha over its input pixels, and their count. */
	struct { uint64_t sum; uint32_t count; } cells[CANVAS_MAX][CANVAS_MAX];
};

static inline bool picture_is_too_large(int width, int height)
{
	return (int64_t)width * height > MAX_MEGAPIXELS * 1000000LL;
}

void scaler_begin(struct scaler *scaler, int width, int height);
void scaler_add_pixel(struct scaler *scaler, int x, int y, unsigned int grey, unsigned int alpha);
void scaler_end(struct scaler *scaler);

#endif
