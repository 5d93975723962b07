// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fbN. DRM's shmem emulation does the work. This sees to it that whatever is drawn, by
 * write(), mmap() or the console, is committed whole and soon.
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
#include "ssdoled_console.h"
#include "ssdoled_device.h"
#include "ssdoled_fbdev.h"

#define LONGEST_DELAY_US	10000

/**
 * struct ssdoled_fbdev - the additions to the emulated fbdev device
 * @info: that device
 * @stock_ops: its own operations
 * @ops: those that replace them
 * @stock_vm_ops: deferred I/O's operations on a mapping
 * @vm_ops: those that replace them
 * @open_files: of the node; under the device's lock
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
	unsigned int open_files;
	u32 palette[SSDOLED_PALETTE_SIZE];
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

static int ssdoled_open(struct fb_info *info, int user)
{
	struct ssdoled_fbdev *fbdev = to_fbdev(info);
	int ret = fbdev->stock_ops->fb_open(info, user);

	if (!ret && user)
		fbdev->open_files++;

	return ret;
}

static int ssdoled_release(struct fb_info *info, int user)
{
	struct ssdoled_fbdev *fbdev = to_fbdev(info);
	struct drm_fb_helper *helper = info->par;

	if (user && !--fbdev->open_files)
		ssdoled_return_pages(helper->fb->obj[0]);

	return fbdev->stock_ops->fb_release(info, user);
}

void ssdoled_fbdev_drawn(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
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
		ssdoled_fbdev_drawn(info, 0, top, width,
				    DIV_ROUND_UP(end, info->fix.line_length) - top);

	return written;
}

static void replace_ops(struct ssdoled_fbdev *fbdev)
{
	struct fb_info *info = fbdev->info;

	fbdev->stock_ops = info->fbops;
	fbdev->ops = *info->fbops;
	fbdev->ops.fb_open = ssdoled_open;
	fbdev->ops.fb_release = ssdoled_release;
	fbdev->ops.fb_write = ssdoled_write;
	fbdev->ops.fb_mmap = ssdoled_mmap;
	fbdev->ops.fb_fillrect = ssdoled_console_fillrect;
	fbdev->ops.fb_copyarea = ssdoled_console_copyarea;
	fbdev->ops.fb_imageblit = ssdoled_console_imageblit;
	fbdev->palette[SSDOLED_LIT] = GENMASK(min(info->var.bits_per_pixel, 24) - 1, 0);

	console_lock();
	lock_fb_info(info);
	/* The node exists already. One reference is its registration, and the rest are files. */
	fbdev->open_files = refcount_read(&info->count) - 1;
	memcpy(fbdev->palette, info->pseudo_palette, SSDOLED_DARK * sizeof(u32));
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
	ret = ssdoled_keep_fbdev_buffer(drm->fb_helper->fb->obj[0]) ?:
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
