// SPDX-License-Identifier: GPL-2.0-only
/* The three drawing operations, which only fbcon calls. They keep text legible in any colour. */

#include <linux/fb.h>

#include "ssdoled_console.h"
#include "ssdoled_convert.h"

static u32 rgb_of(const struct fb_cmap *cmap, u32 index)
{
	if (index >= cmap->len)
		return 0;

	return (cmap->red[index] >> 8) << 16 | (cmap->green[index] >> 8) << 8 |
	       cmap->blue[index] >> 8;
}

/* The console gets pure black and white, which no threshold or dithering alters. */
static u32 background_of(u32 rgb)
{
	u8 luma = ssdoled_luma(rgb >> 16, rgb >> 8, rgb);

	return luma >= SSDOLED_DEFAULT_THRESHOLD ? SSDOLED_LIT : SSDOLED_DARK;
}

void ssdoled_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct fb_fillrect mono = *rect;

	mono.color = background_of(rgb_of(&info->cmap, rect->color));
	sys_fillrect(info, &mono);
	ssdoled_fbdev_drawn(info, rect->dx, rect->dy, rect->width, rect->height);
}

void ssdoled_console_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	sys_copyarea(info, area);
	ssdoled_fbdev_drawn(info, area->dx, area->dy, area->width, area->height);
}

/* A glyph in any colour but its background's is drawn as that background's opposite. */
void ssdoled_console_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct fb_image mono = *image;

	/* Anything deeper is the boot logo. */
	if (image->depth == 1) {
		u32 background = rgb_of(&info->cmap, image->bg_color);

		mono.bg_color = background_of(background);
		mono.fg_color = mono.bg_color;
		if (rgb_of(&info->cmap, image->fg_color) != background)
			mono.fg_color = mono.bg_color == SSDOLED_LIT ? SSDOLED_DARK : SSDOLED_LIT;
	}

	sys_imageblit(info, &mono);
	ssdoled_fbdev_drawn(info, image->dx, image->dy, image->width, image->height);
}
