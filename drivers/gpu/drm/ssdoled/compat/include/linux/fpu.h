/* SPDX-License-Identifier: GPL-2.0-only */
/* Using the vector unit, by the same names on x86-64 and arm64. */

#ifndef SSDOLED_COMPAT_LINUX_FPU_H
#define SSDOLED_COMPAT_LINUX_FPU_H

#ifdef CONFIG_X86
#include <asm/fpu/api.h>
#else
#include <asm/neon.h>

#define kernel_fpu_available	cpu_has_neon
#define kernel_fpu_begin	kernel_neon_begin
#define kernel_fpu_end		kernel_neon_end
#endif

#endif
