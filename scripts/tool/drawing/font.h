/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef FONT_H
#define FONT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Unifont, which has nearly every script, is drawn on a grid of this height. */
#define UNIFONT_SIZE	16

/* The picture of one character. All lengths are in pixels. */
struct glyph {
	/* Rows of @pitch bytes, with the leftmost pixel in bit 7. */
	const uint8_t *bits;
	int pitch, width, height;
	/* How far the top left corner is to the right of the pen, and above the baseline. */
	int left, top;
	/* How far the pen moves on. */
	int advance;
	/* The rows that a line in this glyph's font takes above and below the baseline. */
	int ascent, descent;
};

struct font {
	/* Returns false if the font lacks @code. glyph->bits is valid until the next call. */
	bool (*find_glyph)(const struct font *font, uint32_t code, struct glyph *glyph);
	/* The rows that a line takes above and below the baseline. */
	int ascent, descent;
	/* The size at which to take a missing character from the system's fonts. */
	int size;
};

/*
 * builtin_fonts.c has three fonts with Latin, Greek, Cyrillic and Hebrew letters. The bold font has
 * 8x13 pixels.
 */
extern const struct font font_6x8, font_5x7, font_bold;

/* console_font.c */
const char *console_font_path(const char *name);
const struct font *console_font_load(const char *path);

/* system_fonts.c */
const struct font *font_load(const char *name, int size);
const struct font *system_fonts(int size);
const char *font_package_to_suggest(void);

#endif
