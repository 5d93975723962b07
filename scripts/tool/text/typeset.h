/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef TYPESET_H
#define TYPESET_H

#include "drawing/canvas.h"
#include "drawing/font.h"
#include "text/line.h"

/* For typeset(): do not wrap the line. */
#define ANY_WIDTH	INT32_MAX

struct text_style {
	const struct font *font;
	/* Each pixel of the font becomes a square of this size. */
	int scale;
	/*
	 * If @font lacks one of a line's characters, take the whole line from the system's fonts,
	 * so that all of its letters have the same size.
	 */
	bool whole_line_fallback;
};

/* A line of text, or one part of a wrapped line, that is ready to be drawn. */
struct text_row {
	const struct font *font;
	int scale;
	/* In the panel's pixels. The width leaves out any spaces at the end. */
	int width, ascent, height;
	bool right_to_left;
	/* A character that no font has, or 0. */
	uint32_t missing;
	/* The characters, from left to right. This must be the last member. */
	struct line line;
};

void typeset(const struct line *line, const struct text_style *style, int width,
	     void (*add_row)(void *context, const struct text_row *row), void *context);
void text_row_copy(struct text_row *to, const struct text_row *from);
bool line_is_in_font(const struct line *line, const struct font *font);
void text_row_measure_ink(const struct text_row *row, int *above, int *below);
void text_row_draw(const struct text_row *row, struct canvas *canvas, int x, int y, uint32_t ink);

#endif
