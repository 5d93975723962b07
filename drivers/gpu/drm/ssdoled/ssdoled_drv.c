// SPDX-License-Identifier: GPL-2.0-only
/* DRM driver for SSD1306, SSD1309, SSD1315 and SH1106 OLED panels: the device's lifetime. */

#include <linux/module.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>

#include "ssdoled_compat.h"
#include "ssdoled_drv.h"
#include "ssdoled_simd.h"

const struct ssdoled_model ssdoled_models[] = {
	[SSDOLED_SSD1306] = { &ssdoled_ssd1306 },
	[SSDOLED_SSD1309] = { &ssdoled_ssd1309 },
	[SSDOLED_SSD1315] = { &ssdoled_ssd1315 },
	[SSDOLED_SH1106] = { &ssdoled_sh1106 },
	[SSDOLED_STOCK_SSD1306] = { &ssdoled_ssd1306, .stock = true },
	[SSDOLED_STOCK_SSD1309] = { &ssdoled_ssd1309, .stock = true },
	[SSDOLED_STOCK_SH1106] = { &ssdoled_sh1106, .stock = true },
};
EXPORT_SYMBOL_GPL(ssdoled_models);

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

static void ssdoled_stop(void *panel)
{
	/* It has logged any error, and an unbind cannot be refused. */
	ssdoled_panel_stop(panel);
}

static void ssdoled_unplug(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

/**
 * ssdoled_probe() - drive a panel until its device is unbound
 * @bus: the way to it, which must last that long
 * @model: the match data
 *
 * Return: 0 or a negative error.
 */
int ssdoled_probe(struct ssdoled_bus *bus, const struct ssdoled_model *model)
{
	struct device *dev = bus->dev;
	struct ssdoled_device *oled;
	struct ssdoled_panel *panel;
	int ret;

	if (!model)
		return dev_err_probe(dev, -ENODEV, "no chip of this name is known\n");

	ret = ssdoled_allow_imports(dev);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set a DMA mask\n");

	oled = devm_drm_dev_alloc(dev, &ssdoled_driver, struct ssdoled_device, drm);
	if (IS_ERR(oled))
		return PTR_ERR(oled);

	panel = drmm_kzalloc(&oled->drm, sizeof(*panel), GFP_KERNEL);
	if (!panel)
		return -ENOMEM;
	oled->panel = panel;
	dev_set_drvdata(dev, oled);

	ret = ssdoled_panel_init(panel, bus, model) ?:
	      ssdoled_kms_init(oled) ?:
	      devm_add_action(dev, ssdoled_stop, panel) ?:
	      ssdoled_panel_start(panel) ?:
	      ssdoled_backlight_init(oled) ?:
	      drm_dev_register(&oled->drm, 0) ?:
	      devm_add_action_or_reset(dev, ssdoled_unplug, &oled->drm) ?:
	      ssdoled_fbdev_init(oled);
	if (ret)
		return ret;

	ssdoled_debugfs_init(oled);
	dev_info(dev, "%s, %ux%u on %s, %s conversion\n", model->chip->name, panel->config.width,
		 panel->config.height, bus->name, ssdoled_simd_name());

	return 0;
}
EXPORT_SYMBOL_GPL(ssdoled_probe);

/* DRM's state is left as it is, so that the picture can stay. */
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
	int ret = ssdoled_panel_start(oled->panel);

	return drm_mode_config_helper_resume(&oled->drm) ?: ret;
}

static int ssdoled_suspend(struct device *dev)
{
	struct ssdoled_device *oled = dev_get_drvdata(dev);
	int ret;

	ret = drm_mode_config_helper_suspend(&oled->drm);
	if (ret)
		return ret;

	/* The core does not resume a device that failed to suspend. */
	ret = ssdoled_panel_stop(oled->panel);
	if (ret)
		return ssdoled_resume(dev) ?: ret;

	return 0;
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(ssdoled_pm_ops, ssdoled_suspend, ssdoled_resume);

MODULE_DESCRIPTION("DRM driver for SSD1306, SSD1309, SSD1315 and SH1106 OLED panels");
MODULE_LICENSE("GPL");
