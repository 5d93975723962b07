/* SPDX-License-Identifier: GPL-2.0-only */
/* What the emulator takes from the kernel, for user space. */

#ifndef EMULATOR_HOST_H
#define EMULATOR_HOST_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;

#define EXPORT_SYMBOL_GPL(symbol)

#endif
