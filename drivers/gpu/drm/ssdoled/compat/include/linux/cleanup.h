/* SPDX-License-Identifier: GPL-2.0-only */
/* guard(), scoped_guard() and __free(), for the kinds of lock and memory that are used here. */

#ifndef SSDOLED_COMPAT_LINUX_CLEANUP_H
#define SSDOLED_COMPAT_LINUX_CLEANUP_H

#include <linux/irqflags.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/spinlock.h>

/* What is undone when the guard goes out of scope. */
struct ssdoled_guard {
	void *lock;
	unsigned long flags;
};

static inline struct ssdoled_guard ssdoled_enter_mutex(struct mutex *lock)
{
	mutex_lock(lock);

	return (struct ssdoled_guard){ lock };
}

static inline void ssdoled_leave_mutex(struct ssdoled_guard *guard)
{
	mutex_unlock(guard->lock);
}

static inline struct ssdoled_guard ssdoled_enter_spinlock_irqsave(spinlock_t *lock)
{
	struct ssdoled_guard guard = { lock };

	spin_lock_irqsave(lock, guard.flags);

	return guard;
}

static inline void ssdoled_leave_spinlock_irqsave(struct ssdoled_guard *guard)
{
	spin_unlock_irqrestore(guard->lock, guard->flags);
}

#define ssdoled_enter_spinlock_irq	ssdoled_enter_spinlock_irqsave
#define ssdoled_leave_spinlock_irq	ssdoled_leave_spinlock_irqsave

static inline struct ssdoled_guard ssdoled_enter_irqsave(void)
{
	struct ssdoled_guard guard = { };

	local_irq_save(guard.flags);

	return guard;
}

static inline void ssdoled_leave_irqsave(struct ssdoled_guard *guard)
{
	local_irq_restore(guard->flags);
}

#define SSDOLED_GUARD(kind, name) \
	struct ssdoled_guard name __maybe_unused \
		__attribute__((cleanup(ssdoled_leave_##kind))) = ssdoled_enter_##kind

#define guard(kind)	SSDOLED_GUARD(kind, __UNIQUE_ID(guard))

#define scoped_guard(kind, lock) \
	for (SSDOLED_GUARD(kind, scope_)(lock), *done_ = NULL; !done_; done_ = &scope_)

#define DEFINE_FREE(name, type, release) \
	static inline void ssdoled_free_##name(void *variable) \
	{ \
		type _T = *(type *)variable; \
		release; \
	}

#define __free(name)	__attribute__((cleanup(ssdoled_free_##name)))

DEFINE_FREE(kfree, void *, kfree(_T))

#endif
