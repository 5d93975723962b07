// SPDX-License-Identifier: GPL-2.0-only
/* DRM driver for OLED panels of the SSD1306 family: probe, unbind, shutdown and system sleep. */

#include <linux/debugfs.h>
#include <linux/module.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>

#include "convert/convert.h"
#include "fbdev/fbdev.h"
#include "kms/device.h"
#include "ssdoled_drv.h"

/**
 * DOC: Overview
 *
 * The bus is the bottleneck, and most programs redraw a whole frame to change one digit. So the
 * driver keeps a copy of the controller's RAM, and sends only the commands that are needed to make
 * the RAM match the new frame. A frame passes through the folders in this order::
 *
 *	fbdev/ -> kms/ -> convert/ -> panel/ -> update/ -> controller/ -> bus driver
 *	shadow    DRM     pixels to   pending   the bytes  command
 *	buffer    plane   page bytes  frame     to send    sequences
 *
 * Drawing, sysfs and the CRTC only change the panel's pending frame and state. Nothing is queued,
 * so a new frame replaces one that has not been sent yet. While the panel is running, only its work
 * item uses the bus. It sends what is pending, and also runs by itself to retry, refresh and dim.
 *
 * Since only differences are sent, a byte that went wrong would stay wrong. So after any error, the
 * driver assumes nothing about the controller, and writes all registers and the whole RAM again.
 *
 * Locks nest in this order:
 *
 * 1. The console lock, and then &ssdoled_fbdev.view_lock.
 * 2. &drm_fb_helper.lock, and then DRM's modeset locks.
 * 3. &ssdoled_panel.lock, which protects what is pending and is never held during a transfer.
 *
 * The panel's work item takes only the panel's lock and, separately, the lock of a shared GPIO. So
 * it is safe to wait for that work item under any other lock. fbdev's work item drops the console
 * lock before it takes DRM's locks, so a slow bus does not hold up the console.
 */

DEFINE_DRM_GEM_FOPS(ssdoled_fops);

static const struct drm_driver ssdoled_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &ssdoled_fops,
	.name = "ssdoled",
	.desc = "SSD1306 family OLED panels",
	.major = 1,
	DRM_GEM_SHMEM_DRIVER_OPS,
	SSDOLED_FBDEV_DRIVER_OPS
};

/* Add the counters to the registered device's debugfs directory. DRM removes them. */
static void ssdoled_debugfs_init(struct ssdoled_device *oled)
{
	struct ssdoled_counters *counters = &oled->panel->ctrl.transport.counters;
	struct dentry *root = oled->drm.debugfs_root;

	debugfs_create_ulong("frames", 0444, root, &counters->frames);
	debugfs_create_ulong("bytes", 0444, root, &counters->bytes);
	debugfs_create_ulong("transfers", 0444, root, &counters->transfers);
	debugfs_create_ulong("scrolls", 0444, root, &counters->vertical_scrolls);
	debugfs_create_ulong("steps", 0444, root, &counters->column_scrolls);
	debugfs_create_ulong("errors", 0444, root, &counters->errors);
	debugfs_create_ulong("recoveries", 0444, root, &counters->recoveries);
}

static void ssdoled_unplug(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

/**
 * ssdoled_probe() - drive a panel until its device is unbound
 * @bus: the bus driver's operations, which must stay valid until the unbind
 * @match: the match data of the panel's compatible
 *
 * Return: 0 or a negative error.
 */
int ssdoled_probe(struct ssdoled_bus *bus, const struct ssdoled_match *match)
{
	struct device *dev = bus->dev;
	struct ssdoled_device *oled;
	struct ssdoled_panel *panel;
	int ret;

	if (!match)
		return dev_err_probe(dev, -ENODEV, "no chip of this name is known\n");

	oled = devm_drm_dev_alloc(dev, &ssdoled_driver, struct ssdoled_device, drm);
	if (IS_ERR(oled))
		return PTR_ERR(oled);

	panel = drmm_kzalloc(&oled->drm, sizeof(*panel), GFP_KERNEL);
	if (!panel)
		return -ENOMEM;
	oled->panel = panel;
	dev_set_drvdata(dev, oled);

	ret = ssdoled_panel_init(panel, bus, match);
	if (ret)
		return ret;

	ret = ssdoled_kms_init(oled);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set up mode setting\n");

	ret = ssdoled_te_init(&panel->ctrl.te, &oled->crtc, &panel->config);
	if (ret)
		return ret;

	INIT_DELAYED_WORK(&oled->sysfs_work, ssdoled_sysfs_update);
	panel->chip_changed = &oled->sysfs_work;
	ret = devm_add_action(dev, ssdoled_panel_fini, panel);
	if (ret)
		return ret;

	ret = ssdoled_backlight_init(panel, dev);
	if (ret)
		return ret;

	ret = drm_dev_register(&oled->drm, 0);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the DRM device\n");

	ret = devm_add_action_or_reset(dev, ssdoled_unplug, &oled->drm);
	if (ret)
		return ret;

	/* DRM's helper would treat 1 and 8 bits as palette formats, so fbdev/ sets those itself. */
	drm_client_setup_with_color_mode(&oled->drm, max(panel->config.bits_per_pixel, 16));

	ret = ssdoled_fbdev_enable(oled);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set fbdev's mode\n");

	/*
	 * Start the panel last. Commits do not wait for a stopped panel, so the modeset above does
	 * not make the probe wait for a slow module.
	 */
	ret = ssdoled_panel_start(panel);
	if (ret)
		return ret;

	ssdoled_debugfs_init(oled);
	dev_info(dev, "%s, %ux%u on %s, %s conversion\n", match->chip->name, panel->config.width,
		 panel->config.height, bus->name, ssdoled_simd_name());

	return 0;
}
EXPORT_SYMBOL_GPL(ssdoled_probe);

/**
 * ssdoled_shutdown() - stop using the bus, at system shutdown
 * @dev: the panel's device
 *
 * This does not disable the CRTC, because with keep_lit_at_halt the last frame stays on the glass.
 */
void ssdoled_shutdown(struct device *dev)
{
	struct ssdoled_device *oled = dev_get_drvdata(dev);

	ssdoled_fbdev_flush(oled);
	ssdoled_panel_halt(oled->panel);
}
EXPORT_SYMBOL_GPL(ssdoled_shutdown);

static int ssdoled_resume(struct device *dev)
{
	struct ssdoled_device *oled = dev_get_drvdata(dev);
	int drm_error, ret;

	/* Start the panel even if the modeset fails, so that a later commit can light it. */
	drm_error = drm_mode_config_helper_resume(&oled->drm);

	ret = ssdoled_panel_start(oled->panel);
	if (ret)
		return ret;

	return drm_error;
}

static int ssdoled_suspend(struct device *dev)
{
	struct ssdoled_device *oled = dev_get_drvdata(dev);
	int ret;

	ret = drm_mode_config_helper_suspend(&oled->drm);
	if (ret)
		return ret;

	/* The PM core does not resume a device that failed to suspend, so do that here. */
	ret = ssdoled_panel_stop(oled->panel);
	if (ret)
		ssdoled_resume(dev);

	return ret;
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(ssdoled_pm_ops, ssdoled_suspend, ssdoled_resume);

MODULE_DESCRIPTION("DRM driver for SSD1305, SSD1306, SSD1309, SSD1315 and SH1106 OLED panels");
MODULE_LICENSE("GPL");
