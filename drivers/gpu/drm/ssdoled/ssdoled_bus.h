/* SPDX-License-Identifier: GPL-2.0-only */
/* What a bus driver gives the core. */

#ifndef SSDOLED_BUS_H
#define SSDOLED_BUS_H

#include <linux/types.h>

#include "ssdoled_layout.h"

struct device;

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

#endif
