// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the emulated controller's state in a file in /dev/shm. A real controller keeps its state
 * from one program to the next, and some programs rely on that. A program that keeps running while
 * the service restarts relies on it too, because it does not initialise the controller again.
 */

#include <err.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "i2c/saved_state.h"
#include "util/clock.h"

#define LOCK_WAIT_US	1000000

/* The previous server holds the lock until it has shown its last picture. */
static bool wait_for_lock(int fd)
{
	int64_t deadline = now_us() + LOCK_WAIT_US;

	while (flock(fd, LOCK_EX | LOCK_NB)) {
		if (now_us() > deadline)
			return false;
		usleep(5000);
	}

	return true;
}

/*
 * Replaces @state with the state in this user's file @name, if that state is for the same glass.
 *
 * Returns the open and locked file, for saved_state_store(). Returns -1 and leaves @state unchanged
 * if the file cannot be used, for example because another server is still using it.
 */
int saved_state_load(const char *name, struct saved_state *state)
{
	struct saved_state saved;
	char path[PATH_MAX];
	struct stat file;
	int fd;

	snprintf(path, sizeof(path), "/dev/shm/ssdoled-%u-%s", geteuid(), name);
	fd = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0600);
	if (fd < 0)
		return -1;
	if (!wait_for_lock(fd) || fstat(fd, &file) || file.st_uid != geteuid() ||
	    !S_ISREG(file.st_mode) || ftruncate(fd, sizeof(saved))) {
		close(fd);
		return -1;
	}

	if (file.st_size == sizeof(saved) && pread(fd, &saved, sizeof(saved), 0) == sizeof(saved) &&
	    !memcmp(&saved.glass, &state->glass, sizeof(saved.glass)))
		*state = saved;

	return fd;
}

/* Returns false, after a warning, if the state could not be written. */
bool saved_state_store(int fd, const struct saved_state *state)
{
	if (pwrite(fd, state, sizeof(*state), 0) == sizeof(*state))
		return true;

	warn("cannot keep the controller's state for the next program");

	return false;
}
