/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef FONT_H
#define FONT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * A console font. Each row of a glyph is padded to whole bytes, with the leftmost pixel in bit 7.
 */
struct font {
	/* The unpacked font file, which the other pointers point into. */
	char *file;
	uint32_t width, height, count;
	const uint8_t *glyphs;
	size_t glyph_size;
	/* The Unicode table, which lists the characters that each glyph stands for, or NULL. */
	const uint8_t *table, *table_end;
	/* The table has 16-bit entries, as in PSF1, and not UTF-8, as in PSF2. */
	bool table_is_16_bit;
	/* For a built-in font, this replaces @file, @glyphs and @table. */
	const struct builtin_glyph *builtin;
};

/* The built-in fonts: 5x7 with Latin, Greek and Cyrillic letters, and a bold 7x13. */
extern const struct font font_small, font_bold;

const char *font_find(const char *name);
struct font font_load(const char *name);
const uint8_t *font_glyph(const struct font *font, uint32_t code);

#endif
