// SPDX-License-Identifier: GPL-2.0-only
/* Contrast, through the backlight class. */

#include <linux/backlight.h>

#include "ssdoled_drv.h"

static int ssdoled_backlight_update(struct backlight_device *backlight)
{
	return ssdoled_panel_set(bl_get_data(backlight), SSDOLED_SETTING(look.contrast),
				 backlight_get_brightness(backlight));
}

/* Blanking switches the panel off by itself, and another display's must not dim it. */
static bool ssdoled_backlight_controls(struct backlight_device *backlight, struct device *display)
{
	return false;
}

static const struct backlight_ops ssdoled_backlight_ops = {
	.update_status = ssdoled_backlight_update,
	.controls_device = ssdoled_backlight_controls,
};

int ssdoled_backlight_init(struct ssdoled_device *oled)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.brightness = oled->panel->config.contrast,
		.max_brightness = U8_MAX,
		.scale = BACKLIGHT_SCALE_LINEAR,
	};
	struct device *dev = oled->drm.dev;
	struct backlight_device *backlight;

	backlight = devm_backlight_device_register(dev, dev_name(dev), dev, oled->panel,
						   &ssdoled_backlight_ops, &properties);
	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "cannot register the backlight\n");

	return 0;
}
