/* SPDX-License-Identifier: GPL-2.0-only */
/* The inner loop of the conversion, which each vector unit implements. */

#ifndef SSDOLED_PACK_H
#define SSDOLED_PACK_H

enum ssdoled_format {
	SSDOLED_XRGB8888,
	SSDOLED_RGB565,
	SSDOLED_R8,
	SSDOLED_R1,
};

#define SSDOLED_FORMATS		(SSDOLED_R1 + 1)

/* Luma weights, in 256ths. */
#define SSDOLED_RED		77
#define SSDOLED_GREEN		150
#define SSDOLED_BLUE		29

#define SSDOLED_LEVELS_PITCH	16
#define SSDOLED_STRIP_MAX	136
#define SSDOLED_VECTOR_WIDTH	16

/*
 * Pack @width columns of eight @rows into a byte each, rows[0] in bit 0. The level of column x in
 * row y is levels[y * SSDOLED_LEVELS_PITCH + x % 8]. For a vector unit, @width is a multiple of
 * SSDOLED_VECTOR_WIDTH, and @format is not R1.
 *
 * Only plain C types appear here, because <arm_neon.h> and <linux/types.h> disagree on 32-bit ARM.
 */
typedef void (*ssdoled_pack_fn)(unsigned char *out, const unsigned char *const *rows,
				unsigned int width, const unsigned char *levels,
				enum ssdoled_format format);

void ssdoled_pack_avx2(unsigned char *out, const unsigned char *const *rows,
		       unsigned int width, const unsigned char *levels, enum ssdoled_format format);
void ssdoled_pack_neon(unsigned char *out, const unsigned char *const *rows,
		       unsigned int width, const unsigned char *levels, enum ssdoled_format format);

#endif
