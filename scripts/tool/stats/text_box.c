// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fits a text of the status screen into a given space. Each row is only as high as its letters,
 * so that the rows can have a gap between them and still be about 8 pixels apart.
 */

#include <sys/param.h>

#include "stats/text_box.h"

#define ELLIPSIS	0x2026

/* Below this width, not even four characters of the normal font fit on a row. */
#define NARROWEST_NORMAL	24

static const struct text_style normal = { &font_6x8, 1, .whole_line_fallback = true };
static const struct text_style narrow = { &font_5x7, 1 }, bold = { &font_bold, 1 };

/* A row is at least as high as a capital letter, so that its height seldom changes. */
static void measure_ink(const struct text_box *box, const struct text_row *row, int *above,
			int *below)
{
	*above = box->style->font->ascent;
	*below = box->style == &bold ? font_bold.descent : 0;
	text_row_measure_ink(row, above, below);
}

static void measure_row(void *context, const struct text_row *row)
{
	struct text_box *box = context;
	int above, below;

	measure_ink(box, row, &above, &below);
	if (box->rows++)
		box->height += ROW_GAP;
	else
		box->ascent = above;
	box->height += above + below;
	box->width = MAX(box->width, row->width);
}

/* Sets box->line in @style, and returns whether it fits. */
static bool try_style(struct text_box *box, const struct text_style *style, int width, int height)
{
	box->style = style;
	box->wrap_width = width;
	box->rows = 0;
	box->width = 0;
	box->height = 0;
	typeset(&box->line, style, width, measure_row, box);

	return box->width <= width && box->height <= height;
}

/* Sets @text on one row, however wide that is. */
void text_box_set_row(struct text_box *box, const char *text)
{
	line_from_text(&box->line, text);
	try_style(box, &normal, ANY_WIDTH, CANVAS_MAX);
}

static bool is_one_word(const struct line *line)
{
	for (int i = 0; i < line->length; i++)
		if (line->codes[i] == ' ')
			return false;

	return true;
}

static bool try_cut(struct text_box *box, const struct line *whole, int length, int width,
		    int height)
{
	line_copy(&box->line, whole);
	box->line.length = length;
	line_append(&box->line, ELLIPSIS);

	return try_style(box, &narrow, width, height);
}

/* Keeps as much of the text as fits before an ellipsis. */
static void cut(struct text_box *box, int width, int height)
{
	int fits = 0, too_long = box->line.length;
	struct line whole;

	line_copy(&whole, &box->line);
	while (fits + 1 < too_long) {
		int length = (fits + too_long) / 2;

		if (try_cut(box, &whole, length, width, height))
			fits = length;
		else
			too_long = length;
	}
	try_cut(box, &whole, fits, width, height);
}

/*
 * Wraps @text into @width and @height. The narrow font is harder to read, so it is only for a word
 * that would be broken otherwise, and for a text that would be cut. Returns false if the text has
 * to be cut nevertheless, in which case it ends with an ellipsis.
 */
bool text_box_fit(struct text_box *box, const char *text, int width, int height)
{
	line_from_text(&box->line, text);

	if (width >= NARROWEST_NORMAL && try_style(box, &normal, width, height)) {
		if (box->rows > 1 && is_one_word(&box->line) &&
		    !(try_style(box, &narrow, width, height) && box->rows == 1))
			try_style(box, &normal, width, height);
		return true;
	}
	if (try_style(box, &narrow, width, height))
		return true;
	cut(box, width, height);

	return false;
}

/* Sets a text of one row in the larger, bold font, if it fits into @width and @height that way. */
void text_box_try_bold(struct text_box *box, int width, int height)
{
	const struct text_style *before = box->style;

	if (box->rows > 1 || height < font_bold.ascent + font_bold.descent ||
	    !line_is_in_font(&box->line, &font_bold))
		return;

	if (!try_style(box, &bold, width, height) || box->rows > 1)
		try_style(box, before, width, height);
}

struct pen {
	const struct text_box *box;
	struct canvas *canvas;
	int x, y;
};

static void draw_row(void *context, const struct text_row *row)
{
	struct pen *pen = context;
	int above, below;

	measure_ink(pen->box, row, &above, &below);
	text_row_draw(row, pen->canvas, pen->x + (pen->box->width - row->width) / 2,
		      pen->y + above - row->ascent, WHITE);
	pen->y += above + below + ROW_GAP;
}

/* Draws @box with its top left corner at @x, @y. Each row is centred in the box. */
void text_box_draw(const struct text_box *box, struct canvas *canvas, int x, int y)
{
	typeset(&box->line, box->style, box->wrap_width, draw_row,
		&(struct pen){ box, canvas, x, y });
}
