/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef CANVAS_H
#define CANVAS_H

#include <stdbool.h>
#include <stdint.h>

/* No panel is larger in either direction. */
#define CANVAS_MAX	132

/* On a two-colour panel, this many rows at the top of the glass have the second colour. */
#define COLOUR_BAND_ROWS	16

#define BLACK		0x000000
#define WHITE		0xffffff

/* The size of a character cell of canvas_text() at a scale of 1, including the spacing. */
#define GLYPH_WIDTH	4
#define GLYPH_HEIGHT	6

/* A picture in memory. Each pixel is 0xRRGGBB, and is indexed as rgb[y][x]. */
struct canvas {
	int width;
	int height;
	uint32_t rgb[CANVAS_MAX][CANVAS_MAX];
};

void canvas_fill(struct canvas *canvas, int x, int y, int width, int height, uint32_t rgb);
void canvas_text(struct canvas *canvas, int x, int y, int scale, uint32_t rgb, const char *text);
bool canvas_has_lit_pixel(const struct canvas *canvas);
void canvas_dither(struct canvas *canvas);
void canvas_pattern(struct canvas *canvas);

/* Returns a colour's brightness from 0 to 255, with the same weights as the driver uses. */
static inline unsigned int canvas_luma(uint32_t rgb)
{
	return (77 * (rgb >> 16 & 255) + 150 * (rgb >> 8 & 255) + 29 * (rgb & 255)) >> 8;
}

#endif
