/* SPDX-License-Identifier: GPL-2.0-only */
/* NEON, which ARMv6 and some ARMv7 chips lack. */

#ifndef SSDOLED_SIMD_ARCH_H
#define SSDOLED_SIMD_ARCH_H

#include <asm/neon.h>

#define SSDOLED_SIMD_NAME	"NEON"
#define ssdoled_simd_pack	ssdoled_pack_neon
#define ssdoled_simd_begin	kernel_neon_begin
#define ssdoled_simd_end	kernel_neon_end
#define ssdoled_simd_present	cpu_has_neon

#endif
