// SPDX-License-Identifier: GPL-2.0-only
/*
 * Estimates how long an update may take before the program's next frame is due.
 *
 * A column scroll saves bytes, but its scroll delay can make the update slower than a plain one.
 * That does no harm if the update still ends before the next frame.
 */

#include <linux/minmax.h>

#include "update/frame_interval.h"

/* After a scroll delay has slowed a program down, this many frames get no time budget. */
#define BACK_OFF_FRAMES	1024

/*
 * Record that a number of @frames have been drawn since the last call, the newest at @drawn_at.
 * Returns the time budget for the newest frame. @frame_us is the panel's frame period.
 */
u32 ssdoled_time_budget_us(struct ssdoled_frame_interval *interval, unsigned int frames,
			   ktime_t drawn_at, bool program_waits, u32 frame_us)
{
	s64 elapsed_us = ktime_us_delta(drawn_at, interval->last_frame_at);
	u32 us = (u32)min_t(s64, elapsed_us, SSDOLED_MAX_INTERVAL_US) / frames;

	/* Frames often come in bursts, so the shortest interval grows back only slowly. */
	interval->shortest_us = min(us, interval->shortest_us * 17 / 16 + 100);
	interval->last_frame_at = drawn_at;
	if (!program_waits)
		return interval->shortest_us;

	/*
	 * If a program waits for each frame to be shown, a scroll delay may lengthen the very
	 * interval that justified it. So compare with an interval that had no delay in it.
	 */
	if (!interval->scrolled)
		interval->natural_us = us;
	else if (us > interval->natural_us + frame_us)
		interval->back_off = BACK_OFF_FRAMES;
	else if (us + frame_us < interval->natural_us && !interval->back_off)
		interval->back_off = 1;	/* the program has sped up, so measure again */

	if (interval->back_off) {
		interval->back_off--;
		return 0;
	}

	/* After the update, the program waits up to one more frame period for the vblank. */
	return interval->shortest_us - min(frame_us, interval->shortest_us);
}
