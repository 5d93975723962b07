/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_DEVICE_H
#define SSDOLED_DEVICE_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "compat/compat.h"
#include "panel/panel.h"

struct ssdoled_fbdev;

/**
 * struct ssdoled_device - one panel's DRM device, which open files keep beyond an unbind
 * @drm: the device
 * @plane: its only plane
 * @crtc: its only CRTC
 * @encoder: which does nothing
 * @connector: always connected
 * @mode: the only one
 * @vblank: the CRTC's sense of time
 * @panel: what the CRTC drives
 * @fbdev: /dev/fbN, or NULL
 * @fbdev_fbs: its framebuffers, by &enum ssdoled_format. Only to be compared with, since they go
 *	at the unbind, when a commit may still be under way.
 */
struct ssdoled_device {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	struct ssdoled_vblank_timer vblank_timer;
	struct ssdoled_panel *panel;
	struct ssdoled_fbdev *fbdev;
	const struct drm_framebuffer *fbdev_fbs[SSDOLED_FORMATS];
};

static inline struct ssdoled_device *to_ssdoled(struct drm_device *drm)
{
	return container_of(drm, struct ssdoled_device, drm);
}

static inline bool ssdoled_is_fbdev_fb(const struct ssdoled_device *oled,
				       const struct drm_framebuffer *fb)
{
	unsigned int i;

	for (i = 0; fb && i < SSDOLED_FORMATS; i++)
		if (oled->fbdev_fbs[i] == fb)
			return true;

	return false;
}

/* modeset.c */
extern const u32 ssdoled_fourccs[SSDOLED_FORMATS];

int ssdoled_kms_init(struct ssdoled_device *oled);
int ssdoled_kms_redraw(struct ssdoled_device *oled);

/* vblank.c */
int ssdoled_vblank_init(struct ssdoled_device *oled);
void ssdoled_vblank_on(struct drm_crtc *crtc);
int ssdoled_vblank_enable(struct drm_crtc *crtc);
void ssdoled_vblank_disable(struct drm_crtc *crtc);
bool ssdoled_vblank_get_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
				  bool in_vblank_irq);
void ssdoled_vblank_send_event(struct drm_crtc_state *state, bool at_once);
void ssdoled_vblank_wait(struct drm_crtc *crtc, unsigned int frame_us);

#endif
