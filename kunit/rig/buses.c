// SPDX-License-Identifier: GPL-2.0-only
/* The fake I2C, SPI and GPIO controllers, which put the sockets behind the real bus cores. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "rig.h"

/* Return the number by which &rig_wiring.controller refers to this I2C or SPI controller. */
static u32 number_of(struct device *controller)
{
	u32 number = 0;

	device_property_read_u32(controller, "ssdoled,number", &number);

	return number;
}

/*
 * Carry out one I2C message: apply the delays and errors set in rig.controllers, then pass the
 * message to the panel at @address. Return 0 or a negative error code.
 */
static int i2c_message(struct i2c_adapter *adapter, u16 address, u16 flags, u8 *bytes, u16 length)
{
	struct rig_controllers *how = &rig.controllers;
	bool loose = how->i2c_failures & 1;
	struct rig_socket *socket;
	unsigned int waited, us = 0;
	bool times_out = false;

	might_sleep();
	rig.i2c_messages++;
	for (waited = 0; READ_ONCE(how->i2c_stalled) && waited < 5000; waited++)
		fsleep(1000);
	if (how->i2c_error)
		return how->i2c_error;
	how->i2c_failures >>= 1;
	if (loose)
		return -EIO;
	if (how->i2c_8_bit_length)
		length = (u8)length;
	if (how->i2c_secret_limit && length > how->i2c_secret_limit)
		return how->i2c_refusal ?: -EOPNOTSUPP;

	rig_fr_note_transfer(&rig.sockets[0]);

	/* Each byte, including the address, takes nine clocks. START and STOP take one each. */
	if (how->i2c_hz >= 1000) {
		u32 bytes_in_time = how->i2c_timeout_ms * (how->i2c_hz / 1000) / 9;

		times_out = how->i2c_timeout_ms && length > bytes_in_time;
		if (times_out)
			length = bytes_in_time;
		us = DIV_ROUND_UP((9 * (length + 1) + 2) * 1000, how->i2c_hz / 1000);
		usleep_range(us, us + 1);
	}

	guard(mutex)(&rig.lock);

	socket = rig_find(false, number_of(adapter->dev.parent), address);
	if (!socket || (socket->never_acks && !(flags & I2C_M_IGNORE_NAK)))
		return -ENXIO;
	if (flags & I2C_M_RD)
		return rig_read(socket, bytes, length);

	return rig_deliver(socket, bytes, length, 8, us) ?: times_out ? -ETIMEDOUT : 0;
}

static int rig_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *message, int count)
{
	int ret;

	if (count != 1 || rig.controllers.i2c_lacks & I2C_FUNC_I2C)
		return -EOPNOTSUPP;

	ret = i2c_message(adapter, message->addr, message->flags, message->buf, message->len);
	if (ret)
		return ret;

	return count;
}

/* Carry out an SMBus byte or I2C block transfer as the I2C messages that the panel would see. */
static int rig_smbus_xfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			  char read_write, u8 command, int size, union i2c_smbus_data *data)
{
	u8 bytes[1 + I2C_SMBUS_BLOCK_MAX] = { command }, *payload, length;
	bool reading = read_write == I2C_SMBUS_READ;
	u32 block = reading ? I2C_FUNC_SMBUS_READ_I2C_BLOCK : I2C_FUNC_SMBUS_WRITE_I2C_BLOCK;
	int ret;

	if (size == I2C_SMBUS_BYTE_DATA) {
		payload = &data->byte;
		length = 1;
	} else if (size == I2C_SMBUS_I2C_BLOCK_DATA && !(rig.controllers.i2c_lacks & block)) {
		payload = data->block + 1;
		length = data->block[0];
	} else {
		/* The I2C core then tries to emulate the transfer with rig_i2c_xfer(). */
		return -EOPNOTSUPP;
	}

	if (reading) {
		ret = i2c_message(adapter, address, 0, bytes, 1);
		if (ret)
			return ret;

		return i2c_message(adapter, address, I2C_M_RD, payload, length);
	}

	memcpy(bytes + 1, payload, length);

	return i2c_message(adapter, address, 0, bytes, 1 + length);
}

static u32 rig_i2c_functionality(struct i2c_adapter *adapter)
{
	u32 functions = I2C_FUNC_I2C | I2C_FUNC_PROTOCOL_MANGLING | I2C_FUNC_SMBUS_EMUL;

	return (functions | rig.controllers.i2c_claims) & ~rig.controllers.i2c_lacks;
}

const struct i2c_algorithm rig_i2c_algorithm = {
	.xfer = rig_i2c_xfer,
	.smbus_xfer = rig_smbus_xfer,
	.functionality = rig_i2c_functionality,
};
EXPORT_SYMBOL_GPL(rig_i2c_algorithm);

static int rig_i2c_probe(struct platform_device *pdev)
{
	struct i2c_adapter *adapter = devm_kzalloc(&pdev->dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;

	strscpy(adapter->name, "rig");
	adapter->owner = THIS_MODULE;
	adapter->algo = &rig_i2c_algorithm;
	adapter->quirks = &rig.controllers.i2c_quirks;
	adapter->dev.parent = &pdev->dev;
	adapter->retries = RIG_I2C_RETRIES;
	device_set_node(&adapter->dev, dev_fwnode(&pdev->dev));
	if (number_of(&pdev->dev) == 1)
		rig.first_i2c = adapter;

	return devm_i2c_add_adapter(&pdev->dev, adapter);
}

static size_t rig_spi_longest(struct spi_device *spi)
{
	return rig.controllers.spi_longest ?: SIZE_MAX;
}

/*
 * Pass one SPI transfer to the panel on the chip select, and record a fault if the clock is too
 * fast or the buffer is unsuitable for DMA. Without a panel the transfer succeeds, as on a real
 * bus.
 */
static int rig_spi_transfer(struct spi_controller *host, struct spi_device *spi,
			    struct spi_transfer *transfer)
{
	struct rig_socket *socket;

	if (transfer->len > rig_spi_longest(spi))
		return -EMSGSIZE;
	if (rig.controllers.spi_us)
		fsleep(rig.controllers.spi_us);

	guard(mutex)(&rig.lock);

	socket = rig_find(true, number_of(host->dev.parent), spi_get_chipselect(spi, 0));
	if (!socket)
		return 0;
	if (transfer->speed_hz > emu_sheet(&socket->emu)->spi_hz)
		emu_fault(&socket->emu, "SPI clock too fast");
	if (!virt_addr_valid(transfer->tx_buf) || !IS_ALIGNED((unsigned long)transfer->tx_buf, 8))
		emu_fault(&socket->emu, "buffer unfit for DMA");

	return rig_deliver(socket, transfer->tx_buf, transfer->len, transfer->bits_per_word, 0);
}

static int rig_spi_probe(struct platform_device *pdev)
{
	struct spi_controller *host = devm_spi_alloc_host(&pdev->dev, 0);

	if (!host)
		return -ENOMEM;

	device_set_node(&host->dev, dev_fwnode(&pdev->dev));
	host->bus_num = -1;
	host->num_chipselect = 3;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	host->max_transfer_size = rig_spi_longest;
	host->transfer_one = rig_spi_transfer;
	if (number_of(&pdev->dev) == 0)
		rig.first_spi = host;

	return devm_spi_register_controller(&pdev->dev, host);
}

/* GPIO 0 cannot be requested, because 0 means "not wired" in struct rig_wiring. */
static int rig_gpio_request(struct gpio_chip *chip, unsigned int pin)
{
	if (!pin)
		return -EINVAL;
	set_bit(pin, &rig.requested);

	return 0;
}

static void rig_gpio_free(struct gpio_chip *chip, unsigned int pin)
{
	clear_bit(pin, &rig.requested);
	clear_bit(pin, &rig.inputs);
}

static int rig_gpio_get_direction(struct gpio_chip *chip, unsigned int pin)
{
	return test_bit(pin, &rig.inputs) ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

static int rig_gpio_direction_input(struct gpio_chip *chip, unsigned int pin)
{
	set_bit(pin, &rig.inputs);

	return 0;
}

static int rig_gpio_to_irq(struct gpio_chip *chip, unsigned int pin)
{
	return rig_fr_irq(pin);
}

static int rig_gpio_get(struct gpio_chip *chip, unsigned int pin)
{
	return test_bit(pin, &rig.levels);
}

static int rig_gpio_set(struct gpio_chip *chip, unsigned int pin, int level)
{
	if (pin == rig.controllers.broken_pin) {
		if (rig.controllers.broken_once)
			rig.controllers.broken_pin = 0;
		return -EIO;
	}
	if (pin == rig.controllers.slow_pin && level)
		msleep(50);

	/* Take the I2C bus lock for a moment, as a GPIO expander on that bus would. */
	if (rig.controllers.gpio_on_i2c) {
		i2c_lock_bus(rig.first_i2c, I2C_LOCK_SEGMENT);
		i2c_unlock_bus(rig.first_i2c, I2C_LOCK_SEGMENT);
	}
	if (!test_bit(pin, &rig.inputs))
		rig_set_pin(pin, level);

	return 0;
}

static int rig_gpio_direction_output(struct gpio_chip *chip, unsigned int pin, int level)
{
	clear_bit(pin, &rig.inputs);

	return rig_gpio_set(chip, pin, level);
}

/* This wrapper is for older kernels, in which &gpio_chip.set returns void. */
static void rig_gpio_set_void(struct gpio_chip *chip, unsigned int pin, int level)
{
	rig_gpio_set(chip, pin, level);
}

static int rig_gpio_probe(struct platform_device *pdev)
{
	struct gpio_chip *chip = devm_kzalloc(&pdev->dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return -ENOMEM;

	chip->label = "rig";
	chip->owner = THIS_MODULE;
	chip->parent = &pdev->dev;
	chip->base = -1;
	chip->ngpio = RIG_PINS;
	chip->can_sleep = true;
	chip->request = rig_gpio_request;
	chip->free = rig_gpio_free;
	chip->get_direction = rig_gpio_get_direction;
	chip->direction_output = rig_gpio_direction_output;
	chip->direction_input = rig_gpio_direction_input;
	chip->to_irq = rig_gpio_to_irq;
	chip->get = rig_gpio_get;
	chip->set = __builtin_choose_expr(__same_type(chip->set, &rig_gpio_set),
					  rig_gpio_set, rig_gpio_set_void);

	return devm_gpiochip_add_data(&pdev->dev, chip, NULL);
}

static const struct of_device_id rig_ids[] = {
	{ .compatible = "ssdoled,rig-gpio", .data = rig_gpio_probe },
	{ .compatible = "ssdoled,rig-i2c", .data = rig_i2c_probe },
	{ .compatible = "ssdoled,rig-spi", .data = rig_spi_probe },
	{ }
};

/* One driver serves all three kinds of controller. The match data is the probe function. */
static int rig_probe(struct platform_device *pdev)
{
	int (*probe)(struct platform_device *pdev) = device_get_match_data(&pdev->dev);

	return probe(pdev);
}

struct platform_driver rig_driver = {
	.driver = { .name = "ssdoled-rig", .of_match_table = rig_ids },
	.probe = rig_probe,
};
