/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_CONSOLE_H
#define SSDOLED_CONSOLE_H

#include <linux/fb.h>

void ssdoled_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void ssdoled_console_imageblit(struct fb_info *info, const struct fb_image *image);

#endif
