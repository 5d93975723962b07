/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_DEVICE_H
#define SSDOLED_DEVICE_H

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

#endif
