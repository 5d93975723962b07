/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef CLIENT_H
#define CLIENT_H

#include <stdbool.h>
#include <stddef.h>

#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "i2c/preload/protocol.h"

/* Where the program finds each panel. There are no panels outside "ssdoled run". */
extern struct panel_address {
	int bus, address;
} panels[RUN_MAX_PANELS];
extern int panel_count;

/* Send an I2C message, or an SMBus call, for @panel. Both return 0, or -1 with errno set. */
int client_message(int panel, bool reading, void *bytes, size_t length);
int client_smbus(int panel, const struct i2c_smbus_ioctl_data *call);

#endif
