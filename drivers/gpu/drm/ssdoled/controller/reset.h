/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_RESET_H
#define SSDOLED_RESET_H

#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/sched.h>

#include "config/config.h"

/*
 * How long a module gets to start after power-on or reset. The chips need only microseconds, but
 * cheap modules are slower, and other drivers wait this long.
 */
#define SSDOLED_START_UP_MS	120

struct ssdoled_shared_gpio;

/**
 * struct ssdoled_reset - one panel's use of a reset GPIO
 * @dev: the panel's device
 * @shared: the GPIO, or NULL if the node has none
 * @hold_ms: the length of a reset pulse
 * @active_high: the GPIO is driven high to reset, which needs an inverter in front of RES#
 * @running: this panel is counted in &ssdoled_shared_gpio.running
 */
struct ssdoled_reset {
	struct device *dev;
	struct ssdoled_shared_gpio *shared;
	unsigned int hold_ms;
	bool active_high;
	bool running;
};

int ssdoled_reset_get(struct ssdoled_reset *reset, struct device *dev,
		      const struct ssdoled_config *config);
int ssdoled_reset_begin(struct ssdoled_reset *reset);
int ssdoled_reset_finish(struct ssdoled_reset *reset);
int ssdoled_reset_release(struct ssdoled_reset *reset, bool hold);

/*
 * Sleep until at least @time. A sleep in jiffies could fall short of a datasheet's minimum. The
 * sleep is idle, so that frequent ones do not add to the load average.
 */
static inline void ssdoled_sleep_until(ktime_t time)
{
	s64 us = ktime_us_delta(time, ktime_get());

	if (us >= 0)
		usleep_range_state(us + 1, us + 100, TASK_IDLE);
}

#endif
