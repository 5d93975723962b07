/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_TEARING_EFFECT_H
#define SSDOLED_TEARING_EFFECT_H

#include <linux/ktime.h>
#include <linux/spinlock_types.h>
#include <linux/wait.h>

struct drm_crtc;
struct gpio_desc;
struct ssdoled_config;

/**
 * struct ssdoled_te - the tearing effect (TE) signal, from the controller's FR pin
 * @gpio: the GPIO that is wired to FR, or NULL
 * @crtc: the CRTC that gets a vblank for each pulse
 * @frame_us: the nominal time between two pulses
 * @lock: protects @rose_at, which the interrupt handler writes
 * @rose_at: the time of the last rising edge, or 0
 * @rose: woken at each rising edge
 * @warned: the log already says that the pin does not pulse
 */
struct ssdoled_te {
	struct gpio_desc *gpio;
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
