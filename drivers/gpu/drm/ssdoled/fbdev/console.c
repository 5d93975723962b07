// SPDX-License-Identifier: GPL-2.0-only
/*
 * The drawing operations of fbcon, the text console. They draw in pure black and white, so that
 * text is legible in any colour and unaffected by the threshold and by dithering.
 *
 * sys_imageblit() is not used for text, because in Linux 6.12 it garbles glyphs unless the pitch is
 * a multiple of four bytes.
 */

#include "fbdev/internal.h"

/* Look up a console colour, and return it as 0xRRGGBB. */
static u32 rgb_of(const struct fb_info *info, u32 colour)
{
	const struct fb_cmap *cmap = &info->cmap;

	if (info->fix.visual == FB_VISUAL_MONO10)
		return colour ? 0xffffff : 0;
	if (colour >= cmap->len)
		return 0;

	return (cmap->red[colour] >> 8) << 16 | (cmap->green[colour] >> 8) << 8 |
	       cmap->blue[colour] >> 8;
}

static bool is_bright(u32 rgb)
{
	return ssdoled_luma(rgb >> 16, rgb >> 8, rgb) >= SSDOLED_MID_GREY;
}

static void put_pixel(struct fb_info *info, u32 x, u32 y, bool lit)
{
	u8 *row = info->screen_buffer + y * info->fix.line_length;

	if (x >= info->var.xres_virtual || y >= info->var.yres_virtual)
		return;

	switch (info->var.bits_per_pixel) {
	case 1:
		row[x / 8] = (row[x / 8] & ~BIT(x % 8)) | lit << x % 8;
		break;
	case 8:
		row[x] = lit ? 0xff : 0;
		break;
	case 16:
		((u16 *)row)[x] = lit ? 0xffff : 0;
		break;
	default:
		((__le32 *)row)[x] = cpu_to_le32(lit ? 0xffffff : 0);
	}
}

static void damage(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	ssdoled_commit_damage(to_ssdoled_fbdev(info), &DRM_RECT_INIT(x, y, width, height),
			      SSDOLED_DAMAGE_CONSOLE);
}

/* Fill a rectangle with a background colour. fbcon only uses ROP_COPY, so rect->rop is ignored. */
void ssdoled_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	bool lit = is_bright(rgb_of(info, rect->color));
	u32 x, y;

	for (y = 0; y < rect->height; y++)
		for (x = 0; x < rect->width; x++)
			put_pixel(info, rect->dx + x, rect->dy + y, lit);

	damage(info, rect->dx, rect->dy, rect->width, rect->height);
}

void ssdoled_console_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	sys_copyarea(info, area);
	damage(info, area->dx, area->dy, area->width, area->height);
}

/* Draw the glyphs as the opposite of their background, unless both have the same colour. */
static void draw_glyphs(struct fb_info *info, const struct fb_image *image)
{
	u32 background = rgb_of(info, image->bg_color);
	bool paper = is_bright(background);
	bool ink = rgb_of(info, image->fg_color) == background ? paper : !paper;
	const u8 *bits = image->data;
	u32 x, y;

	for (y = 0; y < image->height; y++, bits += BITS_TO_BYTES(image->width))
		for (x = 0; x < image->width; x++)
			put_pixel(info, image->dx + x, image->dy + y,
				  bits[x / 8] & (0x80 >> x % 8) ? ink : paper);
}

void ssdoled_console_imageblit(struct fb_info *info, const struct fb_image *image)
{
	/* The only image with more than one bit per pixel is the boot logo. */
	if (image->depth == 1)
		draw_glyphs(info, image);
	else
		sys_imageblit(info, image);

	damage(info, image->dx, image->dy, image->width, image->height);
}
