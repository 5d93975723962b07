// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends the program's I2C messages to the server. Each message uses a new socket and takes no lock,
 * so this is safe with threads, fork(), signal handlers and programs that close every file
 * descriptor.
 */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <unistd.h>

#include "i2c/preload/client.h"
#include "util/retry.h"

#define TIMEOUT_SECONDS	30

static struct run_config config;
struct panel_address panels[RUN_MAX_PANELS];
int panel_count;

__attribute__((constructor)) static void read_config(void)
{
	const char *rest = getenv(RUN_VARIABLE);
	int length;

	if (!rest || sscanf(rest, RUN_TOKENS_FORMAT "%n", config.name, config.key, &length) != 2)
		return;

	for (rest += length; panel_count < RUN_MAX_PANELS; rest += length, panel_count++)
		if (sscanf(rest, RUN_PANEL_FORMAT "%n", &panels[panel_count].bus,
			   &panels[panel_count].address, &length) != 2)
			break;
}

/*
 * Sends one datagram and waits for the status byte. Binding to an empty address makes the kernel
 * choose a name for our socket, which the server needs in order to reply.
 */
static bool exchange(int fd, int panel, void *bytes, size_t length, uint8_t *status)
{
	struct run_header header = { .panel = panel };
	struct iovec parts[] = { { &header, sizeof(header) }, { bytes, length } };
	const struct msghdr message = { .msg_iov = parts, .msg_iovlen = 2 };
	const struct timeval timeout = { TIMEOUT_SECONDS };
	struct sockaddr_un own = { AF_UNIX }, server;
	socklen_t size = run_socket_address(&server, &config);

	memcpy(header.key, config.key, sizeof(header.key));

	return !bind(fd, (struct sockaddr *)&own, sizeof(own.sun_family)) &&
	       !connect(fd, (struct sockaddr *)&server, size) &&
	       !setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof(timeout)) &&
	       RETRY_ON_EINTR(sendmsg(fd, &message, MSG_NOSIGNAL)) >= 0 &&
	       RETRY_ON_EINTR(recv(fd, status, 1, 0)) == 1;
}

int client_message(int panel, bool reading, void *bytes, size_t length)
{
	int fd, error = errno;
	uint8_t status;
	bool done;

	if (length && !bytes) {
		errno = EFAULT;
		return -1;
	}

	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return -1;

	/* If the server does not reply, fail with EREMOTEIO, as for a panel with a loose wire. */
	done = exchange(fd, panel, bytes, reading ? 0 : length, &status);
	if (!done)
		error = errno == EFAULT ? EFAULT : EREMOTEIO;
	close(fd);
	errno = error;

	if (done && reading && length)
		memset(bytes, status, length);

	return done ? 0 : -1;
}

/*
 * Points *@payload at the bytes that follow the SMBus command byte, and returns their number.
 * Returns -1 if the call is invalid or not supported.
 */
static int smbus_payload(const struct i2c_smbus_ioctl_data *call, uint8_t **payload)
{
	uint8_t *block = (uint8_t *)call->data;
	bool reading = call->read_write == I2C_SMBUS_READ;

	if (!block)
		return -1;

	/* A word needs no byte swap: SMBus is little-endian, and so is every Raspberry Pi. */
	*payload = block;
	switch (call->size) {
	case I2C_SMBUS_BYTE_DATA:
		return 1;
	case I2C_SMBUS_WORD_DATA:
		return 2;
	case I2C_SMBUS_BLOCK_DATA:
		return reading || block[0] > I2C_SMBUS_BLOCK_MAX ? -1 : block[0] + 1;
	case I2C_SMBUS_I2C_BLOCK_BROKEN:
	case I2C_SMBUS_I2C_BLOCK_DATA:
		if (reading && call->size == I2C_SMBUS_I2C_BLOCK_BROKEN)
			block[0] = I2C_SMBUS_BLOCK_MAX;
		*payload = block + 1;
		return block[0] > I2C_SMBUS_BLOCK_MAX ? -1 : block[0];
	default:
		return -1;
	}
}

int client_smbus(int panel, const struct i2c_smbus_ioctl_data *call)
{
	uint8_t bytes[2 + I2C_SMBUS_BLOCK_MAX] = { call->command }, *payload;
	bool reading = call->read_write == I2C_SMBUS_READ;
	int length;

	if (call->size == I2C_SMBUS_QUICK)
		return client_message(panel, reading, NULL, 0);
	if (call->size == I2C_SMBUS_BYTE)
		return client_message(panel, reading, reading ? (void *)call->data : bytes, 1);

	length = smbus_payload(call, &payload);
	if (length < 0) {
		errno = EINVAL;
		return -1;
	}

	/* Do not send the command byte before a read: the server always returns the status. */
	if (reading)
		return client_message(panel, true, payload, length);

	memcpy(bytes + 1, payload, length);

	return client_message(panel, false, bytes, 1 + length);
}
