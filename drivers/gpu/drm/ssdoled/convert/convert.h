/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_CONVERT_H
#define SSDOLED_CONVERT_H

#include <linux/types.h>

#include "convert/pack.h"

#define SSDOLED_MID_GREY	128

/*
 * The luma at which a pixel is lit: at[y % 8][x % 8]. All levels are equal unless dithering is on.
 * Each row holds its eight levels twice, so eight can be read in sequence from any starting column.
 */
struct ssdoled_levels {
	u8 at[8][SSDOLED_LEVELS_PITCH];
};

/**
 * struct ssdoled_source - the frame to convert, which may be part of a larger framebuffer
 * @pixels: the framebuffer's first byte, which need not be aligned
 * @pitch: the bytes from one row to the next
 * @x: the framebuffer column of the frame's left edge
 * @y: the framebuffer row of the frame's top edge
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
 * struct ssdoled_target - where and how to store the converted frame
 * @bytes: the page byte that holds the frame's top left pixel
 * @pitch: the bytes from one page to the next
 * @transposed: store the frame's rows as columns
 * @levels: the luma at which each pixel is lit
 */
struct ssdoled_target {
	u8 *bytes;
	size_t pitch;
	bool transposed;
	const struct ssdoled_levels *levels;
};

/* A non-empty rectangle of the frame. x2 and y2 are exclusive; x2 <= SSDOLED_STRIP_MAX. */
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
