/* SPDX-License-Identifier: GPL-2.0-only */
/* Between "ssdoled run", its server and the preloaded library. */

#ifndef PROTOCOL_H
#define PROTOCOL_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>

/* The bus, the address, the socket's name and the key, which only the program's user can read. */
#define RUN_VARIABLE		"SSDOLED_RUN"
#define RUN_FORMAT		"%d %d %16s %16s"
#define RUN_TOKEN_LENGTH	16

/* As in i2c-dev. */
#define LONGEST_MESSAGE		8192

struct run_config {
	int bus;
	int address;
	char name[RUN_TOKEN_LENGTH + 1];
	char key[RUN_TOKEN_LENGTH + 1];
};

/*
 * A datagram is the key and then the bytes that the program writes, if any. The answer is the byte
 * that a read would give.
 */
static inline socklen_t run_socket_address(struct sockaddr_un *address,
					   const struct run_config *config)
{
	*address = (struct sockaddr_un){ AF_UNIX, "\0ssdoled-" };
	memcpy(address->sun_path + 9, config->name, RUN_TOKEN_LENGTH);

	return offsetof(struct sockaddr_un, sun_path) + 9 + RUN_TOKEN_LENGTH;
}

#endif
