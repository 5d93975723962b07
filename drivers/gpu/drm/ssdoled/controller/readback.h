/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_READBACK_H
#define SSDOLED_READBACK_H

#include "controller/transport.h"

/* Whether the "display off" bit of the status register can be trusted. */
enum ssdoled_trust {
	SSDOLED_TRUST_UNTESTED,
	SSDOLED_TRUST_SAW_OFF,	/* it has read "off", and must now read "on" */
	SSDOLED_TRUST_FULL,	/* it has followed the display off and on */
	SSDOLED_TRUST_NONE,	/* it did not follow, or could not be read */
};

enum ssdoled_vendor {
	SSDOLED_VENDOR_UNKNOWN,
	SSDOLED_VENDOR_SOLOMON,
	SSDOLED_VENDOR_SINO_WEALTH,
};

/**
 * struct ssdoled_readback - what the driver has learnt by reading the controller
 * @transport: reads from and writes to the controller
 * @chip: the chip that the device tree names
 * @trust: whether the status register can be trusted
 * @likely_vendor: the vendor that the RAM test suggests; meaningless if reads do not work
 * @vendor: set to @likely_vendor once the status register has shown that reads work
 */
struct ssdoled_readback {
	struct ssdoled_transport *transport;
	const struct ssdoled_chip *chip;
	enum ssdoled_trust trust;
	enum ssdoled_vendor likely_vendor;
	enum ssdoled_vendor vendor;
};

int ssdoled_readback_probe(struct ssdoled_readback *readback);
void ssdoled_readback_confirm(struct ssdoled_readback *readback);
int ssdoled_readback_has_reset(struct ssdoled_readback *readback);

static inline bool ssdoled_readback_works(const struct ssdoled_readback *readback)
{
	return readback->trust == SSDOLED_TRUST_FULL;
}

#endif
