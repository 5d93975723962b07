/* SPDX-License-Identifier: GPL-2.0-only */
/* The interface of the conversion's inner loop, which each vector unit implements. */

#ifndef SSDOLED_PACK_H
#define SSDOLED_PACK_H

#include "convert/colour_weights.h"

enum ssdoled_format {
	SSDOLED_XRGB8888,
	SSDOLED_RGB565,
	SSDOLED_R8,
	SSDOLED_R1,
};

#define SSDOLED_FORMATS		(SSDOLED_R1 + 1)

/* The bytes in one row of &struct ssdoled_levels. */
#define SSDOLED_LEVELS_PITCH	16
/* The widest strip. A strip is eight rows of pixels, which become one page. */
#define SSDOLED_STRIP_MAX	136
/* The number of columns that a vector unit converts at a time. */
#define SSDOLED_VECTOR_WIDTH	16

/*
 * Convert the first @width pixels of eight @rows into @width bytes at @out, with rows[0] in bit 0.
 * The pixel in column x of row y is lit if its luma is at least
 * levels[y * SSDOLED_LEVELS_PITCH + x % 8].
 * @width is a multiple of SSDOLED_VECTOR_WIDTH, and @format is not SSDOLED_R1.
 *
 * This header uses only plain C types, because <arm_neon.h> conflicts with <linux/types.h> on
 * 32-bit ARM.
 */
typedef void (*ssdoled_pack_fn)(unsigned char *out, const unsigned char *const *rows,
				unsigned int width, const unsigned char *levels,
				enum ssdoled_format format);

void ssdoled_pack_avx2(unsigned char *out, const unsigned char *const *rows,
		       unsigned int width, const unsigned char *levels, enum ssdoled_format format);
void ssdoled_pack_neon(unsigned char *out, const unsigned char *const *rows,
		       unsigned int width, const unsigned char *levels, enum ssdoled_format format);

#endif
