/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_WINDOWS_H
#define SSDOLED_WINDOWS_H

#include <linux/types.h>

#include "chip/ram_layout.h"

/* A window costs at least 4, so the runs of one page start at least 6 columns apart. */
#define SSDOLED_MAX_WINDOWS	(SSDOLED_PAGES * SSDOLED_MAX_COLUMNS / 6)

/**
 * struct ssdoled_costs - what sending takes, in the time of one payload byte
 * @transfer: the overhead of each transfer, at least 1
 * @max_length: the most payload bytes in a transfer
 * @page_mode: the controller has no windows, only a position in one page
 */
struct ssdoled_costs {
	unsigned int transfer;
	unsigned int max_length;
	bool page_mode;
};

/**
 * struct ssdoled_plan - how to bring the RAM up to date
 * @cost: of all of it, under &struct ssdoled_costs
 * @column_scroll: to be taken first, if it has a direction
 * @sets_start_line: the start line changes, by a command sent with those of the first window
 * @count: the number of @windows
 * @windows: to be written whole, in this order
 */
struct ssdoled_plan {
	unsigned int cost;
	struct ssdoled_column_scroll column_scroll;
	bool sets_start_line;
	unsigned int count;
	struct ssdoled_window windows[SSDOLED_MAX_WINDOWS];
};

void ssdoled_plan_windows(struct ssdoled_plan *plan, const union ssdoled_page *dirty,
			  const struct ssdoled_window *current_window, bool moves,
			  const struct ssdoled_costs *costs);

#endif
