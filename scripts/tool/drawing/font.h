/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef FONT_H
#define FONT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A console font. The rows of a glyph are whole bytes, with the leftmost pixel in bit 7. */
struct font {
	char *file;
	uint32_t width, height, count;
	const uint8_t *glyphs;
	size_t glyph_size;
	/* Which characters each glyph stands for, or NULL. */
	const uint8_t *table, *table_end;
	bool table_is_16_bit;
};

const char *font_find(const char *name);
struct font font_load(const char *name);
const uint8_t *font_glyph(const struct font *font, uint32_t code);

#endif
