// SPDX-License-Identifier: GPL-2.0-only
/* Arranges the lines of "ssdoled text" on the panel. */

#include <string.h>
#include <sys/param.h>

#include "text/layout.h"

/* Returns the first row of pixels of line number @index, when the text starts at the top. */
static int top_of(const struct layout *layout, int index)
{
	int height = cell_height(&layout->style), above_edge = layout->colour_edge / height;

	if (index < above_edge)
		return index * height;

	/* A line that is higher than the band on top has to start below it, if it fits there. */
	if (!above_edge && layout->colour_edge + height > layout->height)
		return index * height;

	return layout->colour_edge + (index - above_edge) * height;
}

/* Returns how many lines fit on the panel whole, but at least 1. */
static int whole_lines(const struct layout *layout)
{
	int count = 1;

	while (top_of(layout, count) + cell_height(&layout->style) <= layout->height)
		count++;

	return count;
}

static void end_line(struct layout *layout)
{
	if (top_of(layout, layout->first_count) < layout->height)
		layout->first[layout->first_count++] = layout->current;

	if (layout->last_count == whole_lines(layout))
		memmove(layout->last, layout->last + 1,
			--layout->last_count * sizeof(*layout->last));
	layout->last[layout->last_count++] = layout->current;
}

/* Adds a character, or ends the line if @code is \n. */
void layout_add(struct layout *layout, uint32_t code)
{
	int columns = MAX(layout->width / cell_width(&layout->style), 1);
	bool wrapped_at_end = layout->current_is_wrapped && !layout->current.length;

	if (code == '\n') {
		if (!wrapped_at_end)
			end_line(layout);
		layout->current.length = 0;
		layout->current_is_wrapped = false;
		return;
	}

	if (code != ' ' || !wrapped_at_end)
		line_append(&layout->current, code);

	while (layout->wrap && layout->current.length > columns) {
		struct line rest = line_split(&layout->current, columns);

		end_line(layout);
		layout->current = rest;
		layout->current_is_wrapped = true;
	}
}

/* Draws @part of the text on the cleared @canvas. Returns a character that the font lacks, or 0. */
uint32_t layout_draw(const struct layout *layout, enum layout_part part, struct canvas *canvas)
{
	const struct line *ended = part == FIRST_LINES ? layout->first : layout->last;
	int ended_count = part == FIRST_LINES ? layout->first_count : layout->last_count;
	int count = ended_count + !!layout->current.length, offset = 0;
	uint32_t missing = 0;

	/* The unfinished line pushes the oldest line off the panel. */
	if (part == LAST_LINES && count > whole_lines(layout)) {
		ended++;
		ended_count--;
		count--;
	}
	if (layout->center && !layout->colour_edge)
		offset = MAX(layout->height - top_of(layout, count), 0) / 2;

	for (int i = 0; i < count && top_of(layout, i) < layout->height; i++) {
		const struct line *line = i < ended_count ? &ended[i] : &layout->current;
		int spare = MAX(layout->width - line->length * cell_width(&layout->style), 0);
		int x = layout->center ? spare / 2 : 0, y = offset + top_of(layout, i);
		uint32_t lacking = line_draw(line, &layout->style, canvas, x, y);

		missing = missing ?: lacking;
	}

	return missing;
}
