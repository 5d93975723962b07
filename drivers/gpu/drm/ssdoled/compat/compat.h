/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the supported kernels, found by feature. */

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

/* The client library came with hrtimer_setup(), and the vblank helpers with new client buffers. */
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

/* struct drm_atomic_state, or its later name struct drm_atomic_commit. */
#define ssdoled_commit typeof(*((struct drm_plane_state *)NULL)->state)

/* Older shmem helpers map an imported buffer for DMA, though only the CPU will read it. */
static inline int ssdoled_allow_imports(struct device *dev)
{
	if (!IS_ENABLED(CONFIG_HAS_DMA) || dev->dma_mask)
		return 0;

	return dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
}

/* gpiod_set_value_cansleep() returns nothing in early 6.12 kernels; this form always did. */
static inline int ssdoled_gpio_set(struct gpio_desc *gpio, bool active)
{
	unsigned long value = active;

	return gpio ? gpiod_set_array_value_cansleep(1, &gpio, NULL, &value) : 0;
}

/* Later kernels allocate this before they call the driver, and no longer export their helper. */
static inline struct fb_info *ssdoled_fb_helper_info(struct drm_fb_helper *helper)
{
	struct fb_info *info;

	if (helper->info)
		return helper->info;

	info = framebuffer_alloc(0, helper->dev->dev);
	if (!info)
		return NULL;

	/* drm_fb_helper_fini() frees both from here on. */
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

/* It ticks at every multiple of the frame time, so the last tick is known while it is stopped. */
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

/* The caller holds a lock that a running tick waits for. Such a tick is the last by itself. */
static inline void ssdoled_vblank_timer_cancel(struct ssdoled_vblank_timer *timer)
{
	hrtimer_try_to_cancel(&timer->hrtimer);
}

static inline enum hrtimer_restart ssdoled_vblank_timer_tick(struct hrtimer *hrtimer)
{
	struct ssdoled_vblank_timer *timer = container_of(hrtimer, typeof(*timer), hrtimer);

	/* Unlike forwarding, this is safe against a start on another CPU. */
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
#ifdef SSDOLED_HAVE_CLIENT_LIBRARY
	hrtimer_setup(&timer->hrtimer, ssdoled_vblank_timer_tick, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS);
#else
	hrtimer_init(&timer->hrtimer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	timer->hrtimer.function = ssdoled_vblank_timer_tick;
#endif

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
 * Linux 6.12 has its hook in the helper's functions, and fbdev is its only client. Later point
 * releases have drm_client_setup() too, but as a stub unless some other driver has selected it.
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

/* The one mode never changes, so only the call at registration has anything to do. */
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
