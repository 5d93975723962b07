/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_SYSFS_H
#define SSDOLED_SYSFS_H

struct attribute_group;

extern const struct attribute_group *ssdoled_groups[];

#endif
