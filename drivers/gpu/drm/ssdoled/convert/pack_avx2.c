// SPDX-License-Identifier: GPL-2.0-only
/* The conversion's inner loop for AVX2. It uses builtins, as the kernel has no <immintrin.h>. */

#include <linux/compiler.h>

#include "convert/pack.h"

#define VECTOR(type, bytes)	typeof(type __attribute__((__vector_size__(bytes))))
#define I8X16			VECTOR(char, 16)
#define I8X32			VECTOR(char, 32)
#define U8X16			VECTOR(unsigned char, 16)
#define U16X16			VECTOR(unsigned short, 32)
#define I16X16			VECTOR(short, 32)
#define I32X4			VECTOR(int, 16)
#define I32X8			VECTOR(int, 32)

/*
 * Compute 256 * luma - 32768 for eight XRGB8888 pixels. PMADDUBSW multiplies unsigned bytes by
 * signed bytes. Green's weight is above 127, so the weights are the unsigned operand, and the
 * pixels are made signed by subtracting 128.
 */
static __always_inline I32X8 weigh(const unsigned char *pixels)
{
	const I32X8 weights = (I32X8){} + (SSDOLED_RED << 16 | SSDOLED_GREEN << 8 | SSDOLED_BLUE);
	I16X16 halves;
	I32X8 channels;

	__builtin_memcpy(&channels, pixels, sizeof(channels));
	halves = __builtin_ia32_pmaddubsw256((I8X32)weights, (I8X32)(channels ^ 0x808080));

	return __builtin_ia32_pmaddwd256(halves, (I16X16){} + 1);
}

static void pack_xrgb8888(unsigned char *out, const unsigned char *const *rows, unsigned int width,
			  const unsigned char *levels)
{
	I16X16 limit[8];
	unsigned long x;
	int y;

	/* PACKSSDW below leaves the pixels in the order 0-3, 8-11, 4-7, 12-15. Match that. */
	for (y = 0; y < 8; y++) {
		I32X4 level = {};

		__builtin_memcpy(&level, levels + y * SSDOLED_LEVELS_PITCH, 8);
		level = (I32X4){ level[0], level[0], level[1], level[1] };
		limit[y] = (__builtin_convertvector((I8X16)level, I16X16) ^ 0x80) << 8;
	}

	for (x = 0; x < width; x += SSDOLED_VECTOR_WIDTH) {
		I16X16 dark = {};
		I32X8 bytes;

#pragma GCC unroll 8
		for (y = 7; y >= 0; y--) {
			const unsigned char *pixels = rows[y] + 4 * x;
			I16X16 luma = __builtin_ia32_packssdw256(weigh(pixels), weigh(pixels + 32));

			dark = dark + dark - (limit[y] > luma);
		}

		bytes = ~(I32X8)__builtin_ia32_packuswb256(dark, dark);
		bytes = __builtin_ia32_permvarsi256(bytes, (I32X8){ 0, 4, 1, 5 });
		__builtin_memcpy(out + x, &bytes, SSDOLED_VECTOR_WIDTH);
	}
}

/* Extract the channel of @bits bits at @shift, and widen it to 8 bits by repeating its top bits. */
static __always_inline U16X16 widen(U16X16 rgb, int shift, int bits)
{
	short factor = ((1 << bits) + 1) << (24 - 2 * bits - shift);

	rgb &= (unsigned short)(((1 << bits) - 1) << shift);

	return (U16X16)__builtin_ia32_pmulhuw256((I16X16)rgb, (I16X16){} + factor);
}

static __always_inline U16X16 luma_of_rgb565(const unsigned char *pixels)
{
	U16X16 rgb;

	__builtin_memcpy(&rgb, pixels, sizeof(rgb));

	return (widen(rgb, 11, 5) * SSDOLED_RED + widen(rgb, 5, 6) * SSDOLED_GREEN +
		widen(rgb << 11, 11, 5) * SSDOLED_BLUE) >> 8;
}

/* The levels of 16 columns in row @y. */
static __always_inline U8X16 levels_of_row(const unsigned char *levels, int y)
{
	I32X4 level = {};

	__builtin_memcpy(&level, levels + y * SSDOLED_LEVELS_PITCH, 8);

	return (U8X16)(I32X4){ level[0], level[1], level[0], level[1] };
}

static void pack_rgb565(unsigned char *out, const unsigned char *const *rows, unsigned int width,
			const unsigned char *levels)
{
	I16X16 limit[8];
	unsigned long x;
	int y;

	for (y = 0; y < 8; y++)
		limit[y] = __builtin_convertvector(levels_of_row(levels, y), I16X16);

	for (x = 0; x < width; x += SSDOLED_VECTOR_WIDTH) {
		I16X16 dark = {};
		U8X16 bytes;

#pragma GCC unroll 8
		for (y = 7; y >= 0; y--)
			dark = dark + dark - (limit[y] > (I16X16)luma_of_rgb565(rows[y] + 2 * x));

		bytes = ~__builtin_convertvector(dark, U8X16);
		__builtin_memcpy(out + x, &bytes, SSDOLED_VECTOR_WIDTH);
	}
}

static void pack_r8(unsigned char *out, const unsigned char *const *rows, unsigned int width,
		    const unsigned char *levels)
{
	unsigned long x;
	int y;

	for (x = 0; x < width; x += SSDOLED_VECTOR_WIDTH) {
		U8X16 grey, bytes = {};

#pragma GCC unroll 8
		for (y = 7; y >= 0; y--) {
			__builtin_memcpy(&grey, rows[y] + x, sizeof(grey));
			bytes = bytes + bytes - (U8X16)(grey >= levels_of_row(levels, y));
		}
		__builtin_memcpy(out + x, &bytes, SSDOLED_VECTOR_WIDTH);
	}
}

void ssdoled_pack_avx2(unsigned char *out, const unsigned char *const *rows,
		       unsigned int width, const unsigned char *levels, enum ssdoled_format format)
{
	if (format == SSDOLED_XRGB8888)
		pack_xrgb8888(out, rows, width, levels);
	else if (format == SSDOLED_RGB565)
		pack_rgb565(out, rows, width, levels);
	else
		pack_r8(out, rows, width, levels);
}
