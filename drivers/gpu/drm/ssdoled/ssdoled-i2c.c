// SPDX-License-Identifier: GPL-2.0-only
/* The bus driver for panels on I2C and SMBus adapters. */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/property.h>

#include "chip/chips.h"
#include "config/config.h"
#include "controller/bus.h"
#include "ssdoled_drv.h"

#define CONTROL_COMMANDS	0x00
#define CONTROL_DATA		0x40
#define CONTROL_ONE_DATA_BYTE	0xc0

/* The bytes that precede the payload of each message: the address and a control byte. */
#define FRAMING			2

/*
 * The length of the first long message. hid-cp2112 silently truncates lengths above 255, but
 * rejects 255. Trying 255 first reveals that adapter's limit.
 */
#define LONGEST_TRIAL		U8_MAX

/* The most adapters between a panel and the wires: the root adapter, and multiplexers. */
#define MAX_ADAPTERS		8

static unsigned int max_message_length = U16_MAX;
module_param(max_message_length, uint, 0644);
MODULE_PARM_DESC(max_message_length, "Default for the property solomon,max-message-length");

static bool ignore_nak;
module_param(ignore_nak, bool, 0644);
MODULE_PARM_DESC(ignore_nak, "Default for the property solomon,ignore-nak");

struct ssdoled_i2c {
	struct ssdoled_bus bus;
	u16 flags;
	bool nak_reported;
	unsigned int locked_adapters;
	int saved_retries[MAX_ADAPTERS];
};

#define to_ssdoled_i2c(b)	container_of(b, struct ssdoled_i2c, bus)

/* Whether the current task holds the lock that i2c_transfer() would take for @adapter. */
static bool holds_lock(struct i2c_adapter *adapter)
{
	struct i2c_adapter *parent = i2c_parent_is_i2c_adapter(adapter);
	struct rt_mutex *lock = parent ? &parent->mux_lock : &adapter->bus_lock;

	return rt_mutex_owner(&lock->rtmutex) == current;
}

/*
 * Lock the bus, and switch off the I2C core's retries on every adapter that the lock covers. Those
 * are all adapters up to the root, or up to the first mux-locked multiplexer.
 *
 * After lost arbitration, the core would send the whole message again and report success. The
 * controller has already taken the first part and advanced its RAM pointer, so the picture would be
 * wrong until the next refresh. The core has no flag to prevent this for one message.
 */
static void lock_without_retries(struct ssdoled_i2c *i2c, struct i2c_adapter *adapter)
{
	i2c_lock_bus(adapter, I2C_LOCK_SEGMENT);
	i2c->locked_adapters = 0;
	do {
		i2c->saved_retries[i2c->locked_adapters++] = adapter->retries;
		adapter->retries = 0;
		adapter = i2c_parent_is_i2c_adapter(adapter);
	} while (adapter && holds_lock(adapter) && i2c->locked_adapters < MAX_ADAPTERS);
}

static void restore_retries_and_unlock(struct ssdoled_i2c *i2c, struct i2c_adapter *locked)
{
	struct i2c_adapter *adapter = locked;
	unsigned int i;

	for (i = 0; i < i2c->locked_adapters; i++, adapter = i2c_parent_is_i2c_adapter(adapter))
		adapter->retries = i2c->saved_retries[i];
	i2c_unlock_bus(locked, I2C_LOCK_SEGMENT);
}

/* Transfer one message, without retries. Returns 0 or a negative error. */
static int ssdoled_i2c_transfer(struct ssdoled_bus *bus, u16 flags, u8 *bytes, u16 length)
{
	struct i2c_client *client = to_i2c_client(bus->dev);
	struct i2c_msg message = { client->addr, flags, length, bytes };
	int ret;

	lock_without_retries(to_ssdoled_i2c(bus), client->adapter);
	ret = __i2c_transfer(client->adapter, &message, 1);
	restore_retries_and_unlock(to_ssdoled_i2c(bus), client->adapter);

	if (ret < 0)
		return ret;

	return ret == 1 ? 0 : -EIO;
}

/*
 * Transfer a block of @length @bytes, without retries. SMBus sends its command byte first, so the
 * @control byte is passed as the command. Returns 0 or a negative error.
 */
static int ssdoled_smbus_transfer(struct ssdoled_bus *bus, char read_write, u8 control, u8 *bytes,
				  unsigned int length)
{
	struct i2c_client *client = to_i2c_client(bus->dev);
	u32 byte_function = read_write == I2C_SMBUS_READ ? I2C_FUNC_SMBUS_READ_BYTE_DATA :
							   I2C_FUNC_SMBUS_WRITE_BYTE_DATA;
	bool one_byte = length == 1 && i2c_check_functionality(client->adapter, byte_function);
	union i2c_smbus_data data = { .block = { length } };
	u8 *payload = one_byte ? &data.byte : &data.block[1];
	int ret;

	if (read_write == I2C_SMBUS_WRITE)
		memcpy(payload, bytes, length);

	lock_without_retries(to_ssdoled_i2c(bus), client->adapter);
	ret = __i2c_smbus_xfer(client->adapter, client->addr, client->flags, read_write, control,
			       one_byte ? I2C_SMBUS_BYTE_DATA : I2C_SMBUS_I2C_BLOCK_DATA, &data);
	restore_retries_and_unlock(to_ssdoled_i2c(bus), client->adapter);

	if (!ret && read_write == I2C_SMBUS_READ)
		memcpy(bytes, payload, length);

	return ret;
}

static u8 write_control(bool data)
{
	return data ? CONTROL_DATA : CONTROL_COMMANDS;
}

/* Other drivers read the RAM of real SH1106 modules only with this control byte. */
static u8 read_control(bool data)
{
	return data ? CONTROL_ONE_DATA_BYTE : CONTROL_COMMANDS;
}

static int ssdoled_i2c_write(struct ssdoled_bus *bus, bool data, u8 *bytes, unsigned int length)
{
	struct ssdoled_i2c *i2c = to_ssdoled_i2c(bus);
	int ret;

	bytes[-1] = write_control(data);
	ret = ssdoled_i2c_transfer(bus, i2c->flags, bytes - 1, length + 1);

	/* Raspberry Pi's i2c-bcm2835 claims to support I2C_M_IGNORE_NAK, but aborts on a NAK. */
	if ((ret == -ENXIO || ret == -EREMOTEIO) && i2c->flags & I2C_M_IGNORE_NAK &&
	    !i2c->nak_reported) {
		dev_warn(bus->dev, "solomon,ignore-nak has no effect on this adapter; use i2c-gpio\n");
		i2c->nak_reported = true;
	}

	return ret ?: FRAMING + length;
}

static int ssdoled_smbus_write(struct ssdoled_bus *bus, bool data, u8 *bytes, unsigned int length)
{
	return ssdoled_smbus_transfer(bus, I2C_SMBUS_WRITE, write_control(data), bytes, length) ?:
	       FRAMING + length;
}

/* Use two transfers for the control byte and the read: some adapters have no repeated start. */
static int ssdoled_i2c_read(struct ssdoled_bus *bus, bool data, u8 *bytes, unsigned int length)
{
	u8 control = read_control(data);
	int ret;

	ret = ssdoled_i2c_transfer(bus, 0, &control, 1);
	if (ret)
		return ret;

	return ssdoled_i2c_transfer(bus, I2C_M_RD, bytes, length) ?: FRAMING + 1 + length;
}

static int ssdoled_smbus_read(struct ssdoled_bus *bus, bool data, u8 *bytes, unsigned int length)
{
	struct i2c_adapter *adapter = to_i2c_client(bus->dev)->adapter;

	if (length > 1 && !i2c_check_functionality(adapter, I2C_FUNC_SMBUS_READ_I2C_BLOCK))
		return -EOPNOTSUPP;

	return ssdoled_smbus_transfer(bus, I2C_SMBUS_READ, read_control(data), bytes, length) ?:
	       FRAMING + 1 + length;
}

/* Choose the best operations that @adapter supports, and lower @longest to their limit. */
static int ssdoled_i2c_choose(struct ssdoled_bus *bus, struct i2c_adapter *adapter, u32 *longest)
{
	if (adapter->quirks && adapter->quirks->max_write_len)
		*longest = min(*longest, adapter->quirks->max_write_len);

	if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_READ_BYTE_DATA))
		bus->read = ssdoled_smbus_read;

	if (i2c_check_functionality(adapter, I2C_FUNC_I2C)) {
		bus->write = ssdoled_i2c_write;
		bus->read = ssdoled_i2c_read;
	} else if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)) {
		bus->write = ssdoled_smbus_write;
		*longest = min(*longest, 1 + I2C_SMBUS_BLOCK_MAX);
	} else if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_BYTE_DATA)) {
		bus->write = ssdoled_smbus_write;
		*longest = min(*longest, 2);
	}

	if (!bus->write || *longest < 2)
		return dev_err_probe(bus->dev, -EOPNOTSUPP,
				     "the adapter cannot write a message of two bytes\n");

	return 0;
}

static int ssdoled_i2c_probe(struct i2c_client *client)
{
	u32 longest = READ_ONCE(max_message_length);
	struct device *dev = &client->dev;
	struct ssdoled_i2c *i2c;
	int ret;

	i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return -ENOMEM;

	i2c->bus.dev = dev;
	ret = ssdoled_property_read(dev, "solomon,max-message-length", &longest, 2, U16_MAX);
	if (ret)
		return ret;

	ret = ssdoled_i2c_choose(&i2c->bus, client->adapter, &longest);
	if (ret)
		return ret;

	i2c->flags = I2C_M_DMA_SAFE;
	if (READ_ONCE(ignore_nak) || device_property_read_bool(dev, "solomon,ignore-nak")) {
		/* Without protocol mangling, an adapter sends no payload after a NAK. */
		if (!i2c_check_functionality(client->adapter,
					     I2C_FUNC_I2C | I2C_FUNC_PROTOCOL_MANGLING))
			return dev_err_probe(dev, -EOPNOTSUPP,
					     "solomon,ignore-nak needs an adapter that can ignore a NAK, such as i2c-gpio\n");
		i2c->flags |= I2C_M_IGNORE_NAK;
		/* A module that cannot acknowledge has no data-out wire, so it cannot be read. */
		i2c->bus.read = NULL;
	}

	i2c->bus.headroom = 1;
	i2c->bus.solomon_hides_ram = true;
	i2c->bus.transfer_cost = FRAMING;
	i2c->bus.max_length = longest - 1;
	i2c->bus.trial_length = LONGEST_TRIAL - 1;
	snprintf(i2c->bus.name, sizeof(i2c->bus.name), "i2c-%d at 0x%02x",
		 i2c_adapter_id(client->adapter), client->addr);

	return ssdoled_probe(&i2c->bus, i2c_get_match_data(client));
}

static void ssdoled_i2c_shutdown(struct i2c_client *client)
{
	ssdoled_shutdown(&client->dev);
}

static const struct of_device_id ssdoled_i2c_of_ids[] = {
	{ .compatible = "solomon,ssd1305-oled", .data = SSDOLED_OWN(ssd1305) },
	{ .compatible = "solomon,ssd1306-oled", .data = SSDOLED_OWN(ssd1306) },
	{ .compatible = "solomon,ssd1309-oled", .data = SSDOLED_OWN(ssd1309) },
	{ .compatible = "solomon,ssd1315-oled", .data = SSDOLED_OWN(ssd1315) },
	{ .compatible = "sinowealth,sh1106-oled", .data = SSDOLED_OWN(sh1106) },
	{ .compatible = "solomon,ssd1305", .data = SSDOLED_MAINLINE(ssd1305) },
	{ .compatible = "solomon,ssd1306", .data = SSDOLED_MAINLINE(ssd1306) },
	{ .compatible = "solomon,ssd1309", .data = SSDOLED_MAINLINE(ssd1309) },
	{ .compatible = "sinowealth,sh1106", .data = SSDOLED_MAINLINE(sh1106) },
	{ .compatible = "solomon,ssd1305fb-i2c", .data = SSDOLED_MAINLINE(ssd1305) },
	{ .compatible = "solomon,ssd1306fb-i2c", .data = SSDOLED_MAINLINE(ssd1306) },
	{ .compatible = "solomon,ssd1309fb-i2c", .data = SSDOLED_MAINLINE(ssd1309) },
	{ }
};
MODULE_DEVICE_TABLE(of, ssdoled_i2c_of_ids);

static const struct i2c_device_id ssdoled_i2c_ids[] = {
	{ .name = "ssd1305-oled", .driver_data = (kernel_ulong_t)SSDOLED_OWN(ssd1305) },
	{ .name = "ssd1306-oled", .driver_data = (kernel_ulong_t)SSDOLED_OWN(ssd1306) },
	{ .name = "ssd1309-oled", .driver_data = (kernel_ulong_t)SSDOLED_OWN(ssd1309) },
	{ .name = "ssd1315-oled", .driver_data = (kernel_ulong_t)SSDOLED_OWN(ssd1315) },
	{ .name = "sh1106-oled", .driver_data = (kernel_ulong_t)SSDOLED_OWN(sh1106) },
	{ .name = "ssd1305", .driver_data = (kernel_ulong_t)SSDOLED_MAINLINE(ssd1305) },
	{ .name = "ssd1306", .driver_data = (kernel_ulong_t)SSDOLED_MAINLINE(ssd1306) },
	{ .name = "ssd1309", .driver_data = (kernel_ulong_t)SSDOLED_MAINLINE(ssd1309) },
	{ .name = "sh1106", .driver_data = (kernel_ulong_t)SSDOLED_MAINLINE(sh1106) },
	{ .name = "ssd1305fb-i2c", .driver_data = (kernel_ulong_t)SSDOLED_MAINLINE(ssd1305) },
	{ .name = "ssd1306fb-i2c", .driver_data = (kernel_ulong_t)SSDOLED_MAINLINE(ssd1306) },
	{ .name = "ssd1309fb-i2c", .driver_data = (kernel_ulong_t)SSDOLED_MAINLINE(ssd1309) },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ssdoled_i2c_ids);

static struct i2c_driver ssdoled_i2c_driver = {
	.driver = {
		.name = "ssdoled-i2c",
		.of_match_table = ssdoled_i2c_of_ids,
		.dev_groups = ssdoled_groups,
		.pm = pm_sleep_ptr(&ssdoled_pm_ops),
	},
	.id_table = ssdoled_i2c_ids,
	.probe = ssdoled_i2c_probe,
	.shutdown = ssdoled_i2c_shutdown,
};
module_i2c_driver(ssdoled_i2c_driver);

MODULE_DESCRIPTION("SSD1306 family OLED panels on I2C");
MODULE_LICENSE("GPL");
