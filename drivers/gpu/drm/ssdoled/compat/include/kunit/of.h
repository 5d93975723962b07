/* SPDX-License-Identifier: GPL-2.0-only */
/* Applying an overlay for the length of one test. */

#ifndef SSDOLED_COMPAT_KUNIT_OF_H
#define SSDOLED_COMPAT_KUNIT_OF_H

#include <kunit/test.h>
#include <linux/of.h>

static inline void ssdoled_compat_remove_overlay(void *id)
{
	WARN_ON(of_overlay_remove(id));
}

static inline int ssdoled_compat_apply_overlay(struct kunit *test, const u8 *begin, const u8 *end)
{
	int *id = kunit_kzalloc(test, sizeof(*id), GFP_KERNEL);

	if (!id)
		return -ENOMEM;

	return of_overlay_fdt_apply(begin, end - begin, id, NULL) ?:
	       kunit_add_action_or_reset(test, ssdoled_compat_remove_overlay, id);
}

#define of_overlay_apply_kunit(test, name) ({						\
	extern u8 __dtbo_##name##_begin[], __dtbo_##name##_end[];			\
	ssdoled_compat_apply_overlay(test, __dtbo_##name##_begin, __dtbo_##name##_end);	\
})

#endif
