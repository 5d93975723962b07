// SPDX-License-Identifier: GPL-2.0-only
/* Counts failed attempts, sets the time of the next retry, and logs when the panel is lost. */

#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/ratelimit.h>

#include "controller/transport.h"

#define SLOWEST_RETRY_MS	1000
/* The retry interval doubles with each failure, and reaches SLOWEST_RETRY_MS after this many. */
#define BACKOFF_STEPS		8

/*
 * Some adapters, such as the Raspberry Pi 5's, log every transfer on a stuck bus. So once the bus
 * has been stuck for STUCK_AFTER_MS, the retries slow down further.
 */
#define STUCK_AFTER_MS		60000
#define STUCK_RETRY_MS		30000

/* Record that a whole attempt to update the controller has succeeded. */
void ssdoled_transport_succeeded(struct ssdoled_transport *transport)
{
	if (transport->failures)
		transport->counters.recoveries++;
	if (transport->reported)
		dev_info(transport->bus->dev, "panel on %s is back\n", transport->bus->name);

	transport->reported = false;
	transport->stuck_since = 0;
	WRITE_ONCE(transport->failures, 0);
}

static bool means_stuck_bus(int error)
{
	return error == -ETIMEDOUT || error == -EBUSY || error == -EAGAIN;
}

static const char *likely_cause(int error)
{
	if (means_stuck_bus(error))
		return "the bus is stuck; check for a short or a missing pull-up";

	switch (error) {
	case -ENXIO:
	case -EREMOTEIO:
		return "no answer; check the wiring, the power and the address";
	case -EOPNOTSUPP:
	case -EMSGSIZE:
	case -EINVAL:
		return "the adapter refuses the message";
	default:
		return "the transfer broke off; check for a loose wire";
	}
}

/* Whether all the quick retries have failed although the bus works, so that no panel is there. */
bool ssdoled_transport_absent(const struct ssdoled_transport *transport)
{
	return transport->failures == BACKOFF_STEPS && !transport->stuck_since;
}

static void schedule_retry(struct ssdoled_transport *transport, int error)
{
	unsigned int wait_ms = SLOWEST_RETRY_MS >> (BACKOFF_STEPS - transport->failures);
	ktime_t now = ktime_get();

	if (!means_stuck_bus(error))
		transport->stuck_since = 0;
	else if (!transport->stuck_since)
		transport->stuck_since = now;
	else if (ktime_ms_delta(now, transport->stuck_since) >= STUCK_AFTER_MS)
		wait_ms = STUCK_RETRY_MS;

	transport->retry_at = ktime_add_ms(now, wait_ms);
}

/* Record that an attempt has failed, set the time of the retry, and report a lost panel. */
void ssdoled_transport_failed(struct ssdoled_transport *transport, int error)
{
	transport->counters.errors++;
	WRITE_ONCE(transport->failures, min(transport->failures + 1, BACKOFF_STEPS));
	schedule_retry(transport, error);
	if (!ssdoled_transport_lost(transport))
		return;

	/* Forget the proven length, because it may time out now if the bus has slowed down. */
	transport->proven_length = 0;

	/*
	 * If the console is on this panel, each message is drawn, and drawing it may fail and cause
	 * another message. The rate limit breaks that loop. If the message is suppressed and the
	 * panel stays lost, a later retry logs it.
	 */
	if (transport->reported || !__ratelimit(&transport->log_limit))
		return;

	dev_warn(transport->bus->dev, "panel on %s is lost (error %d): %s\n",
		 transport->bus->name, error, likely_cause(error));
	transport->reported = true;
}
