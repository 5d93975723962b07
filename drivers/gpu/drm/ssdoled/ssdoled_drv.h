/* SPDX-License-Identifier: GPL-2.0-only */
/* The entry points of the core module, ssdoled.ko. */

#ifndef SSDOLED_DRV_H
#define SSDOLED_DRV_H

#include <linux/pm.h>

struct attribute_group;
struct device;
struct ssdoled_bus;
struct ssdoled_match;
struct ssdoled_panel;
struct work_struct;

/* For the bus drivers. */
extern const struct attribute_group *ssdoled_groups[];
extern const struct dev_pm_ops ssdoled_pm_ops;

int ssdoled_probe(struct ssdoled_bus *bus, const struct ssdoled_match *match);
void ssdoled_shutdown(struct device *dev);

/* For ssdoled_probe(). */
int ssdoled_backlight_init(struct ssdoled_panel *panel, struct device *dev);
void ssdoled_sysfs_update(struct work_struct *work);

#endif
