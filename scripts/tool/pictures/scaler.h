/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SCALER_H
#define SCALER_H

#include <stdbool.h>

#include "drawing/canvas.h"

/* Larger pictures are refused, because they would take minutes to decode on a small board. */
#define MAX_MEGAPIXELS	100
#define MAX_SIDE	1000000

#define OPAQUE		255

struct pixel {
	uint8_t grey, alpha;
};

/*
 * Shrinks a picture of any size to fit a canvas, and centres it. Set @canvas, @invert and
 * @orientation, then call scaler_begin(), scaler_add_row() for all pixels, and scaler_end().
 */
struct scaler {
	struct canvas *canvas;
	bool invert;
	/* The Exif orientation, from 1 to 8. Both 1 and 0 mean upright. */
	int orientation;

	/* The picture's size before and after shrinking, both before it is turned upright. */
	int width, height;
	int scaled_width, scaled_height;
	/* For each output pixel: the sum of grey * alpha over its input pixels. */
	uint64_t sums[CANVAS_MAX][CANVAS_MAX];
	/* The sum of alpha over the whole picture. */
	uint64_t coverage;
};

static inline struct pixel pixel_of(uint8_t red, uint8_t green, uint8_t blue, uint8_t alpha)
{
	return (struct pixel){ canvas_luma(red << 16 | green << 8 | blue), alpha };
}

void scaler_begin(struct scaler *scaler, int width, int height);
void scaler_clear(struct scaler *scaler);
void scaler_add_row(struct scaler *scaler, int x, int y, int step, const struct pixel *pixels,
		    int count);
void scaler_end(struct scaler *scaler);
bool scaler_is_partly_transparent(const struct scaler *scaler);

#endif
