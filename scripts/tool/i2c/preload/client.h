/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef CLIENT_H
#define CLIENT_H

#include <stdbool.h>
#include <stddef.h>

#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "i2c/preload/protocol.h"

/* Read from the environment when the library is loaded. config.bus is -1 outside "ssdoled run". */
extern struct run_config config;

/* Send an I2C message, or an SMBus call, to the server. Both return 0, or -1 with errno set. */
int client_message(bool reading, void *bytes, size_t length);
int client_smbus(const struct i2c_smbus_ioctl_data *call);

#endif
