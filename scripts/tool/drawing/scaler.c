// SPDX-License-Identifier: GPL-2.0-only
/* Turns a picture upright and shrinks it to the canvas, a pixel at a time. None is enlarged. */

#include <string.h>
#include <sys/param.h>

#include "drawing/scaler.h"

static bool is_transposed(const struct fit *fit)
{
	return fit->orientation >= 5;
}

/* The size is the stored one. The first three members of @fit must be set. */
void fit_begin(struct fit *fit, int width, int height)
{
	int64_t room_x = is_transposed(fit) ? fit->canvas->height : fit->canvas->width;
	int64_t room_y = is_transposed(fit) ? fit->canvas->width : fit->canvas->height;

	fit->width = width;
	fit->height = height;
	fit->fitted_width = MAX(MIN(MIN(width, room_x), (width * room_y + height / 2) / height), 1);
	fit->fitted_height = MAX(MIN(MIN(height, room_y), (height * room_x + width / 2) / width), 1);
	memset(fit->cells, 0, sizeof(fit->cells));
}

/* What is transparent is dark, inverted or not. */
void fit_pixel(struct fit *fit, int x, int y, unsigned int grey, unsigned int alpha)
{
	unsigned int row = (uint32_t)y * fit->fitted_height / fit->height;
	unsigned int column = (uint32_t)x * fit->fitted_width / fit->width;

	fit->cells[row][column].sum += (fit->invert ? 255 - grey : grey) * alpha;
	fit->cells[row][column].count++;
}

void fit_end(struct fit *fit)
{
	/* Whether the stored columns, and the stored rows, run backwards. */
	static const bool backwards[9][2] = {
		[2] = { 1, 0 }, [3] = { 1, 1 }, [4] = { 0, 1 },
		[6] = { 0, 1 }, [7] = { 1, 1 }, [8] = { 1, 0 },
	};
	int width = fit->fitted_width, height = fit->fitted_height;
	struct canvas *canvas = fit->canvas;

	memset(canvas->rgb, 0, sizeof(canvas->rgb));
	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			uint64_t full = 255ULL * fit->cells[y][x].count;
			uint32_t rgb = (fit->cells[y][x].sum + full / 2) / full * 0x010101;
			int i = backwards[fit->orientation][0] ? width - 1 - x : x;
			int j = backwards[fit->orientation][1] ? height - 1 - y : y;

			if (is_transposed(fit))
				canvas->rgb[(canvas->height - width) / 2 + i]
					   [(canvas->width - height) / 2 + j] = rgb;
			else
				canvas->rgb[(canvas->height - height) / 2 + j]
					   [(canvas->width - width) / 2 + i] = rgb;
		}
	}
}
