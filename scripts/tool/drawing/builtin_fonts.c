// SPDX-License-Identifier: GPL-2.0-only
/* The fonts that are compiled into the tool, so that common text needs no font file. */

#include <stdlib.h>

#include "drawing/font.h"
#include "util/array.h"

struct builtin_glyph {
	uint16_t code;
	uint8_t rows[13];
};

/* The Makefile makes these lists, which are sorted by code, from X.Org's public-domain fonts. */
static const struct builtin_glyph clear_glyphs[] = {
#include "glyphs-6x8.inc"
}, narrow_glyphs[] = {
#include "glyphs-5x7.inc"
}, bold_glyphs[] = {
#include "glyphs-8x13B.inc"
};

static int compare_code(const void *code, const void *glyph)
{
	return *(const uint32_t *)code - ((const struct builtin_glyph *)glyph)->code;
}

static bool find_in_list(const struct font *font, int width, const struct builtin_glyph *list,
			 size_t count, uint32_t code, struct glyph *glyph)
{
	/* The list starts with the printable ASCII characters, so these need no search. */
	size_t index = code - list[0].code;
	const struct builtin_glyph *found;

	found = index < count && list[index].code == code ? &list[index] :
		bsearch(&code, list, count, sizeof(*list), compare_code);
	if (!found)
		return false;

	*glyph = (struct glyph){
		.bits = found->rows, .pitch = 1, .width = width, .advance = width,
		.height = font->ascent + font->descent, .top = font->ascent,
		.ascent = font->ascent, .descent = font->descent,
	};

	return true;
}

static bool find_narrow(const struct font *font, uint32_t code, struct glyph *glyph)
{
	return find_in_list(font, 5, narrow_glyphs, ARRAY_SIZE(narrow_glyphs), code, glyph);
}

/* The narrow font has some characters that this font lacks, and its glyphs fit into this font. */
static bool find_clear(const struct font *font, uint32_t code, struct glyph *glyph)
{
	return find_in_list(font, 6, clear_glyphs, ARRAY_SIZE(clear_glyphs), code, glyph) ||
	       find_in_list(&font_5x7, 6, narrow_glyphs, ARRAY_SIZE(narrow_glyphs), code, glyph);
}

static bool find_bold(const struct font *font, uint32_t code, struct glyph *glyph)
{
	return find_in_list(font, 8, bold_glyphs, ARRAY_SIZE(bold_glyphs), code, glyph);
}

const struct font font_6x8 = { find_clear, .ascent = 7, .descent = 1, .size = UNIFONT_SIZE };
const struct font font_5x7 = { find_narrow, .ascent = 6, .descent = 1, .size = UNIFONT_SIZE };
const struct font font_bold = { find_bold, .ascent = 11, .descent = 2, .size = UNIFONT_SIZE };
