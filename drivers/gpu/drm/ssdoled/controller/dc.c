// SPDX-License-Identifier: GPL-2.0-only
/* The data/command line of the SPI and parallel buses. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>

#include "controller/dc.h"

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
