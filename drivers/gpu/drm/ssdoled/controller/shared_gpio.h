/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_SHARED_GPIO_H
#define SSDOLED_SHARED_GPIO_H

#include <linux/fwnode.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/mutex.h>

/**
 * struct ssdoled_line - a GPIO line that several panels may be wired to
 * @gpio: the line
 * @lock: held by whoever needs it to keep its level, and for the next three members
 * @awake: on a reset line, the panels that a pulse would disturb
 * @held: it is holding them in reset
 * @busy_until: when that may end or, once it has, when they will listen
 * @users: the panels that have the line
 * @specifier: how their nodes name it
 * @list: of all lines
 */
struct ssdoled_line {
	struct gpio_desc *gpio;

	struct mutex lock; /* for this group */
	unsigned int awake;
	bool held;
	ktime_t busy_until;

	unsigned int users;
	struct fwnode_reference_args specifier;
	struct list_head list;
};

struct ssdoled_line *ssdoled_line_get(struct device *dev, const char *name, enum gpiod_flags flags);
struct ssdoled_line *ssdoled_dc_get(struct device *dev);

#endif
