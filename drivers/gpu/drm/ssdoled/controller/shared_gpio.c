// SPDX-License-Identifier: GPL-2.0-only
/*
 * GPIOs that several panels may share. The first panel requests the GPIO, and later panels find it
 * in a list by its device-tree specifier. gpiolib's non-exclusive request is not enough, because it
 * neither counts the users nor gives them a common lock.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/list.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "controller/shared_gpio.h"

static DEFINE_MUTEX(shared_gpios_lock);
static LIST_HEAD(shared_gpios);

static struct ssdoled_shared_gpio *shared_gpio_find(const struct fwnode_reference_args *specifier)
{
	struct ssdoled_shared_gpio *shared;

	list_for_each_entry(shared, &shared_gpios, list)
		if (specifier->fwnode && shared->specifier.fwnode == specifier->fwnode &&
		    !memcmp(shared->specifier.args, specifier->args, sizeof(specifier->args)))
			return shared;

	return NULL;
}

static struct ssdoled_shared_gpio *shared_gpio_add(struct device *dev, const char *name,
						   enum gpiod_flags flags,
						   const struct fwnode_reference_args *specifier)
{
	struct gpio_desc *gpio = gpiod_get_optional(dev, name, flags);
	struct ssdoled_shared_gpio *shared;

	if (IS_ERR_OR_NULL(gpio))
		return ERR_CAST(gpio);

	shared = kzalloc(sizeof(*shared), GFP_KERNEL);
	if (!shared) {
		gpiod_put(gpio);
		return ERR_PTR(-ENOMEM);
	}

	shared->gpio = gpio;
	shared->specifier = *specifier;
	fwnode_handle_get(specifier->fwnode);
	mutex_init(&shared->lock);
	list_add(&shared->list, &shared_gpios);

	return shared;
}

static void shared_gpio_put(void *data)
{
	struct ssdoled_shared_gpio *shared = data;

	guard(mutex)(&shared_gpios_lock);

	if (--shared->users)
		return;

	list_del(&shared->list);
	gpiod_put(shared->gpio);
	fwnode_handle_put(shared->specifier.fwnode);
	kfree(shared);
}

/*
 * Get the GPIO in the property "@name-gpios" until @dev is unbound. @flags apply only if no other
 * panel has the GPIO yet. Returns NULL if there is no such property, or an error pointer.
 */
struct ssdoled_shared_gpio *ssdoled_shared_gpio_get(struct device *dev, const char *name,
						    enum gpiod_flags flags)
{
	struct fwnode_reference_args specifier = {};
	struct ssdoled_shared_gpio *shared;
	char property[16];
	int ret;

	/*
	 * Without a specifier, the GPIO is simply not shared. gpiolib reports a malformed one. An
	 * ACPI reference is no use, because it names an entry in the panel's own resources.
	 */
	snprintf(property, sizeof(property), "%s-gpios", name);
	if (!dev_of_node(dev) ||
	    fwnode_property_get_reference_args(dev_fwnode(dev), property, "#gpio-cells", 0, 0,
					       &specifier))
		specifier.fwnode = NULL;

	scoped_guard(mutex, &shared_gpios_lock) {
		shared = shared_gpio_find(&specifier);
		if (!shared)
			shared = shared_gpio_add(dev, name, flags, &specifier);
		if (!IS_ERR_OR_NULL(shared))
			shared->users++;
	}

	fwnode_handle_put(specifier.fwnode);
	if (IS_ERR_OR_NULL(shared))
		return shared;

	ret = devm_add_action_or_reset(dev, shared_gpio_put, shared);

	return ret ? ERR_PTR(ret) : shared;
}

/**
 * ssdoled_dc_get() - get the data/command GPIO of an SPI or parallel panel
 * @dev: the panel's device
 *
 * Other panels may share the GPIO, so hold its lock from setting it until the transfer has ended.
 *
 * Return: the GPIO, which is active for data; NULL if the node has none; or an error pointer.
 */
struct ssdoled_shared_gpio *ssdoled_dc_get(struct device *dev)
{
	struct ssdoled_shared_gpio *dc = ssdoled_shared_gpio_get(dev, "dc", GPIOD_OUT_LOW);

	if (IS_ERR(dc))
		return dev_err_cast_probe(dev, dc, "cannot get dc-gpios\n");
	if (dc && gpiod_is_active_low(dc->gpio))
		dev_warn(dev, "dc-gpios is flagged active low, but D/C# is high for data; assuming an inverter\n");

	return dc;
}
EXPORT_SYMBOL_GPL(ssdoled_dc_get);
