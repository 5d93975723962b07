/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_BACKLIGHT_H
#define SSDOLED_BACKLIGHT_H

struct device;
struct ssdoled_panel;

int ssdoled_backlight_init(struct ssdoled_panel *panel, struct device *dev);

#endif
