/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_DC_H
#define SSDOLED_DC_H

#include "controller/shared_gpio.h"

struct ssdoled_line *ssdoled_dc_get(struct device *dev);

#endif
