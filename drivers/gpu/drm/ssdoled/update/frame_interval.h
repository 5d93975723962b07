/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_FRAME_INTERVAL_H
#define SSDOLED_FRAME_INTERVAL_H

#include <linux/ktime.h>

/**
 * struct ssdoled_drawing - what has been drawn since the work last looked
 * @frames: how many
 * @at: when the last of them was
 * @awaited: its program waits for it to reach the glass
 */
struct ssdoled_drawing {
	unsigned int frames;
	ktime_t at;
	bool awaited;
};

/**
 * struct ssdoled_pace - how much time the program leaves between its pictures
 * @drawn_at: when it drew the last one that differed
 * @shortest_us: between two, lately
 * @own_us: between the last two, of which the first was not slowed by a step
 * @slowed: it had to wait for a step
 * @wary: for this many more pictures, it is taken to fall behind when it has to
 */
struct ssdoled_pace {
	ktime_t drawn_at;
	u32 shortest_us;
	u32 own_us;
	bool slowed;
	unsigned int wary;
};

void ssdoled_pace_init(struct ssdoled_pace *pace);
u32 ssdoled_pace_add(struct ssdoled_pace *pace, const struct ssdoled_drawing *drawing,
		     u32 frame_us);

#endif
