// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lays the status screen out on a panel of any size.
 *
 * Each reading becomes one or more rows, which are one "unit" high: a line of the small font. If
 * the rows do not fit, meters share a row, and after that the rows take turns on several screens.
 * Units that are left over make the text bold and put the meters' bars on rows of their own.
 */

#include <sys/param.h>

#include "stats/screen.h"
#include "text/line.h"

#define MAX_ROWS_OF_TEXT	4
#define MAX_ROWS		(MAX_STATS_ITEMS * MAX_ROWS_OF_TEXT)

/* Two-colour panels have this height. */
#define TWO_COLOUR_HEIGHT	64

/* A meter's value has at most this many characters, as in "100%" and "48°C". */
#define VALUE_CELLS		4
/* Below this many characters, a meter's label and its value go on separate rows. */
#define NARROWEST_METER_CELLS	8
/* From this width on, there is room for a long label, or for two meters side by side. */
#define WIDE			112
#define GAP			3
#define BAR_HEIGHT		6
#define SHORTEST_BAR		8

static const struct text_style small = { &font_small, 1, WHITE }, bold = { &font_bold, 1, WHITE };

struct box {
	int x, y, width, height;
};

/* A row is a line of text, or one or two meters. */
struct row {
	struct line text;
	const struct reading *meters[2];
	int units;
	/* This row belongs to the same reading as the row above. */
	bool continues;
};

struct rows {
	struct row row[MAX_ROWS];
	int count;
};

static void add_text(struct rows *rows, const char *text, int columns, bool continues)
{
	struct line line = line_from_text(text);

	for (int i = continues; i < MAX_ROWS_OF_TEXT; i++) {
		struct line rest = line_split(&line, columns);

		rows->row[rows->count++] = (struct row){ line, .units = 1, .continues = i };
		if (!rest.length)
			break;
		line = rest;
	}
}

static void make_rows(struct rows *rows, const struct reading *readings, int count, int width,
		      bool pair_meters)
{
	int columns = MAX(width / cell_width(&small), 1);

	rows->count = 0;
	for (const struct reading *reading = readings; reading < readings + count; reading++) {
		struct row *above = &rows->row[MAX(rows->count - 1, 0)];

		if (!reading->label) {
			add_text(rows, reading->text, columns, false);
		} else if (columns < NARROWEST_METER_CELLS) {
			rows->row[rows->count++] = (struct row){
				line_from_text(reading->short_label), .units = 1,
			};
			add_text(rows, reading->text, columns, true);
		} else if (pair_meters && rows->count && above->meters[0] && !above->meters[1]) {
			above->meters[1] = reading;
		} else {
			rows->row[rows->count++] = (struct row){
				.meters = { reading }, .units = 1,
			};
		}
	}
}

/* Returns the row after the screen that starts at @first. A reading is split only if it must. */
static int end_of_screen(const struct rows *rows, int first, int units)
{
	int end = first + units;

	if (end >= rows->count)
		return rows->count;
	while (end > first && rows->row[end].continues)
		end--;

	return end > first ? end : first + units;
}

/* Returns the first row of the screen for this @turn. */
static int start_of_screen(const struct rows *rows, int units, unsigned int turn)
{
	int screens = 0, first;

	for (first = 0; first < rows->count; first = end_of_screen(rows, first, units))
		screens++;

	first = 0;
	for (turn %= screens; turn; turn--)
		first = end_of_screen(rows, first, units);

	return first;
}

static bool can_be_bold(const struct row *row, const struct row *end, int width)
{
	bool stands_alone = !row->continues && (row + 1 == end || !row[1].continues);

	return !row->meters[0] && stands_alone && row->text.length * cell_width(&bold) <= width &&
	       line_is_in_font(&row->text, bold.font);
}

/* Doubles the height of rows while there are @spare units. Returns the units that remain. */
static int enlarge(struct row *first, struct row *end, int width, int spare)
{
	int meter_rows = 0;

	for (struct row *row = first; row < end; row++) {
		meter_rows += !!row->meters[0];
		if (spare && can_be_bold(row, end, width)) {
			row->units++;
			spare--;
		}
	}
	if (meter_rows > spare)
		return spare;

	for (struct row *row = first; row < end; row++)
		row->units += !!row->meters[0];

	return spare - meter_rows;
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

static void draw_meter(struct canvas *canvas, const struct reading *meter, struct box box,
		       bool bar_below)
{
	bool long_label = box.width >= WIDE || bar_below;
	struct line label = line_from_text(long_label ? meter->label : meter->short_label);
	struct line value = line_from_text(meter->text);
	int cell = cell_width(&small), right = box.x + box.width;
	int bar_x = box.x + (long_label ? 4 : 3) * cell + GAP - 1;
	int bar_end = right - MAX(VALUE_CELLS, value.length) * cell - GAP;

	line_draw(&label, &small, canvas, box.x, box.y);
	line_draw(&value, &small, canvas, right - value.length * cell, box.y);
	if (bar_below)
		draw_bar(canvas, box.x, box.y + box.height / 2 - 1, box.width - 1, meter->percent);
	else
		draw_bar(canvas, bar_x, box.y, bar_end - bar_x, meter->percent);
}

static void draw_row(struct canvas *canvas, const struct row *row, struct box box)
{
	const struct text_style *style = row->units > 1 ? &bold : &small;
	struct box half = { box.x, box.y, box.width / 2 - GAP, box.height };

	if (row->meters[1]) {
		draw_meter(canvas, row->meters[0], half, row->units > 1);
		half.x += box.width - half.width;
		draw_meter(canvas, row->meters[1], half, row->units > 1);
	} else if (row->meters[0]) {
		draw_meter(canvas, row->meters[0], box, row->units > 1);
	} else {
		line_draw(&row->text, style, canvas,
			  box.x + MAX(box.width - row->text.length * cell_width(style), 0) / 2,
			  box.y + MAX(box.height - cell_height(style), 0) / 2);
	}
}

static void draw_in_box(struct canvas *canvas, const struct reading *readings, int count,
			struct box box, unsigned int turn)
{
	/* Units of 8 rows leave a gap between the lines, which is easier to read. */
	int unit = box.height % 8 ? cell_height(&small) : 8, units = MAX(box.height / unit, 1);
	static struct rows rows;
	int first, end, spare;

	make_rows(&rows, readings, count, box.width, false);
	if (rows.count > units && box.width >= WIDE)
		make_rows(&rows, readings, count, box.width, true);

	first = start_of_screen(&rows, units, turn);
	end = end_of_screen(&rows, first, units);
	spare = enlarge(&rows.row[first], &rows.row[end], box.width, units - (end - first));

	box.y += spare / 2 * unit;
	for (const struct row *row = &rows.row[first]; row < &rows.row[end]; row++) {
		box.height = row->units * unit;
		draw_row(canvas, row, box);
		box.y += box.height;
	}
}

/* Shrinks @box by @margin on each side, or by less if too little would remain. */
static struct box inside(struct box box, int margin)
{
	int x = MIN(margin, MAX(box.width - 3 * cell_width(&small), 0) / 2);
	int y = MIN(margin, MAX(box.height - cell_height(&small), 0) / 2);

	return (struct box){ box.x + x, box.y + y, box.width - 2 * x, box.height - 2 * y };
}

/*
 * Draws @count readings, which must be at least 1, on the cleared @canvas. Nothing is drawn within
 * @margin pixels of an edge, so that the pixel shift cuts nothing off. @colour_edge comes from
 * framebuffer_colour_edge(). If the readings need several screens, each @turn shows the next.
 */
void screen_draw(struct canvas *canvas, const struct reading *readings, int count, int margin,
		 int colour_edge, unsigned int turn)
{
	struct box all = { 0, 0, canvas->width, canvas->height };
	struct box band = { 0, 0, canvas->width, COLOUR_BAND_ROWS };

	/* The first of several readings gets the band that has the second colour. */
	if (colour_edge && canvas->height == TWO_COLOUR_HEIGHT) {
		all.height -= band.height;
		if (colour_edge == band.height)
			all.y = colour_edge;
		else
			band.y = colour_edge;

		if (count > 1) {
			draw_in_box(canvas, readings++, 1, inside(band, margin), turn);
			count--;
		}
	}
	draw_in_box(canvas, readings, count, inside(all, margin), turn);
}
