// SPDX-License-Identifier: GPL-2.0-only
/* The 8080 and 6800 parallel buses of ssdoled, driven over GPIO lines. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "ssdoled_bus.h"
#include "ssdoled_compat.h"
#include "ssdoled_dc.h"
#include "ssdoled_drv.h"
#include "ssdoled_model.h"
#include "ssdoled_sysfs.h"

/* A cycle takes at least 300 ns. Half of it exceeds every other minimum in the datasheet. */
#define HALF_CYCLE_NS	150

/*
 * The two buses differ in name only: a byte is latched as the strobe goes inactive, and that is
 * WR#, flagged active low, on the 8080 and E, active high, on the 6800.
 */
struct ssdoled_parallel {
	struct ssdoled_bus bus;
	struct gpio_descs *data;
	struct gpio_desc *dc;
	struct gpio_desc *select;
	struct gpio_desc *strobe;
};

static int ssdoled_parallel_write_byte(struct ssdoled_parallel *port, unsigned long byte)
{
	struct gpio_descs *data = port->data;
	int ret;

	ret = gpiod_set_array_value_cansleep(data->ndescs, data->desc, data->info, &byte);
	if (ret)
		return ret;

	ret = ssdoled_gpio_set(port->strobe, true);
	if (ret)
		return ret;
	ndelay(HALF_CYCLE_NS);

	ret = ssdoled_gpio_set(port->strobe, false);
	ndelay(HALF_CYCLE_NS);

	return ret;
}

static int ssdoled_parallel_write(struct ssdoled_bus *bus, bool data, u8 *bytes,
				  unsigned int length)
{
	struct ssdoled_parallel *port = container_of(bus, struct ssdoled_parallel, bus);
	int ret, deselect_error;
	unsigned int i;

	ret = ssdoled_gpio_set(port->dc, data);
	if (ret)
		return ret;

	ret = ssdoled_gpio_set(port->select, true);
	ndelay(HALF_CYCLE_NS);
	for (i = 0; i < length && !ret; i++)
		ret = ssdoled_parallel_write_byte(port, bytes[i]);

	deselect_error = ssdoled_gpio_set(port->select, false);
	if (ret)
		return ret;
	if (deselect_error)
		return deselect_error;

	return length;
}

/* An optional control line, inactive to begin with. */
static struct gpio_desc *ssdoled_parallel_get_line(struct device *dev, const char *name,
						   bool active_low)
{
	struct gpio_desc *line = devm_gpiod_get_optional(dev, name, GPIOD_OUT_LOW);

	if (IS_ERR(line))
		return dev_err_cast_probe(dev, line, "cannot get %s-gpios\n", name);
	if (line && gpiod_is_active_low(line) != active_low)
		dev_warn(dev, "%s-gpios should be flagged active %s; assuming an inverter\n",
			 name, active_low ? "low" : "high");

	return line;
}

static int ssdoled_parallel_get_lines(struct ssdoled_parallel *port, struct device *dev,
				      bool is_6800)
{
	struct gpio_desc *read;

	port->select = ssdoled_parallel_get_line(dev, "cs", true);
	if (IS_ERR(port->select))
		return PTR_ERR(port->select);

	/* Nothing is ever read, so this line only has to stay inactive. */
	read = ssdoled_parallel_get_line(dev, is_6800 ? "rw" : "rd", !is_6800);
	if (IS_ERR(read))
		return PTR_ERR(read);

	port->strobe = ssdoled_parallel_get_line(dev, is_6800 ? "enable" : "wr", !is_6800);
	if (IS_ERR(port->strobe))
		return PTR_ERR(port->strobe);

	port->dc = ssdoled_dc_get(dev);
	if (IS_ERR(port->dc))
		return PTR_ERR(port->dc);
	if (!port->dc)
		return dev_err_probe(dev, -EINVAL, "dc-gpios is missing\n");

	port->data = devm_gpiod_get_array(dev, "data", GPIOD_OUT_LOW);
	if (IS_ERR(port->data))
		return dev_err_probe(dev, PTR_ERR(port->data), "cannot get data-gpios\n");
	if (port->data->ndescs != BITS_PER_BYTE)
		return dev_err_probe(dev, -EINVAL, "data-gpios has %u lines, but must have 8\n",
				     port->data->ndescs);

	return 0;
}

static int ssdoled_parallel_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	bool is_6800 = device_property_present(dev, "enable-gpios");
	bool is_8080 = device_property_present(dev, "wr-gpios");
	struct ssdoled_parallel *port;
	int ret;

	if (is_6800 && is_8080)
		return dev_err_probe(dev, -EINVAL,
				     "has both wr-gpios (8080) and enable-gpios (6800)\n");
	if (!is_6800 && !is_8080)
		return dev_err_probe(dev, -EINVAL,
				     "needs either wr-gpios (8080) or enable-gpios (6800)\n");

	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;

	ret = ssdoled_parallel_get_lines(port, dev, is_6800);
	if (ret)
		return ret;

	port->bus.dev = dev;
	port->bus.write = ssdoled_parallel_write;
	port->bus.transfer_cost = 1;
	port->bus.max_length = SSDOLED_MAX_TRANSFER;
	strscpy(port->bus.name, is_6800 ? "the 6800 bus" : "the 8080 bus");

	return ssdoled_probe(&port->bus, device_get_match_data(dev));
}

static void ssdoled_parallel_shutdown(struct platform_device *pdev)
{
	ssdoled_shutdown(&pdev->dev);
}

static const struct of_device_id ssdoled_parallel_of_ids[] = {
	{ .compatible = "solomon,ssd1306-oled", .data = &ssdoled_models[SSDOLED_SSD1306] },
	{ .compatible = "solomon,ssd1309-oled", .data = &ssdoled_models[SSDOLED_SSD1309] },
	{ .compatible = "solomon,ssd1315-oled", .data = &ssdoled_models[SSDOLED_SSD1315] },
	{ .compatible = "sinowealth,sh1106-oled", .data = &ssdoled_models[SSDOLED_SH1106] },
	{ }
};
MODULE_DEVICE_TABLE(of, ssdoled_parallel_of_ids);

static struct platform_driver ssdoled_parallel_driver = {
	.driver = {
		.name = "ssdoled-parallel",
		.of_match_table = ssdoled_parallel_of_ids,
		.dev_groups = ssdoled_groups,
		.pm = pm_sleep_ptr(&ssdoled_pm_ops),
	},
	.probe = ssdoled_parallel_probe,
	.shutdown = ssdoled_parallel_shutdown,
};
module_platform_driver(ssdoled_parallel_driver);

MODULE_DESCRIPTION("SSD1306 family OLED panels on an 8080 or 6800 bus of GPIO lines");
MODULE_LICENSE("GPL");
