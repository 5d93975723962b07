// SPDX-License-Identifier: GPL-2.0-only
/* Pixels to page bytes, in portable C. */

#include <kunit/visibility.h>
#include <linux/bits.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "ssdoled_convert.h"

/* The XRGB8888 pixels in a machine word, and a word with the same constant for each. */
#define LANES		(sizeof(long) / 4)
#define EACH(value)	((unsigned long)((value) * 0x100000001ULL & ULONG_MAX))

/* A cell's rank, from 0 to 63, in the 8x8 Bayer matrix. */
static unsigned int bayer_rank(unsigned int x, unsigned int y)
{
	unsigned int bit, rank = 0;

	for (bit = 0; bit < 3; bit++)
		rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);

	return rank;
}

/**
 * ssdoled_levels_init() - set the rule for what is lit
 * @levels: the result
 * @threshold: the luma at which a pixel is lit
 * @dither: spread the levels around @threshold
 *
 * Levels stay within 1 to 255, so that black is always dark and white always lit.
 */
void ssdoled_levels_init(struct ssdoled_levels *levels, u8 threshold, bool dither)
{
	unsigned int x, y;

	for (y = 0; y < 8; y++) {
		for (x = 0; x < SSDOLED_LEVELS_PITCH; x++) {
			int offset = dither ? 4 * (int)bayer_rank(x, y) - 126 : 0;

			levels->at[y][x] = clamp(threshold + offset, 1, 255);
		}
	}
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_levels_init);

static __always_inline u8 luma_at(const u8 *row, unsigned int x, enum ssdoled_format format)
{
	unsigned int pixel;

	switch (format) {
	case SSDOLED_XRGB8888:
		return ssdoled_luma(row[4 * x + 2], row[4 * x + 1], row[4 * x]);
	case SSDOLED_RGB565:
		/* Repeat each channel's top bits, so that white is 255. */
		pixel = get_unaligned_le16(row + 2 * x);
		return ssdoled_luma((pixel >> 11) * 33 >> 2, (pixel >> 5 & 63) * 65 >> 4,
				    (pixel & 31) * 33 >> 2);
	case SSDOLED_R8:
		return row[x];
	case SSDOLED_R1:
		break;
	}

	return row[x / 8] & (0x80 >> x % 8) ? 255 : 0;
}

/* Columns @from to @to of a strip that starts at column @left of @rows, a pixel at a time. */
static void pack_pixels(u8 *out, const u8 *const *rows, unsigned int left, unsigned int from,
			unsigned int to, const u8 *levels, enum ssdoled_format format)
{
	unsigned int x, y;

	for (x = from; x < to; x++) {
		unsigned int byte = 0;

		for (y = 0; y < 8; y++)
			byte |= (luma_at(rows[y], left + x, format) >=
				 levels[y * SSDOLED_LEVELS_PITCH + x % 8]) << y;
		out[x] = byte;
	}
}

/*
 * Red and blue lie 16 bits apart, so one multiplication weighs both and sums them in red's place.
 * Adding 256 - level to the luma then carries into bit 8 of each lane whose pixel is lit.
 */
static __always_inline unsigned long lit_lanes(const u8 *pixels, unsigned long bias)
{
	unsigned long word = LANES == 2 ? get_unaligned_le64(pixels) : get_unaligned_le32(pixels);
	unsigned long sum = (word & EACH(0xff00ff)) * (SSDOLED_BLUE << 16 | SSDOLED_RED) +
			    (word & EACH(0xff00)) * (SSDOLED_GREEN << 8);

	return ((sum >> 24 & EACH(0xff)) + bias) & EACH(0x100);
}

static void pack_words(u8 *out, const u8 *const *rows, unsigned int from, unsigned int to,
		       const u8 *levels)
{
	unsigned int first, lane, x, y;

	/* Every eighth column has the same levels, so take those together. */
	for (first = from; first < min(from + 8, to); first += LANES) {
		const u8 *level = levels + first % 8;
		unsigned long bias[8] = {};

		for (y = 0; y < 8; y++, level += SSDOLED_LEVELS_PITCH)
			for (lane = 0; lane < LANES; lane++)
				bias[y] |= (256UL - level[lane]) << 32 * lane;

		for (x = first; x < to; x += 8) {
			unsigned long bytes = 0;

#pragma GCC unroll 8
			for (y = 8; y > 0; y--)
				bytes = 2 * bytes + lit_lanes(rows[y - 1] + 4 * x, bias[y - 1]);
			for (lane = 0; lane < LANES; lane++)
				out[x + lane] = bytes >> (32 * lane + 8);
		}
	}
}

/* The widest step that fits goes first, and narrower ones finish the strip. */
static void pack_xrgb8888(u8 *out, const u8 *const *rows, unsigned int width, const u8 *levels,
			  ssdoled_pack_fn vector)
{
	unsigned int vectors = vector ? round_down(width, SSDOLED_VECTOR_WIDTH) : 0;
	unsigned int words = round_down(width, LANES);

	if (vectors)
		vector(out, rows, vectors, levels);
	pack_words(out, rows, vectors, words, levels);
	pack_pixels(out, rows, 0, words, width, levels, SSDOLED_XRGB8888);
}

/* One page's worth of @rect. Rows outside it are not read: the nearest row stands in. */
static void pack_strip(u8 *out, const struct ssdoled_source *source,
		       const struct ssdoled_rect *rect, unsigned int top, const u8 *levels,
		       ssdoled_pack_fn vector)
{
	bool xrgb8888 = source->format == SSDOLED_XRGB8888;
	unsigned int left = source->x + rect->x1;
	unsigned int y, width = rect->x2 - rect->x1;
	const u8 *row = source->pixels + (source->y + max(top, rect->y1)) * source->pitch;
	const u8 *rows[8];

	if (xrgb8888)
		row += 4 * left;
	for (y = top; y < top + 8; y++) {
		rows[y - top] = row;
		if (y >= rect->y1 && y + 1 < rect->y2)
			row += source->pitch;
	}

	if (xrgb8888)
		pack_xrgb8888(out, rows, width, levels, vector);
	else
		pack_pixels(out, rows, left, 0, width, levels, source->format);
}

/* Which of the eight bits from @base on lie between @from and @to. */
static u8 bits_within(unsigned int base, unsigned int from, unsigned int to)
{
	return (0xff << (max(from, base) - base)) & (0xff >> (base + 8 - min(to, base + 8)));
}

static void merge(u8 *byte, u8 bits, u8 mask)
{
	*byte = (*byte & ~mask) | (bits & mask);
}

/* Mirror an 8x8 matrix of bits in its diagonal, by exchanging ever larger corners. */
static u64 transpose(u64 block)
{
	static const u64 corners[] = { 0x00aa00aa00aa00aaULL, 0x0000cccc0000ccccULL, 0xf0f0f0f0 };
	unsigned int i;

	for (i = 0; i < 3; i++) {
		u64 differ = (block ^ block >> (7 << i)) & corners[i];

		block ^= differ | differ << (7 << i);
	}

	return block;
}

static void store_transposed(const struct ssdoled_target *target, const u8 *strip,
			     const struct ssdoled_rect *rect, unsigned int top)
{
	unsigned int x, y;

	for (x = round_down(rect->x1, 8); x < rect->x2; x += 8) {
		u64 block = transpose(get_unaligned_le64(strip + x));
		u8 *page = target->bytes + x / 8 * target->pitch;
		u8 mask = bits_within(x, rect->x1, rect->x2);

		for (y = max(top, rect->y1); y < min(top + 8, rect->y2); y++)
			merge(&page[y], block >> 8 * (y - top), mask);
	}
}

/**
 * ssdoled_convert() - convert one rectangle, leaving every bit outside it alone
 * @target: where the result goes
 * @source: the picture
 * @rect: the part to convert
 * @vector: a vector unit's inner loop, ready for use, or NULL
 */
void ssdoled_convert(const struct ssdoled_target *target, const struct ssdoled_source *source,
		     const struct ssdoled_rect *rect, ssdoled_pack_fn vector)
{
	const u8 *levels = &target->levels->at[0][rect->x1 % 8];
	u8 strip[SSDOLED_STRIP_MAX] = {};
	unsigned int top, x;

	for (top = round_down(rect->y1, 8); top < rect->y2; top += 8) {
		u8 mask = bits_within(top, rect->y1, rect->y2);
		u8 *page;

		if (target->transposed) {
			pack_strip(strip + rect->x1, source, rect, top, levels, vector);
			store_transposed(target, strip, rect, top);
			continue;
		}

		page = target->bytes + top / 8 * target->pitch;
		if (mask == 0xff) {
			pack_strip(page + rect->x1, source, rect, top, levels, vector);
			continue;
		}

		pack_strip(strip + rect->x1, source, rect, top, levels, vector);
		for (x = rect->x1; x < rect->x2; x++)
			merge(&page[x], strip[x], mask);
	}
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_convert);
