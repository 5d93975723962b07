/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef CLOCK_H
#define CLOCK_H

#include <errno.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/param.h>
#include <time.h>

/* A time that never comes. */
#define NEVER	INT64_MAX

static inline int64_t now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

static inline struct timespec us_to_timespec(int64_t us)
{
	return (struct timespec){ us / 1000000, us % 1000000 * 1000 };
}

static inline void sleep_until(int64_t us)
{
	const struct timespec then = us_to_timespec(us);

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &then, NULL) == EINTR)
		continue;
}

/*
 * Waits like poll(), but until the time @deadline, which may be NEVER. A signal ends the wait with
 * no event. Returns false with errno set on failure.
 */
static inline bool poll_until(struct pollfd *fds, unsigned int count, int64_t deadline)
{
	int64_t us = deadline - now_us();
	const struct timespec timeout = us_to_timespec(MAX(us, 0));

	for (unsigned int i = 0; i < count; i++)
		fds[i].revents = 0;

	return ppoll(fds, count, deadline == NEVER ? NULL : &timeout, NULL) >= 0 || errno == EINTR;
}

#endif
