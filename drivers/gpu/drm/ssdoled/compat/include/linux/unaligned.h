/* SPDX-License-Identifier: GPL-2.0-only */
/* This header used to be in asm/. */

#include <asm/unaligned.h>
