/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The protocol between "ssdoled run", its server and the preloaded library.
 *
 * The library sends one datagram for each I2C message: a struct run_header, followed by the bytes
 * that the program writes, if any. The server replies with the controller's status byte, which is
 * what an I2C read returns.
 */

#ifndef PROTOCOL_H
#define PROTOCOL_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>

/*
 * The environment variable that configures the library. It holds the tokens of struct run_config,
 * followed by the bus and address of each panel.
 */
#define RUN_VARIABLE		"SSDOLED_RUN"
#define RUN_TOKENS_FORMAT	"%16s %16s"
#define RUN_PANEL_FORMAT	" %d:%d"

#define RUN_TOKEN_LENGTH	16
#define RUN_MAX_PANELS		8

/* The kernel's i2c-dev has the same limit on a message, in bytes. */
#define LONGEST_MESSAGE		8192

/*
 * Two tokens of random hex digits. @name is the end of the socket's name. Any user can send to an
 * abstract socket, so the server demands the @key, which other users cannot read from the program's
 * environment.
 */
struct run_config {
	char name[RUN_TOKEN_LENGTH + 1];
	char key[RUN_TOKEN_LENGTH + 1];
};

struct run_header {
	char key[RUN_TOKEN_LENGTH];
	/* The panel's position in the environment variable, counted from 0. */
	uint8_t panel;
};

/* Fills in the address of the server's abstract socket, and returns the length of the address. */
static inline socklen_t run_socket_address(struct sockaddr_un *address,
					   const struct run_config *config)
{
	*address = (struct sockaddr_un){ AF_UNIX, "\0ssdoled-" };
	memcpy(address->sun_path + 9, config->name, RUN_TOKEN_LENGTH);

	return offsetof(struct sockaddr_un, sun_path) + 9 + RUN_TOKEN_LENGTH;
}

#endif
