// SPDX-License-Identifier: GPL-2.0-only
/* The choice of windows: named cases, and small random ones against brute force. */

#include <kunit/test.h>
#include <linux/prandom.h>

#include "update/windows.h"

static const struct ssdoled_costs i2c = { 2, 1056 }, spi = { 25, 1056 }, smbus = { 2, 32 };
static const struct ssdoled_costs paged = { 2, 1056, true };

struct problem {
	union ssdoled_page dirty;
	struct ssdoled_plan plan;
};

static int init(struct kunit *test)
{
	test->priv = kunit_kzalloc(test, sizeof(struct problem), GFP_KERNEL);

	return test->priv ? 0 : -ENOMEM;
}

static const struct example {
	const char *name;
	const struct ssdoled_costs *costs;
	/* Runs of columns: the first, the last and their dirty pages. */
	u8 dirty[3][3];
	unsigned int cost, count;
	struct ssdoled_window windows[3];
} examples[] = {
	{ "nothing", &i2c },
	{ "a character", &i2c, { { 8, 15, 0x04 } }, 18, 1, { { 8, 15, 2, 2 } } },
	{ "a short gap is sent", &i2c, { { 0, 0, 1 }, { 8, 8, 1 } }, 19, 1, { { 0, 8, 0, 0 } } },
	{ "a long gap is skipped", &i2c, { { 0, 0, 1 }, { 9, 9, 1 } }, 19, 2,
	  { { 0, 0, 0, 0 }, { 9, 9, 0, 0 } } },
	{ "but not on SPI", &spi, { { 0, 0, 1 }, { 50, 50, 1 } }, 107, 1, { { 0, 50, 0, 0 } } },
	{ "a gap over column 64", &i2c, { { 60, 60, 1 }, { 68, 68, 1 } }, 19, 1,
	  { { 60, 68, 0, 0 } } },
	{ "a gap up to the last column", &spi, { { 100, 100, 1 }, { 131, 131, 1 } }, 88, 1,
	  { { 100, 131, 0, 0 } } },
	{ "nothing from 64 to 127", &i2c, { { 50, 50, 1 }, { 128, 131, 1 } }, 22, 2,
	  { { 50, 50, 0, 0 }, { 128, 131, 0, 0 } } },
	{ "opposite corners", &i2c, { { 0, 9, 0x01 }, { 118, 127, 0x80 } }, 40, 2,
	  { { 0, 9, 0, 0 }, { 118, 127, 7, 7 } } },
	{ "a bar beside a line", &i2c, { { 0, 3, 0xff }, { 40, 99, 0x08 } }, 112, 2,
	  { { 0, 3, 0, 7 }, { 40, 99, 3, 3 } } },
	{ "everything", &i2c, { { 0, 127, 0xff } }, 1034, 1, { { 0, 127, 0, 7 } } },
	{ "in 32-byte pieces", &smbus, { { 0, 127, 0xff } }, 1096, 1, { { 0, 127, 0, 7 } } },
	{ "page mode", &paged, { { 4, 5, 0x03 } }, 18, 2, { { 4, 5, 0, 0 }, { 4, 5, 1, 1 } } },
};

KUNIT_ARRAY_PARAM_DESC(example, examples, name);

static void examples_get_these_windows(struct kunit *test)
{
	const struct example *example = test->param_value;
	struct problem *problem = test->priv;
	const u8 (*run)[3];

	for (run = example->dirty; (*run)[2]; run++)
		memset(problem->dirty.bytes + (*run)[0], (*run)[2], (*run)[1] - (*run)[0] + 1);
	ssdoled_plan_windows(&problem->plan, &problem->dirty, &SSDOLED_UNKNOWN_WINDOW, false,
			     example->costs);

	KUNIT_EXPECT_EQ(test, problem->plan.cost, example->cost);
	KUNIT_ASSERT_EQ(test, problem->plan.count, example->count);
	KUNIT_EXPECT_MEMEQ(test, problem->plan.windows, example->windows,
			   example->count * sizeof(struct ssdoled_window));
}

static void the_current_window_is_reused_when_that_is_cheaper(struct kunit *test)
{
	const struct ssdoled_window current_window = { 10, 20, 3, 3 };
	struct problem *problem = test->priv;

	memset(problem->dirty.bytes + 12, 0x08, 7);
	ssdoled_plan_windows(&problem->plan, &problem->dirty, &current_window, false, &i2c);

	KUNIT_EXPECT_EQ(test, problem->plan.cost, 2 + 11);
	KUNIT_EXPECT_MEMEQ(test, problem->plan.windows, &current_window, sizeof(current_window));
}

/* Evenly spaced dirty bytes make the most windows, and are the likeliest to beat a whole frame. */
static void no_pattern_overflows_or_costs_more_than_a_frame(struct kunit *test)
{
	struct problem *problem = test->priv;
	unsigned int spacing, column, mode;

	for (mode = 0; mode < 2; mode++) {
		for (spacing = 1; spacing < 20; spacing++) {
			for (column = 0; column < SSDOLED_MAX_COLUMNS; column++)
				problem->dirty.bytes[column] = column % spacing ? 0 : 0xff;
			ssdoled_plan_windows(&problem->plan, &problem->dirty,
					     &SSDOLED_UNKNOWN_WINDOW, false,
					     &(struct ssdoled_costs){ 1, 1056, mode });

			KUNIT_EXPECT_LE(test, problem->plan.count, SSDOLED_MAX_WINDOWS);
			KUNIT_EXPECT_LE(test, problem->plan.cost, 1056 + (mode ? 8 * 5 : 8));
		}
	}
}

#define CELLS	7
#define PAGES	4
#define RANGES	(PAGES * PAGES)

struct cell {
	u8 column, page;
};

/* The bounding box of a set of cells. */
static struct ssdoled_window box_of(const struct cell *cells, unsigned long set)
{
	struct ssdoled_window box = { 255, 0, 255, 0 };
	unsigned int i;

	for_each_set_bit(i, &set, CELLS) {
		box.first_column = min(box.first_column, cells[i].column);
		box.last_column = max(box.last_column, cells[i].column);
		box.first_page = min(box.first_page, cells[i].page);
		box.last_page = max(box.last_page, cells[i].page);
	}

	return box;
}

/*
 * The cheapest sequence of any rectangles on I2C that covers the cells. Each has its own columns
 * and costs 7, or 10 if its pages are not those of the one before. best[set][range] is the cost of
 * covering a set, ending with that range of pages.
 */
static unsigned int optimum(const struct cell *cells, u16 (*best)[RANGES + 1])
{
	unsigned int set, part, range;

	memset(best, 0x7f, sizeof(*best) << CELLS);
	best[0][RANGES] = 0;

	for (set = 1; set < BIT(CELLS); set++) {
		for (part = set; part; part = (part - 1) & set) {
			struct ssdoled_window box = box_of(cells, part);
			unsigned int width = box.last_column - box.first_column + 1;
			const u16 *before = best[set & ~part];

			for (range = 0; range < RANGES; range++) {
				unsigned int first = range / PAGES, last = range % PAGES, cost;

				if (first > box.first_page || last < box.last_page)
					continue;
				cost = min(before[range], before[RANGES] + 3) + 7 +
				       (last - first + 1) * width;
				best[set][range] = min_t(u16, best[set][range], cost);
				best[set][RANGES] = min(best[set][RANGES], best[set][range]);
			}
		}
	}

	return best[BIT(CELLS) - 1][RANGES];
}

static void small_plans_are_close_to_the_optimum(struct kunit *test)
{
	u16 (*table)[RANGES + 1] = kunit_kcalloc(test, BIT(CELLS), sizeof(*table), GFP_KERNEL);
	unsigned int round, i, planned = 0, least = 0, equal = 0, worst = 0;
	struct problem *problem = test->priv;
	struct ssdoled_plan *plan = &problem->plan;
	struct rnd_state random;

	KUNIT_ASSERT_NOT_NULL(test, table);
	prandom_seed_state(&random, 2);

	for (round = 0; round < 500; round++) {
		struct cell cells[CELLS];
		unsigned int best;

		for (i = 0; i < CELLS; i++) {
			cells[i].column = prandom_u32_state(&random) % (8 + round % 40);
			cells[i].page = prandom_u32_state(&random) % PAGES;
			problem->dirty.bytes[cells[i].column] |= BIT(cells[i].page);
		}

		ssdoled_plan_windows(plan, &problem->dirty, &SSDOLED_UNKNOWN_WINDOW, false, &i2c);
		for (i = 0; i < plan->count; i++) {
			const struct ssdoled_window *window = &plan->windows[i];
			u8 column, pages = GENMASK(window->last_page, window->first_page);

			for (column = window->first_column; column <= window->last_column; column++)
				problem->dirty.bytes[column] &= ~pages;
		}
		KUNIT_ASSERT_NULL(test, memchr_inv(&problem->dirty, 0, sizeof(problem->dirty)));

		best = optimum(cells, table);
		planned += plan->cost;
		least += best;
		equal += plan->cost <= best;
		worst = max(worst, plan->cost - min(best, plan->cost));
	}

	kunit_info(test, "%u bytes against %u; %u of 500 optimal; worst excess %u\n",
		   planned, least, equal, worst);
	KUNIT_EXPECT_LE(test, 100 * planned, 103 * least);
	KUNIT_EXPECT_LE(test, worst, 10);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(examples_get_these_windows, example_gen_params),
	KUNIT_CASE(the_current_window_is_reused_when_that_is_cheaper),
	KUNIT_CASE(no_pattern_overflows_or_costs_more_than_a_frame),
	KUNIT_CASE(small_plans_are_close_to_the_optimum),
	{ }
};

static struct kunit_suite suite = { .name = "ssdoled_plan", .init = init, .test_cases = cases };

kunit_test_suite(suite);
