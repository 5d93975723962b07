/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_READBACK_H
#define SSDOLED_READBACK_H

#include "config/config.h"
#include "controller/transport.h"

/* Whether the "display off" bit of the status register can be trusted. */
enum ssdoled_trust {
	SSDOLED_TRUST_UNTESTED,
	SSDOLED_TRUST_SAW_OFF,	/* it has read "off", and must now read "on" */
	SSDOLED_TRUST_FULL,	/* it has followed the display off and on */
	SSDOLED_TRUST_NONE,	/* it has never followed the display, and is no longer read */
};

/**
 * struct ssdoled_readback - what the driver has learnt by reading the controller
 * @transport: reads from and writes to the controller
 * @trust: whether the status register can be trusted
 * @starting: no poll has read "on" since the controller was last started
 * @failed_starts: how many starts in a row have not lasted until the next poll
 * @last_status: the result of the latest read: "on" (0), "off" (1) or a negative error
 * @reported: the log says that the status does not read "on"
 * @is_sh1106: the controller has proved to be an SH1106
 */
struct ssdoled_readback {
	struct ssdoled_transport *transport;
	enum ssdoled_trust trust;
	bool starting;
	unsigned int failed_starts;
	int last_status;
	bool reported;
	bool is_sh1106;
};

/* readback.c */
int ssdoled_readback_probe(struct ssdoled_readback *readback, const struct ssdoled_config *config);
bool ssdoled_readback_confirm(struct ssdoled_readback *readback);
int ssdoled_readback_poll(struct ssdoled_readback *readback);
unsigned int ssdoled_readback_interval_ms(const struct ssdoled_readback *readback);

/* detect.c */
int ssdoled_detect_sh1106(struct ssdoled_transport *transport, const struct ssdoled_chip *named);

/* A read that the driver depends on is tried this often, in case of a glitch on the bus. */
#define SSDOLED_READ_TRIES	3

/* Whether a reset of the controller would be noticed now. */
static inline bool ssdoled_readback_works(const struct ssdoled_readback *readback)
{
	return readback->trust == SSDOLED_TRUST_FULL && !readback->last_status;
}

#endif
