/* SPDX-License-Identifier: GPL-2.0-only */
/* Everything that differs between the supported kernel versions. */

#ifndef SSDOLED_COMPAT_H
#define SSDOLED_COMPAT_H

#include <linux/dma-mapping.h>
#include <linux/fb.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/slab.h>

#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_managed.h>
#include <drm/drm_plane.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

/*
 * SSDOLED_HAVE_CLIENT_LIBRARY means that the kernel has drm_client_setup() and hrtimer_setup().
 * SSDOLED_HAVE_VBLANK_HELPERS means that it has vblank timers and the renamed client buffer calls.
 */
#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
#define SSDOLED_HAVE_CLIENT_LIBRARY

#if __has_include("drm/clients/drm_client_setup.h")
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif

#if __has_include("drm/drm_vblank_helper.h")
#define SSDOLED_HAVE_VBLANK_HELPERS
#endif
#endif

#ifndef SSDOLED_HAVE_CLIENT_LIBRARY
/* A macro, so that it also compiles on a stable kernel to which the function is backported. */
#define hrtimer_setup(timer, callback, clock, mode) ({	\
	struct hrtimer *timer_ = (timer);		\
	hrtimer_init(timer_, clock, mode);		\
	timer_->function = (callback);			\
})
#endif

/* The type of an atomic commit: struct drm_atomic_state, later renamed to drm_atomic_commit. */
#define ssdoled_commit typeof(*((struct drm_plane_state *)NULL)->state)

/*
 * Give the device a DMA mask. Older shmem helpers map an imported buffer for DMA, and fail without
 * a mask, although only the CPU reads the buffer.
 */
static inline int ssdoled_allow_imports(struct device *dev)
{
	if (!IS_ENABLED(CONFIG_HAS_DMA) || dev->dma_mask)
		return 0;

	return dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
}

/*
 * Set an optional GPIO and return any error. In early 6.12 kernels gpiod_set_value_cansleep()
 * returns nothing, but the array form does.
 */
static inline int ssdoled_gpio_set(struct gpio_desc *gpio, bool active)
{
	unsigned long value = active;

	return gpio ? gpiod_set_array_value_cansleep(1, &gpio, NULL, &value) : 0;
}

/*
 * Get the helper's fb_info. Newer kernels allocate it before they call the driver. Older ones leave
 * that to the driver, and not all of them export drm_fb_helper_alloc_info().
 */
static inline struct fb_info *ssdoled_fb_helper_info(struct drm_fb_helper *helper)
{
	struct fb_info *info;

	if (helper->info)
		return helper->info;

	info = framebuffer_alloc(0, helper->dev->dev);
	if (!info)
		return NULL;

	/* From here on, drm_fb_helper_fini() frees the fb_info and its colour map. */
	helper->info = info;
	info->skip_vt_switch = true;

	return fb_alloc_cmap(&info->cmap, 256, 0) ? NULL : info;
}

#ifdef SSDOLED_HAVE_VBLANK_HELPERS

#define ssdoled_client_buffer_create	drm_client_buffer_create_dumb
#define ssdoled_client_buffer_delete	drm_client_buffer_delete

static inline void ssdoled_fb_helper_free(struct drm_fb_helper *helper)
{
	drm_client_release(&helper->client);
}

struct ssdoled_vblank_timer {
	struct drm_crtc *crtc;
};

static inline int ssdoled_vblank_timer_init(struct ssdoled_vblank_timer *timer,
					    struct drm_crtc *crtc)
{
	timer->crtc = crtc;

	return 0;
}

static inline int ssdoled_vblank_timer_start(struct ssdoled_vblank_timer *timer)
{
	return drm_crtc_vblank_start_timer(timer->crtc);
}

static inline void ssdoled_vblank_timer_cancel(struct ssdoled_vblank_timer *timer)
{
	drm_crtc_vblank_cancel_timer(timer->crtc);
}

static inline ktime_t ssdoled_vblank_timer_last(struct ssdoled_vblank_timer *timer)
{
	ktime_t time;

	drm_crtc_vblank_get_vblank_timeout(timer->crtc, &time);

	return time;
}

#else

#define ssdoled_client_buffer_create	drm_client_framebuffer_create
#define ssdoled_client_buffer_delete	drm_client_framebuffer_delete

static inline void ssdoled_fb_helper_free(struct drm_fb_helper *helper)
{
	drm_client_release(&helper->client);
	drm_fb_helper_unprepare(helper);
	kfree(helper);
}

/*
 * The timer fires whenever the monotonic clock is a multiple of the frame period. So the time of
 * the last vblank can be computed even while the timer is stopped.
 */
struct ssdoled_vblank_timer {
	struct drm_crtc *crtc;
	struct hrtimer hrtimer;
};

static inline ktime_t ssdoled_vblank_timer_last(struct ssdoled_vblank_timer *timer)
{
	u32 frame_ns = drm_crtc_vblank_crtc(timer->crtc)->framedur_ns;

	return div_u64(ktime_get(), frame_ns) * frame_ns;
}

static inline int ssdoled_vblank_timer_start(struct ssdoled_vblank_timer *timer)
{
	u32 frame_ns = drm_crtc_vblank_crtc(timer->crtc)->framedur_ns;

	hrtimer_start(&timer->hrtimer, ssdoled_vblank_timer_last(timer) + frame_ns,
		      HRTIMER_MODE_ABS);

	return 0;
}

/*
 * hrtimer_cancel() could deadlock, because the callback needs a lock that our caller holds. A
 * running callback finds vblank disabled and does not rearm.
 */
static inline void ssdoled_vblank_timer_cancel(struct ssdoled_vblank_timer *timer)
{
	hrtimer_try_to_cancel(&timer->hrtimer);
}

static inline enum hrtimer_restart ssdoled_vblank_timer_tick(struct hrtimer *hrtimer)
{
	struct ssdoled_vblank_timer *timer = container_of(hrtimer, typeof(*timer), hrtimer);

	/* hrtimer_forward() would race with a start on another CPU, so start the timer afresh. */
	if (drm_crtc_handle_vblank(timer->crtc))
		ssdoled_vblank_timer_start(timer);

	return HRTIMER_NORESTART;
}

static inline void ssdoled_vblank_timer_release(struct drm_device *drm, void *hrtimer)
{
	hrtimer_cancel(hrtimer);
}

static inline int ssdoled_vblank_timer_init(struct ssdoled_vblank_timer *timer,
					    struct drm_crtc *crtc)
{
	timer->crtc = crtc;
	hrtimer_setup(&timer->hrtimer, ssdoled_vblank_timer_tick, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS);

	return drmm_add_action(crtc->dev, ssdoled_vblank_timer_release, &timer->hrtimer);
}

#endif

#ifdef SSDOLED_HAVE_CLIENT_LIBRARY

#define SSDOLED_FBDEV_DRIVER_OPS	.fbdev_probe = ssdoled_fbdev_probe,
#define SSDOLED_FBDEV_HELPER_OPS

static inline void ssdoled_client_setup(struct drm_device *drm, unsigned int color_mode,
					const struct drm_fb_helper_funcs *funcs)
{
	drm_client_setup_with_color_mode(drm, color_mode);
}

#else

/*
 * In Linux 6.12, the driver registers the fbdev client itself, and the probe hook is in
 * drm_fb_helper_funcs. Later 6.12 releases do have drm_client_setup(), but it is a stub unless
 * another driver has selected it.
 */
#define SSDOLED_FBDEV_DRIVER_OPS
#define SSDOLED_FBDEV_HELPER_OPS	.fb_probe = ssdoled_fbdev_probe,

static inline void ssdoled_client_unregister(struct drm_client_dev *client)
{
	struct drm_fb_helper *helper = drm_fb_helper_from_client(client);

	if (helper->info)
		drm_fb_helper_unregister_info(helper);
	else
		ssdoled_fb_helper_free(helper);
}

static inline int ssdoled_client_restore_forcibly(struct drm_client_dev *client, bool force)
{
	struct drm_fb_helper *helper = drm_fb_helper_from_client(client);

	guard(mutex)(&helper->lock);

	if (!helper->info)
		return -ENODEV;

	return force ? drm_client_modeset_commit_locked(client) : drm_client_modeset_commit(client);
}

static inline int ssdoled_client_restore(struct drm_client_dev *client)
{
	return ssdoled_client_restore_forcibly(client, false);
}

/* The panel's mode never changes, so only the first call, at registration, has work to do. */
static inline int ssdoled_client_hotplug(struct drm_client_dev *client)
{
	struct drm_fb_helper *helper = drm_fb_helper_from_client(client);
	int ret;

	if (client->dev->fb_helper)
		return 0;

	ret = drm_fb_helper_init(client->dev, helper);
	if (!ret)
		ret = drm_fb_helper_initial_config(helper);
	if (ret) {
		drm_err(client->dev, "cannot set up fbdev: %d\n", ret);
		drm_fb_helper_fini(helper);
	}

	return ret;
}

static inline void ssdoled_client_setup(struct drm_device *drm, unsigned int color_mode,
					const struct drm_fb_helper_funcs *funcs)
{
	static const struct drm_client_funcs client_funcs = {
		.owner = THIS_MODULE,
		.unregister = ssdoled_client_unregister,
		.hotplug = ssdoled_client_hotplug,
		.restore = __builtin_choose_expr(__same_type(client_funcs.restore,
							     &ssdoled_client_restore),
						 ssdoled_client_restore,
						 ssdoled_client_restore_forcibly),
	};
	struct drm_fb_helper *helper;
	int ret;

	if (!IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION))
		return;

	helper = kzalloc(sizeof(*helper), GFP_KERNEL);
	if (!helper)
		return;

	drm_fb_helper_prepare(drm, helper, color_mode, funcs);
	ret = drm_client_init(drm, &helper->client, "fbdev", &client_funcs);
	if (ret) {
		drm_err(drm, "cannot create the fbdev client: %d\n", ret);
		drm_fb_helper_unprepare(helper);
		kfree(helper);
		return;
	}

	drm_client_register(&helper->client);
}

#endif

#endif
