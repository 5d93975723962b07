// SPDX-License-Identifier: GPL-2.0-only
/* The bus driver for panels on an 8080 or 6800 parallel bus that is made of GPIOs. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "chip/chips.h"
#include "controller/bus.h"
#include "controller/shared_gpio.h"
#include "ssdoled_drv.h"

/* A bus cycle takes at least 300 ns. Half a cycle also covers every setup, hold and pulse time. */
#define HALF_CYCLE_NS	150

/* The read access time of the slowest chip, an SH1106 at a low voltage. */
#define ACCESS_NS	280

/*
 * The controller latches a written byte when @strobe goes inactive. On the 8080 bus, @strobe is WR#
 * and @read is RD#, which is pulsed to read. On the 6800 bus, @strobe is E and @read is R/W#, which
 * is held high while E is pulsed to read.
 */
struct ssdoled_parallel {
	struct ssdoled_bus bus;
	struct gpio_descs *data;
	struct ssdoled_shared_gpio *dc;
	struct gpio_desc *select;
	struct gpio_desc *strobe;
	struct gpio_desc *read;
	bool is_6800;
};

#define to_ssdoled_parallel(b)	container_of(b, struct ssdoled_parallel, bus)

static int ssdoled_parallel_write_byte(struct ssdoled_parallel *port, u8 *byte)
{
	struct gpio_descs *data = port->data;
	unsigned long levels = *byte;
	int ret;

	ret = gpiod_set_array_value_cansleep(data->ndescs, data->desc, data->info, &levels);
	if (ret)
		return ret;

	ret = gpiod_set_value_cansleep(port->strobe, true);
	if (ret)
		return ret;
	ndelay(HALF_CYCLE_NS);

	ret = gpiod_set_value_cansleep(port->strobe, false);
	ndelay(HALF_CYCLE_NS);

	return ret;
}

static int ssdoled_parallel_read_byte(struct ssdoled_parallel *port, u8 *byte)
{
	struct gpio_desc *strobe = port->is_6800 ? port->strobe : port->read;
	struct gpio_descs *data = port->data;
	unsigned long levels = 0;
	int ret, read_error;

	ret = gpiod_set_value_cansleep(strobe, true);
	if (ret)
		return ret;
	ndelay(ACCESS_NS);

	read_error = gpiod_get_array_value_cansleep(data->ndescs, data->desc, data->info, &levels);
	*byte = levels;

	ret = gpiod_set_value_cansleep(strobe, false);
	ndelay(HALF_CYCLE_NS);

	return read_error ? read_error : ret;
}

static int ssdoled_parallel_transfer(struct ssdoled_parallel *port, bool data, u8 *bytes,
				     unsigned int length,
				     int (*cycle)(struct ssdoled_parallel *port, u8 *byte))
{
	int ret, deselect_error;
	unsigned int i;

	guard(mutex)(&port->dc->lock);

	ret = gpiod_set_value_cansleep(port->dc->gpio, data);
	if (ret)
		return ret;

	ret = gpiod_set_value_cansleep(port->select, true);
	ndelay(HALF_CYCLE_NS);
	for (i = 0; i < length && !ret; i++)
		ret = cycle(port, &bytes[i]);

	deselect_error = gpiod_set_value_cansleep(port->select, false);
	if (ret)
		return ret;
	if (deselect_error)
		return deselect_error;

	return length;
}

static int ssdoled_parallel_write(struct ssdoled_bus *bus, bool data, u8 *bytes,
				  unsigned int length)
{
	return ssdoled_parallel_transfer(to_ssdoled_parallel(bus), data, bytes, length,
					 ssdoled_parallel_write_byte);
}

/*
 * Turn the data GPIOs into inputs, read, and turn them back into outputs. Even after an error, they
 * become outputs only once the controller has stopped driving them.
 */
static int ssdoled_parallel_read(struct ssdoled_bus *bus, bool data, u8 *bytes, unsigned int length)
{
	struct ssdoled_parallel *port = to_ssdoled_parallel(bus);
	struct gpio_desc *direction = port->is_6800 ? port->read : NULL;
	int ret = 0, error;
	unsigned int i;

	for (i = 0; i < BITS_PER_BYTE && !ret; i++)
		ret = gpiod_direction_input(port->data->desc[i]);
	if (!ret)
		ret = gpiod_set_value_cansleep(direction, true);
	if (!ret)
		ret = ssdoled_parallel_transfer(port, data, bytes, length,
						ssdoled_parallel_read_byte);

	error = gpiod_set_value_cansleep(direction, false);
	for (i = 0; i < BITS_PER_BYTE && !error; i++)
		error = gpiod_direction_output(port->data->desc[i], 0);

	return ret < 0 || !error ? ret : error;
}

/* Get an optional control GPIO, and set it to its inactive level. */
static struct gpio_desc *ssdoled_parallel_get_gpio(struct device *dev, const char *name,
						   bool active_low)
{
	struct gpio_desc *gpio = devm_gpiod_get_optional(dev, name, GPIOD_OUT_LOW);

	if (IS_ERR(gpio))
		return dev_err_cast_probe(dev, gpio, "cannot get %s-gpios\n", name);
	if (gpio && gpiod_is_active_low(gpio) != active_low)
		dev_warn(dev, "%s-gpios should be flagged active %s; assuming an inverter\n",
			 name, active_low ? "low" : "high");

	return gpio;
}

static int ssdoled_parallel_get_gpios(struct ssdoled_parallel *port, struct device *dev)
{
	bool is_6800 = port->is_6800;

	port->select = ssdoled_parallel_get_gpio(dev, "cs", true);
	if (IS_ERR(port->select))
		return PTR_ERR(port->select);

	port->read = ssdoled_parallel_get_gpio(dev, is_6800 ? "rw" : "rd", !is_6800);
	if (IS_ERR(port->read))
		return PTR_ERR(port->read);

	port->strobe = ssdoled_parallel_get_gpio(dev, is_6800 ? "enable" : "wr", !is_6800);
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

	port->is_6800 = is_6800;
	ret = ssdoled_parallel_get_gpios(port, dev);
	if (ret)
		return ret;

	port->bus.dev = dev;
	port->bus.write = ssdoled_parallel_write;
	port->bus.read = port->read ? ssdoled_parallel_read : NULL;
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
	{ .compatible = "solomon,ssd1305-oled", .data = SSDOLED_OWN(ssd1305) },
	{ .compatible = "solomon,ssd1306-oled", .data = SSDOLED_OWN(ssd1306) },
	{ .compatible = "solomon,ssd1309-oled", .data = SSDOLED_OWN(ssd1309) },
	{ .compatible = "solomon,ssd1315-oled", .data = SSDOLED_OWN(ssd1315) },
	{ .compatible = "sinowealth,sh1106-oled", .data = SSDOLED_OWN(sh1106) },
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
