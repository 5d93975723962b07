/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The I2C probe hook that takes no ID used to be called probe_new. Other kinds of driver have no
 * such member, so only the I2C driver's source file gets this header.
 */

#ifndef HAVE_I2C_PROBE_WITHOUT_ID
#include <linux/i2c.h>

#define probe	probe_new
#endif
