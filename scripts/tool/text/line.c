// SPDX-License-Identifier: GPL-2.0-only
/* Builds, wraps and draws one line of text. */

#include <string.h>
#include <uninorm.h>
#include <uniwidth.h>

#include "text/decoder.h"
#include "text/line.h"

#define TAB_STOP	4
#define NO_BREAK_SPACE	0xa0
/* No character below this is a combining accent. */
#define FIRST_COMBINING	0x300

static void add_cell(struct line *line, uint32_t code)
{
	if (line->length <= CANVAS_MAX)
		line->codes[line->length++] = code;
}

/* Latin letters avoid libunistring's tables, which then need not be loaded into memory. */
static bool has_width(uint32_t code)
{
	if (code < FIRST_COMBINING)
		return code >= NO_BREAK_SPACE || (code >= ' ' && code <= '~');

	return uc_width(code, "UTF-8") > 0;
}

/*
 * Adds a character to the end of @line. A combining accent joins the letter before it. Other
 * characters that have no width, such as control characters, are dropped.
 */
void line_append(struct line *line, uint32_t code)
{
	uint32_t joined = 0;

	if (line->length && code >= FIRST_COMBINING)
		joined = uc_composition(line->codes[line->length - 1], code);

	if (joined) {
		line->codes[line->length - 1] = joined;
	} else if (code == '\t') {
		for (int spaces = TAB_STOP - line->length % TAB_STOP; spaces; spaces--)
			add_cell(line, ' ');
	} else if (has_width(code)) {
		add_cell(line, code);
	}
}

struct first_line {
	struct line line;
	bool ended;
};

static void add_to_first_line(void *context, uint32_t code)
{
	struct first_line *first = context;

	first->ended |= code == '\n';
	if (!first->ended)
		line_append(&first->line, code);
}

/* Returns the first line of the UTF-8 @text. */
struct line line_from_text(const char *text)
{
	struct first_line first = { };
	struct text_decoder decoder = { add_to_first_line, &first, .return_ends_line = true };

	text_decode(&decoder, text, strlen(text));
	text_decode_end(&decoder);

	return first.line;
}

/* Returns how many characters stay on the line: up to a space, or else up to one of . : / - */
static int find_break(const struct line *line, int columns)
{
	for (int at = columns; at > 0; at--)
		if (line->codes[at] == ' ')
			return at;

	for (int at = columns; at > 1; at--)
		if (line->codes[at - 1] < 0x80 && strchr(".:/-", line->codes[at - 1]))
			return at;

	return columns;
}

/* Shortens @line to at most @columns, and returns the rest, which is empty if @line fits. */
struct line line_split(struct line *line, int columns)
{
	struct line rest = { };
	int kept, from;

	if (line->length <= columns)
		return rest;

	kept = find_break(line, columns);
	for (from = kept; from < line->length && line->codes[from] == ' '; from++)
		continue;
	while (from < line->length)
		add_cell(&rest, line->codes[from++]);
	line->length = kept;

	return rest;
}

static bool is_blank(uint32_t code)
{
	return code == ' ' || code == NO_BREAK_SPACE;
}

bool line_is_in_font(const struct line *line, const struct font *font)
{
	for (int i = 0; i < line->length; i++)
		if (!is_blank(line->codes[i]) && !font_glyph(font, line->codes[i]))
			return false;

	return true;
}

/* For a character that @font lacks: the letter without its accents, or a sign for "unknown". */
static const uint8_t *stand_in(const struct font *font, uint32_t code)
{
	ucs4_t parts[UC_DECOMPOSITION_MAX_LENGTH];
	const uint8_t *glyph = NULL;

	for (; !glyph && uc_canonical_decomposition(code, parts) > 0; code = parts[0])
		glyph = font_glyph(font, parts[0]);

	return glyph ?: font_glyph(font, REPLACEMENT_CHARACTER) ?: font_glyph(font, '?');
}

static void draw_glyph(const uint8_t *glyph, const struct text_style *style, struct canvas *canvas,
		       int left, int top)
{
	const struct font *font = style->font;
	int scale = style->scale;

	for (int y = 0; y < (int)font->height; y++, glyph += (font->width + 7) / 8)
		for (int x = 0; x < (int)font->width; x++)
			if (glyph[x / 8] & 0x80 >> x % 8)
				canvas_fill(canvas, left + x * scale, top + y * scale, scale, scale,
					    style->ink);
}

/* Draws @line with its top left corner at @x, @y. Returns a character that the font lacks, or 0. */
uint32_t line_draw(const struct line *line, const struct text_style *style, struct canvas *canvas,
		   int x, int y)
{
	uint32_t missing = 0;

	for (int i = 0; i < line->length && x < canvas->width; i++, x += cell_width(style)) {
		uint32_t code = line->codes[i];
		const uint8_t *glyph = font_glyph(style->font, code);

		if (is_blank(code))
			continue;
		if (!glyph) {
			missing = missing ?: code;
			glyph = stand_in(style->font, code);
		}
		if (glyph)
			draw_glyph(glyph, style, canvas, x, y);
	}

	return missing;
}
