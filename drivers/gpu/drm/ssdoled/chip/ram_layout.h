/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How the controller's RAM is laid out and addressed.
 *
 * The RAM holds one bit for each pixel, in 8 pages of 128 or 132 columns. Each byte covers 8 rows
 * of one column, with bit 0 on top:
 *
 *            column 0   1   2         127
 *                 +---+---+---+     +---+
 *    page 0 row 0 | 0 | 0 | 0 |     | 0 |  <- bit 0 of each byte
 *           row 1 | 1 | 1 | 1 | ... | 1 |
 *             ... |   |   |   |     |   |
 *           row 7 | 7 | 7 | 7 |     | 7 |  <- bit 7
 *                 +---+---+---+     +---+
 *    page 1 row 8 | 0 | 0 | 0 | ... | 0 |
 *             ...
 *    page 7 row 63| 7 | 7 | 7 |     | 7 |
 *                 +---+---+---+     +---+
 *
 * The host selects a window, which is a range of columns and a range of pages. Data bytes then fill
 * the window from left to right, one page after another. After the window's last byte, the write
 * pointer returns to its first.
 *
 * The start line register names the RAM row that appears at the top of the glass, the visible part
 * of the panel. Row 0 follows row 63, so changing the start line scrolls the whole frame
 * vertically.
 */

#ifndef SSDOLED_RAM_LAYOUT_H
#define SSDOLED_RAM_LAYOUT_H

#include <linux/types.h>

#define SSDOLED_PAGES		8
#define SSDOLED_ROWS		64
#define SSDOLED_MAX_COLUMNS	132
#define SSDOLED_PAGE_WORDS	((SSDOLED_MAX_COLUMNS + 7) / 8)

/*
 * One byte for each column, which can also be processed eight columns at a time. The bytes are
 * either one page of RAM or a dirty map, in which bit n says that the column differs in page n.
 */
union ssdoled_page {
	u8 bytes[SSDOLED_PAGE_WORDS * 8];
	u64 words[SSDOLED_PAGE_WORDS];
};

/* A 64-bit word with @value in each of its bytes. */
#define SSDOLED_EACH_BYTE(value)	((value) * 0x0101010101010101ULL)

/* Add up the eight bytes of @word. The sum must be less than 256. */
static inline unsigned int ssdoled_sum_bytes(u64 word)
{
	return SSDOLED_EACH_BYTE(word) >> 56;
}

/*
 * Transpose an 8x8 matrix of bits, which has one row in each byte. The three rounds swap the
 * off-diagonal corners of every 2x2 block, of every 4x4 block and of the whole matrix.
 */
static __always_inline u64 ssdoled_transpose(u64 block)
{
	static const u64 corners[] = { 0x00aa00aa00aa00aaULL, 0x0000cccc0000ccccULL, 0xf0f0f0f0 };
	unsigned int i;

#pragma GCC unroll 3
	for (i = 0; i < 3; i++) {
		u64 differ = (block ^ block >> (7 << i)) & corners[i];

		block ^= differ | differ << (7 << i);
	}

	return block;
}

/* Gather all 64 rows of a column, with row 0 in bit 0. */
static inline u64 ssdoled_column_bits(const union ssdoled_page *pages, unsigned int column)
{
	unsigned int page = SSDOLED_PAGES;
	u64 bits = 0;

	while (page--)
		bits = bits << 8 | pages[page].bytes[column];

	return bits;
}

/* A rectangle of RAM; all four bounds are inclusive. */
struct ssdoled_window {
	u8 first_column;
	u8 last_column;
	u8 first_page;
	u8 last_page;
};

/*
 * A column scroll (2Ch, 2Dh) moves the bytes in @area by one column, once. @direction is 1 for
 * higher columns, -1 for lower columns, or 0 for no scroll.
 */
struct ssdoled_column_scroll {
	int direction;
	struct ssdoled_window area;
};

/* Equals no real window, so the next write sets both the column range and the page range. */
#define SSDOLED_UNKNOWN_WINDOW	((struct ssdoled_window){ 0xff, 0xff, 0xff, 0xff })

static inline bool ssdoled_same_columns(const struct ssdoled_window *a,
					const struct ssdoled_window *b)
{
	return a->first_column == b->first_column && a->last_column == b->last_column;
}

static inline bool ssdoled_same_pages(const struct ssdoled_window *a,
				      const struct ssdoled_window *b)
{
	return a->first_page == b->first_page && a->last_page == b->last_page;
}

#endif
