// SPDX-License-Identifier: GPL-2.0-only
/* Counts failed attempts, sets the time of the next retry, and logs when the panel is lost. */

#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/ratelimit.h>

#include "controller/transport.h"

#define SLOWEST_RETRY_MS	1000
/* The retry interval doubles with each failure, and reaches SLOWEST_RETRY_MS after this many. */
#define MAX_FAILURES		8

/* Record that a whole attempt to update the controller has succeeded. */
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

/* Record that an attempt has failed, set the time of the retry, and report a lost panel. */
void ssdoled_transport_failed(struct ssdoled_transport *transport, int error)
{
	unsigned int failures = min(transport->failures + 1, MAX_FAILURES);

	transport->counters.errors++;
	WRITE_ONCE(transport->failures, failures);
	transport->retry_at = ktime_add_ms(ktime_get(),
					   SLOWEST_RETRY_MS >> (MAX_FAILURES - failures));

	/*
	 * If the console is on this panel, each message is drawn, and drawing it may fail and cause
	 * another message. The rate limit breaks that loop. If the message is suppressed and the
	 * panel stays lost, a later retry logs it.
	 */
	if (!ssdoled_transport_lost(transport) || transport->reported ||
	    !__ratelimit(&transport->log_limit))
		return;

	dev_warn(transport->bus->dev, "panel on %s is lost (error %d): %s\n",
		 transport->bus->name, error, likely_cause(error));
	transport->reported = true;
}
