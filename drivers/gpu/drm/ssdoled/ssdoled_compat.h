/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the supported kernels, found by feature. */

#ifndef SSDOLED_COMPAT_H
#define SSDOLED_COMPAT_H

#include <linux/dma-mapping.h>
#include <linux/gpio/consumer.h>

#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_plane.h>

/* struct drm_atomic_state, or its later name struct drm_atomic_commit. */
#define ssdoled_commit typeof(*((struct drm_plane_state *)NULL)->state)

#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS

#if __has_include("drm/clients/drm_client_setup.h")
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif

#define SSDOLED_FBDEV_DRIVER_OPS	DRM_FBDEV_SHMEM_DRIVER_OPS
#define ssdoled_client_setup		drm_client_setup_with_color_mode

#else

#define SSDOLED_FBDEV_DRIVER_OPS
#define ssdoled_client_setup		drm_fbdev_shmem_setup

#endif

/* Older shmem helpers map an imported buffer for DMA, though only the CPU will read it. */
static inline int ssdoled_allow_imports(struct device *dev)
{
	if (!IS_ENABLED(CONFIG_HAS_DMA) || dev->dma_mask)
		return 0;

	return dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
}

/*
 * In 6.12, fbdev's deferred I/O points each page that a program has mapped at the device node, or
 * at nothing, and never points it back. The page then outlives that inode, and shmem spins for
 * ever when the buffer is freed. Call this whenever nobody has the node open. Later kernels leave
 * the pages alone, and there it changes nothing.
 */
static inline void ssdoled_return_pages(struct drm_gem_object *buffer)
{
	struct page **pages = to_drm_gem_shmem_obj(buffer)->pages;
	size_t i;

	for (i = 0; i < buffer->size >> PAGE_SHIFT; i++)
		page_folio(pages[i])->mapping = buffer->filp->f_mapping;
}

static inline void ssdoled_put_fbdev_buffer(struct drm_device *drm, void *buffer)
{
	struct drm_gem_object *object = buffer;

	ssdoled_return_pages(object);
	drm_gem_shmem_unpin(to_drm_gem_shmem_obj(object));
	drm_gem_object_put(object);
}

/* fbdev disowns the pages once more just before it frees them, so the buffer must outlast it. */
static inline int ssdoled_keep_fbdev_buffer(struct drm_gem_object *buffer)
{
	int ret = drm_gem_shmem_pin(to_drm_gem_shmem_obj(buffer));

	if (ret)
		return ret;
	drm_gem_object_get(buffer);

	return drmm_add_action_or_reset(buffer->dev, ssdoled_put_fbdev_buffer, buffer);
}

/* gpiod_set_value_cansleep() returns nothing in early 6.12 kernels; this form always did. */
static inline int ssdoled_gpio_set(struct gpio_desc *gpio, bool active)
{
	unsigned long value = active;

	return gpio ? gpiod_set_array_value_cansleep(1, &gpio, NULL, &value) : 0;
}

#endif
