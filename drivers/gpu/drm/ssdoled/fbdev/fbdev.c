// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fbN. Programs and the console draw in a shadow buffer, and a work item commits whatever has
 * been drawn, whole and soon.
 */

#include <kunit/visibility.h>
#include <linux/console.h>
#include <linux/export.h>
#include <linux/wait.h>

#include <drm/drm_rect.h>

#include "compat/compat.h"
#include "fbdev/commit.h"
#include "fbdev/console.h"
#include "fbdev/fbdev.h"
#include "fbdev/mmap.h"
#include "fbdev/mode.h"
#include "kms/device.h"

#define LONGEST_DELAY_US	10000

/* When to commit. */
#define COMMIT_SOON		BIT(0)
#define COMMIT_NOW		(BIT(1) | COMMIT_SOON)

/**
 * struct ssdoled_fbdev - /dev/fbN
 * @info: the device
 * @limits: its sizes
 * @shadow: its memory
 * @scanout: its way to the plane
 * @frame_us: the time of one panel frame
 * @lock: the console takes it in any context
 * @damage: what has been drawn, other than through mmap(), and not yet committed
 * @due: 0, COMMIT_SOON or COMMIT_NOW
 * @hurry: for the work to wait on until then
 * @work: commits
 */
struct ssdoled_fbdev {
	struct fb_info *info;
	struct ssdoled_fbmode_limits limits;
	struct ssdoled_shadow shadow;
	struct ssdoled_scanout scanout;
	unsigned int frame_us;
	spinlock_t lock; /* for damage */
	struct drm_rect damage;
	atomic_t due;
	wait_queue_head_t hurry;
	struct work_struct work;
};

static const struct drm_rect no_damage = { SHRT_MAX, SHRT_MAX, 0, 0 };
static const struct drm_rect all_damage = { 0, 0, SHRT_MAX, SHRT_MAX };

static struct ssdoled_device *device_of(const struct fb_info *info)
{
	const struct drm_fb_helper *helper = info->par;

	return to_ssdoled(helper->dev);
}

static void ssdoled_fbdev_add_damage(struct ssdoled_fbdev *fbdev, const struct drm_rect *rect)
{
	struct drm_rect *damage = &fbdev->damage;
	unsigned long flags;

	spin_lock_irqsave(&fbdev->lock, flags);
	damage->x1 = min(damage->x1, rect->x1);
	damage->y1 = min(damage->y1, rect->y1);
	damage->x2 = max(damage->x2, rect->x2);
	damage->y2 = max(damage->y2, rect->y2);
	spin_unlock_irqrestore(&fbdev->lock, flags);
}

/*
 * fbcon scrolls by redrawing cell after cell, all under the console lock. Copying under that lock
 * too means that the planner sees whole screens only, and so recognises the scroll.
 *
 * Returns whether any of the damage is visible, and that part in @rect.
 */
static bool ssdoled_fbdev_copy_damage(struct ssdoled_fbdev *fbdev, struct drm_rect *rect)
{
	const struct drm_rect picture = { 0, 0, fbdev->limits.width, fbdev->limits.height };
	bool visible;

	console_lock();

	scoped_guard(spinlock_irq, &fbdev->lock) {
		*rect = fbdev->damage;
		fbdev->damage = no_damage;
	}

	drm_rect_translate(rect, 0, -fbdev->info->var.yoffset);
	visible = drm_rect_intersect(rect, &picture);
	if (visible)
		ssdoled_scanout_copy(&fbdev->scanout, fbdev->info, rect);

	console_unlock();

	return visible;
}

static void ssdoled_fbdev_work(struct work_struct *work)
{
	struct ssdoled_fbdev *fbdev = container_of(work, struct ssdoled_fbdev, work);
	struct drm_device *drm = fbdev->scanout.helper->dev;
	struct drm_rect rect;
	int ret = 0, idx;

	/* This lets a program finish its frame, and a line feed go out with the text after it. */
	wait_event_hrtimeout(fbdev->hurry, atomic_read(&fbdev->due) == COMMIT_NOW,
			     ns_to_ktime(min(fbdev->frame_us, LONGEST_DELAY_US) * NSEC_PER_USEC));
	atomic_xchg(&fbdev->due, 0);

	/* A page holds many rows, and the planner finds what has changed anyway. */
	if (ssdoled_shadow_protect(&fbdev->shadow))
		ssdoled_fbdev_add_damage(fbdev, &all_damage);

	if (!drm_dev_enter(drm, &idx))
		return;
	if (ssdoled_fbdev_copy_damage(fbdev, &rect))
		ret = ssdoled_scanout_commit(&fbdev->scanout, &rect);
	drm_dev_exit(idx);

	/* It goes with the next drawing. One message only, as that may itself be drawn. */
	if (ret && !drm_dev_is_unplugged(drm)) {
		ssdoled_fbdev_add_damage(fbdev, &all_damage);
		drm_err_once(drm, "cannot commit a drawing: %d\n", ret);
	}
}

static void ssdoled_fbdev_queue(struct ssdoled_fbdev *fbdev, int when)
{
	if (!atomic_fetch_or(when, &fbdev->due))
		queue_work(system_long_wq, &fbdev->work);
	if (when == COMMIT_NOW)
		wake_up(&fbdev->hurry);
}

static void ssdoled_fbdev_damage(struct fb_info *info, const struct drm_rect *rect, int when)
{
	struct ssdoled_fbdev *fbdev = device_of(info)->fbdev;

	/* In a panic, a stopped CPU may hold the locks that these take. */
	if (oops_in_progress)
		return;

	ssdoled_fbdev_add_damage(fbdev, rect);
	ssdoled_fbdev_queue(fbdev, when);
}

static void ssdoled_fbdev_written(struct ssdoled_shadow *shadow)
{
	ssdoled_fbdev_queue(container_of(shadow, struct ssdoled_fbdev, shadow), COMMIT_SOON);
}

static int ssdoled_fbdev_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	ssdoled_shadow_mmap(&device_of(info)->fbdev->shadow, vma);

	return 0;
}

static ssize_t ssdoled_fbdev_write(struct fb_info *info, const char __user *bytes, size_t count,
				   loff_t *position)
{
	u32 pitch = READ_ONCE(info->fix.line_length);
	struct drm_rect rows = all_damage;
	ssize_t written;
	u32 end;

	written = fb_sys_write(info, bytes, count, position);
	if (written <= 0)
		return written;

	/* No lock keeps the depth from changing meanwhile, and the rows with it. */
	end = *position;
	if (pitch == READ_ONCE(info->fix.line_length)) {
		rows.y1 = (end - written) / pitch;
		rows.y2 = DIV_ROUND_UP(end, pitch);
	}
	ssdoled_fbdev_damage(info, &rows,
			     written >= pitch * info->var.yres ? COMMIT_NOW : COMMIT_SOON);

	return written;
}

static void ssdoled_fbdev_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	ssdoled_console_fillrect(info, rect);
	ssdoled_fbdev_damage(info, &DRM_RECT_INIT(rect->dx, rect->dy, rect->width, rect->height),
			     COMMIT_SOON);
}

static void ssdoled_fbdev_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	sys_copyarea(info, area);
	ssdoled_fbdev_damage(info, &DRM_RECT_INIT(area->dx, area->dy, area->width, area->height),
			     COMMIT_SOON);
}

static void ssdoled_fbdev_imageblit(struct fb_info *info, const struct fb_image *image)
{
	ssdoled_console_imageblit(info, image);
	ssdoled_fbdev_damage(info,
			     &DRM_RECT_INIT(image->dx, image->dy, image->width, image->height),
			     COMMIT_SOON);
}

static int ssdoled_fbdev_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	return ssdoled_fbmode_check(var, info, &device_of(info)->fbdev->limits);
}

static int ssdoled_fbdev_set_par(struct fb_info *info)
{
	struct ssdoled_fbdev *fbdev = device_of(info)->fbdev;

	if (oops_in_progress)
		return -EBUSY;

	if (ssdoled_fbmode_apply(info))
		memset(fbdev->shadow.pixels, 0, fbdev->shadow.size);
	ssdoled_fbdev_damage(info, &all_damage, COMMIT_SOON);

	return drm_fb_helper_set_par(info);
}

static int ssdoled_fbdev_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct ssdoled_device *oled = device_of(info);
	struct ssdoled_fbdev *fbdev = oled->fbdev;

	/* The core goes by the visible size, which a program may have made smaller. */
	if (var->xoffset || var->yoffset > info->var.yres_virtual - fbdev->limits.height)
		return -EINVAL;

	if (var->activate & FB_ACTIVATE_VBL)
		ssdoled_vblank_wait(&oled->crtc, fbdev->frame_us);

	/* The work cannot copy before the core has stored the offset and dropped the lock. */
	ssdoled_fbdev_damage(info, &all_damage, COMMIT_NOW);

	return 0;
}

static int ssdoled_fbdev_ioctl(struct fb_info *info, unsigned int command, unsigned long argument)
{
	struct ssdoled_device *oled = device_of(info);

	if (command != FBIO_WAITFORVSYNC)
		return -ENOTTY;

	ssdoled_vblank_wait(&oled->crtc, oled->fbdev->frame_us);

	return 0;
}

static void ssdoled_fbdev_destroy(struct fb_info *info)
{
	struct ssdoled_fbdev *fbdev = device_of(info)->fbdev;
	struct drm_fb_helper *helper = info->par;

	cancel_work_sync(&fbdev->work);
	drm_fb_helper_fini(helper);
	ssdoled_scanout_fini(&fbdev->scanout);
	ssdoled_fb_helper_free(helper);
}

static const struct fb_ops ssdoled_fbdev_ops = {
	.owner = THIS_MODULE,
	.fb_read = fb_sys_read,
	.fb_write = ssdoled_fbdev_write,
	.fb_mmap = ssdoled_fbdev_mmap,
	.fb_fillrect = ssdoled_fbdev_fillrect,
	.fb_copyarea = ssdoled_fbdev_copyarea,
	.fb_imageblit = ssdoled_fbdev_imageblit,
	.fb_check_var = ssdoled_fbdev_check_var,
	.fb_set_par = ssdoled_fbdev_set_par,
	.fb_setcmap = drm_fb_helper_setcmap,
	.fb_blank = drm_fb_helper_blank,
	.fb_pan_display = ssdoled_fbdev_pan_display,
	.fb_ioctl = ssdoled_fbdev_ioctl,
	.fb_destroy = ssdoled_fbdev_destroy,
};

const struct drm_fb_helper_funcs ssdoled_fbdev_helper_funcs = {
	SSDOLED_FBDEV_HELPER_OPS
};

/**
 * ssdoled_fbdev_probe() - fill in the fbdev device, which the helper then registers
 * @helper: the helper
 * @sizes: what it has chosen, from the mode and the kernel's command line
 *
 * Return: 0 or a negative error.
 */
int ssdoled_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	struct ssdoled_device *oled = to_ssdoled(helper->dev);
	const struct ssdoled_config *config = &oled->panel->config;
	/* The helper takes 1 and 8 bits for colour indices, so it was not told of those. */
	u32 bits = config->bits_per_pixel < 16 ? config->bits_per_pixel : sizes->surface_bpp;
	struct ssdoled_fbdev *fbdev;
	struct fb_info *info;
	int ret;

	fbdev = drmm_kzalloc(&oled->drm, sizeof(*fbdev), GFP_KERNEL);
	info = ssdoled_fb_helper_info(helper);
	if (!fbdev || !info)
		return -ENOMEM;

	fbdev->info = info;
	fbdev->limits = (struct ssdoled_fbmode_limits){
		.width = config->width,
		.height = config->height,
		.min_rows = max(sizes->surface_height, config->height),
		.max_rows = max(sizes->surface_height, 2 * config->height),
	};
	fbdev->frame_us = ssdoled_frame_us(config->chip, &config->regs);
	spin_lock_init(&fbdev->lock);
	fbdev->damage = no_damage;
	init_waitqueue_head(&fbdev->hurry);
	INIT_WORK(&fbdev->work, ssdoled_fbdev_work);

	ret = ssdoled_shadow_init(&fbdev->shadow, &oled->drm,
				  config->width * fbdev->limits.max_rows * sizeof(u32),
				  ssdoled_fbdev_written);
	if (ret)
		return ret;

	ret = ssdoled_scanout_init(&fbdev->scanout, helper, ssdoled_fbmode_format(bits));
	if (ret)
		return ret;

	ssdoled_fbmode_init(info, &fbdev->limits, bits);
	info->par = helper;
	info->fbops = &ssdoled_fbdev_ops;
	info->flags |= FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->screen_buffer = fbdev->shadow.pixels;
	info->pseudo_palette = helper->pseudo_palette;
	helper->funcs = &ssdoled_fbdev_helper_funcs;
	oled->fbdev = fbdev;

	return 0;
}

/**
 * ssdoled_fbdev_enable() - set fbdev's mode, if there is an fbdev device
 * @oled: the device, with its clients set up
 *
 * Unless fbcon is on this panel nobody else would, and drawing would show nothing.
 *
 * Return: 0 or a negative error.
 */
int ssdoled_fbdev_enable(struct ssdoled_device *oled)
{
	/* Emulation can be turned off on the command line, and logs its own failures. */
	if (!oled->drm.fb_helper || !oled->fbdev)
		return 0;

	return drm_fb_helper_set_par(oled->fbdev->info);
}

/**
 * ssdoled_fbdev_flush() - hand the panel all that has been drawn so far
 * @oled: the device
 */
void ssdoled_fbdev_flush(struct ssdoled_device *oled)
{
	if (oled->fbdev)
		flush_work(&oled->fbdev->work);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_fbdev_flush);
