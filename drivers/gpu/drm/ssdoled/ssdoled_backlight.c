// SPDX-License-Identifier: GPL-2.0-only
/* Contrast and power, through the backlight class. */

#include <linux/backlight.h>

#include "panel/panel.h"
#include "ssdoled_drv.h"

static int ssdoled_backlight_update(struct backlight_device *backlight)
{
	struct ssdoled_panel *panel = bl_get_data(backlight);
	int ret;

	ret = ssdoled_panel_set(panel, SSDOLED_SETTING(controls.contrast),
				backlight->props.brightness);
	if (ret)
		return ret;

	return ssdoled_panel_set(panel, SSDOLED_SETTING(powered_off),
				 backlight_is_blank(backlight));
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

/**
 * ssdoled_backlight_init() - register the backlight until the device is unbound
 * @panel: the panel
 * @dev: its device
 *
 * Return: 0 or a logged error.
 */
int ssdoled_backlight_init(struct ssdoled_panel *panel, struct device *dev)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.brightness = panel->config.contrast,
		.max_brightness = U8_MAX,
		.scale = BACKLIGHT_SCALE_LINEAR,
	};
	struct backlight_device *backlight;

	backlight = devm_backlight_device_register(dev, dev_name(dev), dev, panel,
						   &ssdoled_backlight_ops, &properties);
	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "cannot register the backlight\n");

	return 0;
}
