/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_RAM_H
#define SSDOLED_RAM_H

#include <linux/types.h>

#include "update/windows.h"

/**
 * struct ssdoled_ram - the copy of the controller's RAM
 * @pages: its content
 * @start_line: the RAM row that is shown first
 * @window: the controller's ranges; whoever sends a window keeps this up to date
 * @costs: of the bus and the controller
 * @shown: a bit for each row, counted from the start line, whose content matters
 * @waste: bytes spent because the start line is off a page boundary, since it last moved
 * @plan: for the last change
 */
struct ssdoled_ram {
	union ssdoled_page pages[SSDOLED_PAGES];
	unsigned int start_line;
	struct ssdoled_window window;
	struct ssdoled_costs costs;
	u64 shown;
	unsigned int waste;
	struct ssdoled_plan plan;
};

/**
 * struct ssdoled_leeway - how the RAM may be moved. Times are in that of one byte on the bus.
 * @start_line: it may be turned; if not, the start line goes to 0 and stays there
 * @steps: it may take a step sideways
 * @rest: how long nothing can be written after a step
 * @room: how long an update may take, even if there is a quicker one
 */
struct ssdoled_leeway {
	bool start_line;
	bool steps;
	unsigned int rest;
	unsigned int room;
};

void ssdoled_ram_init(struct ssdoled_ram *ram, unsigned int rows,
		      const struct ssdoled_costs *costs);
const struct ssdoled_plan *ssdoled_ram_update(struct ssdoled_ram *ram,
					      const union ssdoled_page *wanted,
					      const struct ssdoled_leeway *leeway);

#endif
