/* SPDX-License-Identifier: GPL-2.0-only */
/* The DRM device and its driver. */

#ifndef SSDOLED_COMPAT_DEVICE_H
#define SSDOLED_COMPAT_DEVICE_H

#include <linux/dma-mapping.h>

#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>

#ifndef HAVE_DEVICE_DEBUGFS_ROOT
#define debugfs_root	primary->debugfs_root
#endif

/* If &struct drm_driver has a date, it must be set, because Linux 6.1 warns about NULL. */
#ifdef HAVE_DRIVER_DATE
#define SSDOLED_COMPAT_DRIVER_DATE	.date = "0",
#else
#define SSDOLED_COMPAT_DRIVER_DATE
#endif

static inline void ssdoled_compat_no_work(struct work_struct *work)
{
}

/*
 * Some kernels, such as 6.8.1, cancel the connector polling at suspend, and warn if the driver has
 * never set it up. No test compile can tell which, so always give them an idle work item.
 */
static inline int ssdoled_compat_suspend(struct drm_device *drm)
{
	if (!drm->mode_config.output_poll_work.work.func)
		INIT_DELAYED_WORK(&drm->mode_config.output_poll_work, ssdoled_compat_no_work);

	return drm_mode_config_helper_suspend(drm);
}

#define drm_mode_config_helper_suspend	ssdoled_compat_suspend

#ifndef HAVE_SHMEM_IMPORT_NO_MAP
/*
 * The shmem helpers map an imported buffer for DMA, although only the CPU reads it. That fails
 * unless the parent device has a DMA mask, so give it one.
 */
static inline int ssdoled_compat_dev_register(struct drm_device *drm, unsigned long flags)
{
	int ret = 0;

	if (IS_ENABLED(CONFIG_HAS_DMA) && !drm->dev->dma_mask)
		ret = dma_coerce_mask_and_coherent(drm->dev, DMA_BIT_MASK(64));

	return ret ?: drm_dev_register(drm, flags);
}

#define drm_dev_register	ssdoled_compat_dev_register
#endif

#endif
