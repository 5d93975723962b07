/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_DEBUGFS_H
#define SSDOLED_DEBUGFS_H

struct ssdoled_device;

void ssdoled_debugfs_init(struct ssdoled_device *oled);

#endif
