/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_PIXEL_SHIFT_H
#define SSDOLED_PIXEL_SHIFT_H

#include "chip/ram_layout.h"

#define SSDOLED_MAX_SHIFT	4

struct ssdoled_config;

/**
 * struct ssdoled_shift - the state of the pixel shift
 * @frame: the shifted frame
 * @moves: how many times the frame has moved by one pixel, which determines the offset
 */
struct ssdoled_shift {
	union ssdoled_page frame[SSDOLED_PAGES];
	unsigned int moves;
};

bool ssdoled_shift_update(struct ssdoled_shift *shift, const union ssdoled_page *frame,
			  const struct ssdoled_config *config, unsigned int distance);

#endif
