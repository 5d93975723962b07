/* SPDX-License-Identifier: GPL-2.0-only */
/* Newer parts of KUnit. */

#ifndef SSDOLED_COMPAT_TESTS_KUNIT_H
#define SSDOLED_COMPAT_TESTS_KUNIT_H

#include <kunit/test.h>
#include <linux/slab.h>
#include <linux/string.h>

/* Without attributes, a test cannot be marked as slow. */
#ifndef HAVE_KUNIT_SUITE_ATTRIBUTES
#define FIXTURE_SLOW_SUITE
#endif
#ifndef KUNIT_CASE_SLOW
#define KUNIT_CASE_SLOW		KUNIT_CASE
#endif
#ifndef KUNIT_CASE_PARAM_ATTR
#define KUNIT_CASE_PARAM_ATTR(function, generator, attributes) KUNIT_CASE_PARAM(function, generator)
#endif

#ifndef KUNIT_EXPECT_MEMEQ
#define KUNIT_EXPECT_MEMEQ(test, left, right, size) \
	KUNIT_EXPECT_EQ(test, memcmp(left, right, size), 0)
#endif

#ifndef KUNIT_ARRAY_PARAM_DESC
#define KUNIT_ARRAY_PARAM_DESC(name, array, member) \
	static void name##_describe(typeof(&(array)[0]) row, char *text) \
	{ \
		strscpy(text, row->member, KUNIT_PARAM_DESC_SIZE); \
	} \
	KUNIT_ARRAY_PARAM(name, array, name##_describe)
#endif

#ifndef HAVE_KUNIT_ACTIONS
/* An action is kept as the data of a KUnit resource. */
struct ssdoled_compat_action {
	void (*function)(void *context);
	void *context;
};

static inline void ssdoled_compat_run_action(struct kunit_resource *resource)
{
	struct ssdoled_compat_action *action = resource->data;

	action->function(action->context);
	kfree(action);
}

static inline int kunit_add_action_or_reset(struct kunit *test, void (*function)(void *),
					    void *context)
{
	struct ssdoled_compat_action *action = kmalloc(sizeof(*action), GFP_KERNEL);

	if (action) {
		*action = (struct ssdoled_compat_action){ function, context };
		if (kunit_alloc_resource(test, NULL, ssdoled_compat_run_action, GFP_KERNEL, action))
			return 0;
	}

	kfree(action);
	function(context);

	return -ENOMEM;
}

static inline bool ssdoled_compat_is_action(struct kunit *test, struct kunit_resource *resource,
					    void *wanted)
{
	/* This matches only actions of the same source file, which has its own copy of the hook. */
	return resource->free == ssdoled_compat_run_action &&
	       !memcmp(resource->data, wanted, sizeof(struct ssdoled_compat_action));
}

static inline void kunit_release_action(struct kunit *test, void (*function)(void *), void *context)
{
	struct ssdoled_compat_action wanted = { function, context };

	KUNIT_EXPECT_EQ(test, kunit_destroy_resource(test, ssdoled_compat_is_action, &wanted), 0);
}
#endif

#endif
