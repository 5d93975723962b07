/* SPDX-License-Identifier: GPL-2.0-only */
/* str_on_off() and its relatives used to be in <linux/string_helpers.h>. */

#include <linux/string_helpers.h>
