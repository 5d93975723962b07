/* SPDX-License-Identifier: GPL-2.0-only */
/* General kernel helpers that only the tests use. */

#ifndef SSDOLED_COMPAT_TESTS_KERNEL_H
#define SSDOLED_COMPAT_TESTS_KERNEL_H

#include <linux/kthread.h>
#include <linux/sched/task.h>
#include <linux/uio.h>

#ifndef ITER_DEST
#define ITER_DEST	READ
#define ITER_SOURCE	WRITE
#endif

#ifndef HAVE_KTHREAD_STOP_PUT
static inline int kthread_stop_put(struct task_struct *thread)
{
	int ret = kthread_stop(thread);

	put_task_struct(thread);

	return ret;
}
#endif

#endif
