/* SPDX-License-Identifier: GPL-2.0-only */
/* The backlight's hook that says which display it follows. */

#ifndef SSDOLED_COMPAT_BACKLIGHT_H
#define SSDOLED_COMPAT_BACKLIGHT_H

#include <linux/backlight.h>
#include <linux/fb.h>

#ifndef BACKLIGHT_POWER_ON
#define BACKLIGHT_POWER_ON	FB_BLANK_UNBLANK
#define BACKLIGHT_POWER_OFF	FB_BLANK_POWERDOWN
#endif

#ifndef HAVE_BACKLIGHT_CONTROLS_DEVICE
/*
 * The hook used to be check_fb, with another signature. The driver fills in this struct instead of
 * &struct backlight_ops, and the kernel gets a copy whose check_fb calls the driver's hook.
 */
struct ssdoled_compat_backlight_ops {
	int (*update_status)(struct backlight_device *backlight);
	bool (*controls_device)(struct backlight_device *backlight, struct device *display);
	struct backlight_ops for_kernel;
};

static inline int ssdoled_compat_check_fb(struct backlight_device *backlight, struct fb_info *info)
{
	const struct ssdoled_compat_backlight_ops *ops;

	ops = container_of(backlight->ops, typeof(*ops), for_kernel);

	return ops->controls_device(backlight, info->device);
}

static inline struct backlight_device *
ssdoled_compat_backlight_register(struct device *dev, const char *name, struct device *parent,
				  void *data, const struct ssdoled_compat_backlight_ops *ops,
				  const struct backlight_properties *properties)
{
	struct ssdoled_compat_backlight_ops *copy;

	copy = devm_kmemdup(dev, ops, sizeof(*ops), GFP_KERNEL);
	if (!copy)
		return ERR_PTR(-ENOMEM);

	copy->for_kernel.update_status = ops->update_status;
	copy->for_kernel.check_fb = ssdoled_compat_check_fb;

	return devm_backlight_device_register(dev, name, parent, data, &copy->for_kernel,
					      properties);
}

#define backlight_ops			ssdoled_compat_backlight_ops
#define devm_backlight_device_register	ssdoled_compat_backlight_register
#endif

#endif
