// SPDX-License-Identifier: GPL-2.0-only
/*
 * The search for a column scroll: the area of the RAM that gains most from moving by one column.
 *
 * Each byte scores 1 if the move makes it right, and -1 if the move makes it wrong. The gain of an
 * area is the sum of its scores. For speed, the pages are chosen first, on groups of eight columns,
 * and then the exact columns.
 *
 * Throughout this file, @dirty is the dirty map without a scroll, and @moved is the dirty map after
 * moving the whole RAM by one column.
 */

#include <linux/bits.h>
#include <linux/minmax.h>

#include "update/planner.h"

/* Every chip that has the column scroll has this many columns. */
#define COLUMNS		128
#define GROUPS		(COLUMNS / 8)

/* A scroll must gain more than this many bytes, and more than an eighth of the dirty bytes. */
#define MIN_GAIN	8U

/* Count the dirty bytes of @page in one group of a dirty map. */
static int dirty_in_page(u64 group, unsigned int page)
{
	return ssdoled_sum_bytes(group >> page & SSDOLED_EACH_BYTE(1));
}

/* Set the pages of @area to the range with the highest gain, and return that gain or 0. */
static int find_pages(struct ssdoled_window *area, const union ssdoled_page *dirty,
		      const union ssdoled_page *moved)
{
	/* above[p][g] is the total gain of group g in the pages before page p. */
	s8 above[SSDOLED_PAGES + 1][GROUPS] = {};
	unsigned int first, last, group;
	int best = 0;

	for (last = 0; last < SSDOLED_PAGES; last++)
		for (group = 0; group < GROUPS; group++)
			above[last + 1][group] = above[last][group] +
						 dirty_in_page(dirty->words[group], last) -
						 dirty_in_page(moved->words[group], last);

	for (first = 0; first < SSDOLED_PAGES; first++) {
		for (last = first; last < SSDOLED_PAGES; last++) {
			/* Subtract the height, because each page has a vacated byte to write. */
			int height = last - first + 1, run = 0, most = 0;

			for (group = 0; group < GROUPS; group++) {
				run = max(run + above[last + 1][group] - above[first][group], 0);
				most = max(most, run);
			}

			if (most - height > best) {
				best = most - height;
				area->first_page = first;
				area->last_page = last;
			}
		}
	}

	return best;
}

/* For each of the eight columns in @group, count the dirty bytes in the set of @pages. */
static u64 count_pages(u64 group, u8 pages)
{
	group &= SSDOLED_EACH_BYTE(pages);
	group -= group >> 1 & SSDOLED_EACH_BYTE(0x55);
	group = (group & SSDOLED_EACH_BYTE(0x33)) + (group >> 2 & SSDOLED_EACH_BYTE(0x33));

	return (group + (group >> 4)) & SSDOLED_EACH_BYTE(0x0f);
}

static u8 pages_of(const struct ssdoled_column_scroll *scroll)
{
	return GENMASK(scroll->area.last_page, scroll->area.first_page);
}

/* Count the bytes that moving the whole RAM would make right. No area can gain more. */
static unsigned int max_gain(const union ssdoled_page *dirty, const union ssdoled_page *moved)
{
	unsigned int group, count = 0;

	for (group = 0; group < GROUPS; group++)
		count += ssdoled_sum_bytes(count_pages(dirty->words[group] & ~moved->words[group],
						       0xff));

	return count;
}

/*
 * Find the best area to scroll in @direction. If it gains more than @to_beat, store it in @scroll
 * and return its gain. Otherwise return @to_beat.
 */
static unsigned int find_area(struct ssdoled_column_scroll *scroll, int direction,
			      unsigned int to_beat, const union ssdoled_page *dirty,
			      const union ssdoled_page *moved)
{
	/* Skip the column at the edge of the RAM into which nothing moves. */
	unsigned int start = direction > 0, end = start + COLUMNS - 1, column, group;
	union ssdoled_page gains;
	struct ssdoled_column_scroll trial = { direction };
	int run = 0, best = to_beat;

	if (max_gain(dirty, moved) <= to_beat || !find_pages(&trial.area, dirty, moved))
		return to_beat;

	/* Each column's gain, plus 8 so that no byte borrows from its neighbour. */
	for (group = 0; group < GROUPS; group++)
		gains.words[group] = SSDOLED_EACH_BYTE(8) +
				     count_pages(dirty->words[group], pages_of(&trial)) -
				     count_pages(moved->words[group], pages_of(&trial));

	for (column = start; column < end; column++) {
		run += gains.bytes[column] - 8;
		if (run <= 0) {
			run = 0;
			start = column + 1;
		} else if (run > best) {
			best = run;
			trial.area.first_column = start - (direction > 0);
			trial.area.last_column = column + (direction < 0);
			*scroll = trial;
		}
	}

	return best;
}

/* Change @dirty into the dirty map after @scroll. */
static void mark_dirty(const struct ssdoled_column_scroll *scroll, union ssdoled_page *dirty,
		       const union ssdoled_page *moved)
{
	const struct ssdoled_window *area = &scroll->area;
	u8 pages = pages_of(scroll);
	unsigned int column;

	for (column = area->first_column; column <= area->last_column; column++)
		dirty->bytes[column] ^= (dirty->bytes[column] ^ moved->bytes[column]) & pages;

	/* Always write the vacated column, because no datasheet says what it holds. */
	dirty->bytes[scroll->direction > 0 ? area->first_column : area->last_column] |= pages;
}

/*
 * Find the best column scroll at @start_line. @dirty holds the dirty map without a scroll, which
 * marks @bytes dirty bytes. If the scroll is worth planning, update @dirty and return true.
 */
static noinline_for_stack bool find_scroll(const struct ssdoled_search *search,
					   unsigned int start_line, unsigned int bytes,
					   struct ssdoled_column_scroll *scroll,
					   union ssdoled_page *dirty)
{
	union ssdoled_page lower, higher;
	unsigned int gain;

	ssdoled_ram_compare(search->ram, search->frame, start_line, -1, &lower);
	ssdoled_ram_compare(search->ram, search->frame, start_line, 1, &higher);

	gain = find_area(scroll, -1, max(bytes / 8, MIN_GAIN), dirty, &lower);
	gain = find_area(scroll, 1, gain, dirty, &higher);
	if (!scroll->direction || bytes - gain >= search->ram->plan.cost)
		return false;

	mark_dirty(scroll, dirty, scroll->direction > 0 ? &higher : &lower);

	return true;
}

/*
 * Adopt a plan with a column scroll at @start_line, if it is the cheapest so far and costs less
 * than @cost_limit. @dirty and @dirty_bytes describe the frame at @start_line without the scroll.
 */
void ssdoled_try_column_scroll(struct ssdoled_search *search, unsigned int start_line,
			       const union ssdoled_page *dirty, unsigned int dirty_bytes,
			       unsigned int cost_limit)
{
	struct ssdoled_column_scroll scroll = {};
	union ssdoled_page remaining = *dirty;
	struct ssdoled_ram *ram = search->ram;
	struct ssdoled_plan trial;

	if (!find_scroll(search, start_line, dirty_bytes, &scroll, &remaining))
		return;

	/* No datasheet says that the selected window survives a column scroll. */
	ssdoled_plan_windows(&trial, &remaining, &SSDOLED_UNKNOWN_WINDOW,
			     start_line != ram->start_line, &ram->costs);
	trial.column_scroll = scroll;
	trial.cost += SSDOLED_COLUMN_SCROLL_BYTES + ram->costs.transfer;
	if (trial.cost < min(cost_limit, ram->plan.cost)) {
		ram->plan = trial;
		search->start_line = start_line;
	}
}
