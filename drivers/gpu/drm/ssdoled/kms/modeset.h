/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_KMS_H
#define SSDOLED_KMS_H

#include "convert/convert.h"

struct ssdoled_device;

extern const u32 ssdoled_fourccs[SSDOLED_FORMATS];

int ssdoled_kms_init(struct ssdoled_device *oled);
int ssdoled_kms_redraw(struct ssdoled_device *oled);

#endif
