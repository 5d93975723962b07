// SPDX-License-Identifier: GPL-2.0-only
/*
 * A step sideways saves bytes, but is followed by a rest. That costs the program nothing if its
 * next picture would not have come by then anyway, which this guesses from the past ones.
 */

#include <linux/minmax.h>

#include "update/frame_interval.h"

/* Longer than any rest, and what a program is given before it has shown its pace. */
#define PLENTY_US	((u32)USEC_PER_SEC)

#define WARY_PICTURES	1024

/**
 * ssdoled_pace_init() - start with no picture seen
 * @pace: zeroed
 */
void ssdoled_pace_init(struct ssdoled_pace *pace)
{
	pace->drawn_at = ktime_sub_us(ktime_get(), PLENTY_US);
	pace->shortest_us = PLENTY_US;
}

/**
 * ssdoled_pace_add() - note a new picture
 * @pace: of the ones before; the caller sets &ssdoled_pace.slowed for this one
 * @drawing: of at least one frame
 * @frame_us: the time of one panel frame
 *
 * Return: the microseconds that it may take to show, at no loss to the program.
 */
u32 ssdoled_pace_add(struct ssdoled_pace *pace, const struct ssdoled_drawing *drawing, u32 frame_us)
{
	u32 us = min_t(s64, ktime_us_delta(drawing->at, pace->drawn_at), PLENTY_US);

	us /= drawing->frames;
	pace->drawn_at = drawing->at;

	/* One burst makes another likely, so it is forgotten slowly. */
	pace->shortest_us = min(us, pace->shortest_us + pace->shortest_us / 16 + 100);
	if (!drawing->awaited)
		return pace->shortest_us;

	/*
	 * A program that waits for its pictures may have no pace but ours. It shows that by falling
	 * behind after a step. If it speeds up instead, its own pace has to be seen anew.
	 */
	if (!pace->slowed)
		pace->own_us = us;
	if (us > pace->own_us + frame_us)
		pace->wary = WARY_PICTURES;
	if (pace->wary) {
		pace->wary--;
		return 0;
	}
	if (us + frame_us < pace->own_us)
		return 0;

	/* It hears of the picture at the next vblank. */
	return pace->shortest_us - min(frame_us, pace->shortest_us);
}
