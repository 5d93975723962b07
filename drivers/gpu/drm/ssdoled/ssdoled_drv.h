/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_DRV_H
#define SSDOLED_DRV_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "ssdoled_panel.h"

struct ssdoled_fbdev;

/* All of it lives as long as @drm, which open files keep beyond an unbind. */
struct ssdoled_device {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	struct ssdoled_panel *panel;
	struct ssdoled_fbdev *fbdev;
};

static inline struct ssdoled_device *to_ssdoled(struct drm_device *drm)
{
	return container_of(drm, struct ssdoled_device, drm);
}

int ssdoled_kms_init(struct ssdoled_device *oled);
int ssdoled_kms_redraw(struct ssdoled_device *oled);

int ssdoled_backlight_init(struct ssdoled_device *oled);
void ssdoled_debugfs_init(struct ssdoled_device *oled);

#ifdef CONFIG_DRM_FBDEV_EMULATION
int ssdoled_fbdev_init(struct ssdoled_device *oled);
void ssdoled_fbdev_flush(struct ssdoled_device *oled);
#else
static inline int ssdoled_fbdev_init(struct ssdoled_device *oled)
{
	return 0;
}

static inline void ssdoled_fbdev_flush(struct ssdoled_device *oled)
{
}
#endif

#endif
