/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_TRANSPORT_H
#define SSDOLED_TRANSPORT_H

#include <linux/cache.h>
#include <linux/ktime.h>
#include <linux/ratelimit_types.h>

#include "chip/commands.h"
#include "controller/bus.h"

struct ssdoled_counters {
	unsigned long frames;
	unsigned long bytes;
	unsigned long transfers;
	unsigned long scrolls;
	unsigned long steps;
	unsigned long errors;
	unsigned long recoveries;
};

/**
 * struct ssdoled_transport - the bus, and how well it has been working
 * @bus: valid while the device is bound
 * @buffer: for one transfer, after the bus driver's headroom; safe for DMA
 * @max_length: of a transfer
 * @proven_length: the longest that has gone through
 * @byte_ns: how long a byte takes, as a measure of &struct ssdoled_costs; at least 1
 * @timed_ns: the time of the transfers that will give the next figure for that
 * @timed_cost: their cost
 * @last_byte_ns: the figure before
 * @failures: attempts that failed in a row
 * @retry_at: when to try again after them
 * @reported: the loss is in the log
 * @log_limit: for that report
 * @counters: shown in debugfs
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
	unsigned int failures;
	ktime_t retry_at;
	bool reported;
	struct ratelimit_state log_limit;
	struct ssdoled_counters counters;
};

int ssdoled_transport_init(struct ssdoled_transport *transport, struct ssdoled_bus *bus);
int ssdoled_transport_send_commands(struct ssdoled_transport *transport,
				    struct ssdoled_commands *commands);
int ssdoled_transport_send_window(struct ssdoled_transport *transport,
				  const union ssdoled_page *pages,
				  const struct ssdoled_window *window);
int ssdoled_transport_send_data(struct ssdoled_transport *transport, const u8 *bytes,
				unsigned int length);
int ssdoled_transport_read(struct ssdoled_transport *transport, bool data, u8 *bytes,
			   unsigned int length);
void ssdoled_transport_succeeded(struct ssdoled_transport *transport);
void ssdoled_transport_failed(struct ssdoled_transport *transport, int error);

/* How many bytes the bus takes in a time of up to four seconds. */
static inline u32 ssdoled_transport_bytes_in(const struct ssdoled_transport *transport, u32 us)
{
	return us * (u32)NSEC_PER_USEC / transport->byte_ns;
}

/* One failure is a glitch. The panel is lost when the immediate retry fails too. */
static inline bool ssdoled_transport_lost(const struct ssdoled_transport *transport)
{
	return READ_ONCE(transport->failures) > 1;
}

#endif
