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

#include "chip/ram_layout.h"
#include "convert/convert.h"

/* A machine word with the same constant in each lane of so many bits. */
#define EACH_8(value)	((value) * (ULONG_MAX / 0xff))
#define EACH_16(value)	((value) * (ULONG_MAX / 0xffff))
#define EACH_32(value)	((value) * (ULONG_MAX / 0xffffffff))

/* Repeat a channel's top bits, so that white is 255. */
#define WIDEN_5(bits)	((bits) * 33 >> 2)
#define WIDEN_6(bits)	((bits) * 65 >> 4)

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

	if (format == SSDOLED_R8)
		return row[x];
	if (format == SSDOLED_XRGB8888)
		return ssdoled_luma(row[4 * x + 2], row[4 * x + 1], row[4 * x]);

	pixel = get_unaligned_le16(row + 2 * x);

	return ssdoled_luma(WIDEN_5(pixel >> 11), WIDEN_6(pixel >> 5 & 63), WIDEN_5(pixel & 31));
}

/* Columns @from to @to of a strip, a pixel at a time. */
static void pack_pixels(u8 *out, const u8 *const *rows, unsigned int from, unsigned int to,
			const u8 *levels, enum ssdoled_format format)
{
	unsigned int x, y;

	for (x = from; x < to; x++) {
		unsigned int byte = 0;

		for (y = 0; y < 8; y++)
			byte |= (luma_at(rows[y], x, format) >=
				 levels[y * SSDOLED_LEVELS_PITCH + x % 8]) << y;
		out[x] = byte;
	}
}

/* Bytes in a pixel of any format but R1. */
static __always_inline unsigned int pixel_size(enum ssdoled_format format)
{
	return format == SSDOLED_XRGB8888 ? 4 : format == SSDOLED_RGB565 ? 2 : 1;
}

/*
 * A word of pixels, each of which becomes 1 if it is lit. @bias has 256 - level in each lane, so
 * that adding it to the luma carries out of the lane's low byte.
 */
static __always_inline unsigned long lit_lanes(const u8 *pixels, unsigned long bias,
					       enum ssdoled_format format)
{
	unsigned long word = sizeof(long) == 8 ? get_unaligned_le64(pixels) :
						 get_unaligned_le32(pixels);
	unsigned long sum;

	switch (format) {
	case SSDOLED_XRGB8888:
		/* Red and blue lie 16 bits apart, so one multiplication weighs and sums both. */
		sum = (word & EACH_32(0xff00ff)) * (SSDOLED_BLUE << 16 | SSDOLED_RED) +
		      (word & EACH_32(0xff00)) * (SSDOLED_GREEN << 8);
		return ((sum >> 24 & EACH_32(0xff)) + bias) >> 8 & EACH_32(1);
	case SSDOLED_RGB565:
		sum = (WIDEN_5(word >> 11 & EACH_16(31)) & EACH_16(0xff)) * SSDOLED_RED +
		      (WIDEN_6(word >> 5 & EACH_16(63)) & EACH_16(0xff)) * SSDOLED_GREEN +
		      (WIDEN_5(word & EACH_16(31)) & EACH_16(0xff)) * SSDOLED_BLUE;
		return ((sum >> 8 & EACH_16(0xff)) + bias) >> 8 & EACH_16(1);
	default:
		/* There is no bit to carry into, so the top one is added by hand. */
		sum = (word & EACH_8(0x7f)) + (bias & EACH_8(0x7f));
		return ((word & bias) | ((word | bias) & sum)) >> 7 & EACH_8(1);
	}
}

/* Likewise, a word at a time. Returns the column at which less than a word was left. */
static __always_inline unsigned int pack_words(u8 *out, const u8 *const *rows, unsigned int from,
					       unsigned int to, const u8 *levels,
					       enum ssdoled_format format)
{
	unsigned int size = pixel_size(format), lanes = sizeof(long) / size;
	unsigned int first, lane, x, y;

	to -= to % lanes;

	/* Every eighth column has the same levels, so take those together. */
	for (first = from; first < min(from + 8, to); first += lanes) {
		const u8 *level = levels + first % 8;
		unsigned long bias[8] = {};

		for (y = 0; y < 8; y++, level += SSDOLED_LEVELS_PITCH)
			for (lane = 0; lane < lanes; lane++)
				bias[y] |= (256UL - level[lane]) << 8 * size * lane;

		for (x = first; x < to; x += 8) {
			unsigned long bytes = 0;

#pragma GCC unroll 8
			for (y = 8; y > 0; y--)
				bytes = 2 * bytes +
					lit_lanes(rows[y - 1] + size * x, bias[y - 1], format);
#pragma GCC unroll 8
			for (lane = 0; lane < lanes; lane++)
				out[x + lane] = bytes >> 8 * size * lane;
		}
	}

	return to;
}

/* The widest step that fits goes first, and narrower ones finish the strip. */
static void pack_shades(u8 *out, const u8 *const *rows, unsigned int width, const u8 *levels,
			enum ssdoled_format format, ssdoled_pack_fn vector)
{
	unsigned int done = vector ? round_down(width, SSDOLED_VECTOR_WIDTH) : 0;

	if (done)
		vector(out, rows, done, levels, format);

	/* A constant format gives each its own loop. */
	if (format == SSDOLED_XRGB8888)
		done = pack_words(out, rows, done, width, levels, SSDOLED_XRGB8888);
	else if (format == SSDOLED_RGB565)
		done = pack_words(out, rows, done, width, levels, SSDOLED_RGB565);
	else
		done = pack_words(out, rows, done, width, levels, SSDOLED_R8);

	pack_pixels(out, rows, done, width, levels, format);
}

/* R1, from bit @skip of each row's first byte. Black and white need no levels. */
static void pack_bits(u8 *out, const u8 *const *rows, unsigned int skip, unsigned int width)
{
	u8 strip[SSDOLED_STRIP_MAX + 8];
	unsigned int x, y;

	for (x = 0; x < DIV_ROUND_UP(skip + width, 8); x++) {
		u64 block = 0;

#pragma GCC unroll 8
		for (y = 0; y < 8; y++)
			block |= (u64)rows[y][x] << 8 * y;

		/* The leftmost pixel is in bit 7. */
		put_unaligned_be64(ssdoled_transpose(block), strip + 8 * x);
	}

	memcpy(out, strip + skip, width);
}

/* One page's worth of @rect. Rows outside it are not read: the nearest row stands in. */
static void pack_strip(u8 *out, const struct ssdoled_source *source,
		       const struct ssdoled_rect *rect, unsigned int top, const u8 *levels,
		       ssdoled_pack_fn vector)
{
	bool bits = source->format == SSDOLED_R1;
	unsigned int left = source->x + rect->x1;
	unsigned int y, width = rect->x2 - rect->x1;
	const u8 *row = source->pixels + (source->y + max(top, rect->y1)) * source->pitch;
	const u8 *rows[8];

	row += bits ? left / 8 : left * pixel_size(source->format);
	for (y = top; y < top + 8; y++) {
		rows[y - top] = row;
		if (y >= rect->y1 && y + 1 < rect->y2)
			row += source->pitch;
	}

	if (bits)
		pack_bits(out, rows, left % 8, width);
	else
		pack_shades(out, rows, width, levels, source->format, vector);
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

static void store_transposed(const struct ssdoled_target *target, const u8 *strip,
			     const struct ssdoled_rect *rect, unsigned int top)
{
	unsigned int x, y;

	for (x = round_down(rect->x1, 8); x < rect->x2; x += 8) {
		u64 block = ssdoled_transpose(get_unaligned_le64(strip + x));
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
