// SPDX-License-Identifier: GPL-2.0-only
/* Pixel shift: slowly moves the frame by a few pixels, to spread the burn-in of a still image. */

#include <linux/bits.h>

#include "config/config.h"
#include "update/pixel_shift.h"

/*
 * Find the frame's offset after a number of @moves. The path zigzags through a square that reaches
 * @distance pixels to each side, one pixel at a time, and then retraces itself. It starts at the
 * centre.
 */
static void find_offset(unsigned int moves, int distance, int *right, int *down)
{
	int side = 2 * distance + 1, last = side * side - 1;
	int index = last ? (moves + last / 2) % (2 * last) : 0;

	if (index > last)
		index = 2 * last - index;

	/* The path runs along the columns, because a vertical move costs only a few bytes. */
	*right = index / side - distance;
	*down = index / side % 2 ? distance - index % side : index % side - distance;
}

/*
 * Copy @frame into shift->frame at the current offset, and return whether shift->frame has changed.
 * Pixels that leave the glass are cut off, and the pixels at the opposite edge are dark.
 */
bool ssdoled_shift_update(struct ssdoled_shift *shift, const union ssdoled_page *frame,
			  const struct ssdoled_config *config, unsigned int distance)
{
	unsigned int top = 8 * config->first_page, width = ssdoled_glass_columns(config);
	u64 rows = GENMASK_ULL(top + ssdoled_glass_rows(config) - 1, top);
	unsigned int x, page;
	bool changed = false;
	int right, down;

	find_offset(shift->moves, distance, &right, &down);

	for (x = 0; x < width; x++) {
		unsigned int column = config->first_column + x;
		u64 bits = x - right < width ? ssdoled_column_bits(frame, column - right) : 0;

		bits = (down < 0 ? bits >> -down : bits << down) & rows;
		changed |= bits != ssdoled_column_bits(shift->frame, column);
		for (page = 0; page < SSDOLED_PAGES; page++)
			shift->frame[page].bytes[column] = bits >> 8 * page;
	}

	return changed;
}
