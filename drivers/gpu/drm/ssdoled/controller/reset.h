/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_RESET_H
#define SSDOLED_RESET_H

#include <linux/delay.h>
#include <linux/ktime.h>

#include "config/config.h"

/* The chips need microseconds, but cheap modules are slow, and other drivers wait this long. */
#define SSDOLED_START_UP_MS	120

struct ssdoled_line;

/**
 * struct ssdoled_reset - one panel's use of a reset line
 * @dev: the panel
 * @line: or NULL
 * @hold_ms: the length of a pulse
 * @awake: the panel is counted in &ssdoled_line.awake
 */
struct ssdoled_reset {
	struct device *dev;
	struct ssdoled_line *line;
	unsigned int hold_ms;
	bool awake;
};

int ssdoled_reset_get(struct ssdoled_reset *reset, struct device *dev,
		      const struct ssdoled_config *config);
int ssdoled_reset_begin(struct ssdoled_reset *reset);
int ssdoled_reset_finish(struct ssdoled_reset *reset);
int ssdoled_reset_leave(struct ssdoled_reset *reset, bool hold);

/* The datasheets' times are minimums, which a sleep counted in jiffies can fall short of. */
static inline void ssdoled_sleep_until(ktime_t time)
{
	s64 us = ktime_us_delta(time, ktime_get());

	if (us >= 0)
		usleep_range(us + 1, us + 100);
}

#endif
