// SPDX-License-Identifier: GPL-2.0-only
/*
 * The bus driver for panels on SPI. With a data/command GPIO it uses 4-wire SPI. Without one it
 * uses 3-wire SPI, in which each byte becomes a 9-bit word whose first bit tells data from
 * commands.
 */

#include <linux/cleanup.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include "chip/chips.h"
#include "chip/commands.h"
#include "controller/bus.h"
#include "controller/shared_gpio.h"
#include "ssdoled_drv.h"

/* An estimate of the time to set the data/command GPIO and pass a message through the SPI core. */
#define TRANSFER_OVERHEAD_US	20

#define WORD_IS_DATA		BIT(8)

/* For SPI controllers without 9-bit words, each group of eight words is packed into nine bytes. */
#define GROUP_WORDS		8
#define GROUP_BYTES		9

/* The longest 3-wire transfer. The limit keeps the buffer for the expanded words small. */
#define MAX_WORDS		256

struct ssdoled_spi {
	struct ssdoled_bus bus;
	struct ssdoled_shared_gpio *dc;
	void *words;
};

#define to_ssdoled_spi(b)	container_of(b, struct ssdoled_spi, bus)

/* Returns the number of bytes on the wire, or a negative error. */
static int ssdoled_spi_transfer(struct ssdoled_bus *bus, const void *buffer, unsigned int length,
				u8 bits)
{
	struct spi_transfer transfer = { .tx_buf = buffer, .len = length, .bits_per_word = bits };
	int ret;

	ret = spi_sync_transfer(to_spi_device(bus->dev), &transfer, 1);
	if (ret)
		return ret;

	return DIV_ROUND_UP(length / BITS_TO_BYTES(bits) * bits, BITS_PER_BYTE);
}

static int ssdoled_spi_write_4_wire(struct ssdoled_bus *bus, bool data, u8 *bytes,
				    unsigned int length)
{
	struct ssdoled_shared_gpio *dc = to_ssdoled_spi(bus)->dc;
	int ret;

	guard(mutex)(&dc->lock);

	ret = gpiod_set_value_cansleep(dc->gpio, data);
	if (ret)
		return ret;

	return ssdoled_spi_transfer(bus, bytes, length, 8);
}

static int ssdoled_spi_write_9_bit(struct ssdoled_bus *bus, bool data, u8 *bytes,
				   unsigned int length)
{
	u16 *words = to_ssdoled_spi(bus)->words;
	unsigned int i;

	for (i = 0; i < length; i++)
		words[i] = (data ? WORD_IS_DATA : 0) | bytes[i];

	return ssdoled_spi_transfer(bus, words, length * sizeof(*words), 9);
}

/*
 * Send 9-bit words packed into bytes, and pad the last group with no-ops. The padding never lands
 * between a command and its arguments: the transport splits a sequence only at max_length, which is
 * a whole number of groups.
 */
static int ssdoled_spi_write_packed(struct ssdoled_bus *bus, bool data, u8 *bytes,
				    unsigned int length)
{
	u8 *packed = to_ssdoled_spi(bus)->words, *out = packed;
	unsigned int i, bits = 0;

	for (i = 0; i < round_up(length, GROUP_WORDS); i++) {
		unsigned int left_over = i % GROUP_WORDS + 1;

		bits <<= 9;
		bits |= i < length ? (data ? WORD_IS_DATA : 0) | bytes[i] : SSDOLED_NOP;
		*out++ = bits >> left_over;
		if (left_over == GROUP_WORDS)
			*out++ = bits;
	}

	return ssdoled_spi_transfer(bus, packed, out - packed, 8);
}

static int ssdoled_spi_choose(struct ssdoled_spi *oled, struct spi_device *spi)
{
	size_t longest = spi_max_transfer_size(spi);
	struct ssdoled_bus *bus = &oled->bus;

	if (oled->dc) {
		bus->write = ssdoled_spi_write_4_wire;
		bus->max_length = min(longest, SSDOLED_MAX_TRANSFER);
		return 0;
	}

	if (spi_is_bpw_supported(spi, 9)) {
		bus->write = ssdoled_spi_write_9_bit;
		bus->max_length = min(longest / sizeof(u16), MAX_WORDS);
	} else {
		bus->write = ssdoled_spi_write_packed;
		bus->max_length = min(longest / GROUP_BYTES * GROUP_WORDS, MAX_WORDS);
		bus->transfer_cost += GROUP_WORDS / 2;
	}

	oled->words = devm_kmalloc_array(&spi->dev, MAX_WORDS, sizeof(u16), GFP_KERNEL);

	return oled->words ? 0 : -ENOMEM;
}

static int ssdoled_spi_probe(struct spi_device *spi)
{
	const struct ssdoled_match *match = spi_get_device_match_data(spi);
	struct device *dev = &spi->dev;
	struct ssdoled_spi *oled;
	int ret;

	if (!match)
		return dev_err_probe(dev, -ENODEV, "no chip of this name is known\n");

	oled = devm_kzalloc(dev, sizeof(*oled), GFP_KERNEL);
	if (!oled)
		return -ENOMEM;

	oled->dc = ssdoled_dc_get(dev);
	if (IS_ERR(oled->dc))
		return PTR_ERR(oled->dc);

	if (!spi->max_speed_hz || spi->max_speed_hz > match->chip->spi_hz) {
		if (device_property_present(dev, "spi-max-frequency"))
			dev_warn(dev, "spi-max-frequency is beyond the %s; using %u\n",
				 match->chip->name, match->chip->spi_hz);
		spi->max_speed_hz = match->chip->spi_hz;
		ret = spi_setup(spi);
		if (ret)
			return dev_err_probe(dev, ret, "cannot set the clock\n");
	}

	oled->bus.dev = dev;
	oled->bus.transfer_cost = DIV_ROUND_UP(spi->max_speed_hz * TRANSFER_OVERHEAD_US,
					       BITS_PER_BYTE * USEC_PER_SEC);
	strscpy(oled->bus.name, dev_name(dev));

	ret = ssdoled_spi_choose(oled, spi);
	if (ret)
		return ret;
	if (!oled->bus.max_length)
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "the controller's transfers are too short\n");

	return ssdoled_probe(&oled->bus, match);
}

static void ssdoled_spi_shutdown(struct spi_device *spi)
{
	ssdoled_shutdown(&spi->dev);
}

static const struct of_device_id ssdoled_spi_of_ids[] = {
	{ .compatible = "solomon,ssd1305-oled", .data = SSDOLED_OWN(ssd1305) },
	{ .compatible = "solomon,ssd1306-oled", .data = SSDOLED_OWN(ssd1306) },
	{ .compatible = "solomon,ssd1309-oled", .data = SSDOLED_OWN(ssd1309) },
	{ .compatible = "solomon,ssd1315-oled", .data = SSDOLED_OWN(ssd1315) },
	{ .compatible = "sinowealth,sh1106-oled", .data = SSDOLED_OWN(sh1106) },
	{ .compatible = "solomon,ssd1305", .data = SSDOLED_MAINLINE(ssd1305) },
	{ .compatible = "solomon,ssd1306", .data = SSDOLED_MAINLINE(ssd1306) },
	{ .compatible = "solomon,ssd1309", .data = SSDOLED_MAINLINE(ssd1309) },
	{ .compatible = "sinowealth,sh1106", .data = SSDOLED_MAINLINE(sh1106) },
	{ }
};
MODULE_DEVICE_TABLE(of, ssdoled_spi_of_ids);

static const struct spi_device_id ssdoled_spi_ids[] = {
	{ .name = "ssd1305-oled", .driver_data = (kernel_ulong_t)SSDOLED_OWN(ssd1305) },
	{ .name = "ssd1306-oled", .driver_data = (kernel_ulong_t)SSDOLED_OWN(ssd1306) },
	{ .name = "ssd1309-oled", .driver_data = (kernel_ulong_t)SSDOLED_OWN(ssd1309) },
	{ .name = "ssd1315-oled", .driver_data = (kernel_ulong_t)SSDOLED_OWN(ssd1315) },
	{ .name = "sh1106-oled", .driver_data = (kernel_ulong_t)SSDOLED_OWN(sh1106) },
	{ .name = "ssd1305", .driver_data = (kernel_ulong_t)SSDOLED_MAINLINE(ssd1305) },
	{ .name = "ssd1306", .driver_data = (kernel_ulong_t)SSDOLED_MAINLINE(ssd1306) },
	{ .name = "ssd1309", .driver_data = (kernel_ulong_t)SSDOLED_MAINLINE(ssd1309) },
	{ .name = "sh1106", .driver_data = (kernel_ulong_t)SSDOLED_MAINLINE(sh1106) },
	{ }
};
MODULE_DEVICE_TABLE(spi, ssdoled_spi_ids);

static struct spi_driver ssdoled_spi_driver = {
	.driver = {
		.name = "ssdoled-spi",
		.of_match_table = ssdoled_spi_of_ids,
		.dev_groups = ssdoled_groups,
		.pm = pm_sleep_ptr(&ssdoled_pm_ops),
	},
	.id_table = ssdoled_spi_ids,
	.probe = ssdoled_spi_probe,
	.shutdown = ssdoled_spi_shutdown,
};
module_spi_driver(ssdoled_spi_driver);

MODULE_DESCRIPTION("SSD1306 family OLED panels on SPI");
MODULE_LICENSE("GPL");
