/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_H
#define PANEL_H

#include <stdbool.h>
#include <stddef.h>

#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "i2c/preload/protocol.h"

/* Its bus is -1 outside "ssdoled run". */
extern struct run_place place;

/* These return 0, or -1 with errno set. */
int panel_message(bool reading, void *bytes, size_t length);
int panel_smbus(const struct i2c_smbus_ioctl_data *call);

#endif
