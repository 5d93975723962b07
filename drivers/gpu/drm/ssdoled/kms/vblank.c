// SPDX-License-Identifier: GPL-2.0-only
/*
 * Vblank counters, timestamps and events. DRM counts frames by their timestamps, so a tick of the
 * timer counts for nothing while the FR pin gives those, and takes over when it falls silent.
 */

#include <linux/delay.h>

#include <drm/drm_crtc.h>

#include "controller/tearing_effect.h"
#include "kms/device.h"

/* Long enough to keep the timer's phase between a client's frames. */
#define OFF_DELAY_MS	100

int ssdoled_vblank_init(struct ssdoled_device *oled)
{
	int ret;

	ret = drm_vblank_init(&oled->drm, 1);
	if (ret)
		return ret;

	return ssdoled_vblank_timer_init(&oled->vblank_timer, &oled->crtc);
}

/**
 * ssdoled_vblank_on() - drm_crtc_vblank_on(), for a timer that stops soon after its last waiter
 * @crtc: the CRTC
 */
void ssdoled_vblank_on(struct drm_crtc *crtc)
{
	static const struct drm_vblank_crtc_config config = { .offdelay_ms = OFF_DELAY_MS };

	drm_crtc_vblank_on_config(crtc, &config);
}

int ssdoled_vblank_enable(struct drm_crtc *crtc)
{
	return ssdoled_vblank_timer_start(&to_ssdoled(crtc->dev)->vblank_timer);
}

void ssdoled_vblank_disable(struct drm_crtc *crtc)
{
	ssdoled_vblank_timer_cancel(&to_ssdoled(crtc->dev)->vblank_timer);
}

bool ssdoled_vblank_get_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
				  bool in_vblank_irq)
{
	struct ssdoled_device *oled = to_ssdoled(crtc->dev);

	*time = ssdoled_te_last(&oled->panel->ctrl.te) ?:
		ssdoled_vblank_timer_last(&oled->vblank_timer);

	return true;
}

/**
 * ssdoled_vblank_send_event() - complete a commit at the next vblank
 * @state: the new CRTC state, whose event this takes
 * @at_once: or now, as is also done for a CRTC that is off
 */
void ssdoled_vblank_send_event(struct drm_crtc_state *state, bool at_once)
{
	struct drm_crtc *crtc = state->crtc;

	spin_lock_irq(&crtc->dev->event_lock);
	if (at_once || drm_crtc_vblank_get(crtc))
		drm_crtc_send_vblank_event(crtc, state->event);
	else
		drm_crtc_arm_vblank_event(crtc, state->event);
	spin_unlock_irq(&crtc->dev->event_lock);

	state->event = NULL;
}

/**
 * ssdoled_vblank_wait() - wait for the next vblank
 * @crtc: the CRTC
 * @frame_us: how long to sleep instead if it is off, so that the caller's loop does not spin
 *
 * drm_crtc_wait_one_vblank() warns after 100 ms, and the slowest clock settings take longer.
 */
void ssdoled_vblank_wait(struct drm_crtc *crtc, unsigned int frame_us)
{
	u64 count;

	if (drm_crtc_vblank_get(crtc)) {
		fsleep(frame_us);
		return;
	}

	/* It can time out only if the CRTC is switched off meanwhile. */
	count = drm_crtc_accurate_vblank_count(crtc);
	wait_event_timeout(*drm_crtc_vblank_waitqueue(crtc), drm_crtc_vblank_count(crtc) != count,
			   HZ);
	drm_crtc_vblank_put(crtc);
}
