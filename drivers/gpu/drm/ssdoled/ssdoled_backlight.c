// SPDX-License-Identifier: GPL-2.0-only
/* A backlight device, whose brightness is the contrast and whose bl_power switches the panel. */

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

/*
 * Follow no display's blanking. This panel's own blanking already switches it off through the CRTC,
 * and blanking another display must not affect it.
 */
static bool ssdoled_backlight_controls(struct backlight_device *backlight, struct device *display)
{
	return false;
}

static const struct backlight_ops ssdoled_backlight_ops = {
	.update_status = ssdoled_backlight_update,
	.controls_device = ssdoled_backlight_controls,
};

/* Register the backlight device until @dev is unbound. */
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
