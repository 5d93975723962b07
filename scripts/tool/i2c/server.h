/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * "ssdoled serve" and "ssdoled run" serve programs that drive a panel themselves, through
 * /dev/i2c-N. The driver owns the panel's address, so their messages take one of these paths:
 *
 *   ssdoled serve                          ssdoled run
 *
 *   the program                            the program
 *     -> /dev/i2c-N (see bus_node.c)         -> preload/, a library that is loaded into it
 *     -> the kernel module ssdoled-proxy     -> a Unix socket
 *     -> commands/serve.c                    -> run_server.c
 *
 * From there on, the two commands share their code:
 *
 *     -> server.c          finds the panel that the message is for
 *     -> served_panel.c    passes the message to that panel's emulator
 *     -> chip_guess.c      finds out which chip the program was written for
 *     -> emulated_chip.c   runs the message, and decides when a picture is finished
 *     -> served_panel.c    writes each finished picture to /dev/fbN
 */

#ifndef SERVER_H
#define SERVER_H

#include <poll.h>

#include "i2c/served_panel.h"

#define MAX_PANELS	8

struct server {
	/* The caller sets the members up to @on_attach, and leaves the others zero. */

	/* "run" or "serve". */
	const char *command;
	struct program_settings options;
	/* Also serve panels that appear later. Otherwise only those already added are followed. */
	bool takes_new_panels;
	/* If not NULL, this is called when a panel is added, and after its driver is rebound. */
	void (*on_attach)(const struct served_panel *panel);

	struct served_panel panels[MAX_PANELS];
	unsigned int count;
	/* For each panel: the text console was on the panel when we last looked. */
	bool had_console[MAX_PANELS];
	/* Bit N is set once we have warned that /dev/fbN is not served. */
	uint32_t reported_framebuffers;
	/* Reports changes in /dev. */
	int inotify_fd;
	/* When to look at the panels again, and when a panel was last attached. */
	int64_t rescan_at, attached_at;
};

void server_start(struct server *server);
void server_add_chosen(struct server *server, const struct framebuffer *fb, int bus, int address);
void server_add_all(struct server *server);
struct served_panel *server_find(struct server *server, int bus, int address);
void server_rescan_soon(struct server *server);
bool server_wait(struct server *server, struct pollfd *events, unsigned int count,
		 int64_t deadline);
void server_pause(struct server *server);

#endif
