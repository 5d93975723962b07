/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_FBDEV_H
#define SSDOLED_FBDEV_H

struct ssdoled_device;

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
