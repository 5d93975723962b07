/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SCALER_H
#define SCALER_H

#include <stdbool.h>

#include "drawing/canvas.h"

/* Twice what the largest phone cameras usually save. */
#define MAX_MEGAPIXELS	100

/* A picture of any size on its way to the middle of a canvas. */
struct scaler {
	struct canvas *canvas;
	bool invert;
	/* As in Exif: from 1, which is upright, to 8. */
	int orientation;

	int width, height;
	int scaled_width, scaled_height;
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
