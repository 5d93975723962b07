// SPDX-License-Identifier: GPL-2.0-only
/* Optional numbers from the firmware, with errors that say what is allowed. */

#include <linux/bits.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/property.h>
#include <linux/seq_buf.h>

#include "config/property.h"

/* The built-in defaults are valid, so a bad one is from the command line. */
static const char *origin(struct device *dev, const char *name)
{
	return device_property_present(dev, name) ? "" : "the module parameter for ";
}

static int ssdoled_property_read_optional(struct device *dev, const char *name, u32 *value)
{
	int ret;

	if (!device_property_present(dev, name))
		return 0;

	ret = device_property_read_u32(dev, name, value);
	if (ret)
		return dev_err_probe(dev, -EINVAL, "%s must be one 32-bit number\n", name);

	return 0;
}

/**
 * ssdoled_property_read() - read an optional number and check its range
 * @dev: the panel
 * @name: the property
 * @value: the default on entry, which is checked too; the result on return
 * @min: the least allowed value
 * @max: the greatest
 *
 * Return: 0, or -EINVAL after logging what is allowed.
 */
int ssdoled_property_read(struct device *dev, const char *name, u32 *value, u32 min, u32 max)
{
	int ret;

	ret = ssdoled_property_read_optional(dev, name, value);
	if (ret)
		return ret;

	if (*value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s%s is %u, but must be from %u to %u\n",
				     origin(dev, name), name, *value, min, max);

	return 0;
}
EXPORT_SYMBOL_GPL(ssdoled_property_read);

/**
 * ssdoled_property_choose() - read an optional number that must be one of a few
 * @dev: the panel
 * @name: the property
 * @value: the default on entry, which is checked too; the result on return
 * @allowed: bit n stands for n * @step
 * @step: see @allowed
 *
 * Return: 0, or -EINVAL after logging what is allowed.
 */
int ssdoled_property_choose(struct device *dev, const char *name, u32 *value, u64 allowed,
			    u32 step)
{
	DECLARE_SEQ_BUF(list, 80);
	unsigned int n;
	int ret;

	ret = ssdoled_property_read_optional(dev, name, value);
	if (ret)
		return ret;

	for (n = 0; n < BITS_PER_LONG_LONG; n++) {
		if (!(allowed & BIT_ULL(n)))
			continue;
		if (*value == n * step)
			return 0;
		seq_buf_printf(&list, " %u", n * step);
	}

	return dev_err_probe(dev, -EINVAL, "%s%s is %u, but must be one of%s\n",
			     origin(dev, name), name, *value, seq_buf_str(&list));
}
