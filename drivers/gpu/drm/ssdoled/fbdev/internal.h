/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of this folder share. */

#ifndef SSDOLED_FBDEV_INTERNAL_H
#define SSDOLED_FBDEV_INTERNAL_H

#include <linux/fb.h>
#include <linux/hrtimer.h>
#include <linux/iosys-map.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <drm/clients/drm_fbdev_helper.h>
#include <drm/drm_rect.h>

#include "kms/device.h"

/**
 * struct ssdoled_mmap - the shadow buffer, and the tracking of writes to its mappings
 * @pixels: the shadow buffer, in which programs and the console draw
 * @size: its size in bytes, a whole number of memory pages
 * @on_write: called when a mapping may have been written to; must not sleep
 * @written: a mapping may have been written to since ssdoled_mmap_take_writes()
 * @lock: protects @mappings
 * @mappings: an entry for each mmap() call whose mapping still exists
 */
struct ssdoled_mmap {
	u8 *pixels;
	size_t size;
	void (*on_write)(struct ssdoled_mmap *mmap);
	atomic_t written;
	struct mutex lock; /* see above */
	struct list_head mappings;
};

/**
 * struct ssdoled_fbdev_view - where the visible frame is in the shadow buffer
 * @bits_per_pixel: the depth
 * @pitch: the bytes from one row to the next
 * @first_row: the row at the top of the glass, which panning changes
 */
struct ssdoled_fbdev_view {
	u32 bits_per_pixel;
	u32 pitch;
	u32 first_row;
};

/**
 * struct ssdoled_fbdev - the state behind /dev/fbN
 * @oled: the DRM device
 * @helper: DRM's fbdev helper, which owns the &struct fb_info
 * @min_rows: the lowest virtual height, which is also the initial one
 * @max_rows: the highest virtual height
 * @mmap: the shadow buffer and its mappings
 * @buffers: a DRM framebuffer for each format, so that a change of depth cannot fail
 * @maps: the kernel's mappings of @buffers
 * @view_lock: protects @view, and is held while a commit copies from that view
 * @view: a copy of the layout in the &struct fb_info, to be read without the console lock
 * @lock: protects the members up to @timer; the console takes it in any context
 * @damage: what has been drawn since the last commit, except through mappings
 * @console_drew: the console caused some of @damage
 * @ends_own_frames: the program has been ending its frames before @timer could
 * @stopped: @timer must not queue @work any more
 * @timer: queues @work a little after the first drawing of a frame
 * @work: commits what has been drawn
 * @defio: the deferred I/O through which fsync() reaches the driver
 */
struct ssdoled_fbdev {
	struct ssdoled_device *oled;
	struct drm_fb_helper *helper;
	u32 min_rows;
	u32 max_rows;
	struct ssdoled_mmap mmap;
	struct drm_client_buffer *buffers[SSDOLED_FORMATS];
	struct iosys_map maps[SSDOLED_FORMATS];

	struct mutex view_lock; /* see above */
	struct ssdoled_fbdev_view view;

	spinlock_t lock; /* see above */
	struct drm_rect damage;
	bool console_drew;
	bool ends_own_frames;
	bool stopped;
	struct hrtimer timer;

	struct work_struct work;
	struct fb_deferred_io defio;
};

/* What caused damage, which decides when and how the damage is committed. */
enum ssdoled_damage {
	SSDOLED_DAMAGE_PART,		/* part of a frame: wait a little for the rest */
	SSDOLED_DAMAGE_FRAME,		/* a complete frame: commit at once */
	SSDOLED_DAMAGE_CONSOLE,		/* part of a frame, drawn under the console lock */
};

#define SSDOLED_WHOLE_BUFFER	DRM_RECT_INIT(0, 0, SHRT_MAX, SHRT_MAX)

static inline struct ssdoled_fbdev *to_ssdoled_fbdev(const struct fb_info *info)
{
	const struct drm_fb_helper *helper = info->par;

	return to_ssdoled(helper->dev)->fbdev;
}

/* commit.c */
int ssdoled_commit_init(struct ssdoled_fbdev *fbdev, enum ssdoled_format format);
void ssdoled_commit_fini(struct ssdoled_fbdev *fbdev);
void ssdoled_commit_damage(struct ssdoled_fbdev *fbdev, const struct drm_rect *rect,
			   enum ssdoled_damage cause);
void ssdoled_commit_set_view(struct ssdoled_fbdev *fbdev, u32 first_row, enum ssdoled_damage cause);
void ssdoled_commit_flush(struct ssdoled_fbdev *fbdev);
void ssdoled_commit_end_frame(struct ssdoled_fbdev *fbdev);

/* console.c */
void ssdoled_console_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void ssdoled_console_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void ssdoled_console_imageblit(struct fb_info *info, const struct fb_image *image);

/* mmap.c */
int ssdoled_mmap_init(struct ssdoled_mmap *mmap, struct drm_device *drm, size_t size);
int ssdoled_mmap_add(struct ssdoled_mmap *mmap, struct vm_area_struct *vma);
bool ssdoled_mmap_take_writes(struct ssdoled_mmap *mmap);

/* mode.c */
enum ssdoled_format ssdoled_mode_format(u32 bits_per_pixel);
void ssdoled_mode_init(struct fb_info *info, const struct ssdoled_fbdev *fbdev, u32 bits_per_pixel);
int ssdoled_mode_check(struct fb_var_screeninfo *var, struct fb_info *info);
bool ssdoled_mode_apply(struct fb_info *info);

/* screenshot.c */
int ssdoled_screenshot_ioctl(struct ssdoled_fbdev *fbdev, void __user *argument);

#endif
