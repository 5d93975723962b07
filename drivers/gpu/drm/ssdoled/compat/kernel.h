/* SPDX-License-Identifier: GPL-2.0-only */
/* Small helpers from outside DRM. */

#ifndef SSDOLED_COMPAT_KERNEL_H
#define SSDOLED_COMPAT_KERNEL_H

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/mm.h>
#include <linux/of.h>
#include <linux/rtmutex.h>
#include <linux/seq_buf.h>
#include <linux/string.h>
#include <linux/sysfs.h>

/* min() and max() used to warn about any two different types, not only about mixed signedness. */
#ifndef __types_ok
#undef __typecheck
#define __typecheck(a, b)	1
#endif

#ifndef abs_diff
#define abs_diff(a, b) ({			\
	typeof(a) a_ = (a), b_ = (b);		\
	max(a_, b_) - min(a_, b_);		\
})
#endif

#ifndef dev_err_cast_probe
#define dev_err_cast_probe(dev, pointer, ...) \
	ERR_PTR(dev_err_probe(dev, PTR_ERR(pointer), __VA_ARGS__))
#endif

/* This used to be missing from kernels that are built without CONFIG_OF. */
#ifndef for_each_property_of_node
#define for_each_property_of_node(node, property) \
	for (property = (node)->properties; property; property = property->next)
#endif

#ifndef HAVE_GPIO_SET_RETURNS_ERROR
/* On these kernels, only the function that sets an array of GPIOs returns an error. */
static inline int ssdoled_compat_gpio_set(struct gpio_desc *gpio, int value)
{
	unsigned long bitmap = !!value;

	return gpio ? gpiod_set_array_value_cansleep(1, &gpio, NULL, &bitmap) : 0;
}

#define gpiod_set_value_cansleep	ssdoled_compat_gpio_set
#endif

#ifndef HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* Bit 0 of the owner says that the mutex has waiters. */
#ifndef RT_MUTEX_HAS_WAITERS
#define rt_mutex_owner(lock) \
	((struct task_struct *)((unsigned long)READ_ONCE((lock)->owner) & ~1UL))
#endif

#ifndef DECLARE_SEQ_BUF
#define DECLARE_SEQ_BUF(name, bytes) \
	struct seq_buf name = { .buffer = (char [bytes]) { }, .size = (bytes) }
#endif

#ifndef HAVE_SEQ_BUF_STR
static inline const char *seq_buf_str(struct seq_buf *text)
{
	text->buffer[min(text->len, text->size - 1)] = 0;

	return text->buffer;
}
#endif

#ifndef HAVE_STRSCPY_WITHOUT_SIZE
/* The size is the optional third argument, or else the size of the destination. */
#define SSDOLED_COMPAT_SECOND(first, second, ...)	(second)
#define strscpy(to, from, ...) \
	strscpy(to, from, SSDOLED_COMPAT_SECOND(unused, ##__VA_ARGS__, sizeof(to)))
#endif

/* Without this flag, a sysfs group whose files are all hidden leaves an empty directory. */
#ifndef SYSFS_GROUP_INVISIBLE
#define SYSFS_GROUP_INVISIBLE	0
#endif

#ifndef HAVE_VM_FLAGS_SET
static inline void vm_flags_set(struct vm_area_struct *vma, vm_flags_t flags)
{
	vma->vm_flags |= flags;
}
#endif

#endif
