// SPDX-License-Identifier: GPL-2.0-only
/*
 * Compares the wanted picture with the copy of the RAM. The RAM is a ring of 64 rows that the
 * start line turns, so there are 64 places to put a picture; this finds a cheap one.
 */

#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "ssdoled_ram.h"

#define EACH_BYTE(value)	((value) * 0x0101010101010101ULL)

/* How many changed columns stand in for the picture when start lines are ranked. */
#define SAMPLES			16

/* An update this small leaves nothing for a scroll to save. */
#define MIN_BYTES_TO_SCROLL	16

/* Eight pages' worth of rows turned down by some number, seen from one page. */
struct turned {
	const u64 *same;
	const u64 *above;
	unsigned int shift;
	u64 from_same;
};

static struct turned turn(const union ssdoled_page *pages, unsigned int page, unsigned int rows)
{
	return (struct turned){
		.same = pages[(page - rows / 8) % SSDOLED_PAGES].words,
		.above = pages[(page - rows / 8 - 1) % SSDOLED_PAGES].words,
		.shift = rows % 8,
		.from_same = EACH_BYTE((u8)(0xff << rows % 8)),
	};
}

static __always_inline u64 turned_word(const struct turned *turned, unsigned int i)
{
	return (turned->same[i] << turned->shift & turned->from_same) |
	       (turned->above[i] >> (8 - turned->shift) & ~turned->from_same);
}

static u64 shown_in_page(const struct ssdoled_ram *ram, unsigned int page, unsigned int start_line)
{
	return EACH_BYTE((u8)(rol64(ram->shown, start_line) >> 8 * page));
}

/* 1 in each byte that is not 0. */
static __always_inline u64 flag_bytes(u64 word)
{
	return (((word & EACH_BYTE(0x7f)) + EACH_BYTE(0x7f)) | word) >> 7 & EACH_BYTE(1);
}

/* The total must fit in a byte. */
static unsigned int sum_bytes(u64 word)
{
	return EACH_BYTE(word) >> 56;
}

/* Mark the bytes that differ if @wanted is placed at @start_line, and count them. */
static unsigned int compare(const struct ssdoled_ram *ram, const union ssdoled_page *wanted,
			    unsigned int start_line, union ssdoled_page *dirty)
{
	unsigned int page, i, count = 0;

	memset(dirty, 0, sizeof(*dirty));
	for (page = SSDOLED_PAGES; page--;) {
		struct turned turned = turn(wanted, page, start_line);
		u64 shown = shown_in_page(ram, page, start_line), counts = 0;
		const u64 *have = ram->pages[page].words;

		for (i = 0; i < SSDOLED_PAGE_WORDS; i++) {
			u64 flags = flag_bytes((turned_word(&turned, i) ^ have[i]) & shown);

			dirty->words[i] = 2 * dirty->words[i] + flags;
			counts += flags;
		}
		count += sum_bytes(counts);
	}

	return count;
}

/* How many bytes the same change would take with the start line on a page boundary. */
static unsigned int count_if_aligned(const struct ssdoled_ram *ram,
				     const union ssdoled_page *wanted)
{
	unsigned int page, i, count = 0;

	for (page = 0; page < SSDOLED_PAGES; page++) {
		struct turned have = turn(ram->pages, page, SSDOLED_ROWS - ram->start_line);
		u64 shown = shown_in_page(ram, page, 0), counts = 0;
		const u64 *want = wanted[page].words;

		for (i = 0; i < SSDOLED_PAGE_WORDS; i++)
			counts += flag_bytes((turned_word(&have, i) ^ want[i]) & shown);
		count += sum_bytes(counts);
	}

	return count;
}

/* Rows that are not shown keep what they hold, which may save sending them later. */
static void store(struct ssdoled_ram *ram, const union ssdoled_page *wanted)
{
	unsigned int page, i;

	for (page = 0; page < SSDOLED_PAGES; page++) {
		struct turned turned = turn(wanted, page, ram->start_line);
		u64 shown = shown_in_page(ram, page, ram->start_line);
		u64 *have = ram->pages[page].words;

		for (i = 0; i < SSDOLED_PAGE_WORDS; i++)
			have[i] ^= (turned_word(&turned, i) ^ have[i]) & shown;
	}
}

/* For every start line, the bytes that would differ in a sample of the changed columns. */
static void rank_start_lines(const struct ssdoled_ram *ram, const union ssdoled_page *wanted,
			     const union ssdoled_page *dirty, u8 misses[SSDOLED_ROWS])
{
	u64 have[SAMPLES], want[SAMPLES];
	u8 changed[SSDOLED_MAX_COLUMNS] = {};
	unsigned int line, i, count = 0;

	for (i = 0; i < SSDOLED_MAX_COLUMNS; i++) {
		changed[count] = i;
		count += dirty->bytes[i] != 0;
	}

	for (i = 0; i < SAMPLES; i++) {
		unsigned int column = changed[(2 * i + 1) * count / (2 * SAMPLES)];

		have[i] = ssdoled_column_bits(ram->pages, column);
		want[i] = ssdoled_column_bits(wanted, column);
	}

	for (line = 0; line < SSDOLED_ROWS; line++) {
		u64 shown = rol64(ram->shown, line), counts = 0;

#pragma GCC unroll 4
		for (i = 0; i < SAMPLES; i++)
			counts += flag_bytes((rol64(want[i], line) ^ have[i]) & shown);
		misses[line] = sum_bytes(counts);
	}
}

/* The most promising of every @step-th line. It is not offered again. */
static unsigned int take_best(u8 misses[SSDOLED_ROWS], unsigned int step)
{
	unsigned int line, best = 0;

	for (line = step; line < SSDOLED_ROWS; line += step)
		if (misses[line] < misses[best])
			best = line;
	misses[best] = U8_MAX;

	return best;
}

/*
 * If @line leaves fewer than @bytes dirty and costs less than @cost, take its plan and make it the
 * @chosen one. Counting is much quicker than planning.
 */
static void consider(struct ssdoled_ram *ram, const union ssdoled_page *wanted, unsigned int line,
		     unsigned int bytes, unsigned int cost, unsigned int *chosen)
{
	struct ssdoled_plan trial;
	union ssdoled_page dirty;

	if (compare(ram, wanted, line, &dirty) >= min(bytes, cost))
		return;

	ssdoled_plan_windows(&trial, dirty.bytes, &ram->window, line != ram->start_line,
			     &ram->costs);
	if (trial.cost < cost) {
		ram->plan = trial;
		*chosen = line;
	}
}

/* Improve on the plan for staying, which has @bytes that are @dirty. Returns the start line. */
static unsigned int search(struct ssdoled_ram *ram, const union ssdoled_page *wanted,
			   const union ssdoled_page *dirty, unsigned int bytes)
{
	const struct ssdoled_plan *plan = &ram->plan;
	unsigned int tries, chosen = ram->start_line;
	u8 misses[SSDOLED_ROWS];

	rank_start_lines(ram, wanted, dirty, misses);
	misses[chosen] = U8_MAX;

	/* A move shows before the bytes that follow it, so a chance match must not cause one. */
	for (tries = 0; tries < 2 && !plan->moves; tries++)
		consider(ram, wanted, take_best(misses, 1), bytes - bytes / 8,
			 plan->cost - plan->cost / 8, &chosen);

	/* Go back to a page boundary once staying off it has wasted what the return costs. */
	if (chosen % 8)
		consider(ram, wanted, take_best(misses, 8), UINT_MAX,
			 plan->cost + (plan->moves ? 0 : ram->waste), &chosen);

	return chosen;
}

/**
 * ssdoled_ram_init() - start with a dark picture and unknown ranges
 * @ram: the copy
 * @rows: how many of them the glass shows
 * @costs: of the bus and the controller
 */
void ssdoled_ram_init(struct ssdoled_ram *ram, unsigned int rows, const struct ssdoled_costs *costs)
{
	memset(ram, 0, sizeof(*ram));
	ram->window = SSDOLED_UNKNOWN_WINDOW;
	ram->costs = *costs;
	ram->shown = GENMASK_ULL(rows - 1, 0);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_ram_init);

/**
 * ssdoled_ram_update() - put a picture into the copy of the RAM
 * @ram: the copy
 * @wanted: the picture's eight pages, as they would lie with a start line of 0
 * @may_scroll: if false, the start line goes to 0 and stays there
 *
 * Return: what to send so that the controller matches the copy; valid until the next call.
 */
const struct ssdoled_plan *ssdoled_ram_update(struct ssdoled_ram *ram,
					      const union ssdoled_page *wanted, bool may_scroll)
{
	unsigned int bytes, line = may_scroll ? ram->start_line : 0;
	struct ssdoled_plan *plan = &ram->plan;
	union ssdoled_page dirty;

	bytes = compare(ram, wanted, line, &dirty);
	ssdoled_plan_windows(plan, dirty.bytes, &ram->window, line != ram->start_line, &ram->costs);
	if (!plan->cost)
		return plan;

	if (line % 8)
		ram->waste = max_t(int, ram->waste + bytes - count_if_aligned(ram, wanted), 0);
	if (may_scroll && (bytes >= MIN_BYTES_TO_SCROLL || ram->waste))
		line = search(ram, wanted, &dirty, bytes);

	/* Short glass may lie across the end of the RAM, where a whole frame takes two windows. */
	if (line && ram->shown != ~0ULL)
		consider(ram, wanted, 0, UINT_MAX, plan->cost, &line);

	if (plan->moves)
		ram->waste = 0;
	ram->start_line = line;
	store(ram, wanted);

	return plan;
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_ram_update);
