/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_MODE_H
#define SSDOLED_MODE_H

#include <linux/fb.h>

#include "convert/convert.h"

/**
 * struct ssdoled_fbmode_limits - the sizes that /dev/fbN can have
 * @width: of the picture
 * @height: of the picture
 * @min_rows: the least virtual height, and the one at first
 * @max_rows: the greatest
 */
struct ssdoled_fbmode_limits {
	u32 width;
	u32 height;
	u32 min_rows;
	u32 max_rows;
};

enum ssdoled_format ssdoled_fbmode_format(u32 bits_per_pixel);
void ssdoled_fbmode_init(struct fb_info *info, const struct ssdoled_fbmode_limits *limits,
			 u32 bits_per_pixel);
int ssdoled_fbmode_check(struct fb_var_screeninfo *var, const struct fb_info *info,
			 const struct ssdoled_fbmode_limits *limits);
bool ssdoled_fbmode_apply(struct fb_info *info);

#endif
