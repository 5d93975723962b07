// SPDX-License-Identifier: GPL-2.0-only
/*
 * Maps the shadow buffer into programs, and notices when they write to it. The first write to a
 * memory page faults. Each commit then unmaps all pages, so that the next write faults again.
 *
 * fbdev's deferred I/O works in the same way, but it informs the driver only after a delay in
 * jiffies. With HZ=100, even its shortest delay drops frames at 60 frames a second.
 */

#include <linux/cleanup.h>
#include <linux/mm.h>
#include <linux/pagemap.h>
#include <linux/refcount.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include <drm/drm_managed.h>

#include "fbdev/internal.h"

/**
 * struct mapping - the result of one mmap() call
 * @link: the entry in &ssdoled_mmap.mappings
 * @mmap: the buffer that is mapped
 * @space: the address space of the device node. A container may have its own node for /dev/fbN.
 * @vmas: the number of VMAs that fork() and splitting have made of the mapping
 */
struct mapping {
	struct list_head link;
	struct ssdoled_mmap *mmap;
	struct address_space *space;
	refcount_t vmas;
};

static void note_write(struct ssdoled_mmap *mmap)
{
	atomic_set(&mmap->written, true);
	mmap->on_write(mmap);
}

static void ssdoled_vm_open(struct vm_area_struct *vma)
{
	struct mapping *mapping = vma->vm_private_data;

	refcount_inc(&mapping->vmas);
}

static void ssdoled_vm_close(struct vm_area_struct *vma)
{
	struct mapping *mapping = vma->vm_private_data;

	if (!refcount_dec_and_test(&mapping->vmas))
		return;

	scoped_guard(mutex, &mapping->mmap->lock)
		list_del(&mapping->link);
	kfree(mapping);
}

static vm_fault_t ssdoled_vm_fault(struct vm_fault *vmf)
{
	struct mapping *mapping = vmf->vma->vm_private_data;
	struct ssdoled_mmap *mmap = mapping->mmap;

	if (vmf->pgoff >= mmap->size >> PAGE_SHIFT)
		return VM_FAULT_SIGBUS;

	vmf->page = vmalloc_to_page(mmap->pixels + (vmf->pgoff << PAGE_SHIFT));
	get_page(vmf->page);

	return 0;
}

static vm_fault_t ssdoled_vm_page_mkwrite(struct vm_fault *vmf)
{
	struct mapping *mapping = vmf->vma->vm_private_data;

	/* Lock the page here. The core would find that it has no mapping, and retry for ever. */
	lock_page(vmf->page);
	note_write(mapping->mmap);

	return VM_FAULT_LOCKED;
}

static const struct vm_operations_struct ssdoled_vm_ops = {
	.open = ssdoled_vm_open,
	.close = ssdoled_vm_close,
	.fault = ssdoled_vm_fault,
	.page_mkwrite = ssdoled_vm_page_mkwrite,
};

/* Map the shadow buffer into @vma. The VMA's open file keeps the buffer allocated. */
int ssdoled_mmap_add(struct ssdoled_mmap *mmap, struct vm_area_struct *vma)
{
	struct mapping *mapping = kmalloc(sizeof(*mapping), GFP_KERNEL);

	if (!mapping)
		return -ENOMEM;

	mapping->mmap = mmap;
	mapping->space = vma->vm_file->f_mapping;
	refcount_set(&mapping->vmas, 1);
	scoped_guard(mutex, &mmap->lock)
		list_add(&mapping->link, &mmap->mappings);

	vma->vm_ops = &ssdoled_vm_ops;
	vma->vm_private_data = mapping;
	vm_flags_set(vma, VM_DONTEXPAND | VM_DONTDUMP);

	return 0;
}

/* Whether anything but vmalloc() holds a reference to a page of the buffer. */
static bool pages_in_use(const struct ssdoled_mmap *mmap)
{
	size_t offset;

	for (offset = 0; offset < mmap->size; offset += PAGE_SIZE)
		if (page_count(vmalloc_to_page(mmap->pixels + offset)) > 1)
			return true;

	return false;
}

/*
 * Return whether a mapping may have been written to since the last call, and make sure that any
 * later write is noticed. The caller must read the pixels after this call.
 */
bool ssdoled_mmap_take_writes(struct ssdoled_mmap *mmap)
{
	struct mapping *mapping;

	if (!atomic_xchg(&mmap->written, false))
		return false;

	scoped_guard(mutex, &mmap->lock)
		list_for_each_entry(mapping, &mmap->mappings, link)
			unmap_mapping_range(mapping->space, 0, mmap->size, false);

	/*
	 * A page that is still referenced can be written without another fault: by a disk during an
	 * O_DIRECT read, or by a program whose fault was under way just now. Nothing reports the
	 * end of such a write, so ask for another commit until all references are gone.
	 */
	if (pages_in_use(mmap))
		note_write(mmap);

	return true;
}

static void ssdoled_mmap_release(struct drm_device *drm, void *pixels)
{
	vfree(pixels);
}

/* Allocate a dark shadow buffer of at least @size bytes, which is freed with @drm. */
int ssdoled_mmap_init(struct ssdoled_mmap *mmap, struct drm_device *drm, size_t size)
{
	mmap->size = PAGE_ALIGN(size);
	mutex_init(&mmap->lock);
	INIT_LIST_HEAD(&mmap->mappings);

	mmap->pixels = vzalloc(mmap->size);
	if (!mmap->pixels)
		return -ENOMEM;

	return drmm_add_action_or_reset(drm, ssdoled_mmap_release, mmap->pixels);
}
