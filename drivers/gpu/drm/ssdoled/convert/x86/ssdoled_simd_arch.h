/* SPDX-License-Identifier: GPL-2.0-only */
/* AVX2, on 64-bit kernels. */

#ifndef SSDOLED_SIMD_ARCH_H
#define SSDOLED_SIMD_ARCH_H

#include <linux/fpu.h>
#include <asm/cpufeature.h>

#define SSDOLED_SIMD_NAME	"AVX2"
#define ssdoled_simd_pack	ssdoled_pack_avx2
#define ssdoled_simd_begin	kernel_fpu_begin
#define ssdoled_simd_end	kernel_fpu_end

static inline bool ssdoled_simd_present(void)
{
	return boot_cpu_has(X86_FEATURE_AVX2) &&
	       cpu_has_xfeatures(XFEATURE_MASK_SSE | XFEATURE_MASK_YMM, NULL);
}

#endif
