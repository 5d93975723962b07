/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_SIMD_H
#define SSDOLED_SIMD_H

#include "convert/convert.h"

const char *ssdoled_simd_name(void);
void ssdoled_simd_convert(const struct ssdoled_target *target, const struct ssdoled_source *source,
			  const struct ssdoled_rect *rect);

#endif
