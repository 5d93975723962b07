// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the text of "ssdoled text", chooses a font for it, and arranges its rows on the panel. */

#include <string.h>
#include <sys/param.h>

#include "text/decoder.h"
#include "text/layout.h"
#include "util/array.h"

/* The blank pixels between the end of a scrolling row and its start, which follows it. */
#define SCROLL_GAP	32
/* The controller's memory is divided into pages of this many rows. */
#define PAGE_ROWS	8

static bool has_ink(const struct line *line)
{
	for (int i = 0; i < line->length; i++)
		if (line->codes[i] != ' ')
			return true;

	return false;
}

static void end_line(struct text *text)
{
	if (text->count < MOST_LINES)
		line_copy(&text->first[text->count], &text->current);
	line_copy(&text->last[text->count++ % MOST_LINES], &text->current);
	if (has_ink(&text->current))
		text->count_not_blank = text->count;
	text->current.length = 0;
}

/* Adds a character, which may also be \n or CLEAR_SCREEN. */
void text_add(struct text *text, uint32_t code)
{
	if (code == CLEAR_SCREEN) {
		text->count = 0;
		text->count_not_blank = 0;
		text->current.length = 0;
	} else if (code == '\n') {
		end_line(text);
	} else {
		if (text->splits_long_lines && text->current.length == LONGEST_LINE)
			end_line(text);
		line_append(&text->current, code);
	}
}

/* Returns @y, or the colour edge if text of @height that starts at @y would cross that edge. */
static int avoid_colour_edge(const struct layout *layout, int y, int height)
{
	int edge = layout->colour_edge;
	bool fits_below = y || edge + height <= layout->height;

	return edge && y < edge && y + height > edge && fits_below ? edge : y;
}

/* Returns the height in pixels of all rows together, when they start at the top of the panel. */
static int bottom_of_rows(const struct layout *layout)
{
	int y = 0;

	for (const struct text_row *row = layout->rows; row < layout->rows + layout->count; row++)
		y = avoid_colour_edge(layout, y, row->height) + row->height;

	return y;
}

/* One attempt to arrange a text in a certain style. */
struct attempt {
	struct layout *layout;
	enum text_part part;
	/* Some of the text is not on the panel. */
	bool overflows;
};

static void drop_first_row(struct attempt *attempt)
{
	struct layout *layout = attempt->layout;

	memmove(layout->rows, layout->rows + 1, --layout->count * sizeof(layout->rows[0]));
	attempt->overflows = true;
}

static void add_row(void *context, const struct text_row *row)
{
	struct attempt *attempt = context;
	struct layout *layout = attempt->layout;
	bool is_full = layout->count == MOST_LINES || bottom_of_rows(layout) >= layout->height;

	if (attempt->part == FIRST_LINES && is_full) {
		attempt->overflows |= row->width > 0;
		return;
	}

	if (layout->count == MOST_LINES)
		drop_first_row(attempt);
	text_row_copy(&layout->rows[layout->count++], row);
	while (attempt->part == LAST_LINES && layout->count > 1 &&
	       bottom_of_rows(layout) > layout->height)
		drop_first_row(attempt);

	attempt->overflows |= (row->width && bottom_of_rows(layout) > layout->height) ||
			      (row->width > layout->width && !layout->scroll);
}

/* Returns whether all of @text fits on the panel in @style. */
static bool try_style(struct layout *layout, const struct text *text, enum text_part part,
		      const struct text_style *style)
{
	int line_height = (style->font->ascent + style->font->descent) * style->scale;
	unsigned long room = MIN(layout->height / line_height + 1, MOST_LINES);
	unsigned long count = text->count + !!text->current.length;
	unsigned long first = part == LAST_LINES && count > room ? count - room : 0;
	const struct line *ended = part == FIRST_LINES ? text->first : text->last;
	struct attempt attempt = { layout, part };

	attempt.overflows = first || text->count_not_blank > room ||
			    (count > room && has_ink(&text->current));

	layout->count = 0;
	for (unsigned long i = first; i < MIN(count, first + room); i++)
		typeset(i < text->count ? &ended[i % MOST_LINES] : &text->current, style,
			layout->wrap ? layout->width : ANY_WIDTH, add_row, &attempt);

	return !attempt.overflows;
}

/*
 * Sets the layout's rows to @part of @text. Unless a font is given, this uses the most readable
 * style in which all of the text fits, or else the 5x7 font.
 */
void layout_arrange(struct layout *layout, const struct text *text, enum text_part part)
{
	const struct text_style styles[] = {
		{ &font_6x8, layout->scale, .whole_line_fallback = true },
		{ &font_6x8, layout->scale },
		{ layout->font ?: &font_5x7, layout->scale },
	};

	for (size_t i = layout->font ? ARRAY_SIZE(styles) - 1 : 0; i < ARRAY_SIZE(styles); i++)
		if (try_style(layout, text, part, &styles[i]))
			break;
}

/* Returns a character in the layout's rows that no font has, or 0. */
uint32_t layout_missing_character(const struct layout *layout)
{
	for (int i = 0; i < layout->count; i++)
		if (layout->rows[i].missing)
			return layout->rows[i].missing;

	return 0;
}

static bool scrolls(const struct layout *layout, const struct text_row *row)
{
	return layout->scroll && row->width > layout->width;
}

/* Returns a number that tells whether the scrolling rows have changed, or 0 if there are none. */
uint32_t layout_hash_of_scrolling_rows(const struct layout *layout)
{
	uint32_t hash = 0;

	for (const struct text_row *row = layout->rows; row < layout->rows + layout->count; row++)
		for (int i = 0; scrolls(layout, row) && i < row->line.length; i++)
			hash = hash * 31 + row->line.codes[i] ?: 1;

	return hash;
}

static void draw_row(const struct layout *layout, const struct text_row *row, int y,
		     unsigned long scrolled, struct canvas *canvas)
{
	int spare = layout->width - row->width, period = row->width + SCROLL_GAP;
	int x = layout->center && spare > 0 ? spare / 2 : row->right_to_left ? spare : 0;
	int direction = row->right_to_left ? 1 : -1;

	if (scrolls(layout, row)) {
		x += direction * (int)(scrolled % period);
		text_row_draw(row, canvas, x - direction * period, y, layout->ink);
	}
	text_row_draw(row, canvas, x, y, layout->ink);
}

/* Fills @canvas with the text. The rows that scroll have moved by @scrolled pixels. */
void layout_draw(const struct layout *layout, unsigned long scrolled, struct canvas *canvas)
{
	int spare = layout->height - bottom_of_rows(layout), y = 0;

	/* Of several rows that do not fit, show the first. A single row is cut at both edges. */
	if (layout->center && !layout->colour_edge && (spare > 0 || layout->count == 1))
		y = spare / 2;

	/* The chip scrolls whole pages, so a moving row must not share a page with a still row. */
	if (layout->count > 1 && layout_hash_of_scrolling_rows(layout))
		y -= y % PAGE_ROWS;

	canvas_fill(canvas, 0, 0, layout->width, layout->height, layout->ink ^ WHITE);
	for (const struct text_row *row = layout->rows; row < layout->rows + layout->count; row++) {
		y = avoid_colour_edge(layout, y, row->height);
		draw_row(layout, row, y, scrolled, canvas);
		y += row->height;
	}
}
