/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_PLANNER_H
#define SSDOLED_PLANNER_H

#include "update/ram.h"

/**
 * struct ssdoled_scroll_rules - which scrolls the planner may use
 * @vertical: the start line may change; otherwise it returns to 0 and stays there
 * @column: column scrolls are allowed
 * @delay: the scroll delay that follows a column scroll
 * @time_budget: how long the update may take without holding up the next frame
 *
 * Both times are given as the number of bytes that the bus sends in that time.
 */
struct ssdoled_scroll_rules {
	bool vertical;
	bool column;
	unsigned int delay;
	unsigned int time_budget;
};

const struct ssdoled_plan *ssdoled_plan_frame(struct ssdoled_ram *ram,
					      const union ssdoled_page *frame,
					      const struct ssdoled_scroll_rules *rules);

/* The remainder of this header is for planner.c and the two searches that it calls. */

#define SSDOLED_SAMPLES			16
#define SSDOLED_COLUMN_SCROLL_BYTES	8

/**
 * struct ssdoled_search - the state of the search for one frame's plan
 * @ram: the copy of the RAM; its plan is the cheapest so far
 * @frame: the new frame
 * @start_line: the start line that goes with the cheapest plan so far
 * @dirty: the dirty map if nothing scrolls
 * @dirty_bytes: the number of bits that are set in @dirty
 * @sample_columns: a few changed columns, on which start lines are ranked
 * @sample_bits: the 64 pixels of @frame in each of those columns
 */
struct ssdoled_search {
	struct ssdoled_ram *ram;
	const union ssdoled_page *frame;
	unsigned int start_line;
	union ssdoled_page dirty;
	unsigned int dirty_bytes;
	u8 sample_columns[SSDOLED_SAMPLES];
	u64 sample_bits[SSDOLED_SAMPLES];
};

/* vertical_scroll.c */
void ssdoled_sample_columns(struct ssdoled_search *search);
void ssdoled_try_start_line(struct ssdoled_search *search, unsigned int start_line,
			    unsigned int bytes_limit, unsigned int cost_limit);
void ssdoled_search_vertical_scroll(struct ssdoled_search *search);
unsigned int ssdoled_find_diagonal_start_line(const struct ssdoled_search *search);

/* column_scroll.c */
void ssdoled_try_column_scroll(struct ssdoled_search *search, unsigned int start_line,
			       const union ssdoled_page *dirty, unsigned int dirty_bytes,
			       unsigned int cost_limit);

#endif
