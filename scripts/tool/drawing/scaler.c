// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns a picture upright and shrinks it to fit the canvas, by averaging. Pixels are added one at a
 * time, so a decoder need not keep the whole picture. A small picture is never enlarged.
 */

#include <string.h>
#include <sys/param.h>

#include "drawing/scaler.h"

static bool is_transposed(const struct scaler *scaler)
{
	return scaler->orientation >= 5;
}

/* Starts a picture. @width and @height are as stored in the file, before any Exif rotation. */
void scaler_begin(struct scaler *scaler, int width, int height)
{
	int64_t max_width = is_transposed(scaler) ? scaler->canvas->height : scaler->canvas->width;
	int64_t max_height = is_transposed(scaler) ? scaler->canvas->width : scaler->canvas->height;

	scaler->width = width;
	scaler->height = height;
	scaler->scaled_width = MAX(MIN(MIN(width, max_width),
				       (width * max_height + height / 2) / height), 1);
	scaler->scaled_height = MAX(MIN(MIN(height, max_height),
					(height * max_width + width / 2) / width), 1);
	memset(scaler->cells, 0, sizeof(scaler->cells));
}

/* Adds one pixel. @grey and @alpha go up to 255. A transparent pixel is dark even if inverted. */
void scaler_add_pixel(struct scaler *scaler, int x, int y, unsigned int grey, unsigned int alpha)
{
	unsigned int row = (uint32_t)y * scaler->scaled_height / scaler->height;
	unsigned int column = (uint32_t)x * scaler->scaled_width / scaler->width;

	scaler->cells[row][column].sum += (scaler->invert ? 255 - grey : grey) * alpha;
	scaler->cells[row][column].count++;
}

/* Draws the finished picture upright in the middle of the canvas, on black. */
void scaler_end(struct scaler *scaler)
{
	/* For each Exif orientation: whether the stored x, and the stored y, run backwards. */
	static const bool backwards[9][2] = {
		[2] = { 1, 0 }, [3] = { 1, 1 }, [4] = { 0, 1 },
		[6] = { 0, 1 }, [7] = { 1, 1 }, [8] = { 1, 0 },
	};
	int width = scaler->scaled_width, height = scaler->scaled_height;
	struct canvas *canvas = scaler->canvas;

	memset(canvas->rgb, 0, sizeof(canvas->rgb));
	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			uint64_t full = 255ULL * scaler->cells[y][x].count;
			uint32_t rgb = (scaler->cells[y][x].sum + full / 2) / full * 0x010101;
			int i = backwards[scaler->orientation][0] ? width - 1 - x : x;
			int j = backwards[scaler->orientation][1] ? height - 1 - y : y;

			if (is_transposed(scaler))
				canvas->rgb[(canvas->height - width) / 2 + i]
					   [(canvas->width - height) / 2 + j] = rgb;
			else
				canvas->rgb[(canvas->height - height) / 2 + j]
					   [(canvas->width - width) / 2 + i] = rgb;
		}
	}
}
