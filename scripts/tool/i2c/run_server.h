/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef RUN_SERVER_H
#define RUN_SERVER_H

#include "i2c/preload/protocol.h"
#include "i2c/server.h"

/*
 * Starts the server process for the program that the calling process is about to execute. Returns
 * false, after a warning, if the server cannot be started.
 */
bool run_server_start(struct server *server, const struct run_config *config);

#endif
