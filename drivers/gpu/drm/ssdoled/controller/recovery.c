// SPDX-License-Identifier: GPL-2.0-only
/*
 * The recovery state machine, which decides whether and when the driver tries again by itself. (A
 * changed setting is always tried at once.) The rest of the driver reports events, and only
 * ssdoled_recovery_event() changes a state. The state has three parts, which recovery.h explains.
 *
 * link             failed             failed            8th failure          left off
 *        WORKING ---------> RETRYING --------> FAILING ------------> ABSENT ---------> ABANDONED
 *
 *        Any failure after the first leads to STUCK instead, if its error means a stuck bus.
 *        "Left unpowered" leads from FAILING, STUCK or ABSENT to ABANDONED, and "powered up" from
 *        there to FAILING. "Succeeded" leads from any state to WORKING.
 *
 * start  powered up           switched on                polled "on"
 *        ---------> POWERED -------------> UNCONFIRMED -------------> CONFIRMED
 *                                               ^                         |
 *                                               +----- switched on again -+
 *
 *        A poll that reads "off" has found a reset, so the work item sets the chip up and switches
 *        it on again. In the state UNCONFIRMED, that poll also counts as a failed start.
 *
 * status           the test reads "off"            a later read gives "on"
 *        UNTESTED ---------------------> UNPROVEN -------------------------> TRUSTED
 *            |                              | 3rd failed start
 *            |   any other result           v
 *            +--------------------------> USELESS
 *
 *        If an attempt fails while the start is POWERED, the test is repeated unless TRUSTED.
 */

#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/ratelimit.h>

#include "controller/recovery.h"

/* The retry interval doubles with each failure, up to SLOWEST_RETRY_MS at failure ABSENT_AFTER. */
#define SLOWEST_RETRY_MS	1000
#define ABSENT_AFTER		8U

/* Some adapters, such as the Raspberry Pi 5's, log every transfer on a stuck bus. */
#define STUCK_AFTER_MS		60000
#define STUCK_RETRY_MS		30000

/* The poll interval doubles with every second failed start, up to MAX_FAILED_STARTS. */
#define POLL_MS			1000U
#define MAX_FAILED_STARTS	10U
#define UNPROVEN_STARTS		3

#define HELD_IN_RESET		"reset-gpios is flagged active high, which may hold the chip in reset"

void ssdoled_recovery_init(struct ssdoled_recovery *recovery, struct ssdoled_transport *transport,
			   bool suspect_reset)
{
	recovery->transport = transport;
	recovery->suspect_reset = suspect_reset;
	ratelimit_state_init(&recovery->log_limit, 60 * HZ, 5);
	ratelimit_set_flags(&recovery->log_limit, RATELIMIT_MSG_ON_RELEASE);
}

/* How often to poll the status register, or 0 for never. */
u32 ssdoled_recovery_poll_ms(const struct ssdoled_recovery *recovery)
{
	if (recovery->status == SSDOLED_STATUS_USELESS)
		return 0;

	/* Failed reads cause no restart, so they cost little and need not slow down. */
	return recovery->reading < 0 ? POLL_MS : POLL_MS << (recovery->failed_starts / 2);
}

static bool means_stuck_bus(int error)
{
	return error == -ETIMEDOUT || error == -EBUSY || error == -EAGAIN;
}

static const char *why_lost(const struct ssdoled_recovery *recovery, int error)
{
	if (means_stuck_bus(error))
		return "the bus is stuck; check for a short or a missing pull-up";
	if (error == -ENXIO || error == -EREMOTEIO)
		return recovery->suspect_reset ? "no answer; check the wiring; " HELD_IN_RESET :
		       "no answer; check the wiring, the power and the address";
	if (error == -EOPNOTSUPP || error == -EMSGSIZE || error == -EINVAL)
		return "the adapter refuses the message";

	return "the transfer broke off; check for a loose wire";
}

static const char *why_not_on(const struct ssdoled_recovery *recovery)
{
	if (recovery->reading < 0)
		return "the status can no longer be read; only a refresh will repair a reset";

	return recovery->suspect_reset ? "the display stays off; " HELD_IN_RESET :
	       "the controller resets when the display is switched on; check its power supply";
}

/*
 * Whether to log a fault now. If the console is on this panel, each message is drawn, and drawing
 * it may fail and cause another message. The rate limit breaks that loop. A suppressed message
 * leaves @logged unset, so that a later retry logs it.
 */
static bool should_log(struct ssdoled_recovery *recovery, bool *logged)
{
	if (*logged || !__ratelimit(&recovery->log_limit))
		return false;
	*logged = true;

	return true;
}

/* Count a failed attempt, and set the time of the retry. Returns the new state of the link. */
static enum ssdoled_link count_failure(struct ssdoled_recovery *recovery, int error)
{
	const struct ssdoled_bus *bus = recovery->transport->bus;
	ktime_t now = ktime_get();

	recovery->transport->counters.errors++;
	recovery->failures = min(recovery->failures + 1, ABSENT_AFTER);
	recovery->stuck_since = means_stuck_bus(error) ? recovery->stuck_since ?: now : 0;
	if (recovery->link == SSDOLED_LINK_WORKING)
		return SSDOLED_LINK_RETRYING;

	if (should_log(recovery, &recovery->link_logged))
		dev_warn(bus->dev, "panel on %s is lost (error %d): %s\n", bus->name, error,
			 why_lost(recovery, error));

	recovery->retry_at = ktime_add_ms(now,
					  SLOWEST_RETRY_MS >> (ABSENT_AFTER - recovery->failures));
	if (!means_stuck_bus(error))
		return recovery->failures < ABSENT_AFTER ? SSDOLED_LINK_FAILING :
							   SSDOLED_LINK_ABSENT;

	if (ktime_ms_delta(now, recovery->stuck_since) >= STUCK_AFTER_MS)
		recovery->retry_at = ktime_add_ms(now, STUCK_RETRY_MS);

	return SSDOLED_LINK_STUCK;
}

/* Move to the state that follows @event. See &enum ssdoled_event for the meaning of @result. */
void ssdoled_recovery_event(struct ssdoled_recovery *recovery, enum ssdoled_event event, int result)
{
	const struct ssdoled_bus *bus = recovery->transport->bus;
	enum ssdoled_link link = recovery->link;
	bool start_failed = false;

	switch (event) {
	case SSDOLED_EVENT_POWERED_UP:
		recovery->start = SSDOLED_START_POWERED;
		if (link == SSDOLED_LINK_ABANDONED)
			link = SSDOLED_LINK_FAILING;
		break;
	case SSDOLED_EVENT_SUCCEEDED:
		if (recovery->link_logged)
			dev_info(bus->dev, "panel on %s is back\n", bus->name);
		recovery->link_logged = false;
		recovery->transport->counters.recoveries += link != SSDOLED_LINK_WORKING;
		recovery->failures = 0;
		recovery->stuck_since = 0;
		link = SSDOLED_LINK_WORKING;
		break;
	case SSDOLED_EVENT_FAILED:
		link = count_failure(recovery, result);
		break;
	case SSDOLED_EVENT_LEFT_OFF:
		if (link == SSDOLED_LINK_ABSENT)
			link = SSDOLED_LINK_ABANDONED;
		break;
	case SSDOLED_EVENT_LEFT_UNPOWERED:
		if (ssdoled_recovery_lost(recovery))
			link = SSDOLED_LINK_ABANDONED;
		break;
	case SSDOLED_EVENT_TESTED:
		recovery->reading = result;
		recovery->status = result == SSDOLED_READS_OFF ? SSDOLED_STATUS_UNPROVEN :
								 SSDOLED_STATUS_USELESS;
		break;
	case SSDOLED_EVENT_SWITCHED_ON:
		if (recovery->start == SSDOLED_START_POWERED ||
		    recovery->reading != SSDOLED_READS_ON)
			recovery->start = SSDOLED_START_UNCONFIRMED;
		recovery->reading = result;
		if (recovery->status == SSDOLED_STATUS_USELESS)
			break;
		if (result == SSDOLED_READS_ON)
			recovery->status = SSDOLED_STATUS_TRUSTED;
		start_failed = result != SSDOLED_READS_ON;
		break;
	case SSDOLED_EVENT_POLLED:
		recovery->reading = result;
		if (result == SSDOLED_READS_ON) {
			if (recovery->start_logged)
				dev_info(bus->dev, "the status reads \"on\" again\n");
			recovery->start_logged = false;
			recovery->failed_starts = 0;
			recovery->start = SSDOLED_START_CONFIRMED;
			recovery->status = SSDOLED_STATUS_TRUSTED;
			break;
		}

		/* If a trusted register cannot be read, that says nothing about the start. */
		if (recovery->start != SSDOLED_START_UNCONFIRMED ||
		    (result < 0 && recovery->status == SSDOLED_STATUS_TRUSTED))
			break;
		recovery->failed_starts = min(recovery->failed_starts + 1, MAX_FAILED_STARTS);
		start_failed = recovery->failed_starts > 1;
		if (recovery->status == SSDOLED_STATUS_UNPROVEN &&
		    recovery->failed_starts >= UNPROVEN_STARTS)
			recovery->status = SSDOLED_STATUS_USELESS;
		break;
	}

	WRITE_ONCE(recovery->link, link);
	recovery->suspect_reset &= recovery->status != SSDOLED_STATUS_TRUSTED;
	if (start_failed && should_log(recovery, &recovery->start_logged))
		dev_warn(bus->dev, "%s\n", why_not_on(recovery));
}
