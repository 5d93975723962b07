/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_FBDEV_H
#define SSDOLED_FBDEV_H

struct drm_fb_helper;
struct drm_fb_helper_surface_size;
struct ssdoled_device;

#ifdef CONFIG_DRM_FBDEV_EMULATION

#define SSDOLED_FBDEV_DRIVER_OPS	.fbdev_probe = ssdoled_fbdev_probe,

int ssdoled_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
int ssdoled_fbdev_enable(struct ssdoled_device *oled);
void ssdoled_fbdev_flush(struct ssdoled_device *oled);

#else

#define SSDOLED_FBDEV_DRIVER_OPS

static inline int ssdoled_fbdev_enable(struct ssdoled_device *oled)
{
	return 0;
}

static inline void ssdoled_fbdev_flush(struct ssdoled_device *oled)
{
}

#endif

#endif
