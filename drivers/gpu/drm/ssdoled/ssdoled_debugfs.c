// SPDX-License-Identifier: GPL-2.0-only
/* The counters, in DRM's debugfs folder for the device. */

#include <linux/debugfs.h>

#include "kms/device.h"
#include "ssdoled_debugfs.h"

/**
 * ssdoled_debugfs_init() - add the files, which DRM removes
 * @oled: a registered device
 */
void ssdoled_debugfs_init(struct ssdoled_device *oled)
{
	struct ssdoled_counters *counters = &oled->panel->ctrl.transport.counters;
	struct dentry *root = oled->drm.debugfs_root;

	debugfs_create_ulong("frames", 0444, root, &counters->frames);
	debugfs_create_ulong("bytes", 0444, root, &counters->bytes);
	debugfs_create_ulong("transfers", 0444, root, &counters->transfers);
	debugfs_create_ulong("scrolls", 0444, root, &counters->scrolls);
	debugfs_create_ulong("steps", 0444, root, &counters->steps);
	debugfs_create_ulong("errors", 0444, root, &counters->errors);
	debugfs_create_ulong("recoveries", 0444, root, &counters->recoveries);
}
