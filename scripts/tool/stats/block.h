/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef BLOCK_H
#define BLOCK_H

#include "stats/reading.h"
#include "stats/text_box.h"

/* From this width on, there is room for a long label and a bar, or for two meters side by side. */
#define WIDE_PANEL	112

/* A reading that has been laid out for a given width. A block is always drawn whole. */
struct block {
	const struct reading *reading;
	enum {
		/* Only @text is used. */
		BLOCK_TEXT,
		/* A meter whose label, bar and value are side by side. */
		BLOCK_METER,
		/* A meter whose label is above its value. */
		BLOCK_STACKED_METER,
	} form;
	int width, height;
	bool has_bar_below;
	struct text_box label, text;
};

/* The widths of a screen's widest label and widest value. The bars line up between them. */
struct columns {
	int label, value;
};

void block_lay_out(struct block *block, const struct reading *reading, int width, int height);
void block_try_bold(struct block *block, int spare_height);
int block_height_with_bar_below(const struct block *block);
void block_put_bar_below(struct block *block);
void block_widen_columns(const struct block *block, struct columns *columns);
void block_draw(const struct block *block, struct columns columns, struct canvas *canvas, int x,
		int y);

#endif
