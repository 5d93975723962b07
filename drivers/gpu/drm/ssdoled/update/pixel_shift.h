/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_PIXEL_SHIFT_H
#define SSDOLED_PIXEL_SHIFT_H

#include "chip/ram_layout.h"

#define SSDOLED_MAX_SHIFT	4

struct ssdoled_config;

/**
 * struct ssdoled_shift - the picture, moved a little against burn-in
 * @picture: the result
 * @steps: how many it has taken on its way
 */
struct ssdoled_shift {
	union ssdoled_page picture[SSDOLED_PAGES];
	unsigned int steps;
};

bool ssdoled_shift_update(struct ssdoled_shift *shift, const union ssdoled_page *picture,
			  const struct ssdoled_config *config, unsigned int distance);

#endif
