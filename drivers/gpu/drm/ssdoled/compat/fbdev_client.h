/* SPDX-License-Identifier: GPL-2.0-only */
/* How the fbdev client is registered, and how it reaches ssdoled_fbdev_probe(). */

#ifndef SSDOLED_COMPAT_FBDEV_CLIENT_H
#define SSDOLED_COMPAT_FBDEV_CLIENT_H

#include <linux/cleanup.h>
#include <linux/fb.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_print.h>

#include "compat/device.h"
#include "compat/fb_helper.h"
#include "fbdev/fbdev.h"

#undef SSDOLED_FBDEV_DRIVER_OPS

#ifdef CONFIG_DRM_FBDEV_EMULATION
/*
 * The newest kernel allocates the &struct fb_info before it calls the driver. Older kernels leave
 * that to the driver, and not all of them export a function for it.
 */
static inline int ssdoled_compat_fbdev_probe(struct drm_fb_helper *helper,
					     struct drm_fb_helper_surface_size *sizes)
{
	if (!helper->info) {
		/* drm_fb_helper_fini() frees the fb_info and its colour map. */
		helper->info = framebuffer_alloc(0, helper->dev->dev);
		if (!helper->info || fb_alloc_cmap(&helper->info->cmap, 256, 0))
			return -ENOMEM;
		helper->info->skip_vt_switch = true;
	}

	return ssdoled_fbdev_probe(helper, sizes);
}
#else
#define ssdoled_compat_fbdev_probe	NULL
#endif

/* The client below has no suspend hook, so use the kernel's client where one is needed. */
#if !defined(HAVE_FB_PROBE_HOOK) || \
	(defined(HAVE_CLIENT_SUSPEND_HOOK) && defined(CONFIG_DRM_CLIENT_SETUP))

#define SSDOLED_FBDEV_DRIVER_OPS \
	SSDOLED_COMPAT_DRIVER_DATE .fbdev_probe = ssdoled_compat_fbdev_probe,

#else

/*
 * On kernels whose probe hook is in &struct drm_fb_helper_funcs, register a client of our own. Some
 * of these kernels have drm_client_setup(), but as a stub unless another driver selects it.
 */
#define SSDOLED_FBDEV_DRIVER_OPS	SSDOLED_COMPAT_DRIVER_DATE

static inline void ssdoled_compat_client_unregister(struct drm_client_dev *client)
{
	struct drm_fb_helper *helper = container_of(client, struct drm_fb_helper, client);

	if (helper->info)
		unregister_framebuffer(helper->info);
	else
		drm_client_release(client);
}

static inline int ssdoled_compat_client_restore(struct drm_client_dev *client, bool force)
{
	struct drm_fb_helper *helper = container_of(client, struct drm_fb_helper, client);

	guard(mutex)(&helper->lock);

	if (!helper->info)
		return -ENODEV;

	return force ? drm_client_modeset_commit_locked(client) : drm_client_modeset_commit(client);
}

static inline int ssdoled_compat_client_restore_unforced(struct drm_client_dev *client)
{
	return ssdoled_compat_client_restore(client, false);
}

/* The panel's mode never changes, so the client is configured once and has no hotplug hook. */
static inline int ssdoled_compat_fbdev_setup(struct drm_device *drm, unsigned int color_mode)
{
	static const struct drm_fb_helper_funcs helper_funcs = {
		.fb_probe = ssdoled_compat_fbdev_probe,
	};
	static const struct drm_client_funcs client_funcs = {
		.owner = THIS_MODULE,
		.unregister = ssdoled_compat_client_unregister,
#ifdef HAVE_CLIENT_RESTORE_FORCE
		.restore = ssdoled_compat_client_restore,
#else
		.restore = ssdoled_compat_client_restore_unforced,
#endif
	};
	struct drm_fb_helper *helper = kzalloc(sizeof(*helper), GFP_KERNEL);
	int ret;

	if (!helper)
		return -ENOMEM;

	drm_fb_helper_prepare(drm, helper, color_mode, &helper_funcs);
	ret = drm_client_init(drm, &helper->client, "fbdev", &client_funcs);
	if (ret) {
		drm_fb_helper_unprepare(helper);
		kfree(helper);
		return ret;
	}

	ret = drm_fb_helper_init(drm, helper) ?: drm_fb_helper_initial_config(helper);
	if (!ret) {
		drm_client_register(&helper->client);
	} else if (helper->info && helper->info->fbops) {
		/* The driver's probe succeeded, so its own hook frees everything. */
		helper->info->fbops->fb_destroy(helper->info);
	} else {
		drm_fb_helper_fini(helper);
		drm_client_release(&helper->client);
	}

	return ret;
}

static inline void ssdoled_compat_client_setup(struct drm_device *drm, unsigned int color_mode)
{
	int ret = 0;

	if (IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION))
		ret = ssdoled_compat_fbdev_setup(drm, color_mode);
	if (ret)
		drm_err(drm, "cannot set up fbdev: %d\n", ret);
}

#define drm_client_setup_with_color_mode	ssdoled_compat_client_setup

#endif

#endif
