/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_SIMD_ARCH_H
#define SSDOLED_SIMD_ARCH_H

#include <linux/fpu.h>

#define SSDOLED_SIMD_NAME	"NEON"
#define ssdoled_simd_pack	ssdoled_pack_neon
#define ssdoled_simd_begin	kernel_fpu_begin
#define ssdoled_simd_end	kernel_fpu_end
#define ssdoled_simd_present	kernel_fpu_available

#endif
