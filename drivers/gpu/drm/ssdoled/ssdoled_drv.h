/* SPDX-License-Identifier: GPL-2.0-only */
/* What the core gives a bus driver. */

#ifndef SSDOLED_DRV_H
#define SSDOLED_DRV_H

#include <linux/pm.h>

struct device;
struct ssdoled_bus;
struct ssdoled_model;

extern const struct dev_pm_ops ssdoled_pm_ops;

int ssdoled_probe(struct ssdoled_bus *bus, const struct ssdoled_model *model);
void ssdoled_shutdown(struct device *dev);

#endif
