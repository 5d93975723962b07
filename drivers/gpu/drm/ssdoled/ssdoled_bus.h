/* SPDX-License-Identifier: GPL-2.0-only */
/* What a bus driver and the core know of each other. */

#ifndef SSDOLED_BUS_H
#define SSDOLED_BUS_H

#include <linux/pm.h>
#include <linux/sysfs.h>
#include <linux/types.h>

#include "ssdoled_plan.h"

struct device;
struct gpio_desc;

#define SSDOLED_MAX_TRANSFER	(SSDOLED_PAGES * SSDOLED_MAX_COLUMNS)

/**
 * struct ssdoled_bus - a way to the controller
 * @dev: the panel's device
 * @name: the bus and the address on it, for the log
 * @write: Send @length command or data bytes in one transfer; may sleep. @bytes is safe for DMA,
 *	and the byte before it is the bus driver's to use. Returns the number of bytes that
 *	crossed the wire, or a negative error.
 * @transfer_cost: the overhead of a transfer, in the time of one byte
 * @max_length: the most that @write takes
 */
struct ssdoled_bus {
	struct device *dev;
	char name[32];
	int (*write)(struct ssdoled_bus *bus, bool data, u8 *bytes, unsigned int length);
	unsigned int transfer_cost;
	unsigned int max_length;
};

/* The match data: a chip, and whose meaning the node's properties have. */
struct ssdoled_model {
	const struct ssdoled_chip *chip;
	bool stock;
};

enum ssdoled_model_id {
	SSDOLED_SSD1306,
	SSDOLED_SSD1309,
	SSDOLED_SSD1315,
	SSDOLED_SH1106,
	SSDOLED_STOCK_SSD1306,
	SSDOLED_STOCK_SSD1309,
	SSDOLED_STOCK_SH1106,
};

extern const struct ssdoled_model ssdoled_models[];

#define SSDOLED_DRIVER_DATA(model)	((kernel_ulong_t)&ssdoled_models[SSDOLED_##model])

extern const struct attribute_group *ssdoled_groups[];
extern const struct dev_pm_ops ssdoled_pm_ops;

int ssdoled_probe(struct ssdoled_bus *bus, const struct ssdoled_model *model);
void ssdoled_shutdown(struct device *dev);
int ssdoled_read_property(struct device *dev, const char *name, u32 *value, u32 min, u32 max);
struct gpio_desc *ssdoled_get_dc(struct device *dev);

#endif
