/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_DEFAULTS_H
#define SSDOLED_DEFAULTS_H

#define SSDOLED_COMMON_WIDTH	128

struct ssdoled_config;

void ssdoled_defaults_assume(struct ssdoled_config *config);

#endif
