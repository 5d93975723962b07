/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_WINDOWS_H
#define SSDOLED_WINDOWS_H

#include <linux/types.h>

#include "chip/ram_layout.h"

/* The worst case is windows of one page, which start at least 6 columns apart. */
#define SSDOLED_MAX_WINDOWS	(SSDOLED_PAGES * SSDOLED_MAX_COLUMNS / 6)

/**
 * struct ssdoled_costs - what it costs to send bytes; one payload byte costs 1
 * @transfer: the extra cost of each transfer, at least 1
 * @max_length: the longest payload of one transfer
 * @page_mode: the controller has only page addressing, so a window cannot span pages
 */
struct ssdoled_costs {
	unsigned int transfer;
	unsigned int max_length;
	bool page_mode;
};

/**
 * struct ssdoled_plan - what to send to bring the controller's RAM up to date
 * @cost: the total cost, as &struct ssdoled_costs defines it; 0 if there is nothing to send
 * @column_scroll: the scroll to send first, if its direction is not 0
 * @sets_start_line: the start line changes; the command goes with those of the first window
 * @count: the number of @windows
 * @windows: the windows to write, each completely and in this order
 */
struct ssdoled_plan {
	unsigned int cost;
	struct ssdoled_column_scroll column_scroll;
	bool sets_start_line;
	unsigned int count;
	struct ssdoled_window windows[SSDOLED_MAX_WINDOWS];
};

void ssdoled_plan_windows(struct ssdoled_plan *plan, const union ssdoled_page *dirty,
			  const struct ssdoled_window *current_window, bool sets_start_line,
			  const struct ssdoled_costs *costs);

#endif
