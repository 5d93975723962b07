/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_CONSOLE_H
#define SSDOLED_CONSOLE_H

#include <linux/fb.h>

/* Two entries of the pseudo palette, after the console's sixteen. */
enum { SSDOLED_DARK = 16, SSDOLED_LIT, SSDOLED_PALETTE_SIZE };

void ssdoled_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void ssdoled_console_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void ssdoled_console_imageblit(struct fb_info *info, const struct fb_image *image);

/* ssdoled_fbdev.c; any context */
void ssdoled_fbdev_drawn(struct fb_info *info, u32 x, u32 y, u32 width, u32 height);

#endif
