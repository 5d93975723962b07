/* SPDX-License-Identifier: GPL-2.0-only */
/* No vector unit. */

#ifndef SSDOLED_SIMD_ARCH_H
#define SSDOLED_SIMD_ARCH_H

#define SSDOLED_SIMD_NAME	NULL
#define ssdoled_simd_pack	NULL
#define ssdoled_simd_begin()	do { } while (0)
#define ssdoled_simd_end()	do { } while (0)
#define ssdoled_simd_present()	false

#endif
