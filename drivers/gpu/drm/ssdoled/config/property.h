/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_PROPERTY_H
#define SSDOLED_PROPERTY_H

#include <linux/types.h>

struct device;

int ssdoled_property_read(struct device *dev, const char *name, u32 *value, u32 min, u32 max);
int ssdoled_property_choose(struct device *dev, const char *name, u32 *value, u64 allowed,
			    u32 step);

#endif
