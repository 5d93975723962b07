// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lays the status screen out on a panel of any size. reading.c has the items themselves.
 *
 * Each reading becomes a block (block.c), and each block gets a row. If the rows do not fit, meters
 * share a row, and after that the rows take turns on several screens, which are filled evenly.
 * Height that is left over makes the text bold, puts the meters' bars below their figures, and
 * widens the gaps.
 */

#include <limits.h>
#include <string.h>
#include <sys/param.h>

#include "stats/block.h"
#include "stats/screen.h"

/* Only panels of this height get a band of their own for the first reading. */
#define TWO_COLOUR_HEIGHT	64

/* A margin always leaves room for a row of three characters. */
#define LEAST_WIDTH		18
#define LEAST_HEIGHT		8

#define GAP_IN_PAIR		6
#define WIDEST_ROW_GAP		5

struct area {
	int x, y, width, height;
};

/* One block, or two meters side by side. */
struct row {
	struct block *left, *right;
};

struct rows {
	struct block blocks[MAX_STATS_ITEMS];
	struct row row[MAX_STATS_ITEMS];
	int count;
	/* A screen that starts at row i ends before row ends[i]. */
	int ends[MAX_STATS_ITEMS];
	int screens;
};

static int height_of_row(const struct row *row)
{
	return MAX(row->left->height, row->right ? row->right->height : 0);
}

static int height_of_rows(const struct row *first, const struct row *end)
{
	int height = -ROW_GAP;

	for (const struct row *row = first; row < end; row++)
		height += height_of_row(row) + ROW_GAP;

	return height;
}

/*
 * Divides the rows among as few screens as possible. Among those divisions, it chooses the most
 * even, which is the one with the least sum of the squares of the screens' heights.
 */
static void divide_into_screens(struct rows *rows, int height)
{
	/* These are for the best division of the rows from row i on. */
	int screens[MAX_STATS_ITEMS + 1], squares[MAX_STATS_ITEMS + 1];

	screens[rows->count] = 0;
	squares[rows->count] = 0;
	for (int first = rows->count - 1; first >= 0; first--) {
		screens[first] = INT_MAX;
		for (int end = first + 1; end <= rows->count; end++) {
			int used = height_of_rows(&rows->row[first], &rows->row[end]);
			int sum = used * used + squares[end];

			if (used > height && end > first + 1)
				break;
			if (screens[end] + 1 > screens[first] ||
			    (screens[end] + 1 == screens[first] && sum > squares[first]))
				continue;
			screens[first] = screens[end] + 1;
			squares[first] = sum;
			rows->ends[first] = end;
		}
	}
	rows->screens = screens[0];
}

static bool try_half_width(struct block *block, const struct reading *reading, struct area area)
{
	if (!*reading->label)
		return false;
	block_lay_out(block, reading, (area.width - GAP_IN_PAIR) / 2, area.height);

	return block->form == BLOCK_METER;
}

static void make_rows(struct rows *rows, const struct reading **readings, int count,
		      struct area area, bool pair_meters)
{
	rows->count = 0;
	for (int i = 0; i < count; i++) {
		struct row *row = &rows->row[rows->count++];
		struct block *block = &rows->blocks[i];

		*row = (struct row){ block };
		if (pair_meters && i + 1 < count && try_half_width(block, readings[i], area) &&
		    try_half_width(block + 1, readings[i + 1], area))
			row->right = &rows->blocks[++i];
		else
			block_lay_out(block, readings[i], area.width, area.height);
	}
	divide_into_screens(rows, area.height);
}

/* Meters share rows only if that saves a screen. */
static void arrange(struct rows *rows, const struct reading **readings, int count, struct area area)
{
	int screens_without_pairs;

	make_rows(rows, readings, count, area, false);
	screens_without_pairs = rows->screens;
	if (screens_without_pairs == 1 || area.width < WIDE_PANEL)
		return;

	make_rows(rows, readings, count, area, true);
	if (rows->screens >= screens_without_pairs)
		make_rows(rows, readings, count, area, false);
}

/* Makes the rows of one screen higher, as far as they still fit into @height. */
static void enlarge(struct row *first, struct row *end, int height)
{
	int needed = -ROW_GAP;

	for (struct row *row = first; row < end; row++)
		block_try_bold(row->left, height - height_of_rows(first, end));

	for (struct row *row = first; row < end; row++)
		needed += ROW_GAP + MAX(block_height_with_bar_below(row->left),
					row->right ? block_height_with_bar_below(row->right) : 0);
	if (needed > height)
		return;

	for (struct row *row = first; row < end; row++) {
		block_put_bar_below(row->left);
		if (row->right)
			block_put_bar_below(row->right);
	}
}

/* Draws the rows of one screen in the middle of @area. */
static void draw_rows(struct canvas *canvas, struct row *first, struct row *end, struct area area)
{
	int spare, extra_gap, count = end - first;
	struct columns columns = { };

	enlarge(first, end, area.height);
	spare = MAX(area.height - height_of_rows(first, end), 0);
	extra_gap = MIN(spare / count, WIDEST_ROW_GAP - ROW_GAP);
	area.y += (spare - extra_gap * (count - 1)) / 2;

	for (struct row *row = first; row < end; row++) {
		block_widen_columns(row->left, &columns);
		if (row->right)
			block_widen_columns(row->right, &columns);
	}

	for (struct row *row = first; row < end; row++) {
		block_draw(row->left, columns, canvas, area.x, area.y);
		if (row->right)
			block_draw(row->right, columns, canvas,
				   area.x + area.width - row->right->width, area.y);
		area.y += height_of_row(row) + ROW_GAP + extra_gap;
	}
}

static void draw_in_area(struct canvas *canvas, const struct reading **readings, int count,
			 struct area area, unsigned int turn)
{
	static struct rows rows;
	int first = 0;

	arrange(&rows, readings, count, area);
	for (turn %= rows.screens; turn; turn--)
		first = rows.ends[first];
	draw_rows(canvas, &rows.row[first], &rows.row[rows.ends[first]], area);
}

/* Shrinks @area by @margin on each side, or by less if too little would remain. */
static struct area inside(struct area area, int margin)
{
	int x = MIN(margin, MAX(area.width - LEAST_WIDTH, 0) / 2);
	int y = MIN(margin, MAX(area.height - LEAST_HEIGHT, 0) / 2);

	return (struct area){ area.x + x, area.y + y, area.width - 2 * x, area.height - 2 * y };
}

/*
 * Draws the first reading that fits into @band, and removes it from @readings. Returns the height
 * of its block, or 0 if no reading fits.
 */
static int fill_band(struct canvas *canvas, const struct reading **readings, int count,
		     struct area band)
{
	static struct block block;
	struct row row = { &block };

	for (int i = 0; i < count; i++) {
		int height;

		/* Allow any height, so that a long text goes elsewhere instead of being cut. */
		block_lay_out(&block, readings[i], band.width, CANVAS_MAX);
		height = block.height;
		if (height > band.height)
			continue;

		/* Enlarging leaves a gap to the rest of the panel, whichever side that is on. */
		if (height < band.height - ROW_GAP) {
			band.y += band.y > canvas->height / 2 ? ROW_GAP : 0;
			band.height -= ROW_GAP;
		}
		draw_rows(canvas, &row, &row + 1, band);
		memmove(&readings[i], &readings[i + 1], (count - i - 1) * sizeof(readings[0]));

		return height;
	}

	return 0;
}

/*
 * Draws @count readings on the cleared @canvas, and may reorder @readings. Nothing is drawn within
 * @margin pixels of an edge, so that the pixel shift cuts nothing off. @colour_edge comes from
 * framebuffer_colour_edge(). If the readings need several screens, each @turn shows the next.
 */
void screen_draw(struct canvas *canvas, const struct reading **readings, int count, int margin,
		 int colour_edge, unsigned int turn)
{
	struct area rest = { 0, 0, canvas->width, canvas->height };
	struct area band = { 0, 0, canvas->width, COLOUR_BAND_ROWS };
	bool band_is_on_top = colour_edge == band.height;
	int used = 0;

	if (!count)
		return;

	/* No item crosses the edge of the band that has the second colour on some panels. */
	if (colour_edge && canvas->height == TWO_COLOUR_HEIGHT) {
		rest.height -= band.height;
		if (band_is_on_top)
			rest.y = colour_edge;
		else
			band.y = colour_edge;

		if (count > 1)
			used = fill_band(canvas, readings, count, inside(band, margin));
		if (used)
			count--;
		if (used >= band.height - ROW_GAP) {
			rest.y += band_is_on_top ? ROW_GAP : 0;
			rest.height -= ROW_GAP;
		}
	}
	draw_in_area(canvas, readings, count, inside(rest, margin), turn);
}
