/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_TRANSPORT_H
#define SSDOLED_TRANSPORT_H

#include <linux/ktime.h>

#include "chip/commands.h"
#include "controller/bus.h"

/* Statistics for debugfs, described in Documentation/faults.rst. */
struct ssdoled_counters {
	unsigned long frames;
	unsigned long bytes;
	unsigned long transfers;
	unsigned long vertical_scrolls;
	unsigned long column_scrolls;
	unsigned long errors;
	unsigned long recoveries;
};

/**
 * struct ssdoled_transport - a bus, with its measured limit and speed
 * @bus: the bus driver's operations, valid while the device is bound
 * @buffer: holds the payload of one transfer; safe for DMA, with the bus's headroom in front
 * @max_length: the longest payload to send in one transfer
 * @proven_length: the longest payload that has succeeded since the panel was last lost
 * @byte_ns: the measured time of one byte on the bus; at least 1
 * @timed_ns: the total time of the transfers in the measurement that is under way
 * @timed_cost: the total cost of those transfers, in bytes
 * @last_byte_ns: the result of the last complete measurement
 * @counters: the statistics
 */
struct ssdoled_transport {
	struct ssdoled_bus *bus;
	u8 *buffer;
	unsigned int max_length;
	unsigned int proven_length;
	u32 byte_ns;
	u64 timed_ns;
	unsigned int timed_cost;
	u32 last_byte_ns;
	struct ssdoled_counters counters;
};

int ssdoled_transport_init(struct ssdoled_transport *transport, struct ssdoled_bus *bus);
int ssdoled_transport_send(struct ssdoled_transport *transport, bool data, const u8 *bytes,
			   unsigned int width, unsigned int rows, size_t pitch);
int ssdoled_transport_send_commands(struct ssdoled_transport *transport,
				    struct ssdoled_commands *commands);
int ssdoled_transport_read(struct ssdoled_transport *transport, bool data, u8 *bytes,
			   unsigned int length);

/* How many bytes the bus can send in @us microseconds, which must be less than four seconds. */
static inline u32 ssdoled_transport_bytes_in(const struct ssdoled_transport *transport, u32 us)
{
	return us * (u32)NSEC_PER_USEC / transport->byte_ns;
}

#endif
