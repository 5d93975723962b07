// SPDX-License-Identifier: GPL-2.0-only
/*
 * If a kernel driver holds an address on the real bus, the proxy adapter gives EBUSY for it too.
 *
 * i2c-dev refuses an address with EBUSY only if a driver is bound at that address on the adapter
 * that the program has opened. So the proxy adapter gets a dummy client for each such address,
 * except for the served addresses.
 */

#include <kunit/visibility.h>
#include <linux/bitmap.h>

#include "proxy/proxy.h"

/* The number of 10-bit addresses. */
#define ADDRESSES	0x400

struct held_addresses {
	struct i2c_adapter *real;
	DECLARE_BITMAP(map, ADDRESSES);
};

/* Whether @adapter is @ancestor, or is reached from @ancestor through multiplexers. */
static bool is_below(struct i2c_adapter *adapter, struct i2c_adapter *ancestor)
{
	while (adapter && adapter != ancestor)
		adapter = i2c_parent_is_i2c_adapter(adapter);

	return adapter;
}

/* As in i2c-dev, a device also holds its address on the other side of a multiplexer. */
static int note_if_held(struct device *dev, void *data)
{
	struct i2c_client *client = i2c_verify_client(dev);
	struct held_addresses *held = data;

	if (client && READ_ONCE(dev->driver) && client->addr < ADDRESSES &&
	    (is_below(client->adapter, held->real) || is_below(held->real, client->adapter)))
		__set_bit(client->addr, held->map);

	return 0;
}

static int add_dummy(struct ssdoled_proxy *proxy, u16 address)
{
	const struct i2c_board_info info = {
		I2C_BOARD_INFO("dummy", address),
		/* The I2C core rejects 0 as a 7-bit address. */
		.flags = address && address <= 0x7f ? 0 : I2C_CLIENT_TEN,
	};
	struct i2c_client *dummy = i2c_new_client_device(&proxy->adapter, &info);
	int ret;

	if (IS_ERR(dummy))
		return PTR_ERR(dummy);

	ret = xa_insert(&proxy->dummies, address, dummy, GFP_KERNEL);
	if (ret)
		i2c_unregister_device(dummy);

	return ret;
}

static void update_dummies(struct work_struct *work)
{
	struct ssdoled_proxy *proxy = container_of(work, struct ssdoled_proxy, busy_work);
	struct held_addresses held = { .real = i2c_get_adapter(proxy->bus) };
	u16 address;
	int ret;

	if (held.real)
		i2c_for_each_dev(&held, note_if_held);
	i2c_put_adapter(held.real);

	for (address = 0; address < ADDRESSES; address++) {
		if (!test_bit(address, held.map) || ssdoled_proxy_serves(proxy, address)) {
			i2c_unregister_device(xa_erase(&proxy->dummies, address));
		} else if (!xa_load(&proxy->dummies, address)) {
			ret = add_dummy(proxy, address);
			if (ret)
				dev_warn(&proxy->adapter.dev, "cannot reserve address 0x%02x: %pe\n",
					 address, ERR_PTR(ret));
		}
	}
}

/* A notifier runs with a device locked, so leave adding and removing devices to the work item. */
static int driver_changed(struct notifier_block *notifier, unsigned long action, void *dev)
{
	struct ssdoled_proxy *proxy = container_of(notifier, struct ssdoled_proxy, notifier);
	struct i2c_client *client = i2c_verify_client(dev);

	if (client && client->adapter != &proxy->adapter &&
	    (action == BUS_NOTIFY_BOUND_DRIVER || action == BUS_NOTIFY_UNBOUND_DRIVER ||
	     action == BUS_NOTIFY_DRIVER_NOT_BOUND))
		schedule_work(&proxy->busy_work);

	return NOTIFY_DONE;
}

int ssdoled_proxy_busy_start(struct ssdoled_proxy *proxy)
{
	xa_init(&proxy->dummies);
	INIT_WORK(&proxy->busy_work, update_dummies);
	proxy->notifier.notifier_call = driver_changed;

	return bus_register_notifier(&i2c_bus_type, &proxy->notifier);
}

/* Call this after the served addresses have changed. It returns when the dummies are up to date. */
void ssdoled_proxy_busy_update(struct ssdoled_proxy *proxy)
{
	schedule_work(&proxy->busy_work);
	flush_work(&proxy->busy_work);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_proxy_busy_update);

/* The dummy clients are left for i2c_del_adapter() to remove. */
void ssdoled_proxy_busy_stop(struct ssdoled_proxy *proxy)
{
	bus_unregister_notifier(&i2c_bus_type, &proxy->notifier);
	cancel_work_sync(&proxy->busy_work);
	xa_destroy(&proxy->dummies);
}
