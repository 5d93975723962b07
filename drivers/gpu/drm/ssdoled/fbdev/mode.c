// SPDX-License-Identifier: GPL-2.0-only
/* The depths and sizes that /dev/fbN supports, as fb_var_screeninfo and fb_fix_screeninfo. */

#include <linux/math.h>
#include <linux/minmax.h>

#include "fbdev/internal.h"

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

/* The format with the fewest bits that has at least @bits_per_pixel, which is at most 32. */
enum ssdoled_format ssdoled_mode_format(u32 bits_per_pixel)
{
	enum ssdoled_format format = SSDOLED_FORMATS - 1;

	while (format && depths[format].bits_per_pixel < bits_per_pixel)
		format--;

	return format;
}

/* Round the depth and the virtual size in @var up to supported values, and clear the timings. */
static void round_up_var(struct fb_var_screeninfo *var, const struct fb_info *info,
			 const struct ssdoled_fbdev *fbdev)
{
	u32 bits_per_pixel = var->bits_per_pixel ?: info->var.bits_per_pixel;
	const struct depth *depth = &depths[ssdoled_mode_format(bits_per_pixel)];

	*var = (struct fb_var_screeninfo){
		.xres = var->xres,
		.yres = var->yres,
		.xres_virtual = fbdev->oled->mode.hdisplay,
		.yres_virtual = max(var->yres_virtual, fbdev->min_rows),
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

/* Round the requested mode up to a supported one, or fail if it is too large or too deep. */
int ssdoled_mode_check(struct fb_var_screeninfo *var, struct fb_info *info)
{
	const struct ssdoled_fbdev *fbdev = to_ssdoled_fbdev(info);
	const struct drm_display_mode *mode = &fbdev->oled->mode;

	/* A grayscale value above 1 is a FOURCC, which is not supported. */
	if (var->bits_per_pixel > 32 || var->grayscale > 1 || var->nonstd)
		return -EINVAL;
	if (var->xres > mode->hdisplay || var->xres_virtual > mode->hdisplay ||
	    var->yres > mode->vdisplay || var->yres_virtual > fbdev->max_rows)
		return -EINVAL;

	round_up_var(var, info, fbdev);
	if (var->xoffset || var->yoffset > var->yres_virtual - mode->vdisplay)
		return -EINVAL;

	return 0;
}

/* Update info->fix to match info->var. Returns whether the layout of the pixels has changed. */
bool ssdoled_mode_apply(struct fb_info *info)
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

/* Set the initial mode of a new fbdev device. */
void ssdoled_mode_init(struct fb_info *info, const struct ssdoled_fbdev *fbdev, u32 bits_per_pixel)
{
	/* Programs find the panel by this name. */
	strscpy(info->fix.id, "ssdoleddrmfb");
	info->fix.type = FB_TYPE_PACKED_PIXELS;
	info->fix.xpanstep = 1;
	info->fix.ypanstep = 1;

	info->var.xres = fbdev->oled->mode.hdisplay;
	info->var.yres = fbdev->oled->mode.vdisplay;
	info->var.bits_per_pixel = bits_per_pixel;
	round_up_var(&info->var, info, fbdev);
	ssdoled_mode_apply(info);
}
