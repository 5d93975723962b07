// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the rectangle that gains most from moving by one column. A byte gains 1 if the move puts it
 * right and loses 1 if it spoils it, so this is the subrectangle with the greatest sum. To be
 * quick, the pages are chosen on groups of eight columns, and then the columns exactly.
 */

#include <linux/bits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "update/column_scroll.h"

/* Every chip that can step has this many columns. */
#define COLUMNS		128
#define GROUPS		(COLUMNS / 8)

static int dirty_in_page(u64 group, unsigned int page)
{
	return ssdoled_sum_bytes(group >> page & SSDOLED_EACH_BYTE(1));
}

/* Returns the gain of the best run of groups in those pages. */
static int find_pages(struct ssdoled_window *area, const union ssdoled_page *dirty,
		      const union ssdoled_page *moved)
{
	/* The gain of each group in all the pages above. */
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
			/* Each page leaves a vacated byte to be written. */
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

/* In each byte, the number of its bits that are among @pages. */
static u64 count_pages(u64 group, u8 pages)
{
	group &= SSDOLED_EACH_BYTE(pages);
	group -= group >> 1 & SSDOLED_EACH_BYTE(0x55);
	group = (group & SSDOLED_EACH_BYTE(0x33)) + (group >> 2 & SSDOLED_EACH_BYTE(0x33));

	return (group + (group >> 4)) & SSDOLED_EACH_BYTE(0x0f);
}

static u8 pages_of(const struct ssdoled_column_scroll *step)
{
	return GENMASK(step->area.last_page, step->area.first_page);
}

/* The bytes that a step could put right, which no rectangle's gain exceeds. */
static unsigned int count_mended(const union ssdoled_page *dirty, const union ssdoled_page *moved)
{
	unsigned int group, count = 0;

	for (group = 0; group < GROUPS; group++)
		count += ssdoled_sum_bytes(count_pages(dirty->words[group] & ~moved->words[group],
						       0xff));

	return count;
}

/**
 * ssdoled_step_find() - find the best step in one direction
 * @step: the result, which is left alone if there is none
 * @direction: of the step
 * @least: the gain that it must exceed
 * @dirty: for each column, a bit for each page that is wrong as it is
 * @moved: likewise, if the whole RAM took the step
 *
 * Return: its gain, or else @least.
 */
unsigned int ssdoled_step_find(struct ssdoled_column_scroll *step, int direction,
			       unsigned int least, const union ssdoled_page *dirty,
			       const union ssdoled_page *moved)
{
	/* Nothing moves into the column at the trailing edge. */
	unsigned int start = direction > 0, end = start + COLUMNS - 1, column, group;
	union ssdoled_page gains;
	struct ssdoled_column_scroll trial = { direction };
	int run = 0, best = least;

	if (count_mended(dirty, moved) <= least || !find_pages(&trial.area, dirty, moved))
		return least;

	/* Each is 8 too high, so that no byte borrows from its neighbour. */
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
			*step = trial;
		}
	}

	return best;
}

/**
 * ssdoled_step_mark() - work out what is dirty after a step
 * @step: the step
 * @dirty: what is before it, and the result
 * @moved: as given to ssdoled_step_find()
 */
void ssdoled_step_mark(const struct ssdoled_column_scroll *step, union ssdoled_page *dirty,
		       const union ssdoled_page *moved)
{
	const struct ssdoled_window *area = &step->area;
	u8 pages = pages_of(step);
	unsigned int column;

	for (column = area->first_column; column <= area->last_column; column++)
		dirty->bytes[column] ^= (dirty->bytes[column] ^ moved->bytes[column]) & pages;

	/* No datasheet says what the vacated column holds. */
	dirty->bytes[step->direction > 0 ? area->first_column : area->last_column] |= pages;
}

/**
 * ssdoled_step_apply() - take a step in a copy of the RAM
 * @step: the step, or none
 * @pages: the copy
 */
void ssdoled_step_apply(const struct ssdoled_column_scroll *step, union ssdoled_page *pages)
{
	const struct ssdoled_window *area = &step->area;
	unsigned int page;

	for (page = area->first_page; step->direction && page <= area->last_page; page++) {
		u8 *first = &pages[page].bytes[area->first_column];

		memmove(first + (step->direction > 0), first + (step->direction < 0),
			area->last_column - area->first_column);
	}
}
