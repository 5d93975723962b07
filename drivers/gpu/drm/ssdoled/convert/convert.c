// SPDX-License-Identifier: GPL-2.0-only
/*
 * Converts pixels to page bytes, in portable C. The work is done in strips of eight rows, because
 * each strip becomes one page (see chip/ram_layout.h). The weights of red, green and blue are in
 * colour_weights.h, because the vector code needs them too.
 */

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

/* Repeat @value in every 8-bit, 16-bit or 32-bit lane of an unsigned long. */
#define EACH_8(value)	((value) * (ULONG_MAX / 0xff))
#define EACH_16(value)	((value) * (ULONG_MAX / 0xffff))
#define EACH_32(value)	((value) * (ULONG_MAX / 0xffffffff))

/* Widen a 5-bit or 6-bit colour channel to 8 bits by repeating its top bits, so white is 255. */
#define WIDEN_5(bits)	((bits) * 33 >> 2)
#define WIDEN_6(bits)	((bits) * 65 >> 4)

/* The entry at (x, y) of the 8x8 Bayer matrix for ordered dithering, from 0 to 63. */
static unsigned int bayer_rank(unsigned int x, unsigned int y)
{
	unsigned int bit, rank = 0;

	for (bit = 0; bit < 3; bit++)
		rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);

	return rank;
}

/*
 * Set every level to @threshold or, with @dither, spread the levels around @threshold. Levels stay
 * between 1 and 255, so black is always dark and white is always lit.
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

/* Convert columns @from to @to - 1 of a strip, one pixel at a time. */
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

/* The bytes in one pixel. @format must not be SSDOLED_R1. */
static __always_inline unsigned int pixel_size(enum ssdoled_format format)
{
	return format == SSDOLED_XRGB8888 ? 4 : format == SSDOLED_RGB565 ? 2 : 1;
}

/*
 * Test as many pixels at once as fit in an unsigned long. Each pixel's lane in the result is 1 if
 * the pixel is lit, and 0 if not. Each lane of @bias holds 256 minus the pixel's level, so luma +
 * bias carries into bit 8 exactly when the luma reaches the level.
 */
static __always_inline unsigned long lit_lanes(const u8 *pixels, unsigned long bias,
					       enum ssdoled_format format)
{
	unsigned long word = sizeof(long) == 8 ? get_unaligned_le64(pixels) :
						 get_unaligned_le32(pixels);
	unsigned long sum;

	switch (format) {
	case SSDOLED_XRGB8888:
		/* Red and blue are 16 bits apart, so one multiplication weights and adds both. */
		sum = (word & EACH_32(0xff00ff)) * (SSDOLED_BLUE << 16 | SSDOLED_RED) +
		      (word & EACH_32(0xff00)) * (SSDOLED_GREEN << 8);
		return ((sum >> 24 & EACH_32(0xff)) + bias) >> 8 & EACH_32(1);
	case SSDOLED_RGB565:
		sum = (WIDEN_5(word >> 11 & EACH_16(31)) & EACH_16(0xff)) * SSDOLED_RED +
		      (WIDEN_6(word >> 5 & EACH_16(63)) & EACH_16(0xff)) * SSDOLED_GREEN +
		      (WIDEN_5(word & EACH_16(31)) & EACH_16(0xff)) * SSDOLED_BLUE;
		return ((sum >> 8 & EACH_16(0xff)) + bias) >> 8 & EACH_16(1);
	default:
		/* An 8-bit lane has no bit 8, so add the low 7 bits and compute the carry out. */
		sum = (word & EACH_8(0x7f)) + (bias & EACH_8(0x7f));
		return ((word & bias) | ((word | bias) & sum)) >> 7 & EACH_8(1);
	}
}

/*
 * Like pack_pixels(), but converts an unsigned long of pixels at a time. Returns the first column
 * that it left unconverted.
 */
static __always_inline unsigned int pack_words(u8 *out, const u8 *const *rows, unsigned int from,
					       unsigned int to, const u8 *levels,
					       enum ssdoled_format format)
{
	unsigned int size = pixel_size(format), lanes = sizeof(long) / size;
	unsigned int first, lane, x, y;

	to -= to % lanes;

	/* The levels repeat every eight columns, so compute each bias once for all its columns. */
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

/*
 * Convert a strip in any format but R1. The vector unit converts as many columns as it can,
 * pack_words() most of the remainder, and pack_pixels() the last few.
 */
static void pack_shades(u8 *out, const u8 *const *rows, unsigned int width, const u8 *levels,
			enum ssdoled_format format, ssdoled_pack_fn vector)
{
	unsigned int done = vector ? round_down(width, SSDOLED_VECTOR_WIDTH) : 0;

	if (done)
		vector(out, rows, done, levels, format);

	/* Passing the format as a constant makes the compiler build one loop for each. */
	if (format == SSDOLED_XRGB8888)
		done = pack_words(out, rows, done, width, levels, SSDOLED_XRGB8888);
	else if (format == SSDOLED_RGB565)
		done = pack_words(out, rows, done, width, levels, SSDOLED_RGB565);
	else
		done = pack_words(out, rows, done, width, levels, SSDOLED_R8);

	pack_pixels(out, rows, done, width, levels, format);
}

/* Convert a strip of R1 pixels, skipping the first @skip bits of each row. R1 needs no levels. */
static void pack_bits(u8 *out, const u8 *const *rows, unsigned int skip, unsigned int width)
{
	u8 strip[SSDOLED_STRIP_MAX + 8];
	unsigned int x, y;

	for (x = 0; x < DIV_ROUND_UP(skip + width, 8); x++) {
		u64 block = 0;

#pragma GCC unroll 8
		for (y = 0; y < 8; y++)
			block |= (u64)rows[y][x] << 8 * y;

		/* R1 has the leftmost pixel in bit 7, so the columns come out big-endian. */
		put_unaligned_be64(ssdoled_transpose(block), strip + 8 * x);
	}

	memcpy(out, strip + skip, width);
}

/*
 * Convert the columns of @rect in the strip that starts at row @top. Rows outside @rect may lie
 * outside the framebuffer, so the nearest row inside is read instead; the caller masks those bits.
 */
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

/* A mask in which bit n is set if @from <= @base + n < @to. */
static u8 bits_within(unsigned int base, unsigned int from, unsigned int to)
{
	return (0xff << (max(from, base) - base)) & (0xff >> (base + 8 - min(to, base + 8)));
}

static void merge(u8 *byte, u8 bits, u8 mask)
{
	*byte = (*byte & ~mask) | (bits & mask);
}

/* Store a converted strip for a panel that is rotated by 90 or 270 degrees, 8x8 bits at a time. */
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

/*
 * Convert @rect of @source into @target, and leave every bit outside @rect unchanged. @vector is
 * either NULL or the inner loop of a vector unit that the caller has claimed.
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
