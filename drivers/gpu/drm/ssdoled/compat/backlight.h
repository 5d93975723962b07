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
 * The hook used to be check_fb, with another signature. The macros below make the driver's
 * initialiser fill in this struct instead of &struct backlight_ops.
 */
struct ssdoled_compat_backlight_ops {
	struct backlight_ops for_kernel;
	bool (*controls_device)(struct backlight_device *backlight, struct device *display);
};

static inline int ssdoled_compat_check_fb(struct backlight_device *backlight, struct fb_info *info)
{
	const struct ssdoled_compat_backlight_ops *ops;

	ops = container_of(backlight->ops, typeof(*ops), for_kernel);

	return ops->controls_device(backlight, info->device);
}

#define backlight_ops	ssdoled_compat_backlight_ops
#define update_status	for_kernel.update_status
#define controls_device	for_kernel.check_fb = ssdoled_compat_check_fb, .controls_device
#define devm_backlight_device_register(dev, name, parent, data, ops, properties) \
	devm_backlight_device_register(dev, name, parent, data, &(ops)->for_kernel, properties)
#endif

#endif
