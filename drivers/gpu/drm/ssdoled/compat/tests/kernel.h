/* SPDX-License-Identifier: GPL-2.0-only */
/* General kernel helpers that only the tests use. */

#ifndef SSDOLED_COMPAT_TESTS_KERNEL_H
#define SSDOLED_COMPAT_TESTS_KERNEL_H

#include <linux/i2c-mux.h>
#include <linux/uio.h>

#ifndef HAVE_I2C_MUX_WITHOUT_CLASS
#define i2c_mux_add_adapter(...)	i2c_mux_add_adapter(__VA_ARGS__, 0)
#endif

#ifndef ITER_DEST
#define ITER_DEST	READ
#define ITER_SOURCE	WRITE
#endif

#endif
