// SPDX-License-Identifier: GPL-2.0-only
/* The conversion's inner loop for NEON, on arm64 and ARMv7. */

#if defined(__KERNEL__) && defined(__aarch64__)
#include <asm/neon-intrinsics.h>
#else
#include <arm_neon.h>
#endif

#include <linux/compiler_attributes.h>

#include "convert/pack.h"

static inline uint8x8_t luma_of(uint8x8_t red, uint8x8_t green, uint8x8_t blue)
{
	uint16x8_t sum = vmull_u8(red, vdup_n_u8(SSDOLED_RED));

	sum = vmlal_u8(sum, green, vdup_n_u8(SSDOLED_GREEN));
	sum = vmlal_u8(sum, blue, vdup_n_u8(SSDOLED_BLUE));

	return vshrn_n_u16(sum, 8);
}

static inline uint8x16_t weigh(uint8x16_t red, uint8x16_t green, uint8x16_t blue)
{
	return vcombine_u8(luma_of(vget_low_u8(red), vget_low_u8(green), vget_low_u8(blue)),
			   luma_of(vget_high_u8(red), vget_high_u8(green), vget_high_u8(blue)));
}

static inline uint8x16_t luma_of_xrgb8888(const unsigned char *pixels)
{
	uint8x16x4_t bgrx = vld4q_u8(pixels);

	return weigh(bgrx.val[2], bgrx.val[1], bgrx.val[0]);
}

/* Shift each channel to the top of a byte, and fill the low bits by repeating its top bits. */
static inline uint8x16_t luma_of_rgb565(const unsigned char *pixels)
{
	uint8x16x2_t halves = vld2q_u8(pixels);
	uint8x16_t red = halves.val[1], blue = vshlq_n_u8(halves.val[0], 3);
	uint8x16_t green = vsriq_n_u8(vshlq_n_u8(halves.val[1], 5), halves.val[0], 3);

	return weigh(vsriq_n_u8(red, red, 5), vsriq_n_u8(green, green, 6),
		     vsriq_n_u8(blue, blue, 5));
}

static inline uint8x16_t luma_of_r8(const unsigned char *pixels)
{
	return vld1q_u8(pixels);
}

static __always_inline void pack(unsigned char *out, const unsigned char *const *rows,
				 unsigned int width, const unsigned char *levels,
				 unsigned int pixel_size, uint8x16_t (*luma)(const unsigned char *))
{
	const unsigned char *row[8];
	uint8x16_t level[8];
	unsigned int x, y;

#pragma GCC unroll 8
	for (y = 0; y < 8; y++) {
		uint8x8_t eight = vld1_u8(levels + y * SSDOLED_LEVELS_PITCH);

		level[y] = vcombine_u8(eight, eight);
		row[y] = rows[y];
	}

	for (x = 0; x < width; x += SSDOLED_VECTOR_WIDTH) {
		uint8x16_t bytes = vdupq_n_u8(0);

		/* Shift the earlier rows down by one bit, and insert this row as bit 7. */
#pragma GCC unroll 8
		for (y = 0; y < 8; y++) {
			bytes = vsriq_n_u8(vcgeq_u8(luma(row[y]), level[y]), bytes, 1);
			row[y] += pixel_size * SSDOLED_VECTOR_WIDTH;
		}
		vst1q_u8(out + x, bytes);
	}
}

void ssdoled_pack_neon(unsigned char *out, const unsigned char *const *rows,
		       unsigned int width, const unsigned char *levels, enum ssdoled_format format)
{
	if (format == SSDOLED_XRGB8888)
		pack(out, rows, width, levels, 4, luma_of_xrgb8888);
	else if (format == SSDOLED_RGB565)
		pack(out, rows, width, levels, 2, luma_of_rgb565);
	else
		pack(out, rows, width, levels, 1, luma_of_r8);
}
