// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lays the status screen out on a panel of any size.
 *
 * Each reading becomes one or more rows. If the rows do not fit, meters share a row, and after that
 * the rows take turns on several screens. Height that is left over makes the text bold and puts the
 * meters' bars below their figures.
 */

#include <sys/param.h>

#include "stats/screen.h"
#include "text/typeset.h"

#define MAX_ROWS_OF_TEXT	4
#define MAX_ROWS		(MAX_STATS_ITEMS * MAX_ROWS_OF_TEXT)

/* Only panels of this height get a band of their own for the first reading. */
#define TWO_COLOUR_HEIGHT	64

/* The size of a character in the font font_6x8. */
#define CELL_WIDTH		6
#define ROW_HEIGHT		8

/* A meter's value and its long label each have at most 4 characters, as in "48°C" and "TEMP". */
#define VALUE_WIDTH		(4 * CELL_WIDTH)
#define LONG_LABEL_WIDTH	(4 * CELL_WIDTH)
#define SHORT_LABEL_WIDTH	(3 * CELL_WIDTH)
#define GAP			3
/* Below this width, a meter's label and its value go on separate rows. */
#define NARROWEST_METER		(SHORT_LABEL_WIDTH + GAP + VALUE_WIDTH)
/* From this width on, there is room for a long label, or for two meters side by side. */
#define WIDE			112
#define BAR_HEIGHT		5
#define SHORTEST_BAR		8

static const struct text_style normal = { &font_6x8, 1, .whole_line_fallback = true };
static const struct text_style narrow = { &font_5x7, 1 }, bold = { &font_bold, 1 };

struct box {
	int x, y, width, height;
};

/* A row is a line of text, or one or two meters. */
struct row {
	const struct reading *meters[2];
	/* If this is not NULL, the row holds all of this text, which can also be set in bold. */
	const char *whole_text;
	int height;
	/* This row belongs to the same reading as the row above. */
	bool continues;
	struct text_row text;
};

struct rows {
	struct row row[MAX_ROWS];
	int count;
	/* The first row of the reading that is being added, and whether that reading was cut. */
	int first_of_reading;
	bool was_cut;
};

static struct row *add_row(struct rows *rows, const struct reading *meter, int height)
{
	struct row *row = &rows->row[rows->count];

	row->meters[0] = meter;
	row->meters[1] = NULL;
	row->whole_text = NULL;
	row->height = roundup(height, ROW_HEIGHT);
	row->continues = rows->count++ > rows->first_of_reading;

	return row;
}

static void add_text_row(void *context, const struct text_row *text)
{
	struct rows *rows = context;

	rows->was_cut = rows->count - rows->first_of_reading == MAX_ROWS_OF_TEXT;
	if (!rows->was_cut)
		text_row_copy(&add_row(rows, NULL, text->height)->text, text);
}

/* The narrow font is only for text that would be cut otherwise, and for the narrowest panels. */
static void add_text(struct rows *rows, const char *text, int width)
{
	int first = rows->count;
	struct line line;

	line_from_text(&line, text);
	typeset(&line, width < VALUE_WIDTH ? &narrow : &normal, width, add_text_row, rows);
	if (rows->was_cut) {
		rows->count = first;
		typeset(&line, &narrow, width, add_text_row, rows);
	}
}

/* Returns the height of all rows. */
static int make_rows(struct rows *rows, const struct reading *readings, int count, int width,
		     bool pair_meters)
{
	int height = 0;

	rows->count = 0;
	for (const struct reading *reading = readings; reading < readings + count; reading++) {
		struct row *above = &rows->row[MAX(rows->count - 1, 0)];

		rows->first_of_reading = rows->count;
		if (!reading->label) {
			add_text(rows, reading->text, width);
			if (rows->count == rows->first_of_reading + 1)
				rows->row[rows->first_of_reading].whole_text = reading->text;
		} else if (width < NARROWEST_METER) {
			add_text(rows, reading->short_label, width);
			add_text(rows, reading->text, width);
		} else if (pair_meters && rows->count && above->meters[0] && !above->meters[1]) {
			above->meters[1] = reading;
		} else {
			add_row(rows, reading, ROW_HEIGHT);
		}
	}

	for (int i = 0; i < rows->count; i++)
		height += rows->row[i].height;

	return height;
}

/* Given the @first row of a screen, returns that of the next. A reading stays whole if it fits. */
static int end_of_screen(const struct rows *rows, int first, int height)
{
	int full = first + 1, end;

	for (height -= rows->row[first].height; full < rows->count; full++) {
		height -= rows->row[full].height;
		if (height < 0)
			break;
	}

	for (end = full; end > first && end < rows->count && rows->row[end].continues;)
		end--;

	return end > first ? end : full;
}

/* Returns the first row of the screen for this @turn. */
static int start_of_screen(const struct rows *rows, int height, unsigned int turn)
{
	int screens = 0, first;

	for (first = 0; first < rows->count; first = end_of_screen(rows, first, height))
		screens++;

	first = 0;
	for (turn %= screens; turn; turn--)
		first = end_of_screen(rows, first, height);

	return first;
}

static void keep_row(void *context, const struct text_row *row)
{
	text_row_copy(context, row);
}

/* Sets a row of text in bold, if that fits into @width and takes at most @spare more height. */
static void try_bold(struct row *row, int width, int spare)
{
	struct text_row text;
	struct line line;

	line_from_text(&line, row->whole_text);
	if (!line_is_in_font(&line, bold.font))
		return;

	typeset(&line, &bold, ANY_WIDTH, keep_row, &text);
	if (text.width <= width && text.height <= row->height + spare) {
		text_row_copy(&row->text, &text);
		row->height = MIN(2 * ROW_HEIGHT, row->height + spare);
	}
}

/* Makes rows higher while there is room in @box. Returns the height that remains. */
static int enlarge(struct row *first, struct row *end, struct box box)
{
	int spare = box.height, for_bars = 0;

	for (struct row *row = first; row < end; row++)
		spare -= row->height;

	for (struct row *row = first; row < end; row++) {
		int before = row->height;

		if (row->whole_text && spare > 0)
			try_bold(row, box.width, spare);
		spare -= row->height - before;
		for_bars += row->meters[0] ? ROW_HEIGHT : 0;
	}
	if (for_bars > spare)
		return MAX(spare, 0);

	for (struct row *row = first; row < end; row++)
		row->height += row->meters[0] ? ROW_HEIGHT : 0;

	return spare - for_bars;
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

static void typeset_figure(struct text_row *row, const char *text)
{
	struct line line;

	line_from_text(&line, text);
	typeset(&line, &normal, ANY_WIDTH, keep_row, row);
}

static void draw_meter(struct canvas *canvas, const struct reading *meter, struct box box)
{
	bool bar_below = box.height > ROW_HEIGHT;
	bool long_label = box.width >= (bar_below ? LONG_LABEL_WIDTH + GAP + VALUE_WIDTH : WIDE);
	int bar_x = box.x + (long_label ? LONG_LABEL_WIDTH : SHORT_LABEL_WIDTH) + GAP - 1;
	int right = box.x + box.width;
	struct text_row label, value;

	typeset_figure(&label, long_label ? meter->label : meter->short_label);
	typeset_figure(&value, meter->text);
	text_row_draw(&label, canvas, box.x, box.y, WHITE);
	text_row_draw(&value, canvas, right - value.width, box.y, WHITE);

	if (bar_below)
		draw_bar(canvas, box.x, box.y + ROW_HEIGHT, box.width - 1, meter->percent);
	else
		draw_bar(canvas, bar_x, box.y + 1,
			 right - MAX(VALUE_WIDTH, value.width) - GAP - bar_x, meter->percent);
}

static void draw_row(struct canvas *canvas, const struct row *row, struct box box)
{
	struct box half = { box.x, box.y, box.width / 2 - GAP, box.height };

	if (row->meters[1]) {
		draw_meter(canvas, row->meters[0], half);
		half.x += box.width - half.width;
		draw_meter(canvas, row->meters[1], half);
	} else if (row->meters[0]) {
		draw_meter(canvas, row->meters[0], box);
	} else {
		text_row_draw(&row->text, canvas, box.x + MAX(box.width - row->text.width, 0) / 2,
			      box.y + MAX(box.height - row->text.height, 0) / 2, WHITE);
	}
}

static void draw_in_box(struct canvas *canvas, const struct reading *readings, int count,
			struct box box, unsigned int turn)
{
	static struct rows rows;
	int first, end, spare;

	if (make_rows(&rows, readings, count, box.width, false) > box.height && box.width >= WIDE)
		make_rows(&rows, readings, count, box.width, true);

	first = start_of_screen(&rows, box.height, turn);
	end = end_of_screen(&rows, first, box.height);
	spare = enlarge(&rows.row[first], &rows.row[end], box);

	/* A row that starts on one of the controller's pages costs the fewest bytes. */
	box.y += spare / 2 / ROW_HEIGHT * ROW_HEIGHT;
	for (const struct row *row = &rows.row[first]; row < &rows.row[end]; row++) {
		box.height = row->height;
		draw_row(canvas, row, box);
		box.y += box.height;
	}
}

/* Shrinks @box by @margin on each side, or by less if too little would remain. */
static struct box inside(struct box box, int margin)
{
	int x = MIN(margin, MAX(box.width - SHORT_LABEL_WIDTH, 0) / 2);
	int y = MIN(margin, MAX(box.height - ROW_HEIGHT, 0) / 2);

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
