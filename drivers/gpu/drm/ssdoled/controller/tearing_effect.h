/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_TEARING_EFFECT_H
#define SSDOLED_TEARING_EFFECT_H

#include <linux/ktime.h>
#include <linux/spinlock_types.h>
#include <linux/wait.h>

struct device;
struct drm_crtc;
struct gpio_desc;
struct ssdoled_config;

/**
 * struct ssdoled_te - the controller's FR pin, which pulses once a frame
 * @gpio: the line, or NULL
 * @dev: for the warning
 * @crtc: whose vblank each pulse is
 * @frame_us: the nominal time between pulses
 * @lock: taken in the interrupt
 * @rose_at: when the last pulse began, or 0
 * @rose: for those who wait for the next
 * @warned: its silence is in the log
 */
struct ssdoled_te {
	struct gpio_desc *gpio;
	struct device *dev;
	struct drm_crtc *crtc;
	unsigned int frame_us;
	spinlock_t lock; /* for rose_at */
	ktime_t rose_at;
	wait_queue_head_t rose;
	bool warned;
};

int ssdoled_te_init(struct ssdoled_te *te, struct drm_crtc *crtc,
		    const struct ssdoled_config *config);
ktime_t ssdoled_te_last(struct ssdoled_te *te);
void ssdoled_te_wait(struct ssdoled_te *te, u64 write_us);
void ssdoled_te_check(struct ssdoled_te *te);

#endif
