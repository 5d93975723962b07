/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_RAM_H
#define SSDOLED_RAM_H

#include <linux/types.h>

#include "update/windows.h"

/**
 * struct ssdoled_ram - the driver's copy of the controller's RAM and addressing registers
 * @pages: the content of the RAM
 * @start_line: the RAM row that appears at the top of the glass
 * @window: the selected window; the code that selects a window updates this
 * @costs: what it costs to send bytes to this controller
 * @visible_rows: bit n is set if the nth row after the start line is on the glass
 * @misaligned_bytes: the bytes wasted by a start line that is not a multiple of 8, counted since
 *	the start line last changed
 * @plan: the commands and data that make the controller match the latest change to the copy
 */
struct ssdoled_ram {
	union ssdoled_page pages[SSDOLED_PAGES];
	unsigned int start_line;
	struct ssdoled_window window;
	struct ssdoled_costs costs;
	u64 visible_rows;
	unsigned int misaligned_bytes;
	struct ssdoled_plan plan;
};

/* Replace each byte of @word that is not 0 with 1. */
static __always_inline u64 ssdoled_flag_bytes(u64 word)
{
	u64 low = SSDOLED_EACH_BYTE(0x7f);

	return (((word & low) + low) | word) >> 7 & SSDOLED_EACH_BYTE(1);
}

void ssdoled_ram_init(struct ssdoled_ram *ram, unsigned int rows,
		      const struct ssdoled_costs *costs);
unsigned int ssdoled_ram_compare(const struct ssdoled_ram *ram, const union ssdoled_page *frame,
				 unsigned int start_line, int direction, union ssdoled_page *dirty);
unsigned int ssdoled_ram_count_if_aligned(const struct ssdoled_ram *ram,
					  const union ssdoled_page *frame);
void ssdoled_ram_store(struct ssdoled_ram *ram, const union ssdoled_page *frame,
		       unsigned int start_line);

#endif
