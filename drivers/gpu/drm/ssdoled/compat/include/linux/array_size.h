/* SPDX-License-Identifier: GPL-2.0-only */
/* ARRAY_SIZE() used to be in <linux/kernel.h>. */

#include <linux/kernel.h>
