// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides when a frame in the shadow buffer is complete, and commits it: a work item copies the
 * damaged part into a DRM framebuffer and updates the plane.
 *
 * A write() of a whole frame, a pan, FBIO_WAITFORVSYNC and fsync() each end a frame. Any other
 * drawing starts a timer, and the frame is taken to be complete when the timer expires.
 */

#include <linux/bitrev.h>
#include <linux/cleanup.h>
#include <linux/console.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_print.h>

#include "fbdev/internal.h"

/*
 * The timer normally runs for one frame period, up to this limit. That is enough for a program to
 * copy in a frame, and for the console to print the text that follows a line feed.
 */
#define MAX_DELAY_US		10000

/* If a program ends its own frames, the timer is only a fallback and runs for this long. */
#define OWN_FRAMES_DELAY_US	100000

static const struct drm_rect no_damage = { SHRT_MAX, SHRT_MAX, 0, 0 };

static void add_rect(struct drm_rect *sum, const struct drm_rect *rect)
{
	sum->x1 = min(sum->x1, rect->x1);
	sum->y1 = min(sum->y1, rect->y1);
	sum->x2 = max(sum->x2, rect->x2);
	sum->y2 = max(sum->y2, rect->y2);
}

/* Record that @rect of the shadow buffer has changed, and have it committed. Never sleeps. */
void ssdoled_commit_damage(struct ssdoled_fbdev *fbdev, const struct drm_rect *rect,
			   enum ssdoled_damage cause)
{
	u32 delay_us = min(fbdev->oled->panel->config.frame_us, MAX_DELAY_US);
	unsigned long flags;

	/* The console also prints panics, when a stopped CPU may hold one of the locks below. */
	if (oops_in_progress && cause == SSDOLED_DAMAGE_CONSOLE)
		return;

	spin_lock_irqsave(&fbdev->lock, flags);
	add_rect(&fbdev->damage, rect);
	fbdev->console_drew |= cause == SSDOLED_DAMAGE_CONSOLE;
	if (fbdev->ends_own_frames)
		delay_us = OWN_FRAMES_DELAY_US;

	if (cause == SSDOLED_DAMAGE_FRAME)
		queue_work(system_long_wq, &fbdev->work);
	else if (!hrtimer_is_queued(&fbdev->timer))
		hrtimer_start(&fbdev->timer, ns_to_ktime(delay_us * NSEC_PER_USEC),
			      HRTIMER_MODE_REL);
	spin_unlock_irqrestore(&fbdev->lock, flags);
}

/*
 * Show the shadow buffer from @first_row on, in its current depth. The caller holds the console
 * lock. On return, no commit is still copying the old view, so the program may draw over it.
 */
void ssdoled_commit_set_view(struct ssdoled_fbdev *fbdev, u32 first_row, enum ssdoled_damage cause)
{
	const struct fb_info *info = fbdev->helper->info;

	guard(mutex)(&fbdev->view_lock);

	fbdev->view.bits_per_pixel = info->var.bits_per_pixel;
	fbdev->view.pitch = info->fix.line_length;
	fbdev->view.first_row = first_row;
	ssdoled_commit_damage(fbdev, &SSDOLED_WHOLE_BUFFER, cause);
}

static void ssdoled_commit_on_write(struct ssdoled_mmap *mmap)
{
	ssdoled_commit_damage(container_of(mmap, struct ssdoled_fbdev, mmap), &no_damage,
			      SSDOLED_DAMAGE_PART);
}

static enum hrtimer_restart ssdoled_commit_timer(struct hrtimer *timer)
{
	struct ssdoled_fbdev *fbdev = container_of(timer, struct ssdoled_fbdev, timer);

	scoped_guard(spinlock_irqsave, &fbdev->lock) {
		fbdev->ends_own_frames = false;
		if (!fbdev->stopped)
			queue_work(system_long_wq, &fbdev->work);
	}

	return HRTIMER_NORESTART;
}

/* Commit everything that has been drawn, and return when the panel has it as its pending frame. */
void ssdoled_commit_flush(struct ssdoled_fbdev *fbdev)
{
	queue_work(system_long_wq, &fbdev->work);
	flush_work(&fbdev->work);
}

/* Like ssdoled_commit_flush(), for a program that says that its frame is complete. */
void ssdoled_commit_end_frame(struct ssdoled_fbdev *fbdev)
{
	scoped_guard(spinlock_irq, &fbdev->lock)
		fbdev->ends_own_frames |= hrtimer_is_queued(&fbdev->timer);

	ssdoled_commit_flush(fbdev);
}

/* Copy @rect of the visible frame from the shadow buffer to the framebuffer of the same depth. */
static struct drm_framebuffer *copy_rect(struct ssdoled_fbdev *fbdev, const struct drm_rect *rect)
{
	const struct ssdoled_fbdev_view *view = &fbdev->view;
	enum ssdoled_format format = ssdoled_mode_format(view->bits_per_pixel);
	struct drm_framebuffer *fb = fbdev->buffers[format]->fb;
	const u8 *frame = fbdev->mmap.pixels + view->first_row * view->pitch;
	size_t first = rect->x1 * view->bits_per_pixel / BITS_PER_BYTE;
	size_t length = BITS_TO_BYTES(rect->x2 * view->bits_per_pixel) - first;
	size_t y, i;

	for (y = rect->y1; y < rect->y2; y++) {
		u8 *to = fbdev->maps[format].vaddr + y * fb->pitches[0] + first;

		memcpy(to, frame + y * view->pitch + first, length);

		/* fbdev has the leftmost pixel in bit 0, as for ssd1307fb, but R1 in bit 7. */
		for (i = 0; format == SSDOLED_R1 && i < length; i++)
			to[i] = bitrev8(to[i]);
	}

	return fb;
}

/*
 * Copy the visible part of the damage, which is returned in @rect. Returns the framebuffer that
 * was copied into, or NULL if no damage is visible.
 *
 * fbcon scrolls by redrawing cell after cell, all under the console lock. Copying its drawing under
 * that lock too means that the planner sees whole screens only, and so recognises the scroll.
 */
static struct drm_framebuffer *copy_damage(struct ssdoled_fbdev *fbdev, struct drm_rect *rect)
{
	const struct drm_display_mode *mode = &fbdev->oled->mode;
	struct drm_framebuffer *fb = NULL;
	bool console_drew;

	/* Treat a write to a mapping as damage everywhere. The planner finds what has changed. */
	*rect = ssdoled_mmap_take_writes(&fbdev->mmap) ? SSDOLED_WHOLE_BUFFER : no_damage;

	console_drew = READ_ONCE(fbdev->console_drew);
	if (console_drew)
		console_lock();
	mutex_lock(&fbdev->view_lock);

	scoped_guard(spinlock_irq, &fbdev->lock) {
		add_rect(rect, &fbdev->damage);
		fbdev->damage = no_damage;
		fbdev->console_drew = false;
	}

	drm_rect_translate(rect, 0, -fbdev->view.first_row);
	if (drm_rect_intersect(rect, &DRM_RECT_INIT(0, 0, mode->hdisplay, mode->vdisplay)))
		fb = copy_rect(fbdev, rect);

	mutex_unlock(&fbdev->view_lock);
	if (console_drew)
		console_unlock();

	return fb;
}

/* Make @fb the framebuffer that the helper puts on the plane whenever it restores its mode. */
static void set_helper_fb(struct drm_fb_helper *helper, struct drm_framebuffer *fb)
{
	struct drm_mode_set *modeset;

	guard(mutex)(&helper->lock);
	guard(mutex)(&helper->client.modeset_mutex);

	helper->fb = fb;
	drm_client_for_each_modeset(modeset, &helper->client)
		modeset->fb = fb;
}

/*
 * If the plane shows fbdev's framebuffer of another depth, replace it with @fb, even if there is a
 * DRM master. That is needed after a change of depth, but also when a resume or a DRM client's exit
 * has restored an older framebuffer.
 */
static int set_plane_fb(struct ssdoled_device *oled, struct drm_framebuffer *fb)
{
	struct drm_modeset_acquire_ctx ctx;
	struct drm_framebuffer *shown;
	int ret;

	DRM_MODESET_LOCK_ALL_BEGIN(fb->dev, ctx, 0, ret);
	shown = oled->plane.state->fb;
	if (shown != fb && ssdoled_is_fbdev_fb(oled, shown))
		ret = drm_atomic_helper_update_plane(&oled->plane, &oled->crtc, fb,
						     0, 0, fb->width, fb->height,
						     0, 0, fb->width << 16, fb->height << 16, &ctx);
	DRM_MODESET_LOCK_ALL_END(fb->dev, ctx, ret);

	return ret;
}

/*
 * Show the damage, unless the plane shows a DRM client's framebuffer. The plane is updated outside
 * the console lock, because a client may hold the plane's lock for as long as the bus takes.
 */
static int commit(struct ssdoled_fbdev *fbdev)
{
	struct drm_framebuffer *fb;
	struct drm_clip_rect clip;
	struct drm_rect rect;
	int ret;

	fb = copy_damage(fbdev, &rect);
	if (!fb)
		return 0;

	if (fbdev->helper->fb != fb)
		set_helper_fb(fbdev->helper, fb);

	ret = set_plane_fb(fbdev->oled, fb);
	if (ret)
		return ret;

	clip = (struct drm_clip_rect){ rect.x1, rect.y1, rect.x2, rect.y2 };

	return drm_atomic_helper_dirtyfb(fb, NULL, 0, 0, &clip, 1);
}

static void ssdoled_commit_work(struct work_struct *work)
{
	struct ssdoled_fbdev *fbdev = container_of(work, struct ssdoled_fbdev, work);
	struct drm_device *drm = &fbdev->oled->drm;
	int ret, idx;

	/* This commit includes all drawing so far. Any later drawing starts the timer again. */
	scoped_guard(spinlock_irq, &fbdev->lock)
		hrtimer_try_to_cancel(&fbdev->timer);

	if (!drm_dev_enter(drm, &idx))
		return;
	ret = commit(fbdev);
	drm_dev_exit(idx);

	/* Try again with the next drawing. Log only once, as the console may draw the message. */
	if (ret) {
		scoped_guard(spinlock_irq, &fbdev->lock)
			fbdev->damage = SSDOLED_WHOLE_BUFFER;
		drm_err_once(drm, "cannot commit a drawing: %d\n", ret);
	}
}

/* Stop committing, and delete the framebuffers. Nothing may draw any more. */
void ssdoled_commit_fini(struct ssdoled_fbdev *fbdev)
{
	unsigned int i;

	/* The work can start the timer, so the timer must no longer queue the work. */
	scoped_guard(spinlock_irq, &fbdev->lock)
		fbdev->stopped = true;
	cancel_work_sync(&fbdev->work);
	hrtimer_cancel(&fbdev->timer);

	for (i = 0; i < SSDOLED_FORMATS && fbdev->buffers[i]; i++) {
		if (iosys_map_is_set(&fbdev->maps[i]))
			drm_client_buffer_vunmap(fbdev->buffers[i]);
		drm_client_buffer_delete(fbdev->buffers[i]);
	}
}

/*
 * Create the framebuffers, and give the helper the one in @format. ssdoled_commit_fini() cleans up,
 * also after an error.
 */
int ssdoled_commit_init(struct ssdoled_fbdev *fbdev, enum ssdoled_format format)
{
	struct ssdoled_device *oled = fbdev->oled;
	struct drm_client_buffer *buffer;
	unsigned int i;
	int ret;

	mutex_init(&fbdev->view_lock);
	spin_lock_init(&fbdev->lock);
	hrtimer_setup(&fbdev->timer, ssdoled_commit_timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	INIT_WORK(&fbdev->work, ssdoled_commit_work);
	fbdev->damage = no_damage;
	fbdev->mmap.on_write = ssdoled_commit_on_write;

	for (i = 0; i < SSDOLED_FORMATS; i++) {
		buffer = drm_client_buffer_create_dumb(&fbdev->helper->client, oled->mode.hdisplay,
						       oled->mode.vdisplay, ssdoled_fourccs[i]);
		if (IS_ERR(buffer))
			return PTR_ERR(buffer);
		fbdev->buffers[i] = buffer;

		ret = drm_client_buffer_vmap(buffer, &fbdev->maps[i]);
		if (ret)
			return ret;
	}

	for (i = 0; i < SSDOLED_FORMATS; i++)
		oled->fbdev_fbs[i] = fbdev->buffers[i]->fb;
	fbdev->helper->fb = fbdev->buffers[format]->fb;

	return 0;
}
