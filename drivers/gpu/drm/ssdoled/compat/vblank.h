/* SPDX-License-Identifier: GPL-2.0-only */
/* Vblank helpers, and the timer that generates vblanks. */

#ifndef SSDOLED_COMPAT_VBLANK_H
#define SSDOLED_COMPAT_VBLANK_H

#include <linux/math64.h>

#include <drm/drm_crtc.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "compat/kernel.h"

#ifndef HAVE_CRTC_VBLANK_CRTC
static inline struct drm_vblank_crtc *drm_crtc_vblank_crtc(struct drm_crtc *crtc)
{
	return &crtc->dev->vblank[drm_crtc_index(crtc)];
}
#endif

#ifndef HAVE_VBLANK_TIMER
/*
 * The timer for the device's only CRTC. &drm_device.dev_private points to this struct. The timer
 * fires whenever the monotonic clock is a multiple of the frame period. So the time of the last
 * vblank can be computed even while the timer is stopped.
 */
struct ssdoled_compat_vblank_timer {
	struct drm_crtc *crtc;
	struct hrtimer hrtimer;
	unsigned long off_delay; /* in jiffies, or 0 if DRM applies the driver's delay itself */
};

static inline void drm_crtc_vblank_get_vblank_timeout(struct drm_crtc *crtc, ktime_t *time)
{
	u32 frame_ns = drm_crtc_vblank_crtc(crtc)->framedur_ns;

	*time = div_u64(ktime_get(), frame_ns) * frame_ns;
}

static inline int drm_crtc_vblank_start_timer(struct drm_crtc *crtc)
{
	struct ssdoled_compat_vblank_timer *timer = crtc->dev->dev_private;
	ktime_t last;

	drm_crtc_vblank_get_vblank_timeout(crtc, &last);
	hrtimer_start(&timer->hrtimer, last + drm_crtc_vblank_crtc(crtc)->framedur_ns,
		      HRTIMER_MODE_ABS);

	return 0;
}

/*
 * hrtimer_cancel() could deadlock, because the callback needs a lock that our caller holds. A
 * running callback finds vblank disabled and does not rearm.
 */
static inline void drm_crtc_vblank_cancel_timer(struct drm_crtc *crtc)
{
	struct ssdoled_compat_vblank_timer *timer = crtc->dev->dev_private;

	hrtimer_try_to_cancel(&timer->hrtimer);
}

static inline enum hrtimer_restart ssdoled_compat_vblank_tick(struct hrtimer *hrtimer)
{
	struct ssdoled_compat_vblank_timer *timer = container_of(hrtimer, typeof(*timer), hrtimer);
	struct drm_vblank_crtc *vblank = drm_crtc_vblank_crtc(timer->crtc);

	/* After the last user has gone, DRM would wait for its global delay, 5 s by default. */
	if (timer->off_delay && !atomic_read(&vblank->refcount))
		timer_reduce(&vblank->disable_timer, jiffies + timer->off_delay);

	/* hrtimer_forward() would race with a start on another CPU, so start the timer afresh. */
	if (drm_crtc_handle_vblank(timer->crtc))
		drm_crtc_vblank_start_timer(timer->crtc);

	return HRTIMER_NORESTART;
}

static inline void ssdoled_compat_vblank_release(struct drm_device *drm, void *hrtimer)
{
	hrtimer_cancel(hrtimer);
}

static inline int ssdoled_compat_vblank_init(struct drm_device *drm, unsigned int crtcs)
{
	struct ssdoled_compat_vblank_timer *timer = drmm_kzalloc(drm, sizeof(*timer), GFP_KERNEL);

	if (!timer)
		return -ENOMEM;

	timer->crtc = drm_crtc_from_index(drm, 0);
	hrtimer_setup(&timer->hrtimer, ssdoled_compat_vblank_tick, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS);
	drm->dev_private = timer;

	return drm_vblank_init(drm, crtcs) ?:
	       drmm_add_action(drm, ssdoled_compat_vblank_release, &timer->hrtimer);
}

#define drm_vblank_init	ssdoled_compat_vblank_init
#endif

#ifndef HAVE_VBLANK_ON_CONFIG
struct drm_vblank_crtc_config {
	int offdelay_ms;
};

static inline void drm_crtc_vblank_on_config(struct drm_crtc *crtc,
					     const struct drm_vblank_crtc_config *config)
{
#ifndef HAVE_VBLANK_TIMER
	struct ssdoled_compat_vblank_timer *timer = crtc->dev->dev_private;

	timer->off_delay = msecs_to_jiffies(config->offdelay_ms);
#endif
	drm_crtc_vblank_on(crtc);
}
#endif

#endif
