// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fbN: its setup and its file operations. Programs and the console draw in a shadow buffer,
 * and commit.c passes their frames on to the DRM plane.
 *
 * DRM's generic fbdev emulation is not enough for these panels. It has no depths of 1 and 8 bits,
 * cannot change the depth, and commits drawing through mmap() only 20 times a second.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/export.h>
#include <linux/fs.h>

#include <drm/drm_managed.h>

#include "fbdev/fbdev.h"
#include "fbdev/internal.h"
#include "fbdev/uapi.h"

static int ssdoled_fbdev_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	return ssdoled_mmap_add(&to_ssdoled_fbdev(info)->mmap, vma);
}

static ssize_t ssdoled_fbdev_write(struct fb_info *info, const char __user *bytes, size_t count,
				   loff_t *position)
{
	u32 pitch = READ_ONCE(info->fix.line_length);
	struct drm_rect rows = SSDOLED_WHOLE_BUFFER;
	ssize_t written;
	u32 end;

	written = fb_sys_write(info, bytes, count, position);
	if (written <= 0)
		return written;

	/* The depth may have changed during the write. In that case, the rows are not known. */
	end = *position;
	if (pitch == READ_ONCE(info->fix.line_length)) {
		rows.y1 = (end - written) / pitch;
		rows.y2 = DIV_ROUND_UP(end, pitch);
	}
	ssdoled_commit_damage(to_ssdoled_fbdev(info), &rows, written >= pitch * info->var.yres ?
			      SSDOLED_DAMAGE_FRAME : SSDOLED_DAMAGE_PART);

	return written;
}

static int ssdoled_fbdev_set_par(struct fb_info *info)
{
	struct ssdoled_fbdev *fbdev = to_ssdoled_fbdev(info);

	if (oops_in_progress)
		return -EBUSY;

	if (ssdoled_mode_apply(info))
		memset(fbdev->mmap.pixels, 0, fbdev->mmap.size);
	ssdoled_commit_set_view(fbdev, info->var.yoffset, SSDOLED_DAMAGE_PART);

	return drm_fb_helper_set_par(info);
}

static int ssdoled_fbdev_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct ssdoled_fbdev *fbdev = to_ssdoled_fbdev(info);

	if (oops_in_progress)
		return -EBUSY;

	/* The core checks against var.yres, which a program may have made less than the glass. */
	if (var->xoffset || var->yoffset > info->var.yres_virtual - fbdev->oled->mode.vdisplay)
		return -EINVAL;

	if (var->activate & FB_ACTIVATE_VBL)
		ssdoled_vblank_wait(fbdev->oled);

	ssdoled_commit_set_view(fbdev, var->yoffset, SSDOLED_DAMAGE_FRAME);

	return 0;
}

/*
 * FBIO_WAITFORVSYNC ends the program's frame, waits until the work item has started to send it, and
 * then waits for the next vblank. The program then draws its next frame while the bus is busy, and
 * never replaces an unsent one.
 */
static void ssdoled_fbdev_wait_for_vsync(struct ssdoled_fbdev *fbdev)
{
	ssdoled_commit_end_frame(fbdev);
	ssdoled_panel_wait_taken(fbdev->oled->panel);
	ssdoled_vblank_wait(fbdev->oled);
}

/* These ioctls are the same for 32-bit and 64-bit programs. */
static int ssdoled_fbdev_compat_ioctl(struct fb_info *info, unsigned int command,
				      unsigned long argument)
{
	struct ssdoled_fbdev *fbdev = to_ssdoled_fbdev(info);

	switch (command) {
	case FBIO_WAITFORVSYNC:
		ssdoled_fbdev_wait_for_vsync(fbdev);
		return 0;
	case SSDOLED_GET_SCREENSHOT:
		return ssdoled_screenshot_ioctl(fbdev, (void __user *)argument);
	default:
		return -ENOTTY;
	}
}

/*
 * The core holds info->lock for a native ioctl, but not for a 32-bit one. Drop that lock while
 * waiting: a commit may need the console lock, which others take before info->lock.
 */
static int ssdoled_fbdev_ioctl(struct fb_info *info, unsigned int command, unsigned long argument)
{
	int ret;

	unlock_fb_info(info);
	ret = ssdoled_fbdev_compat_ioctl(info, command, argument);
	lock_fb_info(info);

	return ret;
}

/*
 * fb_ops has no hook for fsync(). All that the core does is run the deferred I/O work, if that is
 * pending. So the driver keeps that work pending from the first open() on, and uses it for
 * nothing else.
 */
static void ssdoled_fbdev_arm_fsync(struct fb_info *info)
{
	queue_delayed_work(system_long_wq, &info->deferred_work, MAX_JIFFY_OFFSET);
}

static int ssdoled_fbdev_open(struct fb_info *info, int user)
{
	ssdoled_fbdev_arm_fsync(info);

	return 0;
}

static int ssdoled_fbdev_release(struct fb_info *info, int user)
{
	struct ssdoled_fbdev *fbdev = to_ssdoled_fbdev(info);

	/* The next program may rely on the timer to end its frames. */
	scoped_guard(spinlock_irq, &fbdev->lock)
		fbdev->ends_own_frames = false;

	return 0;
}

static void ssdoled_fbdev_fsync(struct work_struct *work)
{
	struct fb_info *info = container_of(work, struct fb_info, deferred_work.work);
	struct ssdoled_fbdev *fbdev = to_ssdoled_fbdev(info);

	ssdoled_fbdev_arm_fsync(info);
	atomic_set(&fbdev->oled->fbdev_synced, true);
	ssdoled_commit_end_frame(fbdev);
	ssdoled_panel_wait(fbdev->oled->panel);
}

static int ssdoled_fbdev_init_fsync(struct ssdoled_fbdev *fbdev, struct fb_info *info)
{
	static struct address_space no_mapping;
	static struct file no_file = { .f_mapping = &no_mapping };
	int ret;

	info->fbdefio = &fbdev->defio;
	ret = fb_deferred_io_init(info);
	if (ret)
		return ret;
	INIT_DELAYED_WORK(&info->deferred_work, ssdoled_fbdev_fsync);

	/*
	 * The last close() would also run the work. That would make close() wait for the bus, and
	 * could deadlock on info->lock. Prevent it with an open that is never closed.
	 */
	fb_deferred_io_open(info, NULL, &no_file);

	return 0;
}

static void ssdoled_fbdev_destroy(struct fb_info *info)
{
	struct ssdoled_fbdev *fbdev = to_ssdoled_fbdev(info);
	struct drm_fb_helper *helper = fbdev->helper;

	cancel_delayed_work_sync(&info->deferred_work);
	fb_deferred_io_cleanup(info);
	drm_fb_helper_fini(helper);
	ssdoled_commit_fini(fbdev);
	drm_client_release(&helper->client);
}

static const struct fb_ops ssdoled_fbdev_ops = {
	.owner = THIS_MODULE,
	.fb_open = ssdoled_fbdev_open,
	.fb_release = ssdoled_fbdev_release,
	.fb_read = fb_sys_read,
	.fb_write = ssdoled_fbdev_write,
	.fb_mmap = ssdoled_fbdev_mmap,
	.fb_fillrect = ssdoled_console_fillrect,
	.fb_copyarea = ssdoled_console_copyarea,
	.fb_imageblit = ssdoled_console_imageblit,
	.fb_check_var = ssdoled_mode_check,
	.fb_set_par = ssdoled_fbdev_set_par,
	.fb_setcmap = drm_fb_helper_setcmap,
	.fb_blank = drm_fb_helper_blank,
	.fb_pan_display = ssdoled_fbdev_pan_display,
	.fb_ioctl = ssdoled_fbdev_ioctl,
	.fb_compat_ioctl = ssdoled_fbdev_compat_ioctl,
	.fb_destroy = ssdoled_fbdev_destroy,
};

/* The helper needs this table, but none of its hooks. */
static const struct drm_fb_helper_funcs ssdoled_fbdev_helper_funcs;

/*
 * Fill in the fbdev device, which DRM's helper then registers. The helper has chosen @sizes from
 * the mode and the kernel's command line.
 */
int ssdoled_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	struct ssdoled_device *oled = to_ssdoled(helper->dev);
	const struct ssdoled_config *config = &oled->panel->config;
	/* The helper does not know about depths below 16 bits; see ssdoled_probe(). */
	u32 bits = config->bits_per_pixel < 16 ? config->bits_per_pixel : sizes->surface_bpp;
	struct fb_info *info = helper->info;
	struct ssdoled_fbdev *fbdev;
	int ret;

	fbdev = drmm_kzalloc(&oled->drm, sizeof(*fbdev), GFP_KERNEL);
	if (!fbdev)
		return -ENOMEM;

	fbdev->oled = oled;
	fbdev->helper = helper;
	fbdev->min_rows = max(sizes->surface_height, config->height);
	fbdev->max_rows = max(sizes->surface_height, 2 * config->height);

	ret = ssdoled_mmap_init(&fbdev->mmap, &oled->drm,
				config->width * fbdev->max_rows * sizeof(u32));
	if (ret)
		return ret;

	ssdoled_mode_init(info, fbdev, bits);
	fbdev->view.bits_per_pixel = info->var.bits_per_pixel;
	fbdev->view.pitch = info->fix.line_length;

	ret = ssdoled_commit_init(fbdev, ssdoled_mode_format(bits));
	if (ret)
		goto err_commit_fini;

	ret = ssdoled_fbdev_init_fsync(fbdev, info);
	if (ret)
		goto err_commit_fini;

	info->par = helper;
	info->fbops = &ssdoled_fbdev_ops;
	info->flags |= FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->screen_buffer = fbdev->mmap.pixels;
	info->pseudo_palette = helper->pseudo_palette;
	helper->funcs = &ssdoled_fbdev_helper_funcs;
	oled->fbdev = fbdev;

	return 0;

err_commit_fini:
	ssdoled_commit_fini(fbdev);
	return ret;
}

/*
 * Enable the CRTC with fbdev's framebuffer. fbcon would do that if it were on this panel. Without
 * it, a program's drawing would stay invisible until the program set a mode.
 */
int ssdoled_fbdev_enable(struct ssdoled_device *oled)
{
	/* The emulation may be off on the command line, or may have failed and logged why. */
	if (!oled->drm.fb_helper || !oled->fbdev)
		return 0;

	return drm_fb_helper_set_par(oled->fbdev->helper->info);
}

/* Make everything that has been drawn so far the panel's pending frame. */
void ssdoled_fbdev_flush(struct ssdoled_device *oled)
{
	if (oled->fbdev)
		ssdoled_commit_flush(oled->fbdev);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_fbdev_flush);
