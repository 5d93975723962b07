/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * "ssdoled run" serves programs that drive the panel themselves through /dev/i2c-N. The driver owns
 * the panel's address, so their messages take this path instead:
 *
 *   the program
 *     -> preload/libc_wrappers.c  intercepts the messages for the panel's address
 *     -> preload/client.c         sends each message over a Unix socket
 *     -> server.c                 receives it, in a process of its own
 *     -> emulated_panel.c         runs it on an emulated controller
 *     -> /dev/fbN                 gets each finished picture
 *
 * The files in preload/ make up libssdoled-run.so, which is loaded into the program.
 */

#ifndef SERVER_H
#define SERVER_H

#include <sys/types.h>

#include "device/framebuffer.h"
#include "emulator.h"
#include "i2c/preload/protocol.h"

/*
 * Serves @socket until @program and its descendants have exited. A descendant counts only if its
 * environment still has the key that preload/protocol.h describes.
 */
void server_run(int socket, const struct run_config *config, const struct framebuffer *fb,
		enum emu_chip chip, pid_t program);

#endif
