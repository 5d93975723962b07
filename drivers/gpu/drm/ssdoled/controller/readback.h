/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_READBACK_H
#define SSDOLED_READBACK_H

#include "controller/transport.h"

/* How far the display-off bit of the status can be believed. */
enum ssdoled_trust {
	SSDOLED_TRUST_UNTESTED,
	SSDOLED_TRUST_IF_IT_CLEARS,
	SSDOLED_TRUST_FULL,
	SSDOLED_TRUST_NONE,
};

enum ssdoled_make {
	SSDOLED_MAKE_UNKNOWN,
	SSDOLED_MAKE_SOLOMON,
	SSDOLED_MAKE_SINO_WEALTH,
};

/**
 * struct ssdoled_readback - what reading the controller has shown
 * @transport: the way to it
 * @chip: what the node says that it is
 * @trust: in its status
 * @seeming_make: what its RAM suggests, which a module that cannot be read may do by chance
 * @make: that, once the status has shown that it can be read
 */
struct ssdoled_readback {
	struct ssdoled_transport *transport;
	const struct ssdoled_chip *chip;
	enum ssdoled_trust trust;
	enum ssdoled_make seeming_make;
	enum ssdoled_make make;
};

int ssdoled_readback_examine(struct ssdoled_readback *readback);
void ssdoled_readback_confirm(struct ssdoled_readback *readback);
int ssdoled_readback_has_reset(struct ssdoled_readback *readback);

static inline bool ssdoled_readback_works(const struct ssdoled_readback *readback)
{
	return readback->trust == SSDOLED_TRUST_FULL;
}

#endif
