// SPDX-License-Identifier: GPL-2.0-only
/* Cuts bytes into transfers that the bus takes, and keeps track of its failures. */

#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/ratelimit.h>
#include <linux/string.h>

#include "ssdoled_link.h"

#define SLOWEST_RETRY_MS	1000
/* After this many failures in a row the retries are at their slowest. */
#define MOST_FAILURES		8

int ssdoled_link_init(struct ssdoled_link *link, struct ssdoled_bus *bus)
{
	link->bus = bus;
	link->buffer = devm_kmalloc(bus->dev, 1 + min(bus->max_length, SSDOLED_MAX_TRANSFER),
				    GFP_KERNEL);

	ratelimit_state_init(&link->log_limit, 60 * HZ, 5);
	ratelimit_set_flags(&link->log_limit, RATELIMIT_MSG_ON_RELEASE);

	return link->buffer ? 0 : -ENOMEM;
}

static int transfer(struct ssdoled_link *link, bool data, unsigned int length)
{
	int sent = link->bus->write(link->bus, data, link->buffer + 1, length);

	if (sent < 0)
		return sent;

	link->counters.bytes += sent;
	link->counters.transfers++;

	return 0;
}

/* Send @rows runs of @width bytes, which lie @pitch apart, in as few transfers as will do. */
static int send(struct ssdoled_link *link, bool data, const u8 *bytes, unsigned int width,
		unsigned int rows, size_t pitch)
{
	unsigned int done, step, filled = 0, room = link->bus->max_length;
	int ret;

	for (; rows; rows--, bytes += pitch) {
		for (done = 0; done < width; done += step) {
			if (filled == room) {
				ret = transfer(link, data, filled);
				if (ret)
					return ret;
				filled = 0;
			}

			step = min(width - done, room - filled);
			memcpy(link->buffer + 1 + filled, bytes + done, step);
			filled += step;
		}
	}

	return filled ? transfer(link, data, filled) : 0;
}

/* Leaves @commands empty. */
int ssdoled_link_send_commands(struct ssdoled_link *link, struct ssdoled_commands *commands)
{
	unsigned int length = commands->length;

	commands->length = 0;

	return send(link, false, commands->bytes, length, 1, 0);
}

int ssdoled_link_send_window(struct ssdoled_link *link, const union ssdoled_page *pages,
			     const struct ssdoled_window *window)
{
	return send(link, true, &pages[window->first_page].bytes[window->first_column],
		    window->last_column - window->first_column + 1,
		    window->last_page - window->first_page + 1, sizeof(*pages));
}

void ssdoled_link_succeeded(struct ssdoled_link *link)
{
	if (link->failures)
		link->counters.recoveries++;
	if (link->reported)
		dev_info(link->bus->dev, "panel on %s is back\n", link->bus->name);

	link->reported = false;
	WRITE_ONCE(link->failures, 0);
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
		return "the adapter refuses the message; it may need a shorter one";
	default:
		return "the transfer broke off; check for a loose wire";
	}
}

void ssdoled_link_failed(struct ssdoled_link *link, int error)
{
	link->counters.errors++;
	WRITE_ONCE(link->failures, min(link->failures + 1, MOST_FAILURES));
	link->retry_at = ktime_add_ms(ktime_get(),
				      SLOWEST_RETRY_MS >> (MOST_FAILURES - link->failures));

	/*
	 * With a console on this panel the message is drawn, and that may fail in turn. The limit
	 * ends such a cycle; a loss that lasts is reported by a later retry.
	 */
	if (!ssdoled_link_lost(link) || link->reported || !__ratelimit(&link->log_limit))
		return;

	dev_warn(link->bus->dev, "panel on %s is lost (error %d): %s\n",
		 link->bus->name, error, likely_cause(error));
	link->reported = true;
}
