// SPDX-License-Identifier: GPL-2.0-only
/*
 * The search for a vertical scroll: a start line at which most of the new frame is already in the
 * RAM. Comparing the whole frame at all 64 start lines would be slow, so the start lines are ranked
 * on a sample of columns, and only the best are compared in full.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "update/planner.h"

/* Choose the sample: columns that are spread evenly over those that changed. */
void ssdoled_sample_columns(struct ssdoled_search *search)
{
	u8 changed[SSDOLED_MAX_COLUMNS] = {};
	unsigned int i, count = 0;

	for (i = 0; i < SSDOLED_MAX_COLUMNS; i++) {
		changed[count] = i;
		count += search->dirty.bytes[i] != 0;
	}

	for (i = 0; i < SSDOLED_SAMPLES; i++) {
		u8 column = changed[(2 * i + 1) * count / (2 * SSDOLED_SAMPLES)];

		search->sample_columns[i] = column;
		search->sample_bits[i] = ssdoled_column_bits(search->frame, column);
	}
}

/*
 * For each start line, count in @misses the bytes of the sample that would differ from the RAM.
 * Only every @stride-th column of the sample is used. With a @direction, count as if a column
 * scroll had moved the whole RAM that way.
 */
static __always_inline void rank_start_lines(const struct ssdoled_search *search,
					     unsigned int stride, int direction,
					     u8 misses[SSDOLED_ROWS])
{
	const struct ssdoled_ram *ram = search->ram;
	const u64 *want = search->sample_bits;
	unsigned int start_line, i;
	u64 have[SSDOLED_SAMPLES];

	for (i = stride / 2; i < SSDOLED_SAMPLES; i += stride)
		have[i] = ssdoled_column_bits(ram->pages,
					      max(search->sample_columns[i] - direction, 0));

	for (start_line = 0; start_line < SSDOLED_ROWS; start_line++) {
		u64 visible = rol64(ram->visible_rows, start_line), sums = 0;

#pragma GCC unroll 4
		for (i = stride / 2; i < SSDOLED_SAMPLES; i += stride)
			sums += ssdoled_flag_bytes((rol64(want[i], start_line) ^ have[i]) &
						   visible);
		misses[start_line] = ssdoled_sum_bytes(sums);
	}
}

/* Of the multiples of @stride, return the start line with the fewest misses, and cross it off. */
static unsigned int take_best(u8 misses[SSDOLED_ROWS], unsigned int stride)
{
	unsigned int start_line, best = 0;

	for (start_line = stride; start_line < SSDOLED_ROWS; start_line += stride)
		if (misses[start_line] < misses[best])
			best = start_line;
	misses[best] = U8_MAX;

	return best;
}

/*
 * Adopt the plan for @start_line if it has fewer than @bytes_limit dirty bytes and costs less than
 * @cost_limit. The bytes are checked first, because counting is much faster than planning.
 */
noinline_for_stack void ssdoled_try_start_line(struct ssdoled_search *search,
					       unsigned int start_line, unsigned int bytes_limit,
					       unsigned int cost_limit)
{
	struct ssdoled_ram *ram = search->ram;
	struct ssdoled_plan trial;
	union ssdoled_page dirty;
	unsigned int bytes;

	bytes = ssdoled_ram_compare(ram, search->frame, start_line, 0, &dirty);
	if (bytes >= min(bytes_limit, cost_limit))
		return;

	ssdoled_plan_windows(&trial, &dirty, &ram->window, start_line != ram->start_line,
			     &ram->costs);
	if (trial.cost < cost_limit) {
		ram->plan = trial;
		search->start_line = start_line;
	}
}

/* Look for a start line with a cheaper plan than the current start line has. */
void ssdoled_search_vertical_scroll(struct ssdoled_search *search)
{
	const struct ssdoled_ram *ram = search->ram;
	const struct ssdoled_plan *plan = &ram->plan;
	unsigned int tries, bytes = search->dirty_bytes;
	u8 misses[SSDOLED_ROWS];

	rank_start_lines(search, 1, 0, misses);
	misses[ram->start_line] = U8_MAX;

	/*
	 * Try the best two. A scroll must save an eighth, so that a chance match does not cause
	 * one: the glass jumps as soon as the start line changes, before the new bytes arrive.
	 */
	for (tries = 0; tries < 2 && !plan->sets_start_line; tries++)
		ssdoled_try_start_line(search, take_best(misses, 1), bytes - bytes / 8,
				       plan->cost - plan->cost / 8);

	/*
	 * Unless the start line is a multiple of 8, anything that is drawn in cells of 8 rows, such
	 * as console text, spans two pages. Return to a multiple of 8 once that has wasted as many
	 * bytes as the return costs.
	 */
	if (search->start_line % 8) {
		unsigned int wasted = plan->sets_start_line ? 0 : ram->misaligned_bytes;

		ssdoled_try_start_line(search, take_best(misses, 8), UINT_MAX, plan->cost + wasted);
	}
}

/*
 * Find the start line that best suits a column scroll in either direction, for a frame that moved
 * diagonally. It must have less than half the misses of the RAM's current start line. If there is
 * no such start line, return that of the cheapest plan so far.
 */
unsigned int ssdoled_find_diagonal_start_line(const struct ssdoled_search *search)
{
	unsigned int start_line, best = search->start_line, fewest = UINT_MAX;
	u8 misses[SSDOLED_ROWS];
	int direction;

	for (direction = -1; direction <= 1; direction += 2) {
		unsigned int unscrolled, count;

		rank_start_lines(search, 4, direction, misses);
		unscrolled = misses[search->ram->start_line];
		for (start_line = 0; start_line < SSDOLED_ROWS; start_line++) {
			count = misses[start_line];
			if (count < fewest && 2 * count < unscrolled) {
				fewest = count;
				best = start_line;
			}
		}
	}

	return best;
}
