/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef LAYOUT_H
#define LAYOUT_H

#include "text/line.h"

/* Keeps the first and the last screenful of a text of any length. */
struct layout {
	/* The caller sets the members up to @colour_edge, and leaves the others zero. */
	int width, height;
	struct text_style style;
	bool center, wrap;
	/* The first row of pixels below the edge between a panel's two colours, or 0. */
	int colour_edge;

	struct line first[CANVAS_MAX], last[CANVAS_MAX];
	int first_count, last_count;
	/* The line that is still being added to, and whether it is the rest of a wrapped line. */
	struct line current;
	bool current_is_wrapped;
};

enum layout_part { FIRST_LINES, LAST_LINES };

void layout_add(struct layout *layout, uint32_t code);
uint32_t layout_draw(const struct layout *layout, enum layout_part part, struct canvas *canvas);

#endif
