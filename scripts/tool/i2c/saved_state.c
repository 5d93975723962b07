// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the emulated controller's state in a file, until the next boot. A real controller keeps its
 * state from one program to the next, and some programs rely on that. A program that keeps running
 * while the service restarts relies on it too, because it does not initialise the controller again.
 *
 * The server can be killed in the middle of a write. So the file has room for two copies of the
 * state, which are written in turn, and the newest copy that is whole is loaded.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include "i2c/saved_state.h"
#include "util/array.h"

/* The unit ssdoled-serve.service names the same folder as its RuntimeDirectory. */
#define SERVICE_FOLDER	"/run/ssdoled"

#define LOCK_WAIT_US	1000000
#define COPIES		2

struct copy_header {
	char version[32];
	uint64_t state_size, generation;
};

/* A copy is whole if both of its generations are the same. */
struct copy {
	struct copy_header header;
	struct saved_state state;
	uint64_t generation_again;
};

_Static_assert(sizeof(struct copy) ==
	       sizeof(struct copy_header) + sizeof(struct saved_state) + sizeof(uint64_t),
	       "state_file_store() writes no padding");

/* The service's emulated chip belongs to the address at which programs find it. */
struct state_file state_file_for_service(int bus, int address, const char *device)
{
	struct state_file file = { .is_for_service = true, .fd = -1 };

	if (mkdir(SERVICE_FOLDER, 0700) && errno != EEXIST)
		warn("cannot create " SERVICE_FOLDER);
	snprintf(file.path, sizeof(file.path), SERVICE_FOLDER "/chip-%d-%02x", bus, address);
	snprintf(file.old_paths, sizeof(file.old_paths), "/dev/shm/ssdoled-0-serve-%s-*", device);

	return file;
}

/*
 * Under "run", two programs can each find a different panel at the same address, so the file is
 * named after the panel. A user's own runtime folder would not do, because cron jobs have none.
 */
struct state_file state_file_for_run(const char *device)
{
	struct state_file file = { .fd = -1 };

	snprintf(file.path, sizeof(file.path), "/dev/shm/ssdoled-%u-run-%s", geteuid(), device);

	return file;
}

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

static bool is_own_file(const struct stat *file)
{
	return S_ISREG(file->st_mode) && file->st_uid == geteuid();
}

static bool old_file_exists(const struct state_file *file)
{
	struct stat old;
	glob_t found;
	bool exists = false;

	if (glob(file->old_paths, 0, NULL, &found))
		return false;
	for (size_t i = 0; i < found.gl_pathc; i++)
		exists |= !lstat(found.gl_pathv[i], &old) && is_own_file(&old);
	globfree(&found);

	return exists;
}

static void give_up(struct state_file *file, const char *reason)
{
	warnx("cannot keep the controller's state in %s: %s", file->path, reason);
	state_file_close(file);
}

static bool load_newest_copy(struct state_file *file, struct saved_state *state)
{
	static struct copy copy;

	file->generation = 0;
	for (size_t i = 0; i < COPIES; i++) {
		if (pread(file->fd, &copy, sizeof(copy), i * sizeof(copy)) != sizeof(copy) ||
		    strncmp(copy.header.version, VERSION, sizeof(copy.header.version)) ||
		    copy.header.state_size != sizeof(*state) ||
		    copy.header.generation != copy.generation_again ||
		    copy.header.generation <= file->generation)
			continue;
		*state = copy.state;
		file->generation = copy.header.generation;
	}

	return file->generation;
}

/*
 * Opens and locks the file, and replaces @state if the file has a state from this version. If
 * another "ssdoled run" is using the file, this server keeps its state to itself.
 */
enum state_found state_file_load(struct state_file *file, struct saved_state *state)
{
	struct stat status;

	if (!*file->path)
		return NO_STATE;

	file->fd = open(file->path, O_RDWR | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0600);
	if (file->fd < 0 || fstat(file->fd, &status))
		give_up(file, strerror(errno));
	else if (!is_own_file(&status))
		give_up(file, "the name is taken by something that is not this user's file");
	else if (!wait_for_lock(file->fd))
		state_file_close(file);
	else if (load_newest_copy(file, state))
		return STATE_LOADED;
	else if (file->is_for_service && (status.st_size || old_file_exists(file)))
		return STATE_LOST;

	return NO_STATE;
}

/* If the state cannot be written, this warns once and closes the file. */
void state_file_store(struct state_file *file, const struct saved_state *state)
{
	struct copy_header header = { VERSION, sizeof(*state), ++file->generation };
	const struct iovec parts[] = {
		{ &header, sizeof(header) },
		{ (void *)state, sizeof(*state) },
		{ &header.generation, sizeof(header.generation) },
	};

	errno = ENOSPC;
	if (file->fd >= 0 &&
	    pwritev(file->fd, parts, ARRAY_SIZE(parts),
		    file->generation % COPIES * sizeof(struct copy)) != sizeof(struct copy))
		give_up(file, strerror(errno));
}

void state_file_close(struct state_file *file)
{
	if (file->fd >= 0)
		close(file->fd);
	file->fd = -1;
}
