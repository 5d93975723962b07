// SPDX-License-Identifier: GPL-2.0-only
/* Draws on a canvas: rectangles, text in a built-in 3x5 font, the test pattern and dithering. */

#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "drawing/canvas.h"

/* Each glyph is five octal digits, one for each row of three pixels, with the top row first. */
static const uint16_t glyphs[128] = {
	['0'] = 075557, 026227, 071747, 071717, 055711, 074717, 074757, 071122, 075757, 075717,
	[':'] = 002020,
	['A'] = 025755, 065656, 034443, 065556, 074647, 074644, 034553, 055755, 072227, 011152,
	055655, 044447, 057755, 065555, 025552, 065644, 025563, 065655, 034216, 072222, 055557,
	055552, 055775, 055255, 055222, 071247,
	['x'] = 000525 << 3,
};

/* Fills a rectangle, clipped to the canvas. */
void canvas_fill(struct canvas *canvas, int x, int y, int width, int height, uint32_t rgb)
{
	int right = MIN(x + width, canvas->width), bottom = MIN(y + height, canvas->height);

	for (int j = MAX(y, 0); j < bottom; j++)
		for (int i = MAX(x, 0); i < right; i++)
			canvas->rgb[j][i] = rgb;
}

void canvas_text(struct canvas *canvas, int x, int y, int scale, uint32_t rgb, const char *text)
{
	for (; *text; text++, x += GLYPH_WIDTH * scale)
		for (int bit = 0; bit < 15; bit++)
			if (glyphs[*text & 127] >> (14 - bit) & 1)
				canvas_fill(canvas, x + bit % 3 * scale, y + bit / 3 * scale,
					    scale, scale, rgb);
}

/*
 * Draws the test pattern. A missing edge of the border reveals a wrong offset, the corner labels
 * reveal mirroring, and the wedge breaks up if the COM pin layout is wrong.
 */
void canvas_pattern(struct canvas *canvas)
{
	int width = canvas->width, height = canvas->height;
	int scale = width >= 64 && height >= 32 ? 2 : 1;
	int right = width - 2 - (2 * GLYPH_WIDTH - 1) * scale;
	int bottom = height - 2 - (GLYPH_HEIGHT - 1) * scale;
	char size[24];

	canvas_fill(canvas, 0, 0, width, height, WHITE);
	canvas_fill(canvas, 1, 1, width - 2, height - 2, BLACK);
	canvas_text(canvas, 2, 2, scale, WHITE, "TL");
	canvas_text(canvas, right, 2, scale, WHITE, "TR");
	canvas_text(canvas, 2, bottom, scale, WHITE, "BL");
	canvas_text(canvas, right, bottom, scale, WHITE, "BR");

	snprintf(size, sizeof(size), "%dx%d", width, height);
	canvas_text(canvas, (width - (int)strlen(size) * GLYPH_WIDTH) / 2 + 1, 2, 1, WHITE, size);

	for (int row = 0; row < height - 11; row++) {
		int reach = 1 + row * (width / 6) / (height - 11);

		canvas_fill(canvas, width / 2 - reach, 9 + row, 2 * reach, 1, WHITE);
	}
}

/* Returns whether any pixel reaches the driver's default threshold. */
bool canvas_has_lit_pixel(const struct canvas *canvas)
{
	for (int y = 0; y < canvas->height; y++)
		for (int x = 0; x < canvas->width; x++)
			if (canvas_luma(canvas->rgb[y][x]) >= 128)
				return true;

	return false;
}

/*
 * Reduces the canvas to black and white by Floyd-Steinberg dithering. Pure black and pure white
 * pixels ignore their neighbours' error, so that edges and margins stay clean.
 */
void canvas_dither(struct canvas *canvas)
{
	int errors[2][CANVAS_MAX + 2] = { };

	for (int y = 0; y < canvas->height; y++) {
		int *here = errors[y % 2] + 1, *below = errors[1 - y % 2] + 1;

		memset(below - 1, 0, sizeof(errors[0]));
		for (int x = 0; x < canvas->width; x++) {
			int grey = canvas_luma(canvas->rgb[y][x]);
			int wanted = grey % 255 ? grey + here[x] / 16 : grey;
			int error = wanted >= 128 ? wanted - 255 : wanted;

			canvas->rgb[y][x] = wanted >= 128 ? WHITE : BLACK;
			here[x + 1] += 7 * error;
			below[x - 1] += 3 * error;
			below[x] += 5 * error;
			below[x + 1] += error;
		}
	}
}
