/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef LAYOUT_H
#define LAYOUT_H

#include "text/typeset.h"

#define SMALLEST_FONT_SIZE	4
/* No panel has room for more lines, even if the last is cut off. */
#define MOST_LINES		(CANVAS_MAX / SMALLEST_FONT_SIZE + 1)

/* Keeps the first and the last lines of a text of any length. */
struct text {
	/* Start a new line instead of dropping characters, when a line gets too long to keep. */
	bool splits_long_lines;
	/* The number of lines that have ended, with and without the blank lines at the end. */
	unsigned long count, count_not_blank;
	/* Line number n is in first[n], if it fits there, and in last[n % MOST_LINES]. */
	struct line first[MOST_LINES], last[MOST_LINES];
	/* The line that has not ended yet. */
	struct line current;
};

void text_add(struct text *text, uint32_t code);

enum text_part { FIRST_LINES, LAST_LINES };

struct layout {
	/* The caller sets the members up to @colour_edge. */
	int width, height;
	/* If this is NULL, the layout chooses a built-in font. */
	const struct font *font;
	int scale;
	bool center, wrap, scroll;
	uint32_t ink;
	/* The first row of pixels below the edge between a panel's two colours, or 0. */
	int colour_edge;

	/* layout_arrange() sets the others: the rows that are on the panel, at least in part. */
	struct text_row rows[MOST_LINES];
	int count;
};

void layout_arrange(struct layout *layout, const struct text *text, enum text_part part);
uint32_t layout_missing_character(const struct layout *layout);
uint32_t layout_hash_of_scrolling_rows(const struct layout *layout);
void layout_draw(const struct layout *layout, unsigned long scrolled, struct canvas *canvas);

#endif
