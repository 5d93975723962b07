// SPDX-License-Identifier: GPL-2.0-only
/* Lays out and draws one item of the status screen. screen.c decides where the item goes. */

#include <sys/param.h>

#include "stats/block.h"

/* A value gets room for at least four characters, so that the layout stays when 9% becomes 100%. */
#define VALUE_WIDTH		24
/* Between a meter's label, bar and value. */
#define GAP			3
#define BAR_HEIGHT		5
#define SHORTEST_BAR		8
/* The bars of a screen line up only if they can still be this long. */
#define SHORTEST_ALIGNED_BAR	24

/*
 * A bold row and its gap take two of the controller's pages of 8 pixels. The rows below then stay
 * aligned to pages, and need the fewest bytes to update.
 */
#define TWO_PAGES		(16 - ROW_GAP)

static int value_width(const struct block *block)
{
	return MAX(block->text.width, VALUE_WIDTH);
}

/* From the top of a meter to the common baseline of its label and its value. */
static int ascent_of(const struct block *block)
{
	return MAX(block->label.ascent, block->text.ascent);
}

static int height_of_meter_row(const struct block *block)
{
	return ascent_of(block) + MAX(block->label.height - block->label.ascent,
				      block->text.height - block->text.ascent);
}

static bool try_label(struct block *block, const char *label)
{
	text_box_set_row(&block->label, label);

	return block->label.width + GAP + value_width(block) <= block->width;
}

static const char *short_label_of(const struct reading *reading)
{
	return *reading->short_label ? reading->short_label : reading->label;
}

static bool try_meter(struct block *block, int height)
{
	const struct reading *reading = block->reading;

	text_box_set_row(&block->text, reading->text);
	if (!(block->width >= WIDE_PANEL && try_label(block, reading->label)) &&
	    !try_label(block, short_label_of(reading)))
		return false;

	block->form = BLOCK_METER;
	block->height = height_of_meter_row(block);

	return block->height <= height;
}

static bool try_stacked_meter(struct block *block, int height)
{
	const struct reading *reading = block->reading;

	if (!text_box_fit(&block->text, reading->text, block->width, height))
		return false;

	text_box_fit(&block->label, short_label_of(reading), block->width,
		     height - block->text.height - ROW_GAP);
	block->form = BLOCK_STACKED_METER;
	block->height = block->label.height + ROW_GAP + block->text.height;

	return block->height <= height;
}

/* Lays @reading out as compactly as is readable, within @width and @height. */
void block_lay_out(struct block *block, const struct reading *reading, int width, int height)
{
	char text[sizeof(reading->text) + sizeof(reading->label)];

	block->reading = reading;
	block->width = width;
	block->has_bar_below = false;
	if (*reading->label && (try_meter(block, height) || try_stacked_meter(block, height)))
		return;

	/* A meter that fits in neither form becomes text. The value is first, so it is not cut. */
	set_string(text, "%s%s%s", reading->text, *reading->label ? " " : "", reading->label);
	block->form = BLOCK_TEXT;
	text_box_fit(&block->text, text, width, height);
	block->height = block->text.height;
}

/* Makes a line of text bold, if that fits and adds at most @spare_height to the block. */
void block_try_bold(struct block *block, int spare_height)
{
	int most = block->height + spare_height;

	if (block->form != BLOCK_TEXT)
		return;

	text_box_try_bold(&block->text, block->width, most);
	if (block->text.height > block->height)
		block->height = MIN(MAX(block->text.height, TWO_PAGES), most);
}

/* Returns the height that block_put_bar_below() would give to @block. */
int block_height_with_bar_below(const struct block *block)
{
	if (block->form == BLOCK_TEXT || block->reading->percent == NO_BAR)
		return block->height;

	return block->height + ROW_GAP + BAR_HEIGHT;
}

/* Gives a meter's bar the block's whole width, which may leave room for the long label. */
void block_put_bar_below(struct block *block)
{
	const struct reading *reading = block->reading;
	int height = block_height_with_bar_below(block);

	block->has_bar_below = height > block->height;
	block->height = height;
	if (block->has_bar_below && block->form == BLOCK_METER && !try_label(block, reading->label))
		try_label(block, short_label_of(reading));
}

static bool has_bar_beside(const struct block *block)
{
	return block->form == BLOCK_METER && block->reading->percent != NO_BAR &&
	       !block->has_bar_below;
}

void block_widen_columns(const struct block *block, struct columns *columns)
{
	if (!has_bar_beside(block))
		return;

	columns->label = MAX(columns->label, block->label.width);
	columns->value = MAX(columns->value, value_width(block));
}

static void draw_bar(struct canvas *canvas, int x, int y, int width, int percent)
{
	int filled = ((width - 2) * percent + 50) / 100;

	if (width < SHORTEST_BAR)
		return;

	/* An outline with rounded corners, which is filled from the left. */
	canvas_fill(canvas, x + 1, y, width - 2, BAR_HEIGHT, WHITE);
	canvas_fill(canvas, x, y + 1, width, BAR_HEIGHT - 2, WHITE);
	canvas_fill(canvas, x + 1 + filled, y + 1, width - 2 - filled, BAR_HEIGHT - 2, BLACK);
}

/* A label's last column of pixels is dark, and counts as part of the gap. */
static int length_of_bar(const struct block *block, struct columns columns)
{
	return block->width - (columns.label + GAP - 1) - (GAP + columns.value);
}

static void draw_meter_row(const struct block *block, struct columns columns, struct canvas *canvas,
			   int x, int y)
{
	int baseline = y + ascent_of(block);

	text_box_draw(&block->label, canvas, x, baseline - block->label.ascent);
	text_box_draw(&block->text, canvas, x + block->width - block->text.width,
		      baseline - block->text.ascent);
	if (!has_bar_beside(block))
		return;

	if (length_of_bar(block, columns) < SHORTEST_ALIGNED_BAR)
		columns = (struct columns){ block->label.width, value_width(block) };
	draw_bar(canvas, x + columns.label + GAP - 1, baseline - 1 - BAR_HEIGHT,
		 length_of_bar(block, columns), block->reading->percent);
}

static void draw_centred(const struct block *block, const struct text_box *text,
			 struct canvas *canvas, int x, int y)
{
	text_box_draw(text, canvas, x + (block->width - text->width) / 2, y);
}

/* Draws @block with its top left corner at @x, @y. */
void block_draw(const struct block *block, struct columns columns, struct canvas *canvas, int x,
		int y)
{
	switch (block->form) {
	case BLOCK_TEXT:
		draw_centred(block, &block->text, canvas, x,
			     y + (block->height - block->text.height) / 2);
		break;
	case BLOCK_METER:
		draw_meter_row(block, columns, canvas, x, y);
		break;
	case BLOCK_STACKED_METER:
		draw_centred(block, &block->label, canvas, x, y);
		draw_centred(block, &block->text, canvas, x, y + block->label.height + ROW_GAP);
		break;
	}

	if (block->has_bar_below)
		draw_bar(canvas, x, y + block->height - BAR_HEIGHT, block->width - 1,
			 block->reading->percent);
}
