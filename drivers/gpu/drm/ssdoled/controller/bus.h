/* SPDX-License-Identifier: GPL-2.0-only */
/* What a bus driver gives the core. */

#ifndef SSDOLED_BUS_H
#define SSDOLED_BUS_H

#include <linux/types.h>

#include "chip/ram_layout.h"

struct device;

#define SSDOLED_MAX_TRANSFER	(SSDOLED_PAGES * SSDOLED_MAX_COLUMNS)

/**
 * struct ssdoled_bus - a way to the controller
 * @dev: the panel's device
 * @name: the bus and the address on it, for the log
 * @write: Send @length command or data bytes in one transfer; may sleep. @bytes is safe for DMA,
 *	and so is the @headroom before it. Returns the number of bytes that crossed the wire, or
 *	a negative error.
 * @read: Likewise, but get the status or bytes of RAM. NULL if the bus cannot.
 * @headroom: bytes that the bus driver puts in front; with them, a transfer is aligned for DMA
 * @solomon_hides_ram: on this bus, only an SH1106 lets its RAM be read
 * @transfer_cost: the overhead of a transfer, in the time of one byte
 * @max_length: the most that @write is said to take
 * @trial_length: if not 0, it may take less, and this much must go through before more is tried
 */
struct ssdoled_bus {
	struct device *dev;
	char name[32];
	int (*write)(struct ssdoled_bus *bus, bool data, u8 *bytes, unsigned int length);
	int (*read)(struct ssdoled_bus *bus, bool data, u8 *bytes, unsigned int length);
	unsigned int headroom;
	bool solomon_hides_ram;
	unsigned int transfer_cost;
	unsigned int max_length;
	unsigned int trial_length;
};

#endif
