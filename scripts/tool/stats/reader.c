// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes the readings of the status screen's items. A disk, a user's file or a disk's sensor can
 * make a system call hang, so each such item gets a child process that stays until the command
 * ends.
 *
 * A thread would not do. Some of these calls cannot even be killed, and a process does not end
 * before all of its threads have.
 */

#include <dirent.h>
#include <err.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "stats/reader.h"
#include "util/clock.h"

/* An item shows "no answer" if its child process takes longer than this. */
#define HANG_US		5000000

void reader_init(struct reader *reader, const struct stats_item *item)
{
	*reader = (struct reader){ item, .fd = -1, .asked_at = NEVER };
}

static bool may_hang(const struct stats_item *item)
{
	switch (item->kind) {
	case STATS_DISK:
	case STATS_DISK_GB:
	case STATS_BAR:
	case STATS_PATH:
		return true;
	case STATS_TEMPERATURE:
	case STATS_TEMPERATURE_F:
		return temperature_may_hang(item);
	default:
		return false;
	}
}

/* A child that hangs must keep neither the panel open, nor a pipe that the command prints to. */
static void close_all_but(int kept)
{
	DIR *folder = opendir("/proc/self/fd");
	struct dirent *entry;

	if (!folder)
		return;

	while ((entry = readdir(folder))) {
		int fd = atoi(entry->d_name);

		if (*entry->d_name != '.' && fd != kept && fd != dirfd(folder))
			close(fd);
	}
	closedir(folder);
}

/* The child process sends a reading for each byte that it receives. */
static _Noreturn void answer_requests(const struct stats_item *item, int fd)
{
	char request;

	prctl(PR_SET_NAME, "ssdoled-reader");
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	close_all_but(fd);

	while (recv(fd, &request, 1, 0) == 1) {
		struct reading reading = reading_take(item);

		if (send(fd, &reading, sizeof(reading), MSG_NOSIGNAL) < 0)
			break;
	}
	_exit(0);
}

static void start_child(struct reader *reader)
{
	int fds[2];

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, fds))
		err(1, "cannot make a socket");

	reader->child = fork();
	if (reader->child < 0)
		err(1, "cannot start a process");
	if (!reader->child)
		answer_requests(reader->item, fds[1]);

	close(fds[1]);
	reader->fd = fds[0];
}

/* A warning is printed when it first appears, and not at every update. */
static void set_reading(struct reader *reader, const struct reading *reading)
{
	const char *name = *reader->item->argument ? reader->item->argument : reading->label;

	if (*reading->warning && strcmp(reading->warning, reader->reading.warning))
		warnx("%s%s%s", name, *name ? ": " : "", reading->warning);
	reader->reading = *reading;
}

/* Takes a new reading, or asks the child process, whose answer then comes on reader->fd. */
void reader_update(struct reader *reader)
{
	struct reading reading;

	if (reader->asked_at != NEVER)
		return;

	if (!may_hang(reader->item)) {
		reading = reading_take(reader->item);
		set_reading(reader, &reading);
		return;
	}

	if (reader->fd < 0)
		start_child(reader);

	/* If the child has been killed, this fails, and reader_take_answer() then reports that. */
	send(reader->fd, "", 1, MSG_NOSIGNAL);
	reader->asked_at = now_us();
}

/* Call this when reader->fd can be read. A child that has died is replaced at the next update. */
void reader_take_answer(struct reader *reader)
{
	struct reading reading;

	if (recv(reader->fd, &reading, sizeof(reading), 0) != sizeof(reading)) {
		close(reader->fd);
		reader->fd = -1;
		waitpid(reader->child, NULL, 0);
		reading = reading_without_answer(reader->item);
		set_string(reading.warning, "the process that reads this item has died");
	}

	set_reading(reader, &reading);
	reader->asked_at = NEVER;
	reader->has_hung = false;
}

/* Returns when to call reader_show_hang(), unless an answer comes before that, or NEVER. */
int64_t reader_deadline(const struct reader *reader)
{
	return reader->asked_at == NEVER || reader->has_hung ? NEVER : reader->asked_at + HANG_US;
}

void reader_show_hang(struct reader *reader)
{
	struct reading reading = reading_without_answer(reader->item);

	set_string(reading.warning, "no answer for %d seconds", HANG_US / 1000000);
	set_reading(reader, &reading);
	reader->has_hung = true;
}

/* Ends the child process. A child that may be hanging is left to die when the command ends. */
void reader_stop(struct reader *reader)
{
	if (reader->fd >= 0 && reader->asked_at == NEVER && !kill(reader->child, SIGKILL))
		waitpid(reader->child, NULL, 0);
}
