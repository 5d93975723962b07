/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_MMAP_H
#define SSDOLED_MMAP_H

#include <linux/list.h>
#include <linux/mutex.h>

struct drm_device;
struct vm_area_struct;

/**
 * struct ssdoled_shadow - the memory that fbdev's users draw in
 * @pixels: its first byte
 * @size: in bytes, a whole number of pages
 * @written: called when a program starts to write through a mapping
 * @lock: nests inside the pages' locks
 * @writers: the files through whose mappings there have been such writes
 */
struct ssdoled_shadow {
	u8 *pixels;
	size_t size;
	void (*written)(struct ssdoled_shadow *shadow);
	struct mutex lock; /* for writers */
	struct list_head writers;
};

int ssdoled_shadow_init(struct ssdoled_shadow *shadow, struct drm_device *drm, size_t size,
			void (*written)(struct ssdoled_shadow *shadow));
void ssdoled_shadow_mmap(struct ssdoled_shadow *shadow, struct vm_area_struct *vma);
bool ssdoled_shadow_protect(struct ssdoled_shadow *shadow);

#endif
