/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_DC_H
#define SSDOLED_DC_H

struct device;
struct gpio_desc;

struct gpio_desc *ssdoled_dc_get(struct device *dev);

#endif
