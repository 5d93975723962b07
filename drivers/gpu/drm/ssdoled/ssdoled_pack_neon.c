// SPDX-License-Identifier: GPL-2.0-only
/* XRGB8888 to page bytes with NEON, for arm64 and ARMv7. */

#if defined(__KERNEL__) && defined(__aarch64__)
#include <asm/neon-intrinsics.h>
#else
#include <arm_neon.h>
#endif

#include "ssdoled_pack.h"

static inline uint8x8_t luma_of(uint8x8_t red, uint8x8_t green, uint8x8_t blue)
{
	uint16x8_t sum = vmull_u8(red, vdup_n_u8(SSDOLED_RED));

	sum = vmlal_u8(sum, green, vdup_n_u8(SSDOLED_GREEN));
	sum = vmlal_u8(sum, blue, vdup_n_u8(SSDOLED_BLUE));

	return vshrn_n_u16(sum, 8);
}

static inline uint8x16_t lit_mask(const unsigned char *pixels, uint8x16_t level)
{
	uint8x16x4_t bgrx = vld4q_u8(pixels);
	uint8x16_t red = bgrx.val[2], green = bgrx.val[1], blue = bgrx.val[0];
	uint8x8_t left = luma_of(vget_low_u8(red), vget_low_u8(green), vget_low_u8(blue));
	uint8x8_t right = luma_of(vget_high_u8(red), vget_high_u8(green), vget_high_u8(blue));

	return vcgeq_u8(vcombine_u8(left, right), level);
}

void ssdoled_pack_neon(unsigned char *out, const unsigned char *const *rows,
		       unsigned int width, const unsigned char *levels)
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

		/* Each row enters at bit 7 and pushes the earlier ones down. */
#pragma GCC unroll 8
		for (y = 0; y < 8; y++) {
			bytes = vsriq_n_u8(lit_mask(row[y], level[y]), bytes, 1);
			row[y] += 4 * SSDOLED_VECTOR_WIDTH;
		}
		vst1q_u8(out + x, bytes);
	}
}
