/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_CONVERT_H
#define SSDOLED_CONVERT_H

#include <linux/types.h>

#include "convert/pack.h"

#define SSDOLED_DEFAULT_THRESHOLD	128

/* A pixel is lit when its luma reaches at[y % 8][x % 8]. Each row is stored twice over. */
struct ssdoled_levels {
	u8 at[8][SSDOLED_LEVELS_PITCH];
};

/**
 * struct ssdoled_source - a picture inside a framebuffer
 * @pixels: the framebuffer's first byte, with any alignment
 * @pitch: bytes from one row to the next
 * @x: the framebuffer column of the picture's left edge
 * @y: the framebuffer row of its top edge
 * @format: the pixel format
 */
struct ssdoled_source {
	const u8 *pixels;
	size_t pitch;
	unsigned int x;
	unsigned int y;
	enum ssdoled_format format;
};

/**
 * struct ssdoled_target - where page bytes go, and by which rule
 * @bytes: the byte that holds the picture's top left pixel
 * @pitch: bytes from one page to the next
 * @transposed: the picture's rows become columns
 * @levels: what counts as lit
 */
struct ssdoled_target {
	u8 *bytes;
	size_t pitch;
	bool transposed;
	const struct ssdoled_levels *levels;
};

/* Part of the picture: not empty, at most SSDOLED_STRIP_MAX wide, x2 and y2 exclusive. */
struct ssdoled_rect {
	unsigned int x1, y1, x2, y2;
};

static inline u8 ssdoled_luma(u8 red, u8 green, u8 blue)
{
	return (SSDOLED_RED * red + SSDOLED_GREEN * green + SSDOLED_BLUE * blue) >> 8;
}

void ssdoled_levels_init(struct ssdoled_levels *levels, u8 threshold, bool dither);
void ssdoled_convert(const struct ssdoled_target *target, const struct ssdoled_source *source,
		     const struct ssdoled_rect *rect, ssdoled_pack_fn vector);
const char *ssdoled_simd_name(void);
void ssdoled_simd_convert(const struct ssdoled_target *target, const struct ssdoled_source *source,
			  const struct ssdoled_rect *rect);

#endif
