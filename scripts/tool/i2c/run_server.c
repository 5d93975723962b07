// SPDX-License-Identifier: GPL-2.0-only
/*
 * The server process of "ssdoled run". It answers the preloaded library for the program and all of
 * the program's descendants, and runs until the last of them has exited.
 *
 * No single test finds every descendant, so the server waits for three things in turn:
 *
 * 1. The program itself exits.
 * 2. A pipe that the program has inherited is closed. This covers descendants that are just being
 *    started, but not daemons, which close every file.
 * 3. No process has our key in its environment. A search of /proc can miss a process that forks or
 *    executes at that moment, so several searches in a row must find nothing.
 */

#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "i2c/run_server.h"
#include "util/clock.h"
#include "util/files.h"

#define EMPTY_SEARCHES		5
#define SEARCH_INTERVAL_US	100000

/* The inherited pipe gets at least this number, which shell scripts do not use for their files. */
#define LOWEST_PIPE_FD		100

struct run_server {
	struct server *server;
	const struct run_config *config;
	int socket;
};

/* sendto() fails only if the sender has been killed meanwhile, so ignore its result. */
static void answer(const struct message *message, u8 status)
{
	sendto(message->fd, &status, 1, MSG_DONTWAIT, (const struct sockaddr *)&message->sender,
	       message->sender_size);
}

/* Passes one datagram on to its panel. A datagram without the key is ignored. */
static void take_datagram(const struct run_server *run)
{
	static struct {
		struct run_header header;
		u8 bytes[LONGEST_MESSAGE];
	} datagram;
	struct message message = {
		.answer = answer, .fd = run->socket, .sender_size = sizeof(message.sender),
	};
	ssize_t length;

	length = recvfrom(run->socket, &datagram, sizeof(datagram), 0,
			  (struct sockaddr *)&message.sender, &message.sender_size);
	if (length < 0)
		err(1, "cannot receive the program's I2C message");
	length -= sizeof(datagram.header);
	if (length < 0 || memcmp(datagram.header.key, run->config->key, RUN_TOKEN_LENGTH) ||
	    datagram.header.panel >= run->server->count)
		return;

	message.length = length;
	served_panel_add_message(&run->server->panels[datagram.header.panel], &message,
				 datagram.bytes);
}

/* Answers messages until @deadline, or until @fd, which may be -1, is readable or closed. */
static void serve_until(const struct run_server *run, int fd, int64_t deadline)
{
	struct pollfd events[] = { { run->socket, POLLIN }, { fd, POLLIN } };

	do {
		server_wait(run->server, events, 2, deadline);
		if (events[0].revents)
			take_datagram(run);
	} while (events[0].revents || (!events[1].revents && now_us() < deadline));

	if (fd >= 0)
		close(fd);
}

/*
 * Finds a process that has the key in its environment, as the program's descendants do. Returns a
 * pidfd, which becomes readable when that process exits, or -1 if there is no such process.
 */
static int watch_a_descendant(const struct run_config *config)
{
	const size_t size = 1 << 20;
	char *environment;
	glob_t found;
	int fd = -1;

	if (glob("/proc/[0-9]*/environ", GLOB_NOSORT, NULL, &found))
		return -1;
	environment = malloc(size);
	if (!environment)
		errx(1, "out of memory");

	for (size_t i = 0; i < found.gl_pathc && fd < 0; i++) {
		long length = read_file(environment, size, "%s", found.gl_pathv[i]);

		if (length > 0 && memmem(environment, length, config->key, RUN_TOKEN_LENGTH))
			fd = syscall(SYS_pidfd_open, atoi(found.gl_pathv[i] + strlen("/proc/")), 0);
	}
	free(environment);
	globfree(&found);

	return fd;
}

static void close_stream(FILE *stream, const char *mode)
{
	if (!freopen("/dev/null", mode, stream))
		err(1, "/dev/null");
}

static void serve_program(const struct run_server *run, pid_t program, int pipe_fd)
{
	int fd = syscall(SYS_pidfd_open, program, 0);

	if (fd >= 0)
		serve_until(run, fd, NEVER);
	serve_until(run, pipe_fd, NEVER);

	for (int empty = 0; empty < EMPTY_SEARCHES;) {
		fd = watch_a_descendant(run->config);
		if (fd >= 0) {
			empty = 0;
			serve_until(run, fd, NEVER);
			continue;
		}

		/* Release the state file and stderr, which another process may wait for. */
		server_pause(run->server);
		close_stream(stderr, "w");
		serve_until(run, -1, now_us() + SEARCH_INTERVAL_US);
		empty++;
	}
	server_pause(run->server);
}

/*
 * Turns this child process into a daemon. The second fork keeps the server from being a child of
 * the program, which may wait for all of its children. The server ignores the signals that end the
 * program, because many programs clear the panel as they exit.
 */
static void become_daemon(void)
{
	pid_t child;

	setsid();
	signal(SIGTERM, SIG_IGN);
	signal(SIGHUP, SIG_IGN);
	signal(SIGINT, SIG_IGN);
	signal(SIGPIPE, SIG_IGN);
	child = fork();
	if (child < 0)
		err(1, "cannot start the server");
	if (child)
		_exit(0);

	/* If these are pipes, the other end must see them close when the program closes them. */
	close_stream(stdin, "r");
	close_stream(stdout, "w");
}

bool run_server_start(struct server *server, const struct run_config *config)
{
	struct run_server run = { server, config, socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0) };
	struct sockaddr_un address;
	socklen_t size = run_socket_address(&address, config);
	pid_t program = getpid(), child = -1;
	int ends[2], result;

	if (run.socket >= 0 && !bind(run.socket, (struct sockaddr *)&address, size) &&
	    !pipe2(ends, O_CLOEXEC))
		child = fork();
	if (child < 0) {
		warn("cannot start the server");
		return false;
	}

	if (!child) {
		close(ends[1]);
		become_daemon();
		serve_program(&run, program, ends[0]);
		exit(0);
	}

	/* Only this copy survives exec. Without it, the server's other two tests still work. */
	fcntl(ends[1], F_DUPFD, LOWEST_PIPE_FD);

	/*
	 * If we inherited SIG_IGN for SIGCHLD, waitpid() still waits for the child to exit but then
	 * fails. That failure is harmless.
	 */
	return waitpid(child, &result, 0) != child || !result;
}
