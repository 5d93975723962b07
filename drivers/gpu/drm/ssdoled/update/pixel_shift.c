// SPDX-License-Identifier: GPL-2.0-only
/* Lets the picture wander, so that no pixel stays lit for months. */

#include <linux/bits.h>

#include "config/config.h"
#include "update/pixel_shift.h"

/*
 * The way leads to and fro through every place of a square, a pixel at a time, and back again. It
 * starts in the middle.
 */
static void find_place(unsigned int steps, int distance, int *right, int *down)
{
	int side = 2 * distance + 1, last = side * side - 1;
	int place = last ? (steps + last / 2) % (2 * last) : 0;

	if (place > last)
		place = 2 * last - place;

	/* Most steps go up or down, which the start line does for a few bytes. */
	*right = place / side - distance;
	*down = place / side % 2 ? distance - place % side : place % side - distance;
}

/**
 * ssdoled_shift_update() - move a picture to where the way has led
 * @shift: the result
 * @picture: as it was drawn
 * @config: where it lies in the RAM
 * @distance: the most that it may move along either axis
 *
 * What leaves the glass on one side is cut off, and the other side is dark.
 *
 * Return: whether the result has changed.
 */
bool ssdoled_shift_update(struct ssdoled_shift *shift, const union ssdoled_page *picture,
			  const struct ssdoled_config *config, unsigned int distance)
{
	unsigned int top = 8 * config->first_page, width = ssdoled_glass_columns(config);
	u64 rows = GENMASK_ULL(top + ssdoled_glass_rows(config) - 1, top);
	unsigned int x, page;
	bool changed = false;
	int right, down;

	find_place(shift->steps, distance, &right, &down);

	for (x = 0; x < width; x++) {
		unsigned int column = config->first_column + x;
		u64 bits = x - right < width ? ssdoled_column_bits(picture, column - right) : 0;

		bits = (down < 0 ? bits >> -down : bits << down) & rows;
		changed |= bits != ssdoled_column_bits(shift->picture, column);
		for (page = 0; page < SSDOLED_PAGES; page++)
			shift->picture[page].bytes[column] = bits >> 8 * page;
	}

	return changed;
}
