// SPDX-License-Identifier: GPL-2.0-only
/* Cuts bytes into transfers that the bus takes, and keeps track of its failures. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/ratelimit.h>
#include <linux/string.h>

#include "controller/transport.h"

/* The bus is timed over at least this many bytes. */
#define TIMED_COST		128

#define SLOWEST_RETRY_MS	1000
/* After this many failures in a row the retries are at their slowest. */
#define MOST_FAILURES		8

/**
 * ssdoled_transport_init() - prepare to send
 * @transport: zeroed
 * @bus: the way to the controller
 *
 * Return: 0 or -ENOMEM.
 */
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

	ratelimit_state_init(&transport->log_limit, 60 * HZ, 5);
	ratelimit_set_flags(&transport->log_limit, RATELIMIT_MSG_ON_RELEASE);

	return 0;
}

/* @result is what the bus driver returned. */
static int ssdoled_transport_count(struct ssdoled_transport *transport, int result)
{
	if (result < 0)
		return result;

	transport->counters.bytes += result;
	transport->counters.transfers++;

	return 0;
}

/* No bus tells its true speed. Being held up only ever adds time, so the lesser of two counts. */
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

static bool ssdoled_transport_takes(struct ssdoled_transport *transport, unsigned int length)
{
	memset(transport->buffer, SSDOLED_NOP, length);

	return !ssdoled_transport_write(transport, false, length);
}

/*
 * A transfer has failed that was longer than any before. Adapters say "too long" with any errno, so
 * no-ops find out whether that was the cause, and where the limit is.
 */
static void ssdoled_transport_find_limit(struct ssdoled_transport *transport, unsigned int refused)
{
	if (!ssdoled_transport_takes(transport, 1) || ssdoled_transport_takes(transport, refused))
		return;

	while (refused - transport->proven_length > 1) {
		unsigned int middle = (transport->proven_length + refused) / 2;

		if (!ssdoled_transport_takes(transport, middle))
			refused = middle;
	}

	/* A loose wire could have looked the same, but hardly twice. */
	if (!ssdoled_transport_takes(transport, transport->proven_length) ||
	    ssdoled_transport_takes(transport, refused))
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
	if (ret && transport->bus->trial_length && length > transport->proven_length)
		ssdoled_transport_find_limit(transport, length);

	return ret;
}

static unsigned int room(const struct ssdoled_transport *transport)
{
	unsigned int trial = transport->bus->trial_length;

	return transport->proven_length < trial ? min(trial, transport->max_length) :
						  transport->max_length;
}

/* Send @rows runs of @width bytes, which lie @pitch apart, in as few transfers as will do. */
static int ssdoled_transport_send(struct ssdoled_transport *transport, bool data, const u8 *bytes,
				  unsigned int width, unsigned int rows, size_t pitch)
{
	unsigned int done, step, filled = 0;
	int ret;

	for (; rows; rows--, bytes += pitch) {
		for (done = 0; done < width; done += step) {
			if (filled == room(transport)) {
				ret = ssdoled_transport_flush(transport, data, filled);
				if (ret)
					return ret;
				filled = 0;
			}

			step = min(width - done, room(transport) - filled);
			memcpy(transport->buffer + filled, bytes + done, step);
			filled += step;
		}
	}

	return filled ? ssdoled_transport_flush(transport, data, filled) : 0;
}

/**
 * ssdoled_transport_send_commands() - send a sequence of commands
 * @transport: the transport
 * @commands: may be empty, and is left so
 *
 * Return: 0 or the bus's error.
 */
int ssdoled_transport_send_commands(struct ssdoled_transport *transport,
				    struct ssdoled_commands *commands)
{
	unsigned int length = commands->length;

	commands->length = 0;

	return ssdoled_transport_send(transport, false, commands->bytes, length, 1, 0);
}

/**
 * ssdoled_transport_send_window() - send the bytes of a window that has been selected
 * @transport: the transport
 * @pages: the copy of the whole RAM
 * @window: the part to send
 *
 * Return: 0 or the bus's error.
 */
int ssdoled_transport_send_window(struct ssdoled_transport *transport,
				  const union ssdoled_page *pages,
				  const struct ssdoled_window *window)
{
	return ssdoled_transport_send(transport, true,
				      &pages[window->first_page].bytes[window->first_column],
				      window->last_column - window->first_column + 1,
				      window->last_page - window->first_page + 1, sizeof(*pages));
}

/**
 * ssdoled_transport_send_data() - send bytes to wherever the RAM's pointer is
 * @transport: the transport
 * @bytes: the bytes
 * @length: how many
 *
 * Return: 0 or the bus's error.
 */
int ssdoled_transport_send_data(struct ssdoled_transport *transport, const u8 *bytes,
				unsigned int length)
{
	return ssdoled_transport_send(transport, true, bytes, length, 1, 0);
}

/**
 * ssdoled_transport_read() - read from the controller, in one transfer
 * @transport: the transport
 * @data: from the RAM, not the status
 * @bytes: the result
 * @length: how many
 *
 * Return: 0, -EOPNOTSUPP or the bus's error.
 */
int ssdoled_transport_read(struct ssdoled_transport *transport, bool data, u8 *bytes,
			   unsigned int length)
{
	struct ssdoled_bus *bus = transport->bus;

	if (!bus->read)
		return -EOPNOTSUPP;

	return ssdoled_transport_count(transport, bus->read(bus, data, bytes, length));
}

/**
 * ssdoled_transport_succeeded() - note that a whole update went through
 * @transport: the transport
 */
void ssdoled_transport_succeeded(struct ssdoled_transport *transport)
{
	if (transport->failures)
		transport->counters.recoveries++;
	if (transport->reported)
		dev_info(transport->bus->dev, "panel on %s is back\n", transport->bus->name);

	transport->reported = false;
	WRITE_ONCE(transport->failures, 0);
}

static const char *likely_cause(int error)
{
	switch (error) {
	case -ENXIO:
	case -EREMOTEIO:
		return "no answer; check the wiring, the power and the address";
	case -ETIMEDOUT:
	case -EBUSY:
	case -EAGAIN:
		return "the bus is stuck; check for a short or a missing pull-up";
	case -EOPNOTSUPP:
	case -EMSGSIZE:
	case -EINVAL:
		return "the adapter refuses the message";
	default:
		return "the transfer broke off; check for a loose wire";
	}
}

/**
 * ssdoled_transport_failed() - note that an update broke off, and set the time of the retry
 * @transport: the transport
 * @error: what it failed with
 */
void ssdoled_transport_failed(struct ssdoled_transport *transport, int error)
{
	unsigned int failures = min(transport->failures + 1, MOST_FAILURES);

	transport->counters.errors++;
	WRITE_ONCE(transport->failures, failures);
	transport->retry_at = ktime_add_ms(ktime_get(),
					   SLOWEST_RETRY_MS >> (MOST_FAILURES - failures));

	/*
	 * With a console on this panel the message is drawn, and that may fail in turn. The limit
	 * ends such a cycle; a loss that lasts is reported by a later retry.
	 */
	if (!ssdoled_transport_lost(transport) || transport->reported ||
	    !__ratelimit(&transport->log_limit))
		return;

	dev_warn(transport->bus->dev, "panel on %s is lost (error %d): %s\n",
		 transport->bus->name, error, likely_cause(error));
	transport->reported = true;
}
