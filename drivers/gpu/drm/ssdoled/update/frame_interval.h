/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_FRAME_INTERVAL_H
#define SSDOLED_FRAME_INTERVAL_H

#include <linux/ktime.h>

/* Longer intervals are counted as this long, which is more than any practical scroll delay. */
#define SSDOLED_MAX_INTERVAL_US	((u32)USEC_PER_SEC)

/**
 * struct ssdoled_frame_interval - the recent history of the time between a program's frames
 * @last_frame_at: when the last frame that changed something was drawn
 * @shortest_us: the shortest recent interval; starts at SSDOLED_MAX_INTERVAL_US
 * @natural_us: the last interval that no scroll delay can have lengthened
 * @scrolled: the last frame was sent with a column scroll; set by the caller
 * @back_off: the number of coming frames that get no time budget
 */
struct ssdoled_frame_interval {
	ktime_t last_frame_at;
	u32 shortest_us;
	u32 natural_us;
	bool scrolled;
	unsigned int back_off;
};

u32 ssdoled_time_budget_us(struct ssdoled_frame_interval *interval, unsigned int frames,
			   ktime_t drawn_at, bool program_waits, u32 frame_us);

#endif
