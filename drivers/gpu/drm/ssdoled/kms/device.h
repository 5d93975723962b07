/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_DEVICE_H
#define SSDOLED_DEVICE_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "panel/panel.h"

struct ssdoled_fbdev;

/**
 * struct ssdoled_device - the DRM device of one panel
 * @drm: the device; open files keep it allocated after an unbind
 * @plane: the only plane
 * @crtc: the only CRTC
 * @encoder: the only encoder, which does nothing
 * @connector: the only connector, which is always connected
 * @mode: the only mode
 * @panel: the panel that the CRTC drives
 * @fbdev: the state of /dev/fbN, or NULL
 * @fbdev_fbs: fbdev's framebuffers, by &enum ssdoled_format. Never dereference these: an unbind
 *	frees them, possibly during a commit.
 * @fbdev_synced: a program has called fsync() since fbdev's last frame
 * @sysfs_work: runs ssdoled_sysfs_update()
 */
struct ssdoled_device {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	struct ssdoled_panel *panel;
	struct ssdoled_fbdev *fbdev;
	const struct drm_framebuffer *fbdev_fbs[SSDOLED_FORMATS];
	atomic_t fbdev_synced;
	struct delayed_work sysfs_work;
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
void ssdoled_vblank_on(struct drm_crtc *crtc);
bool ssdoled_vblank_get_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
				  bool in_vblank_irq);
void ssdoled_vblank_send_event(struct drm_crtc_state *state, bool at_once);
void ssdoled_vblank_wait(struct ssdoled_device *oled);

#endif
