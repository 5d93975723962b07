/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_VBLANK_H
#define SSDOLED_VBLANK_H

#include "compat/compat.h"

struct ssdoled_te;

/**
 * struct ssdoled_vblank - the CRTC's sense of time
 * @timer: ticks at the mode's rate while anyone waits
 * @te: the source instead, for as long as it pulses
 */
struct ssdoled_vblank {
	struct ssdoled_vblank_timer timer;
	struct ssdoled_te *te;
};

int ssdoled_vblank_init(struct ssdoled_vblank *vblank, struct drm_crtc *crtc,
			struct ssdoled_te *te);
void ssdoled_vblank_on(struct drm_crtc *crtc);
ktime_t ssdoled_vblank_last(struct ssdoled_vblank *vblank);
void ssdoled_vblank_send_event(struct drm_crtc_state *state, bool at_once);
void ssdoled_vblank_wait(struct drm_crtc *crtc, unsigned int frame_us);

#endif
