// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns a line of text into rows of glyphs: joins Arabic letters, wraps the line, and puts Hebrew
 * and Arabic in their order from right to left.
 *
 * Latin text never reads the tables of FriBidi and libunistring, so they are not paged in.
 */

#include <err.h>
#include <string.h>
#include <sys/param.h>
#include <unictype.h>
#include <uninorm.h>
#include <uniwidth.h>

#include <fribidi.h>

#include "text/decoder.h"
#include "text/typeset.h"

#define FIRST_COMBINING		0x300
#define FIRST_HEBREW		0x590

/* A line with its letters joined, still in the order in which they are read. */
struct paragraph {
	struct line line;
	/* The other members are set only if the line may have right-to-left text. */
	bool has_levels;
	FriBidiParType direction;
	FriBidiCharType types[LONGEST_LINE];
	FriBidiLevel levels[LONGEST_LINE];
};

static void shape(struct paragraph *paragraph, const struct line *line)
{
	FriBidiBracketType brackets[LONGEST_LINE];
	FriBidiArabicProp joins[LONGEST_LINE];
	uint32_t *codes = paragraph->line.codes;
	int length = line->length;

	line_copy(&paragraph->line, line);
	paragraph->direction = FRIBIDI_PAR_ON;
	paragraph->has_levels = false;
	for (int i = 0; i < length; i++)
		paragraph->has_levels |= codes[i] >= FIRST_HEBREW;
	if (!paragraph->has_levels)
		return;

	fribidi_get_bidi_types(codes, length, paragraph->types);
	fribidi_get_bracket_types(codes, length, paragraph->types, brackets);
	if (!fribidi_get_par_embedding_levels_ex(paragraph->types, brackets, length,
						 &paragraph->direction, paragraph->levels))
		errx(1, "out of memory");
	fribidi_get_joining_types(codes, length, joins);
	fribidi_join_arabic(paragraph->types, length, paragraph->levels, joins);
	fribidi_shape(FRIBIDI_FLAGS_DEFAULT | FRIBIDI_FLAGS_ARABIC, paragraph->levels, length,
		      joins, codes);
}

/* Characters such as the byte order mark, and those that steer the direction, have no picture. */
static bool is_invisible(uint32_t code)
{
	return code >= FIRST_COMBINING && uc_is_property_default_ignorable_code_point(code);
}

static bool find_own_glyph(const struct font *font, uint32_t code, struct glyph *glyph)
{
	return font->find_glyph(font, code == NO_BREAK_SPACE ? ' ' : code, glyph);
}

/* For a character that no font has: the letter without its accents, or a sign for "unknown". */
static void find_stand_in(const struct font *font, uint32_t code, struct glyph *glyph)
{
	ucs4_t parts[UC_DECOMPOSITION_MAX_LENGTH];

	for (; uc_canonical_decomposition(code, parts) > 0; code = parts[0])
		if (find_own_glyph(font, parts[0], glyph))
			return;

	if (!find_own_glyph(font, REPLACEMENT_CHARACTER, glyph) &&
	    !find_own_glyph(font, '?', glyph))
		find_own_glyph(&font_6x8, REPLACEMENT_CHARACTER, glyph);
}

/* Finds @code in @font or in the system's fonts. Returns false if @glyph is only a stand-in. */
static bool find_glyph(const struct font *font, uint32_t code, struct glyph *glyph)
{
	*glyph = (struct glyph){ };
	if (is_invisible(code) || find_own_glyph(font, code, glyph))
		return true;
	if (code != REPLACEMENT_CHARACTER && find_own_glyph(system_fonts(font->size), code, glyph))
		return true;
	find_stand_in(font, code, glyph);

	return false;
}

bool line_is_in_font(const struct line *line, const struct font *font)
{
	struct glyph glyph;

	for (int i = 0; i < line->length; i++)
		if (!find_own_glyph(font, line->codes[i], &glyph))
			return false;

	return true;
}

static const struct font *choose_font(const struct line *line, const struct text_style *style)
{
	const struct font *font = style->font;
	struct glyph glyph;

	for (int i = 0; i < line->length && style->whole_line_fallback; i++)
		if (!is_invisible(line->codes[i]) &&
		    !find_own_glyph(font, line->codes[i], &glyph) &&
		    find_glyph(font, line->codes[i], &glyph))
			return system_fonts(font->size);

	return font;
}

/*
 * Chinese and Japanese have no spaces. A row may end between any two of their characters, except
 * before closing punctuation or after opening punctuation.
 */
static bool may_break_between(uint32_t before, uint32_t after)
{
	if (MAX(before, after) < FIRST_COMBINING)
		return false;

	return (uc_width(before, "UTF-8") == 2 || uc_width(after, "UTF-8") == 2) &&
	       uc_width(after, "UTF-8") > 0 && !uc_is_property_terminal_punctuation(after) &&
	       !uc_is_general_category(after, UC_CLOSE_PUNCTUATION) &&
	       !uc_is_general_category(before, UC_OPEN_PUNCTUATION);
}

/*
 * Returns where the row that starts at @first ends: between two words, or else after one of the
 * characters . : / - or else wherever the row is full. A row has at least one character.
 */
static int find_break(const struct line *line, int first, const struct font *font, int width)
{
	const uint32_t *codes = line->codes;
	struct glyph glyph;
	int full;

	for (full = first; full < line->length; full++) {
		find_glyph(font, codes[full], &glyph);
		width -= glyph.advance;
		if (width < 0 && glyph.advance && full > first)
			break;
	}
	if (full == line->length)
		return full;

	/* An indentation is no reason to leave a row blank. */
	while (first < full && codes[first] == ' ')
		first++;

	for (int at = full; at > first; at--)
		if (codes[at] == ' ' || may_break_between(codes[at - 1], codes[at]))
			return at;

	for (int at = full; at > first + 1; at--)
		if (codes[at - 1] < 0x80 && strchr(".:/-", codes[at - 1]))
			return at;

	return full;
}

/* Fills in and measures the characters from @first up to @end. @base_font sets the least height. */
static void fill_row(struct text_row *row, struct paragraph *paragraph, int first, int end,
		     const struct font *base_font)
{
	int ascent = base_font->ascent, descent = base_font->descent, width = 0;
	uint32_t *codes = paragraph->line.codes;
	struct glyph glyph;

	while (end > first && codes[end - 1] == ' ')
		end--;
	if (paragraph->has_levels &&
	    !fribidi_reorder_line(FRIBIDI_FLAGS_DEFAULT, paragraph->types + first, end - first, 0,
				  paragraph->direction, paragraph->levels + first, codes + first,
				  NULL))
		errx(1, "out of memory");

	row->line.length = 0;
	row->missing = 0;
	for (int i = first; i < end; i++) {
		if (!find_glyph(row->font, codes[i], &glyph) && codes[i] != REPLACEMENT_CHARACTER)
			row->missing = row->missing ?: codes[i];
		row->line.codes[row->line.length++] = codes[i];
		width += glyph.advance;
		ascent = MAX(ascent, glyph.ascent);
		descent = MAX(descent, glyph.descent);
	}

	row->width = width * row->scale;
	row->ascent = ascent * row->scale;
	row->height = (ascent + descent) * row->scale;
}

/* Wraps @line to @width pixels, and calls @add_row for each row. An empty line gives one row. */
void typeset(const struct line *line, const struct text_style *style, int width,
	     void (*add_row)(void *context, const struct text_row *row), void *context)
{
	static struct paragraph paragraph;
	static struct text_row row;
	int first = 0, end;

	shape(&paragraph, line);
	row.font = choose_font(&paragraph.line, style);
	row.scale = style->scale;
	row.right_to_left = FRIBIDI_IS_RTL(paragraph.direction);

	do {
		end = width == ANY_WIDTH ? line->length :
		      find_break(&paragraph.line, first, row.font, width / row.scale);
		fill_row(&row, &paragraph, first, end, style->font);
		add_row(context, &row);
		for (first = end; first < line->length && line->codes[first] == ' '; first++)
			continue;
	} while (first < line->length);
}

/* This is quicker than an assignment, because most rows are short. */
void text_row_copy(struct text_row *to, const struct text_row *from)
{
	memcpy(to, from, offsetof(struct text_row, line));
	line_copy(&to->line, &from->line);
}

static bool glyph_row_is_blank(const struct glyph *glyph, int y)
{
	for (int x = 0; x < glyph->width; x += 8)
		if (glyph->bits[y * glyph->pitch + x / 8])
			return false;

	return true;
}

/* Raises @above and @below, if the lit pixels of @row reach further from the baseline than that. */
void text_row_measure_ink(const struct text_row *row, int *above, int *below)
{
	struct glyph glyph;

	for (int i = 0; i < row->line.length; i++) {
		find_glyph(row->font, row->line.codes[i], &glyph);
		for (int y = 0; y < glyph.height; y++) {
			int top = (glyph.top - y) * row->scale, bottom = row->scale - top;

			if ((top > *above || bottom > *below) && !glyph_row_is_blank(&glyph, y)) {
				*above = MAX(*above, top);
				*below = MAX(*below, bottom);
			}
		}
	}
}

static void draw_dot(struct canvas *canvas, int x, int y, int size, uint32_t ink)
{
	if (size > 1)
		canvas_fill(canvas, x, y, size, size, ink);
	else if (x >= 0 && x < canvas->width && y >= 0 && y < canvas->height)
		canvas->rgb[y][x] = ink;
}

static void draw_glyph(const struct glyph *glyph, int scale, struct canvas *canvas, int left,
		       int top, uint32_t ink)
{
	if (left >= canvas->width || left + glyph->width * scale <= 0)
		return;

	for (int y = 0; y < glyph->height; y++) {
		for (int first = 0; first < glyph->width; first += 8) {
			uint8_t bits = glyph->bits[y * glyph->pitch + first / 8];

			for (int x = first; bits && x < glyph->width; x++, bits <<= 1)
				if (bits & 0x80)
					draw_dot(canvas, left + x * scale, top + y * scale, scale,
						 ink);
		}
	}
}

/* Draws @row with its top left corner at @x, @y. */
void text_row_draw(const struct text_row *row, struct canvas *canvas, int x, int y, uint32_t ink)
{
	struct glyph glyph;
	int letter_x = x;

	/* Go on past the panel's edge, because a mark comes after its letter. */
	for (int i = 0; i < row->line.length && x < 2 * canvas->width; i++) {
		find_glyph(row->font, row->line.codes[i], &glyph);

		/*
		 * A mark has no width. Most marks reach back from the end of their letter, but
		 * those of right-to-left scripts reach forward from its left edge.
		 */
		if (glyph.advance)
			letter_x = x;
		draw_glyph(&glyph, row->scale, canvas,
			   (glyph.left < 0 ? x : letter_x) + glyph.left * row->scale,
			   y + row->ascent - glyph.top * row->scale, ink);
		x += glyph.advance * row->scale;
	}
}
