/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef TEXT_BOX_H
#define TEXT_BOX_H

#include "text/typeset.h"

/* The dark rows of pixels between any two rows of the status screen. */
#define ROW_GAP		1

/* A text that has been wrapped and measured. All lengths are in pixels. */
struct text_box {
	const struct text_style *style;
	int wrap_width;
	int rows, width, height;
	/* From the top of the box to the baseline of the first row. */
	int ascent;
	struct line line;
};

void text_box_set_row(struct text_box *box, const char *text);
bool text_box_fit(struct text_box *box, const char *text, int width, int height);
void text_box_try_bold(struct text_box *box, int width, int height);
void text_box_draw(const struct text_box *box, struct canvas *canvas, int x, int y);

#endif
