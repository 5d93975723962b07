// SPDX-License-Identifier: GPL-2.0-only
/*
 * Compares the wanted picture with the copy of the RAM. The RAM is a ring of 64 rows that the
 * start line turns, so there are 64 places to put a picture; this finds a cheap one, and a step
 * sideways if that makes it cheaper still.
 */

#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "update/column_scroll.h"
#include "update/ram.h"

/* How many changed columns stand in for the picture when start lines are ranked. */
#define SAMPLES			16

/* An update this small leaves nothing for a scroll to save. */
#define MIN_BYTES_TO_SCROLL	16

/* A step's command, and what it has to put right to be worth planning. */
#define STEP_BYTES		8
#define MIN_GAIN_TO_STEP	8U

/* Looking for a step and a start line together pays only on a large update. */
#define MIN_BYTES_FOR_DIAGONAL	128U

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
		.from_same = SSDOLED_EACH_BYTE((u8)(0xff << rows % 8)),
	};
}

static __always_inline u64 turned_word(const struct turned *turned, unsigned int i)
{
	return (turned->same[i] << turned->shift & turned->from_same) |
	       (turned->above[i] >> (8 - turned->shift) & ~turned->from_same);
}

static u64 shown_in_page(const struct ssdoled_ram *ram, unsigned int page, unsigned int start_line)
{
	return SSDOLED_EACH_BYTE((u8)(rol64(ram->shown, start_line) >> 8 * page));
}

/* 1 in each byte that is not 0. */
static __always_inline u64 flag_bytes(u64 word)
{
	u64 low = SSDOLED_EACH_BYTE(0x7f);

	return (((word & low) + low) | word) >> 7 & SSDOLED_EACH_BYTE(1);
}

/*
 * Mark the bytes that differ if @wanted is placed at @start_line, and count them. With a
 * @direction, the whole RAM first takes a step that way.
 */
static unsigned int compare(const struct ssdoled_ram *ram, const union ssdoled_page *wanted,
			    unsigned int start_line, int direction, union ssdoled_page *dirty)
{
	unsigned int page, i, count = 0;
	union ssdoled_page moved = {};

	memset(dirty, 0, sizeof(*dirty));
	for (page = SSDOLED_PAGES; page--;) {
		struct turned turned = turn(wanted, page, start_line);
		u64 shown = shown_in_page(ram, page, start_line), counts = 0;
		const u64 *have = direction ? moved.words : ram->pages[page].words;

		if (direction)
			memcpy(moved.bytes + (direction > 0),
			       ram->pages[page].bytes + (direction < 0), SSDOLED_MAX_COLUMNS);

		for (i = 0; i < SSDOLED_PAGE_WORDS; i++) {
			u64 flags = flag_bytes((turned_word(&turned, i) ^ have[i]) & shown);

			dirty->words[i] = 2 * dirty->words[i] + flags;
			counts += flags;
		}
		count += ssdoled_sum_bytes(counts);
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
		count += ssdoled_sum_bytes(counts);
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

/* A few of the changed columns, evenly spread, which stand in for the picture. */
struct sample {
	u8 columns[SAMPLES];
	u64 want[SAMPLES];
};

static void take_sample(struct sample *sample, const union ssdoled_page *wanted,
			const union ssdoled_page *dirty)
{
	u8 changed[SSDOLED_MAX_COLUMNS] = {};
	unsigned int i, count = 0;

	for (i = 0; i < SSDOLED_MAX_COLUMNS; i++) {
		changed[count] = i;
		count += dirty->bytes[i] != 0;
	}

	for (i = 0; i < SAMPLES; i++) {
		sample->columns[i] = changed[(2 * i + 1) * count / (2 * SAMPLES)];
		sample->want[i] = ssdoled_column_bits(wanted, sample->columns[i]);
	}
}

/* For every start line, the bytes that would differ in every @nth column of the sample. */
static __always_inline void rank_start_lines(const struct ssdoled_ram *ram,
					     const struct sample *sample, unsigned int nth,
					     int direction, u8 misses[SSDOLED_ROWS])
{
	unsigned int line, i;
	u64 have[SAMPLES];

	for (i = nth / 2; i < SAMPLES; i += nth)
		have[i] = ssdoled_column_bits(ram->pages, max(sample->columns[i] - direction, 0));

	for (line = 0; line < SSDOLED_ROWS; line++) {
		u64 shown = rol64(ram->shown, line), counts = 0;

#pragma GCC unroll 4
		for (i = nth / 2; i < SAMPLES; i += nth)
			counts += flag_bytes((rol64(sample->want[i], line) ^ have[i]) & shown);
		misses[line] = ssdoled_sum_bytes(counts);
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
static noinline_for_stack void consider(struct ssdoled_ram *ram, const union ssdoled_page *wanted,
					unsigned int line, unsigned int bytes, unsigned int cost,
					unsigned int *chosen)
{
	struct ssdoled_plan trial;
	union ssdoled_page dirty;

	if (compare(ram, wanted, line, 0, &dirty) >= min(bytes, cost))
		return;

	ssdoled_plan_windows(&trial, &dirty, &ram->window, line != ram->start_line, &ram->costs);
	if (trial.cost < cost) {
		ram->plan = trial;
		*chosen = line;
	}
}

/* Improve on the plan for staying, which has so many dirty @bytes. Returns the start line. */
static unsigned int search(struct ssdoled_ram *ram, const union ssdoled_page *wanted,
			   const struct sample *sample, unsigned int bytes)
{
	const struct ssdoled_plan *plan = &ram->plan;
	unsigned int tries, chosen = ram->start_line;
	u8 misses[SSDOLED_ROWS];

	rank_start_lines(ram, sample, 1, 0, misses);
	misses[chosen] = U8_MAX;

	/* A move shows before the bytes that follow it, so a chance match must not cause one. */
	for (tries = 0; tries < 2 && !plan->sets_start_line; tries++)
		consider(ram, wanted, take_best(misses, 1), bytes - bytes / 8,
			 plan->cost - plan->cost / 8, &chosen);

	/* Go back to a page boundary once staying off it has wasted what the return costs. */
	if (chosen % 8)
		consider(ram, wanted, take_best(misses, 8), UINT_MAX,
			 plan->cost + (plan->sets_start_line ? 0 : ram->waste), &chosen);

	return chosen;
}

/* Find the better step at @line. Returns whether it may pay, and what is @dirty after it. */
static noinline_for_stack bool find_step(const struct ssdoled_ram *ram,
					 const union ssdoled_page *wanted, unsigned int line,
					 struct ssdoled_column_scroll *step,
					 union ssdoled_page *dirty)
{
	union ssdoled_page down, up;
	unsigned int bytes, gain;

	bytes = compare(ram, wanted, line, 0, dirty);
	compare(ram, wanted, line, -1, &down);
	compare(ram, wanted, line, 1, &up);

	gain = ssdoled_step_find(step, -1, max(bytes / 8, MIN_GAIN_TO_STEP), dirty, &down);
	gain = ssdoled_step_find(step, 1, gain, dirty, &up);
	if (!step->direction || bytes - gain >= ram->plan.cost)
		return false;

	ssdoled_step_mark(step, dirty, step->direction > 0 ? &up : &down);

	return true;
}

/* If a step at @line brings the cost below @limit, take its plan and make it the @chosen line. */
static noinline_for_stack void consider_step(struct ssdoled_ram *ram,
					     const union ssdoled_page *wanted, unsigned int line,
					     unsigned int limit, unsigned int *chosen)
{
	struct ssdoled_column_scroll step = {};
	struct ssdoled_plan trial;
	union ssdoled_page dirty;

	if (!find_step(ram, wanted, line, &step, &dirty))
		return;

	/* Nothing says that the ranges and the pointer survive a step. */
	ssdoled_plan_windows(&trial, &dirty, &SSDOLED_UNKNOWN_WINDOW, line != ram->start_line,
			     &ram->costs);
	trial.column_scroll = step;
	trial.cost += STEP_BYTES + ram->costs.transfer;
	if (trial.cost < min(limit, ram->plan.cost)) {
		ram->plan = trial;
		*chosen = line;
	}
}

/* The start line that suits a step far better than the one there is, or else @best. */
static unsigned int find_diagonal(const struct ssdoled_ram *ram, const struct sample *sample,
				  unsigned int best)
{
	unsigned int line, fewest = UINT_MAX;
	u8 misses[SSDOLED_ROWS];
	int direction;

	for (direction = -1; direction <= 1; direction += 2) {
		unsigned int staying, count;

		rank_start_lines(ram, sample, 4, direction, misses);
		staying = misses[ram->start_line];
		for (line = 0; line < SSDOLED_ROWS; line++) {
			count = misses[line];
			if (count < fewest && 2 * count < staying) {
				fewest = count;
				best = line;
			}
		}
	}

	return best;
}

/* A step must cost less than this, to be quicker than the plan or to be over in time. */
static unsigned int step_limit(const struct ssdoled_plan *plan, const struct ssdoled_leeway *leeway)
{
	unsigned int time = max(plan->cost, leeway->room);

	/* It shows a column of rubbish for a moment, so a chance match must not cause one. */
	return time > leeway->rest ? min(time - leeway->rest, plan->cost - plan->cost / 16) : 0;
}

/* Improve on the plan for @line with a step. Returns the start line. */
static unsigned int search_steps(struct ssdoled_ram *ram, const union ssdoled_page *wanted,
				 const struct sample *sample, unsigned int line,
				 const struct ssdoled_leeway *leeway)
{
	unsigned int limit = step_limit(&ram->plan, leeway), plain = ram->plan.cost;
	unsigned int straight = leeway->start_line ? ram->start_line : 0, diagonal = straight;

	if (limit <= STEP_BYTES)
		return line;

	if (leeway->start_line && plain >= MIN_BYTES_FOR_DIAGONAL)
		diagonal = find_diagonal(ram, sample, line);
	if (diagonal != straight)
		consider_step(ram, wanted, diagonal, limit, &line);
	if (ram->plan.cost >= plain / 4)
		consider_step(ram, wanted, straight, limit, &line);

	return line;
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
 * @leeway: how it may be moved there
 *
 * Return: what to send so that the controller matches the copy; valid until the next call.
 */
const struct ssdoled_plan *ssdoled_ram_update(struct ssdoled_ram *ram,
					      const union ssdoled_page *wanted,
					      const struct ssdoled_leeway *leeway)
{
	unsigned int bytes, line = leeway->start_line ? ram->start_line : 0;
	struct ssdoled_plan *plan = &ram->plan;
	union ssdoled_page dirty;
	struct sample sample;

	bytes = compare(ram, wanted, line, 0, &dirty);
	ssdoled_plan_windows(plan, &dirty, &ram->window, line != ram->start_line, &ram->costs);
	if (!plan->cost)
		return plan;

	if (line % 8)
		ram->waste = max_t(int, ram->waste + bytes - count_if_aligned(ram, wanted), 0);

	if (bytes >= MIN_BYTES_TO_SCROLL || ram->waste) {
		take_sample(&sample, wanted, &dirty);
		if (leeway->start_line)
			line = search(ram, wanted, &sample, bytes);
	}

	/* Short glass may lie across the end of the RAM, where a whole frame takes two windows. */
	if (line && ram->shown != ~0ULL)
		consider(ram, wanted, 0, UINT_MAX, plan->cost, &line);

	if (leeway->steps && bytes >= MIN_BYTES_TO_SCROLL)
		line = search_steps(ram, wanted, &sample, line, leeway);

	if (plan->sets_start_line)
		ram->waste = 0;
	ram->start_line = line;
	ssdoled_step_apply(&plan->column_scroll, ram->pages);
	store(ram, wanted);

	return plan;
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_ram_update);
