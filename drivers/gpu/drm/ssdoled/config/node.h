/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_NODE_H
#define SSDOLED_NODE_H

#include <linux/types.h>

struct device;

bool ssdoled_node_is_fbtft(struct device *dev);
void ssdoled_node_check_names(struct device *dev, bool fbtft);

#endif
