// SPDX-License-Identifier: GPL-2.0-only
/*
 * The server process of "ssdoled run". It holds the one emulated controller that all of the
 * program's threads and child processes share, and runs until the last of them has exited.
 */

#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "device/controls.h"
#include "i2c/emulated_panel.h"
#include "i2c/server.h"
#include "util/clock.h"
#include "util/files.h"

/* The shortest time between two pictures. No panel refreshes faster than this. */
#define SHORTEST_FRAME_US	9000
/* A picture that covers only part of the glass is shown after this long without a RAM write. */
#define QUIET_US		50000

#define FAST_I2C_HZ		400000
#define CLOCKS_PER_BYTE		9

static struct server {
	struct emulated_panel panel;
	const struct framebuffer *fb;
	unsigned int bus_hz;
	/*
	 * @picture_due is the earliest time for the next picture. @commands_due is when a real bus
	 * would have finished sending the commands so far. All times are from now_us().
	 */
	int64_t picture_due, commands_due;
	/* When the RAM was last written, and how far the continuous scroll has been emulated. */
	int64_t written_at, scrolled_at;
	bool contrast_failed;
} server;

static int64_t bus_us(unsigned int bytes, unsigned int hz)
{
	return bytes * CLOCKS_PER_BYTE * 1000000LL / hz;
}

/*
 * Writes a picture to the framebuffer, no sooner than the real bus can have sent the previous
 * picture's changed bytes. The program waits for our reply meanwhile, so a drawing loop that relies
 * on the bus to slow it down does not spin.
 */
static void show(struct emulated_panel *panel, const struct canvas *canvas, unsigned int changed)
{
	int64_t start = MAX(server.picture_due, now_us());

	sleep_until(start);
	framebuffer_write(server.fb, canvas);
	server.picture_due = start + MAX(SHORTEST_FRAME_US,
					 server.bus_hz ? bus_us(changed, server.bus_hz) : 0);
}

static void pass_on_contrast(void)
{
	const char *problem;
	char value[8];

	snprintf(value, sizeof(value), "%u", server.panel.emu.regs.contrast);
	problem = control_set(server.fb, "contrast", value);
	if (problem && !server.contrast_failed)
		warnx("the program's contrast is ignored: %s", problem);
	server.contrast_failed |= !!problem;
}

static void take_message(const u8 *bytes, unsigned int length)
{
	const struct emu_registers *regs = &server.panel.emu.regs;
	u8 contrast = regs->contrast;

	if (!regs->scroll.running)
		server.scrolled_at = now_us();

	if (emulated_panel_write(&server.panel, bytes, length)) {
		server.written_at = now_us();
	} else {
		/*
		 * Commands and reads are delayed as on a 400 kHz bus, so that a loop of them does
		 * not spin either. The delays add up, and are slept off once they exceed 1 ms.
		 */
		server.commands_due = MAX(server.commands_due, now_us()) +
				      bus_us(length + 1, FAST_I2C_HZ);
		if (server.commands_due > now_us() + 1000)
			sleep_until(server.commands_due);
	}

	if (regs->contrast != contrast)
		pass_on_contrast();
}

/* Handles one datagram and replies with the status byte. A datagram without the key is ignored. */
static void answer(int socket, const struct run_config *config)
{
	static u8 datagram[RUN_TOKEN_LENGTH + LONGEST_MESSAGE];
	struct sockaddr_un sender;
	socklen_t size = sizeof(sender);
	ssize_t length;
	u8 status;

	length = recvfrom(socket, datagram, sizeof(datagram), 0, (struct sockaddr *)&sender, &size);
	if (length < 0)
		err(1, "cannot hear the program");
	if (length < RUN_TOKEN_LENGTH || memcmp(datagram, config->key, RUN_TOKEN_LENGTH))
		return;

	take_message(datagram + RUN_TOKEN_LENGTH, length - RUN_TOKEN_LENGTH);

	/* sendto() fails only if the sender has been killed meanwhile, so ignore its result. */
	status = emulated_panel_status(&server.panel);
	sendto(socket, &status, 1, MSG_DONTWAIT, (struct sockaddr *)&sender, size);
}

/*
 * Shows a partial picture after QUIET_US without a write, and advances a continuous scroll. Returns
 * the timeout for poll(): the milliseconds until the next call is due, or -1 for none.
 */
static int run_timers(void)
{
	struct emulated_panel *panel = &server.panel;
	const struct emu_scroll *scroll = &panel->emu.regs.scroll;
	int64_t frame_us = MAX(emu_frame_us(&panel->emu), 1), due;

	if (panel->any_pending)
		due = server.written_at + QUIET_US;
	else if (scroll->running && scroll->set_up && panel->emu.regs.on)
		due = server.scrolled_at + scroll->interval_frames * frame_us;
	else
		return -1;

	if (due > now_us())
		return (due - now_us() + 999) / 1000;

	if (scroll->running) {
		int64_t frames = (now_us() - server.scrolled_at) / frame_us;

		emu_run_frames(&panel->emu, MIN(frames, 1024));
		server.scrolled_at += frames * frame_us;
	}
	emulated_panel_flush(panel);

	return 0;
}

/*
 * Finds a process that has the key in its environment, as the program's descendants do. Returns a
 * pidfd, which becomes readable when that process exits, or -1 if there is no such process.
 */
static int watch_a_descendant(const struct run_config *config)
{
	static char environment[1 << 20];
	glob_t found;
	int fd = -1;

	if (glob("/proc/[0-9]*/environ", GLOB_NOSORT, NULL, &found))
		return -1;

	for (size_t i = 0; i < found.gl_pathc && fd < 0; i++) {
		long length = read_file(environment, sizeof(environment), "%s", found.gl_pathv[i]);

		if (length > 0 && memmem(environment, length, config->key, RUN_TOKEN_LENGTH))
			fd = syscall(SYS_pidfd_open, atoi(found.gl_pathv[i] + strlen("/proc/")), 0);
	}
	globfree(&found);

	return fd;
}

/*
 * Loads the emulator's state as the previous "ssdoled run" left it, because a real controller keeps
 * its state between programs and some programs rely on that.
 *
 * Returns the open and locked state file, for server_run() to save to. Returns -1 if the file
 * cannot be used, and the controller then starts as after a reset.
 */
static int load_state(void)
{
	const struct emu_module *module = &server.panel.emu.module;
	int64_t deadline = now_us() + 1000000;
	struct stat file;
	struct emu saved;
	char path[96];
	int fd;

	snprintf(path, sizeof(path), "/dev/shm/ssdoled-%u-fb%d-%u-%ux%u", geteuid(),
		 server.fb->number, module->chip, module->width, module->height);
	fd = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_NONBLOCK, 0600);
	if (fd < 0)
		return -1;
	if (fstat(fd, &file) || file.st_uid != geteuid() || !S_ISREG(file.st_mode))
		goto unusable;

	/*
	 * Wait up to 1 s for the lock. The previous server may still be showing its last picture.
	 */
	while (flock(fd, LOCK_EX | LOCK_NB)) {
		if (now_us() > deadline)
			goto unusable;
		usleep(5000);
	}

	if (file.st_size == sizeof(saved) && pread(fd, &saved, sizeof(saved), 0) == sizeof(saved)) {
		saved.command_length = 0;
		saved.first_fault = NULL;
		server.panel.emu = saved;
	}

	return fd;

unusable:
	close(fd);
	return -1;
}

void server_run(int socket, const struct run_config *config, const struct framebuffer *fb,
		enum emu_chip chip, pid_t program)
{
	struct pollfd events[] = {
		{ socket, POLLIN },
		{ syscall(SYS_pidfd_open, program, 0), POLLIN },
	};
	char contrast[32];
	int state;

	server = (struct server){
		.panel = { .width = fb->width, .height = fb->height, .show = show },
		.fb = fb,
		.bus_hz = framebuffer_i2c_hz(fb->number),
		.scrolled_at = now_us(),
	};
	emulated_panel_init(&server.panel, chip);
	state = load_state();
	if (!control_get(fb, "contrast", contrast))
		server.panel.emu.regs.contrast = atoi(contrast);

	while (events[1].fd >= 0 || (events[1].fd = watch_a_descendant(config)) >= 0) {
		if (poll(events, 2, run_timers()) < 0)
			err(1, "cannot wait for the program");

		if (events[0].revents) {
			answer(socket, config);
		} else if (events[1].revents) {
			close(events[1].fd);
			events[1].fd = -1;
		}
	}

	if (server.panel.any_pending)
		emulated_panel_flush(&server.panel);
	if (state >= 0 && (ftruncate(state, 0) ||
			   pwrite(state, &server.panel.emu, sizeof(struct emu), 0) < 0))
		warn("cannot keep the controller's state for the next program");
}
