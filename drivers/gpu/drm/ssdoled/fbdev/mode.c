// SPDX-License-Identifier: GPL-2.0-only
/* The depths and sizes of /dev/fbN, as fbdev describes them. */

#include <linux/math.h>
#include <linux/minmax.h>

#include "fbdev/mode.h"

static const struct depth {
	u32 bits_per_pixel;
	u32 grayscale;
	struct fb_bitfield red, green, blue;
} depths[SSDOLED_FORMATS] = {
	[SSDOLED_XRGB8888] = { 32, 0, { 16, 8 }, { 8, 8 }, { 0, 8 } },
	[SSDOLED_RGB565] = { 16, 0, { 11, 5 }, { 5, 6 }, { 0, 5 } },
	[SSDOLED_R8] = { 8, 1, { 0, 8 }, { 0, 8 }, { 0, 8 } },
	[SSDOLED_R1] = { 1, 0, { 0, 1 }, { 0, 1 }, { 0, 1 } },
};

/**
 * ssdoled_fbmode_format() - choose the format for a depth
 * @bits_per_pixel: at most 32
 *
 * Return: the shallowest one that is deep enough.
 */
enum ssdoled_format ssdoled_fbmode_format(u32 bits_per_pixel)
{
	enum ssdoled_format format = SSDOLED_FORMATS - 1;

	while (format && depths[format].bits_per_pixel < bits_per_pixel)
		format--;

	return format;
}

/* Keeps the visible size and the offsets. There are no timings to set. */
static void round_up_var(struct fb_var_screeninfo *var, const struct fb_info *info,
			 const struct ssdoled_fbmode_limits *limits)
{
	u32 bits_per_pixel = var->bits_per_pixel ?: info->var.bits_per_pixel;
	const struct depth *depth = &depths[ssdoled_fbmode_format(bits_per_pixel)];

	*var = (struct fb_var_screeninfo){
		.xres = var->xres,
		.yres = var->yres,
		.xres_virtual = limits->width,
		.yres_virtual = max(var->yres_virtual, limits->min_rows),
		.xoffset = var->xoffset,
		.yoffset = var->yoffset,
		.bits_per_pixel = depth->bits_per_pixel,
		.grayscale = depth->grayscale,
		.red = depth->red,
		.green = depth->green,
		.blue = depth->blue,
		.activate = var->activate,
		.width = info->var.width,
		.height = info->var.height,
	};
}

/**
 * ssdoled_fbmode_check() - round a requested mode up to one that there is
 * @var: the request, and the result
 * @info: the device
 * @limits: its sizes
 *
 * Return: 0, or -EINVAL if there is none.
 */
int ssdoled_fbmode_check(struct fb_var_screeninfo *var, const struct fb_info *info,
			 const struct ssdoled_fbmode_limits *limits)
{
	/* A @grayscale above 1 is a FOURCC. */
	if (var->bits_per_pixel > 32 || var->grayscale > 1 || var->nonstd)
		return -EINVAL;
	if (var->xres > limits->width || var->xres_virtual > limits->width ||
	    var->yres > limits->height || var->yres_virtual > limits->max_rows)
		return -EINVAL;

	round_up_var(var, info, limits);
	if (var->xoffset || var->yoffset > var->yres_virtual - limits->height)
		return -EINVAL;

	return 0;
}

/**
 * ssdoled_fbmode_apply() - make the fixed information follow the variable
 * @info: the device, with a checked mode
 *
 * Return: whether the pixels in memory have lost their meaning.
 */
bool ssdoled_fbmode_apply(struct fb_info *info)
{
	const struct fb_var_screeninfo *var = &info->var;
	u32 visual = var->bits_per_pixel == 1 ? FB_VISUAL_MONO10 : FB_VISUAL_TRUECOLOR;
	u32 line_length = DIV_ROUND_UP(var->xres_virtual * var->bits_per_pixel, BITS_PER_BYTE);
	bool changed = visual != info->fix.visual || line_length != info->fix.line_length;

	info->fix.visual = visual;
	info->fix.line_length = line_length;
	info->fix.smem_len = line_length * var->yres_virtual;
	info->screen_size = info->fix.smem_len;

	return changed;
}

/**
 * ssdoled_fbmode_init() - describe a new device
 * @info: the device
 * @limits: its sizes
 * @bits_per_pixel: its first depth
 */
void ssdoled_fbmode_init(struct fb_info *info, const struct ssdoled_fbmode_limits *limits,
			 u32 bits_per_pixel)
{
	/* Programs find the panel by this name. */
	strscpy(info->fix.id, "ssdoleddrmfb");
	info->fix.type = FB_TYPE_PACKED_PIXELS;
	info->fix.xpanstep = 1;
	info->fix.ypanstep = 1;

	info->var.xres = limits->width;
	info->var.yres = limits->height;
	info->var.bits_per_pixel = bits_per_pixel;
	round_up_var(&info->var, info, limits);
	ssdoled_fbmode_apply(info);
}
