/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_SHARED_GPIO_H
#define SSDOLED_SHARED_GPIO_H

#include <linux/fwnode.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/mutex.h>

/**
 * struct ssdoled_shared_gpio - a reset or data/command GPIO, which several panels may be wired to
 * @gpio: the descriptor
 * @lock: held while a panel needs the GPIO's level to stay; also protects the next three members
 * @running: for reset, the number of panels that a new pulse would disturb
 * @in_reset: for reset, the pulse is under way
 * @busy_until: for reset, the earliest end of the pulse while @in_reset is set; otherwise, when the
 *	modules will be ready
 * @users: the number of bound panels that use the GPIO
 * @specifier: the GPIO controller and the cells that name the GPIO in the device tree
 * @list: the entry in the list of all shared GPIOs
 */
struct ssdoled_shared_gpio {
	struct gpio_desc *gpio;

	struct mutex lock; /* see above */
	unsigned int running;
	bool in_reset;
	ktime_t busy_until;

	unsigned int users;
	struct fwnode_reference_args specifier;
	struct list_head list;
};

struct ssdoled_shared_gpio *ssdoled_shared_gpio_get(struct device *dev, const char *name,
						    enum gpiod_flags flags);
struct ssdoled_shared_gpio *ssdoled_dc_get(struct device *dev);

#endif
