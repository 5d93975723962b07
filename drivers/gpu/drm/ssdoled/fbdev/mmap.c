// SPDX-License-Identifier: GPL-2.0-only
/*
 * The shadow buffer, and noticing writes to it through mmap(). fbdev's deferred I/O tells its
 * driver only after a delay in jiffies, and with HZ=100 the shortest misses frames at 60 a second.
 */

#include <linux/cleanup.h>
#include <linux/file.h>
#include <linux/mm.h>
#include <linux/pagemap.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include <drm/drm_managed.h>

#include "fbdev/mmap.h"

/* Each device node has an address space of its own, and a container may have made another. */
struct ssdoled_writer {
	struct list_head link;
	struct file *file;
};

static int ssdoled_shadow_add_writer(struct ssdoled_shadow *shadow, struct file *file)
{
	struct ssdoled_writer *writer;

	guard(mutex)(&shadow->lock);

	list_for_each_entry(writer, &shadow->writers, link)
		if (writer->file->f_mapping == file->f_mapping)
			return 0;

	writer = kmalloc(sizeof(*writer), GFP_KERNEL);
	if (!writer)
		return -ENOMEM;

	writer->file = get_file(file);
	list_add(&writer->link, &shadow->writers);

	return 0;
}

static vm_fault_t ssdoled_shadow_fault(struct vm_fault *vmf)
{
	struct ssdoled_shadow *shadow = vmf->vma->vm_private_data;

	if (vmf->pgoff >= shadow->size >> PAGE_SHIFT)
		return VM_FAULT_SIGBUS;

	vmf->page = vmalloc_to_page(shadow->pixels + (vmf->pgoff << PAGE_SHIFT));
	get_page(vmf->page);

	return 0;
}

/* The page stays locked until it has been made writable. */
static vm_fault_t ssdoled_shadow_page_mkwrite(struct vm_fault *vmf)
{
	struct ssdoled_shadow *shadow = vmf->vma->vm_private_data;
	struct folio *folio = page_folio(vmf->page);

	folio_lock(folio);
	if (ssdoled_shadow_add_writer(shadow, vmf->vma->vm_file)) {
		folio_unlock(folio);
		return VM_FAULT_OOM;
	}
	shadow->written(shadow);

	return VM_FAULT_LOCKED;
}

static const struct vm_operations_struct ssdoled_shadow_vm_ops = {
	.fault = ssdoled_shadow_fault,
	.page_mkwrite = ssdoled_shadow_page_mkwrite,
};

/**
 * ssdoled_shadow_mmap() - map the buffer
 * @shadow: the buffer, which the mapping's file must keep alive
 * @vma: the mapping
 */
void ssdoled_shadow_mmap(struct ssdoled_shadow *shadow, struct vm_area_struct *vma)
{
	vma->vm_ops = &ssdoled_shadow_vm_ops;
	vma->vm_private_data = shadow;
	vm_flags_set(vma, VM_DONTEXPAND | VM_DONTDUMP);
}

/**
 * ssdoled_shadow_protect() - see to it that the next write through a mapping is noticed
 * @shadow: the buffer
 *
 * This must follow every &ssdoled_shadow.written, as the writer's file is kept until then.
 *
 * Return: whether there has been such a write since the last call.
 */
bool ssdoled_shadow_protect(struct ssdoled_shadow *shadow)
{
	struct ssdoled_writer *writer, *next;
	LIST_HEAD(writers);
	size_t offset;

	scoped_guard(mutex, &shadow->lock)
		list_splice_init(&shadow->writers, &writers);
	if (list_empty(&writers))
		return false;

	/* A fault that is under way would leave its page writable afterwards. */
	for (offset = 0; offset < shadow->size; offset += PAGE_SIZE)
		folio_wait_locked(page_folio(vmalloc_to_page(shadow->pixels + offset)));

	list_for_each_entry_safe(writer, next, &writers, link) {
		unmap_mapping_range(writer->file->f_mapping, 0, shadow->size, false);
		fput(writer->file);
		kfree(writer);
	}

	return true;
}

static void ssdoled_shadow_release(struct drm_device *drm, void *pixels)
{
	vfree(pixels);
}

/**
 * ssdoled_shadow_init() - allocate a dark buffer
 * @shadow: the result
 * @drm: the device whose release frees it
 * @size: at least this many bytes
 * @written: see &struct ssdoled_shadow; it must not sleep
 *
 * Return: 0 or -ENOMEM.
 */
int ssdoled_shadow_init(struct ssdoled_shadow *shadow, struct drm_device *drm, size_t size,
			void (*written)(struct ssdoled_shadow *shadow))
{
	shadow->size = PAGE_ALIGN(size);
	shadow->written = written;
	mutex_init(&shadow->lock);
	INIT_LIST_HEAD(&shadow->writers);

	shadow->pixels = vzalloc(shadow->size);
	if (!shadow->pixels)
		return -ENOMEM;

	return drmm_add_action_or_reset(drm, ssdoled_shadow_release, shadow->pixels);
}
