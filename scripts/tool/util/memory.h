/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef MEMORY_H
#define MEMORY_H

#include <stdint.h>

/* The whole system's memory in bytes. Both members are 0 if the kernel does not say. */
struct system_memory {
	uint64_t total, available;
};

struct system_memory memory_of_system(void);
uint64_t memory_available(void);

#endif
