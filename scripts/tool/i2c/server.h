/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SERVER_H
#define SERVER_H

#include <sys/types.h>

#include "device/framebuffer.h"
#include "emulator.h"
#include "i2c/preload/protocol.h"

void server_run(int socket, const struct run_config *config, const struct framebuffer *fb,
		enum emu_chip chip, pid_t program);

#endif
