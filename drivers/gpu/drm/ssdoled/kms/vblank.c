// SPDX-License-Identifier: GPL-2.0-only
/*
 * Vblank interrupts, timestamps and events.
 *
 * A timer at the mode's refresh rate generates the vblanks. If the TE GPIO pulses, each pulse is a
 * vblank instead. The timer keeps running then, but DRM counts vblanks by their timestamps, and
 * those come from the pulses. So the timer's ticks do not count until the pulses stop.
 */

#include <drm/drm_crtc.h>
#include <drm/drm_vblank.h>

#include "kms/device.h"

/* The timer keeps running this long after its last user, so its phase survives between frames. */
#define OFF_DELAY_MS	100

void ssdoled_vblank_on(struct drm_crtc *crtc)
{
	static const struct drm_vblank_crtc_config config = { .offdelay_ms = OFF_DELAY_MS };

	drm_crtc_vblank_on_config(crtc, &config);
}

bool ssdoled_vblank_get_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
				  bool in_vblank_irq)
{
	struct ssdoled_device *oled = to_ssdoled(crtc->dev);

	*time = ssdoled_te_last(&oled->panel->ctrl.te);
	if (!*time)
		drm_crtc_vblank_get_vblank_timeout(crtc, time);

	return true;
}

/* Send the event of @state at the next vblank, or right now if @at_once or if the CRTC is off. */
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

/*
 * Wait for the next vblank. If the CRTC is off, sleep for one frame period instead, so that a
 * program's loop does not spin.
 *
 * drm_crtc_wait_one_vblank() would warn after 100 ms, which is less than the slowest frame period.
 * Its sleep would also add to the load average.
 */
void ssdoled_vblank_wait(struct ssdoled_device *oled)
{
	struct drm_crtc *crtc = &oled->crtc;
	u64 count;

	if (drm_crtc_vblank_get(crtc)) {
		ssdoled_sleep_until(ktime_add_us(ktime_get(), oled->panel->config.frame_us));
		return;
	}

	/* If the CRTC is switched off meanwhile, no vblank comes. */
	count = drm_crtc_accurate_vblank_count(crtc);
	wait_event_idle_timeout(*drm_crtc_vblank_waitqueue(crtc),
				drm_crtc_vblank_count(crtc) != count ||
				!READ_ONCE(drm_crtc_vblank_crtc(crtc)->enabled), HZ);
	drm_crtc_vblank_put(crtc);
}
