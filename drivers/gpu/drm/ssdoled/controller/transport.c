// SPDX-License-Identifier: GPL-2.0-only
/* Splits bytes into transfers that the bus accepts, and measures the bus's limit and speed. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "controller/transport.h"

/* One measurement of the bus's speed covers at least this many bytes. */
#define TIMED_COST		128

int ssdoled_transport_init(struct ssdoled_transport *transport, struct ssdoled_bus *bus)
{
	transport->bus = bus;
	transport->max_length = min(bus->max_length, SSDOLED_MAX_TRANSFER);
	transport->buffer = devm_kmalloc(bus->dev, bus->headroom + transport->max_length,
					 GFP_KERNEL);
	if (!transport->buffer)
		return -ENOMEM;
	transport->buffer += bus->headroom;
	transport->byte_ns = 1;
	transport->last_byte_ns = U32_MAX;

	return 0;
}

/* Count a transfer, given the bus driver's @result. Returns 0 or the bus driver's error. */
static int ssdoled_transport_count(struct ssdoled_transport *transport, int result)
{
	if (result < 0)
		return result;

	transport->counters.bytes += result;
	transport->counters.transfers++;

	return 0;
}

/*
 * Measure the time of one byte, because no bus reports its real speed. Preemption and other users
 * of the bus can only make a measurement too long, so the lower of the last two is used.
 */
static void time_transfer(struct ssdoled_transport *transport, unsigned int length, ktime_t start)
{
	u32 byte_ns;

	transport->timed_ns += ktime_get() - start;
	transport->timed_cost += length + transport->bus->transfer_cost;
	if (transport->timed_cost < TIMED_COST)
		return;

	byte_ns = clamp_t(u64, div_u64(transport->timed_ns, transport->timed_cost), 1, U32_MAX);
	transport->byte_ns = min(byte_ns, transport->last_byte_ns);
	transport->last_byte_ns = byte_ns;
	transport->timed_ns = 0;
	transport->timed_cost = 0;
}

static int ssdoled_transport_write(struct ssdoled_transport *transport, bool data,
				   unsigned int length)
{
	struct ssdoled_bus *bus = transport->bus;
	ktime_t start = ktime_get();
	int ret;

	ret = ssdoled_transport_count(transport, bus->write(bus, data, transport->buffer, length));
	if (ret)
		return ret;

	time_transfer(transport, length, start);
	transport->proven_length = max(transport->proven_length, length);

	return 0;
}

static int send_nops(struct ssdoled_transport *transport, unsigned int count)
{
	memset(transport->buffer, SSDOLED_NOP, count);

	return ssdoled_transport_write(transport, false, count);
}

/* Test whether the adapter accepts a payload of @length bytes. */
static bool try_length(struct ssdoled_transport *transport, unsigned int length)
{
	return !send_nops(transport, length);
}

/*
 * A payload of @refused bytes has failed, and none that long has succeeded before. Find out whether
 * its length was the cause, and if so, find the limit by bisection. The error code is no help,
 * because adapters report a message that is too long with many different codes.
 */
static void ssdoled_transport_find_limit(struct ssdoled_transport *transport, unsigned int refused)
{
	if (!try_length(transport, 1) || try_length(transport, refused))
		return;

	while (refused - transport->proven_length > 1) {
		unsigned int middle = (transport->proven_length + refused) / 2;

		if (!try_length(transport, middle))
			refused = middle;
	}

	/* Test both sides of the limit again, in case a loose wire caused the failures above. */
	if (!try_length(transport, transport->proven_length) || try_length(transport, refused))
		return;

	transport->max_length = transport->proven_length;
	dev_info(transport->bus->dev, "the adapter takes messages of at most %u bytes\n",
		 transport->bus->headroom + transport->max_length);
}

static int ssdoled_transport_flush(struct ssdoled_transport *transport, bool data,
				   unsigned int length)
{
	int ret;

	ret = ssdoled_transport_write(transport, data, length);

	/* -EAGAIN means lost arbitration, which says nothing about the length. */
	if (ret && ret != -EAGAIN && transport->bus->trial_length &&
	    length > transport->proven_length)
		ssdoled_transport_find_limit(transport, length);

	return ret;
}

/* The longest payload for the next transfer; see &ssdoled_bus.trial_length. */
static unsigned int transfer_limit(const struct ssdoled_transport *transport)
{
	unsigned int trial = transport->bus->trial_length;

	if (transport->proven_length < trial)
		return min(trial, transport->max_length);

	return transport->max_length;
}

/* Send @rows runs of @width bytes, which start @pitch bytes apart, in the fewest transfers. */
int ssdoled_transport_send(struct ssdoled_transport *transport, bool data, const u8 *bytes,
			   unsigned int width, unsigned int rows, size_t pitch)
{
	unsigned int done, chunk, filled = 0;
	int ret;

	/* Start with one byte. If that fails, the length is not the cause and needs no search. */
	if (transport->bus->trial_length && !transport->proven_length) {
		ret = send_nops(transport, 1);
		if (ret)
			return ret;
	}

	for (; rows; rows--, bytes += pitch) {
		for (done = 0; done < width; done += chunk) {
			if (filled == transfer_limit(transport)) {
				ret = ssdoled_transport_flush(transport, data, filled);
				if (ret)
					return ret;
				filled = 0;
			}

			chunk = min(width - done, transfer_limit(transport) - filled);
			memcpy(transport->buffer + filled, bytes + done, chunk);
			filled += chunk;
		}
	}

	return filled ? ssdoled_transport_flush(transport, data, filled) : 0;
}

/* Send @commands, if there are any, and empty the buffer. */
int ssdoled_transport_send_commands(struct ssdoled_transport *transport,
				    struct ssdoled_commands *commands)
{
	unsigned int length = commands->length;

	commands->length = 0;

	return ssdoled_transport_send(transport, false, commands->bytes, length, 1, 0);
}

/* Read from the RAM if @data is set, and otherwise from the status register. */
int ssdoled_transport_read(struct ssdoled_transport *transport, bool data, u8 *bytes,
			   unsigned int length)
{
	struct ssdoled_bus *bus = transport->bus;

	if (!bus->read)
		return -EOPNOTSUPP;

	return ssdoled_transport_count(transport, bus->read(bus, data, bytes, length));
}
