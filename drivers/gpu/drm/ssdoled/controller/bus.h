/* SPDX-License-Identifier: GPL-2.0-only */
/* The interface that the I2C, SPI and parallel bus drivers implement. */

#ifndef SSDOLED_BUS_H
#define SSDOLED_BUS_H

#include <linux/types.h>

#include "chip/ram_layout.h"

struct device;

#define SSDOLED_MAX_TRANSFER	(SSDOLED_PAGES * SSDOLED_MAX_COLUMNS)

/**
 * struct ssdoled_bus - the connection to one controller
 * @dev: the panel's device
 * @name: the bus and the panel's address on it, for the log
 * @write: Send @length bytes in one transfer, as RAM data if @data is set and otherwise as
 *	commands. May sleep, and may use @headroom bytes before @bytes. @bytes is safe for DMA.
 *	Returns the number of bytes on the wire, including framing, or a negative error.
 *	The bus must not repeat a transfer that broke off, because the RAM pointer has moved.
 * @read: Read @length bytes, from the RAM if @data is set and otherwise from the status register.
 *	Returns the same as @write. NULL if the bus cannot read.
 * @headroom: how many bytes @write needs in front of the payload
 * @solomon_hides_ram: Solomon's chips cannot return their RAM on this bus, but an SH1106 can
 * @transfer_cost: the overhead of one transfer, as the number of bytes that would take as long
 * @max_length: the longest payload that the adapter claims to accept
 * @trial_length: 0 if @max_length can be trusted. Otherwise the real limit may be lower, and a
 *	payload of this length must succeed before a longer one is tried.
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
