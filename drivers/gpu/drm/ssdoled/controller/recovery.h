/* SPDX-License-Identifier: GPL-2.0-only */
/* The recovery state machine. recovery.c has a diagram of its states and transitions. */

#ifndef SSDOLED_RECOVERY_H
#define SSDOLED_RECOVERY_H

#include <linux/ratelimit_types.h>

#include "controller/transport.h"

/* Whether the attempts to update the controller succeed. Users see the last four as "lost". */
enum ssdoled_link {
	SSDOLED_LINK_WORKING,
	SSDOLED_LINK_RETRYING,		/* retried at once */
	SSDOLED_LINK_FAILING,		/* retried at growing intervals */
	SSDOLED_LINK_ABSENT,		/* retried once a second */
	SSDOLED_LINK_STUCK,		/* like FAILING, but after a minute only every 30 s */
	SSDOLED_LINK_ABANDONED,		/* not retried until the display should be on */
};

/* Whether the display stays on. A module with a weak supply resets when its glass lights up. */
enum ssdoled_start {
	SSDOLED_START_POWERED,		/* not set up yet, so the chip may be in any state */
	SSDOLED_START_UNCONFIRMED,	/* switched on, but no poll has read "on" since */
	SSDOLED_START_CONFIRMED,
};

/* Whether the status register tells if the display is on. */
enum ssdoled_status {
	SSDOLED_STATUS_UNTESTED,
	SSDOLED_STATUS_UNPROVEN,	/* it has read "off", and must now read "on" */
	SSDOLED_STATUS_TRUSTED,		/* it has read both; failed reads do not change this */
	SSDOLED_STATUS_USELESS,		/* it is not polled */
};

/* The result of reading the status register is one of these, or a negative error. */
enum { SSDOLED_READS_ON, SSDOLED_READS_OFF };

enum ssdoled_event {
	SSDOLED_EVENT_POWERED_UP,	/* at probe or resume */
	SSDOLED_EVENT_SUCCEEDED,	/* a whole attempt to update the controller */
	SSDOLED_EVENT_FAILED,		/* a whole attempt; the result is its error */
	SSDOLED_EVENT_LEFT_OFF,		/* the display should stay off, but its logic has power */
	SSDOLED_EVENT_LEFT_UNPOWERED,	/* the display should stay off, and its supply is cut */
	/* The result of each of these is the latest reading of the status register. */
	SSDOLED_EVENT_TESTED,		/* the display was switched off to test that register */
	SSDOLED_EVENT_SWITCHED_ON,
	SSDOLED_EVENT_POLLED,
};

/**
 * struct ssdoled_recovery - decides whether and when the driver tries again
 * @transport: names the panel in the log, and counts the errors and recoveries
 * @suspect_reset: the reset GPIO has an unusual polarity, and the display has never read "on"
 * @link: whether the attempts succeed; the only member that is read outside the work item
 * @start: whether the display stays on
 * @status: whether the status register can be trusted
 * @reading: the result of the latest read of the status register
 * @failures: the number of failed attempts in a row, up to a limit
 * @failed_starts: how many starts in a row have not lasted until the next poll, up to a limit
 * @stuck_since: since when every attempt has found the bus stuck, or 0
 * @retry_at: when to make the next attempt, if the panel is lost
 * @link_logged: the log says that the panel is lost
 * @start_logged: the log says that the status register does not read "on"
 * @log_limit: limits how often the log says either
 */
struct ssdoled_recovery {
	struct ssdoled_transport *transport;
	bool suspect_reset;
	enum ssdoled_link link;
	enum ssdoled_start start;
	enum ssdoled_status status;
	int reading;
	unsigned int failures;
	unsigned int failed_starts;
	ktime_t stuck_since;
	ktime_t retry_at;
	bool link_logged;
	bool start_logged;
	struct ratelimit_state log_limit;
};

void ssdoled_recovery_init(struct ssdoled_recovery *recovery, struct ssdoled_transport *transport,
			   bool suspect_reset);
void ssdoled_recovery_event(struct ssdoled_recovery *recovery, enum ssdoled_event event,
			    int result);
u32 ssdoled_recovery_poll_ms(const struct ssdoled_recovery *recovery);

/* The panel counts as lost when an attempt and its immediate retry have both failed. */
static inline bool ssdoled_recovery_lost(const struct ssdoled_recovery *recovery)
{
	return READ_ONCE(recovery->link) > SSDOLED_LINK_RETRYING;
}

#endif
