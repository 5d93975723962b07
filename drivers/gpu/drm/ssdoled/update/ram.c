// SPDX-License-Identifier: GPL-2.0-only
/*
 * The copy of the controller's RAM: comparing a frame with it, and storing a frame in it.
 *
 * With start line n, row r of the frame belongs in RAM row (r + n) % 64. So the frame is rotated
 * downwards by n rows on the fly, eight columns at a time.
 */

#include <linux/bitops.h>
#include <linux/string.h>

#include "update/ram.h"

/* Start with a dark RAM and an unknown window. The frame ends @rows rows below the start line. */
void ssdoled_ram_init(struct ssdoled_ram *ram, unsigned int rows, const struct ssdoled_costs *costs)
{
	memset(ram, 0, sizeof(*ram));
	ram->window = SSDOLED_UNKNOWN_WINDOW;
	ram->costs = *costs;
	ram->visible_rows = GENMASK_ULL(rows - 1, 0);
}

/*
 * One page of a frame that is rotated downwards. Each byte takes its high bits, those in
 * @from_same, from the source page @same, and its low bits from the source page @above.
 */
struct rotated {
	const u64 *same;
	const u64 *above;
	unsigned int shift;
	u64 from_same;
};

/* Describe @page as it would be after rotating @pages downwards by @rows. */
static struct rotated rotate(const union ssdoled_page *pages, unsigned int page, unsigned int rows)
{
	return (struct rotated){
		.same = pages[(page - rows / 8) % SSDOLED_PAGES].words,
		.above = pages[(page - rows / 8 - 1) % SSDOLED_PAGES].words,
		.shift = rows % 8,
		.from_same = SSDOLED_EACH_BYTE((u8)(0xff << rows % 8)),
	};
}

static __always_inline u64 rotated_word(const struct rotated *rotated, unsigned int i)
{
	return (rotated->same[i] << rotated->shift & rotated->from_same) |
	       (rotated->above[i] >> (8 - rotated->shift) & ~rotated->from_same);
}

/* A mask of the bits in @page that are on the glass with this @start_line, for eight columns. */
static u64 visible_in_page(const struct ssdoled_ram *ram, unsigned int page,
			   unsigned int start_line)
{
	return SSDOLED_EACH_BYTE((u8)(rol64(ram->visible_rows, start_line) >> 8 * page));
}

/*
 * Build the @dirty map of the bytes that differ between the RAM and @frame at @start_line, and
 * return their number. With a @direction, compare as if a column scroll had moved the whole RAM
 * that way.
 */
unsigned int ssdoled_ram_compare(const struct ssdoled_ram *ram, const union ssdoled_page *frame,
				 unsigned int start_line, int direction, union ssdoled_page *dirty)
{
	unsigned int page, i, count = 0;
	union ssdoled_page moved = {};

	memset(dirty, 0, sizeof(*dirty));
	for (page = SSDOLED_PAGES; page--;) {
		struct rotated rotated = rotate(frame, page, start_line);
		u64 visible = visible_in_page(ram, page, start_line), counts = 0;
		const u64 *have = direction ? moved.words : ram->pages[page].words;

		if (direction)
			memcpy(moved.bytes + (direction > 0),
			       ram->pages[page].bytes + (direction < 0), SSDOLED_MAX_COLUMNS);

		for (i = 0; i < SSDOLED_PAGE_WORDS; i++) {
			u64 differ = (rotated_word(&rotated, i) ^ have[i]) & visible;
			u64 flags = ssdoled_flag_bytes(differ);

			dirty->words[i] = 2 * dirty->words[i] + flags;
			counts += flags;
		}
		count += ssdoled_sum_bytes(counts);
	}

	return count;
}

/* Count the bytes that @frame would make dirty if the RAM held the old frame at start line 0. */
unsigned int ssdoled_ram_count_if_aligned(const struct ssdoled_ram *ram,
					  const union ssdoled_page *frame)
{
	unsigned int page, i, count = 0;

	for (page = 0; page < SSDOLED_PAGES; page++) {
		struct rotated have = rotate(ram->pages, page, SSDOLED_ROWS - ram->start_line);
		u64 visible = visible_in_page(ram, page, 0), counts = 0;
		const u64 *want = frame[page].words;

		for (i = 0; i < SSDOLED_PAGE_WORDS; i++)
			counts += ssdoled_flag_bytes((rotated_word(&have, i) ^ want[i]) & visible);
		count += ssdoled_sum_bytes(counts);
	}

	return count;
}

static void apply_column_scroll(struct ssdoled_ram *ram, const struct ssdoled_column_scroll *scroll)
{
	const struct ssdoled_window *area = &scroll->area;
	unsigned int page;

	for (page = area->first_page; page <= area->last_page; page++) {
		u8 *first = &ram->pages[page].bytes[area->first_column];

		memmove(first + (scroll->direction > 0), first + (scroll->direction < 0),
			area->last_column - area->first_column);
	}
}

/*
 * Do to the copy what ram->plan will do to the controller. Rows that are not on the glass keep
 * their content, because a later vertical scroll may be able to reuse it.
 */
void ssdoled_ram_store(struct ssdoled_ram *ram, const union ssdoled_page *frame,
		       unsigned int start_line)
{
	unsigned int page, i;

	ram->start_line = start_line;
	if (ram->plan.column_scroll.direction)
		apply_column_scroll(ram, &ram->plan.column_scroll);

	for (page = 0; page < SSDOLED_PAGES; page++) {
		struct rotated rotated = rotate(frame, page, start_line);
		u64 visible = visible_in_page(ram, page, start_line);
		u64 *have = ram->pages[page].words;

		for (i = 0; i < SSDOLED_PAGE_WORDS; i++)
			have[i] ^= (rotated_word(&rotated, i) ^ have[i]) & visible;
	}
}
