// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fbN and the console. DRM's shmem emulation does the work. This sees to it that a drawing is
 * committed whole and soon, and replaces the three drawing operations, which only fbcon calls.
 */

#include <kunit/visibility.h>
#include <linux/console.h>
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/fb.h>
#include <linux/mm.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "ssdoled_compat.h"
#include "ssdoled_drv.h"

#define LONGEST_DELAY_US	10000

/* Two palette entries after the console's sixteen. */
enum { DARK = 16, LIT, PALETTE_SIZE };

/**
 * struct ssdoled_fbdev - the additions to the emulated fbdev device
 * @info: that device
 * @stock_ops: its own operations
 * @ops: those that replace them
 * @stock_vm_ops: deferred I/O's operations on a mapping
 * @vm_ops: those that replace them
 * @palette: the pseudo palette
 * @lock: the console takes it in any context
 * @damage: what has been drawn, other than through mmap(), and not yet committed
 * @delay_us: how long a drawing is given to finish
 * @waiting: that time is running
 * @work: waits, and then commits
 */
struct ssdoled_fbdev {
	struct fb_info *info;
	const struct fb_ops *stock_ops;
	struct fb_ops ops;
	const struct vm_operations_struct *stock_vm_ops;
	struct vm_operations_struct vm_ops;
	u32 palette[PALETTE_SIZE];
	spinlock_t lock; /* for damage */
	struct drm_clip_rect damage;
	unsigned int delay_us;
	atomic_t waiting;
	struct work_struct work;
};

#define to_fbdev(info)	container_of((info)->fbops, struct ssdoled_fbdev, ops)

static const struct drm_clip_rect no_damage = { USHRT_MAX, USHRT_MAX, 0, 0 };

static void add_damage(struct ssdoled_fbdev *fbdev, u32 x1, u32 y1, u32 x2, u32 y2)
{
	const struct fb_var_screeninfo *var = &fbdev->info->var;
	struct drm_clip_rect *damage = &fbdev->damage;
	unsigned long flags;

	spin_lock_irqsave(&fbdev->lock, flags);
	damage->x1 = min_t(u32, damage->x1, x1);
	damage->y1 = min_t(u32, damage->y1, y1);
	damage->x2 = clamp_t(u32, x2, damage->x2, var->xres_virtual);
	damage->y2 = clamp_t(u32, y2, damage->y2, var->yres_virtual);
	spin_unlock_irqrestore(&fbdev->lock, flags);
}

/*
 * fbcon scrolls by redrawing cell after cell, all under the console lock. Converting under that
 * lock too means that the planner sees whole screens only, and so recognises the scroll.
 */
static void commit_damage(struct ssdoled_fbdev *fbdev)
{
	struct drm_fb_helper *helper = fbdev->info->par;
	struct drm_clip_rect clip = no_damage;
	int ret = 0;

	console_lock();
	spin_lock_irq(&fbdev->lock);
	swap(clip, fbdev->damage);
	spin_unlock_irq(&fbdev->lock);
	if (clip.x1 < clip.x2 && clip.y1 < clip.y2)
		ret = drm_atomic_helper_dirtyfb(helper->fb, NULL, 0, 0, &clip, 1);
	console_unlock();
	if (!ret)
		return;

	/* It goes with the next drawing. One message only, as that may itself be drawn. */
	add_damage(fbdev, clip.x1, clip.y1, clip.x2, clip.y2);
	drm_err_once(helper->dev, "cannot commit a drawing: %d\n", ret);
}

/*
 * The wait lets a program finish its frame, and a line feed go out with the text after it. It is
 * no delayed work, because with HZ=100 even the shortest of those misses frames at 60 a second.
 */
static void ssdoled_fbdev_work(struct work_struct *work)
{
	struct ssdoled_fbdev *fbdev = container_of(work, struct ssdoled_fbdev, work);

	usleep_range(fbdev->delay_us, fbdev->delay_us + 200);
	atomic_xchg(&fbdev->waiting, false);

	flush_delayed_work(&fbdev->info->deferred_work);
	if (READ_ONCE(fbdev->damage.x2))
		commit_damage(fbdev);
}

static void commit_soon(struct ssdoled_fbdev *fbdev)
{
	if (!atomic_xchg(&fbdev->waiting, true))
		queue_work(system_long_wq, &fbdev->work);
}

/* The first write to a page since it was last committed. Deferred I/O would wait 50 ms. */
static vm_fault_t ssdoled_page_mkwrite(struct vm_fault *fault)
{
	struct ssdoled_fbdev *fbdev = container_of(fault->vma->vm_ops, typeof(*fbdev), vm_ops);
	vm_fault_t ret = fbdev->stock_vm_ops->page_mkwrite(fault);

	commit_soon(fbdev);

	return ret;
}

/* Runs under the device's mm_lock. */
static int ssdoled_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct ssdoled_fbdev *fbdev = to_fbdev(info);
	int ret = fbdev->stock_ops->fb_mmap(info, vma);

	if (ret)
		return ret;

	if (!fbdev->stock_vm_ops) {
		fbdev->stock_vm_ops = vma->vm_ops;
		fbdev->vm_ops = *vma->vm_ops;
		fbdev->vm_ops.page_mkwrite = ssdoled_page_mkwrite;
	}
	vma->vm_ops = &fbdev->vm_ops;

	return 0;
}

static void drawn(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	/* In a panic, a stopped CPU may hold the locks that these take. */
	if (oops_in_progress)
		return;

	add_damage(to_fbdev(info), x, y, x + width, y + height);
	commit_soon(to_fbdev(info));
}

/*
 * Whole rows count as damaged. The helper narrows a write within one row, and loses it if it ends
 * at the row's end, which is just how luma.core draws.
 */
static ssize_t ssdoled_write(struct fb_info *info, const char __user *bytes, size_t count,
			     loff_t *position)
{
	ssize_t written = fb_sys_write(info, bytes, count, position);
	u32 width = info->var.xres_virtual;
	u32 end = *position, top = (end - written) / info->fix.line_length;

	if (written == info->screen_size)
		drm_fb_helper_damage_area(info, 0, 0, width, info->var.yres_virtual);
	else if (written > 0)
		drawn(info, 0, top, width, DIV_ROUND_UP(end, info->fix.line_length) - top);

	return written;
}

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
	return ssdoled_luma(rgb >> 16, rgb >> 8, rgb) >= SSDOLED_DEFAULT_THRESHOLD ? LIT : DARK;
}

static void ssdoled_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct fb_fillrect mono = *rect;

	mono.color = background_of(rgb_of(&info->cmap, rect->color));
	sys_fillrect(info, &mono);
	drawn(info, rect->dx, rect->dy, rect->width, rect->height);
}

static void ssdoled_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	sys_copyarea(info, area);
	drawn(info, area->dx, area->dy, area->width, area->height);
}

/* A glyph in any colour but its background's is drawn as that background's opposite. */
static void ssdoled_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct fb_image mono = *image;

	/* Anything deeper is the boot logo. */
	if (image->depth == 1) {
		u32 background = rgb_of(&info->cmap, image->bg_color);

		mono.bg_color = background_of(background);
		mono.fg_color = mono.bg_color;
		if (rgb_of(&info->cmap, image->fg_color) != background)
			mono.fg_color = mono.bg_color == LIT ? DARK : LIT;
	}

	sys_imageblit(info, &mono);
	drawn(info, image->dx, image->dy, image->width, image->height);
}

static void replace_ops(struct ssdoled_fbdev *fbdev)
{
	struct fb_info *info = fbdev->info;

	fbdev->stock_ops = info->fbops;
	fbdev->ops = *info->fbops;
	fbdev->ops.fb_write = ssdoled_write;
	fbdev->ops.fb_mmap = ssdoled_mmap;
	fbdev->ops.fb_fillrect = ssdoled_fillrect;
	fbdev->ops.fb_copyarea = ssdoled_copyarea;
	fbdev->ops.fb_imageblit = ssdoled_imageblit;
	fbdev->palette[LIT] = GENMASK(min(info->var.bits_per_pixel, 24) - 1, 0);

	console_lock();
	lock_fb_info(info);
	memcpy(fbdev->palette, info->pseudo_palette, DARK * sizeof(u32));
	info->pseudo_palette = fbdev->palette;
	scoped_guard(mutex, &info->mm_lock)
		info->fbops = &fbdev->ops;

	/* fbcon may have drawn in colour already. It redraws on resume. */
	fb_set_suspend(info, 1);
	fb_set_suspend(info, 0);
	unlock_fb_info(info);
	console_unlock();
}

static void stop_work(void *work)
{
	disable_work_sync(work);
}

int ssdoled_fbdev_init(struct ssdoled_device *oled)
{
	const struct ssdoled_config *config = &oled->panel->config;
	struct drm_device *drm = &oled->drm;
	struct ssdoled_fbdev *fbdev;
	struct fb_info *info;
	int ret;

	/* Emulation can be turned off on the command line, and logs its own failures. */
	ssdoled_client_setup(drm, config->bits_per_pixel);
	if (!drm->fb_helper || !drm->fb_helper->info || !drm->fb_helper->fb)
		return 0;
	info = drm->fb_helper->info;

	fbdev = drmm_kzalloc(drm, sizeof(*fbdev), GFP_KERNEL);
	if (!fbdev)
		return -ENOMEM;
	fbdev->info = info;
	spin_lock_init(&fbdev->lock);
	fbdev->damage = no_damage;
	fbdev->delay_us = min(ssdoled_frame_us(&config->regs), LONGEST_DELAY_US);
	INIT_WORK(&fbdev->work, ssdoled_fbdev_work);
	ret = ssdoled_guard_fbdev_buffer(drm->fb_helper->fb->obj[0]) ?:
	      devm_add_action(drm->dev, stop_work, &fbdev->work);
	if (ret)
		return ret;
	oled->fbdev = fbdev;

	replace_ops(fbdev);

	/* Unless fbcon is on this panel, nobody else would, and writes would show nothing. */
	return drm_fb_helper_set_par(info);
}

/* Hand the panel all that has been drawn through mmap, by write() or by the console. */
void ssdoled_fbdev_flush(struct ssdoled_device *oled)
{
	if (!oled->fbdev)
		return;

	flush_work(&oled->fbdev->work);
	flush_work(&oled->drm.fb_helper->damage_work);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_fbdev_flush);
