// SPDX-License-Identifier: GPL-2.0-only
/*
 * GPIO lines that panels share. gpiolib's non-exclusive request counts no users and gives them no
 * lock, so the first panel requests the line, and the others know it by its specifier.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/list.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "controller/shared_gpio.h"

static DEFINE_MUTEX(ssdoled_lines_lock);
static LIST_HEAD(ssdoled_lines);

static struct ssdoled_line *ssdoled_line_find(const struct fwnode_reference_args *specifier)
{
	struct ssdoled_line *line;

	list_for_each_entry(line, &ssdoled_lines, list)
		if (specifier->fwnode && line->specifier.fwnode == specifier->fwnode &&
		    !memcmp(line->specifier.args, specifier->args, sizeof(specifier->args)))
			return line;

	return NULL;
}

static struct ssdoled_line *ssdoled_line_add(struct device *dev, const char *name,
					     enum gpiod_flags flags,
					     const struct fwnode_reference_args *specifier)
{
	struct gpio_desc *gpio = gpiod_get_optional(dev, name, flags);
	struct ssdoled_line *line;

	if (IS_ERR_OR_NULL(gpio))
		return ERR_CAST(gpio);

	line = kzalloc(sizeof(*line), GFP_KERNEL);
	if (!line) {
		gpiod_put(gpio);
		return ERR_PTR(-ENOMEM);
	}

	line->gpio = gpio;
	line->specifier = *specifier;
	fwnode_handle_get(specifier->fwnode);
	mutex_init(&line->lock);
	list_add(&line->list, &ssdoled_lines);

	return line;
}

static void ssdoled_line_put(void *data)
{
	struct ssdoled_line *line = data;

	guard(mutex)(&ssdoled_lines_lock);

	if (--line->users)
		return;

	list_del(&line->list);
	gpiod_put(line->gpio);
	fwnode_handle_put(line->specifier.fwnode);
	kfree(line);
}

/**
 * ssdoled_line_get() - get an optional line until the device is unbound
 * @dev: the panel
 * @name: of the property, without "-gpios"
 * @flags: for the line, if no other panel has it yet
 *
 * Return: the line, NULL if there is none, or an error pointer.
 */
struct ssdoled_line *ssdoled_line_get(struct device *dev, const char *name, enum gpiod_flags flags)
{
	struct fwnode_reference_args specifier = {};
	struct ssdoled_line *line;
	char property[16];
	int ret;

	/* A line that is named in any other way is not shared; gpiolib reports a bad one. */
	snprintf(property, sizeof(property), "%s-gpios", name);
	if (fwnode_property_get_reference_args(dev_fwnode(dev), property, "#gpio-cells", 0, 0,
					       &specifier))
		specifier.fwnode = NULL;

	scoped_guard(mutex, &ssdoled_lines_lock) {
		line = ssdoled_line_find(&specifier);
		if (!line)
			line = ssdoled_line_add(dev, name, flags, &specifier);
		if (!IS_ERR_OR_NULL(line))
			line->users++;
	}

	fwnode_handle_put(specifier.fwnode);
	if (IS_ERR_OR_NULL(line))
		return line;

	ret = devm_add_action_or_reset(dev, ssdoled_line_put, line);

	return ret ? ERR_PTR(ret) : line;
}

/**
 * ssdoled_dc_get() - get the data/command line
 * @dev: the panel
 *
 * Other panels may share it, so hold its lock from setting it to the end of the transfer.
 *
 * Return: the line, which is active for data; NULL if there is none; or a logged error.
 */
struct ssdoled_line *ssdoled_dc_get(struct device *dev)
{
	struct ssdoled_line *dc = ssdoled_line_get(dev, "dc", GPIOD_OUT_LOW);

	if (IS_ERR(dc))
		return dev_err_cast_probe(dev, dc, "cannot get dc-gpios\n");
	if (dc && gpiod_is_active_low(dc->gpio))
		dev_warn(dev, "dc-gpios is flagged active low, but D/C# is high for data; assuming an inverter\n");

	return dc;
}
EXPORT_SYMBOL_GPL(ssdoled_dc_get);
