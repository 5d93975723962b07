// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns a picture upright and shrinks it to fit the canvas, by averaging. Pixels are added in any
 * order, so a decoder need not keep the whole picture. A small picture is never enlarged.
 */

#include <string.h>
#include <sys/param.h>

#include "pictures/scaler.h"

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
	scaler_clear(scaler);
}

/* Makes every pixel that has been added so far transparent. */
void scaler_clear(struct scaler *scaler)
{
	memset(scaler->sums, 0, sizeof(scaler->sums));
	scaler->coverage = 0;
}

/* Returns the first of @size input rows or columns that belongs to output row or column @index. */
static int first_input(int index, int size, int scaled_size)
{
	return howmany(index * size, scaled_size);
}

static int inputs_in(int index, int size, int scaled_size)
{
	return first_input(index + 1, size, scaled_size) - first_input(index, size, scaled_size);
}

/*
 * Adds @count pixels of row @y, which start at column @x and are @step columns apart. A pixel that
 * is never added is transparent. A transparent pixel is dark, even if the picture is inverted.
 */
void scaler_add_row(struct scaler *scaler, int x, int y, int step, const struct pixel *pixels,
		    int count)
{
	uint64_t *sums = scaler->sums[y * scaler->scaled_height / scaler->height];
	const struct pixel *end = pixels + count;
	uint8_t flip = scaler->invert ? 255 : 0;

	while (pixels < end) {
		int column = x * scaler->scaled_width / scaler->width;
		int next = first_input(column + 1, scaler->width, scaler->scaled_width);
		uint64_t sum = 0, coverage = 0;

		for (; x < next && pixels < end; x += step, pixels++) {
			sum += (pixels->grey ^ flip) * pixels->alpha;
			coverage += pixels->alpha;
		}
		sums[column] += sum;
		scaler->coverage += coverage;
	}
}

bool scaler_is_partly_transparent(const struct scaler *scaler)
{
	return scaler->coverage &&
	       scaler->coverage < (uint64_t)OPAQUE * scaler->width * scaler->height;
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
			uint64_t full = (uint64_t)OPAQUE * inputs_in(x, scaler->width, width) *
					inputs_in(y, scaler->height, height);
			uint32_t rgb = (scaler->sums[y][x] + full / 2) / full * 0x010101;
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
