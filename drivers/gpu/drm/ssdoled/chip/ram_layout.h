/* SPDX-License-Identifier: GPL-2.0-only */
/* How the controller's RAM is laid out and addressed. */

#ifndef SSDOLED_RAM_LAYOUT_H
#define SSDOLED_RAM_LAYOUT_H

#include <linux/types.h>

#define SSDOLED_PAGES		8
#define SSDOLED_ROWS		64
#define SSDOLED_MAX_COLUMNS	132
#define SSDOLED_PAGE_WORDS	((SSDOLED_MAX_COLUMNS + 7) / 8)

/* One page, or anything else with a byte for each column. */
union ssdoled_page {
	u8 bytes[SSDOLED_PAGE_WORDS * 8];
	u64 words[SSDOLED_PAGE_WORDS];
};

#define SSDOLED_EACH_BYTE(value)	((value) * 0x0101010101010101ULL)

/* The total must fit in a byte. */
static inline unsigned int ssdoled_sum_bytes(u64 word)
{
	return SSDOLED_EACH_BYTE(word) >> 56;
}

/* Mirror an 8x8 matrix of bits in its diagonal, by exchanging ever larger corners. */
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

/* All 64 rows of a column, with the top one in bit 0. */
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

/* The one-column scroll: @area moves towards higher columns if @direction is 1, or lower if -1. */
struct ssdoled_step {
	int direction;
	struct ssdoled_window area;
};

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
