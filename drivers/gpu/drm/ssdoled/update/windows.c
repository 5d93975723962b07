// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses windows that cover all dirty bytes at a low cost.
 *
 * The pages are grouped into bands of consecutive pages, by dynamic programming. Each band is cut
 * into runs of columns wherever a new window is cheaper than sending the clean gap. Each run
 * becomes one window.
 */

#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/unaligned.h>

#include "update/windows.h"

/* A column set is a bitmap of three words. The bits after the columns are for find_edges(). */
#define SET_WORDS	3
#define WIDEST_GAP	(64U * SET_WORDS - SSDOLED_MAX_COLUMNS - 1)

/**
 * struct problem - the input of the search, in the forms that it needs
 * @costs: what it costs to send bytes
 * @set_columns: the length of the command that selects the columns
 * @set_pages: the length of the command that selects the pages
 * @dirty: the dirty map
 * @pages: bit n is set if page n has any dirty byte
 * @columns: for each page, the set of its dirty columns
 */
struct problem {
	const struct ssdoled_costs *costs;
	unsigned int set_columns;
	unsigned int set_pages;
	const union ssdoled_page *dirty;
	unsigned int pages;
	u8 columns[SSDOLED_PAGES][8 * SET_WORDS];
};

static u64 eight_columns(const struct problem *problem, unsigned int word)
{
	return get_unaligned_le64(problem->dirty->bytes + 8 * word);
}

/* Return the set of pages that have a dirty byte in columns @first to @last. */
static __always_inline unsigned int dirty_pages(const struct problem *problem, unsigned int first,
						unsigned int last)
{
	u64 pages = eight_columns(problem, first / 8) & ~0ULL << first % 8 * 8, before = 0;
	unsigned int word;

	for (word = first / 8 + 1; word <= last / 8; word++) {
		before |= pages;
		pages = eight_columns(problem, word);
	}

	pages = before | pages << (7 - last % 8) * 8;
	pages |= pages >> 32;
	pages |= pages >> 16;

	return (u8)(pages | pages >> 8);
}

/* Fill in problem->columns by transposing the dirty map. */
static void sort_by_page(struct problem *problem)
{
	unsigned int word, page;

	for (word = 0; word < SSDOLED_PAGE_WORDS; word++) {
		u64 block = eight_columns(problem, word);

		if (!block)
			continue;

		block = ssdoled_transpose(block);
#pragma GCC unroll 8
		for (page = 0; page < SSDOLED_PAGES; page++)
			problem->columns[page][word] = block >> 8 * page;
	}
}

/* Add to @set the columns that are dirty in any of pages @first to @last. */
static __always_inline void collect_columns(const struct problem *problem, unsigned int first,
					    unsigned int last, u64 set[SET_WORDS])
{
	unsigned int page, i;

	for (page = first; page <= last; page++) {
#pragma GCC unroll 3
		for (i = 0; i < SET_WORDS; i++)
			set[i] |= get_unaligned_le64(problem->columns[page] + 8 * i);
	}
}

/*
 * Group the columns in @set into runs that have no gap longer than @gap, and replace each run with
 * two bits: one at its first column, and one @gap + 1 columns after its last.
 *
 * To do that, extend each set bit over the next @gap bits, which joins the columns of a run. Then
 * keep only the bits that differ from the bit before.
 */
static __always_inline void find_edges(u64 set[SET_WORDS], unsigned int gap)
{
	unsigned int done, shift;

	for (done = 0; done < gap; done += shift) {
		shift = min(done + 1, gap - done);
		set[2] |= set[2] << shift | set[1] >> (64 - shift);
		set[1] |= set[1] << shift | set[0] >> (64 - shift);
		set[0] |= set[0] << shift;
	}

	set[2] ^= set[2] << 1 | set[1] >> 63;
	set[1] ^= set[1] << 1 | set[0] >> 63;
	set[0] ^= set[0] << 1;
}

/*
 * Remove the lowest bit from @set, which must not be empty, and return its column. Empty words are
 * shifted out of @set, and @base counts the columns that they held.
 */
static __always_inline unsigned int take_edge(u64 set[SET_WORDS], unsigned int *base)
{
	unsigned int bit;

	for (; !set[0]; *base += 64) {
		set[0] = set[1];
		set[1] = set[2];
		set[2] = 0;
	}

	bit = __ffs64(set[0]);
	set[0] &= set[0] - 1;

	return *base + bit;
}

/* The cost of sending @length bytes, including the overhead of each transfer. */
static unsigned int send_cost(const struct ssdoled_costs *costs, unsigned int length)
{
	if (length > costs->max_length)
		return length + DIV_ROUND_UP(length, costs->max_length) * costs->transfer;

	return length ? length + costs->transfer : 0;
}

/*
 * The cost of selecting and writing @window after @previous, with @commands more bytes of commands.
 *
 * A range that is the same in both windows needs no command, because the write pointer has returned
 * to its start. In page mode the column pointer does not return, so it is always set.
 */
static __always_inline unsigned int window_cost(const struct problem *problem,
						const struct ssdoled_window *previous,
						const struct ssdoled_window *window,
						unsigned int commands)
{
	const struct ssdoled_costs *costs = problem->costs;

	if (costs->page_mode || !ssdoled_same_columns(previous, window))
		commands += problem->set_columns;
	if (!ssdoled_same_pages(previous, window))
		commands += problem->set_pages;

	return send_cost(costs, commands) +
	       send_cost(costs, (window->last_column - window->first_column + 1) *
				(window->last_page - window->first_page + 1));
}

/*
 * Drop the clean pages at the top and bottom of @run, if that saves more than two page commands:
 * one to leave the band's page range, and one to return to it for the next run.
 */
static __always_inline void trim_pages(const struct problem *problem, struct ssdoled_window *run)
{
	unsigned int width = run->last_column - run->first_column + 1;
	unsigned int spare = run->last_page - run->first_page, pages;

	if (spare * width <= 2 * problem->set_pages)
		return;

	pages = dirty_pages(problem, run->first_column, run->last_column) &
		GENMASK(run->last_page, run->first_page);
	if ((spare - (__fls(pages) - __ffs(pages))) * width > 2 * problem->set_pages) {
		run->first_page = __ffs(pages);
		run->last_page = __fls(pages);
	}
}

/*
 * Cut the band of pages @first to @last into windows, and return their cost. Stop early once the
 * cost reaches @limit. If there is a @plan, add the windows to it.
 */
static __always_inline unsigned int cut_band(const struct problem *problem, unsigned int first,
					     unsigned int last, unsigned int limit,
					     struct ssdoled_plan *plan)
{
	unsigned int height = last - first + 1;
	unsigned int reopen = send_cost(problem->costs, problem->set_columns) +
			      problem->costs->transfer;
	unsigned int gap = min(reopen / height, WIDEST_GAP), base = 0, cost = 0;
	struct ssdoled_window previous = SSDOLED_UNKNOWN_WINDOW;
	u64 edges[SET_WORDS] = {};

	collect_columns(problem, first, last, edges);
	find_edges(edges, gap);

	while ((edges[0] | edges[1] | edges[2]) && cost < limit) {
		struct ssdoled_window run = { .first_page = first, .last_page = last };

		run.first_column = take_edge(edges, &base);
		run.last_column = take_edge(edges, &base) - gap - 1;
		trim_pages(problem, &run);

		cost += window_cost(problem, &previous, &run, 0);
		previous = run;
		if (plan)
			plan->windows[plan->count++] = run;
	}

	return cost;
}

/* Find the cheapest grouping of the pages into bands, and add their windows to @plan. */
static void cut_bands(const struct problem *problem, struct ssdoled_plan *plan)
{
	/*
	 * For each page: the lowest cost of it and all later pages, and the last page of its band.
	 */
	unsigned int cheapest[SSDOLED_PAGES + 1] = {}, band_end[SSDOLED_PAGES];
	unsigned int first, last;

	for (first = SSDOLED_PAGES; first--;) {
		unsigned int pages = problem->costs->page_mode ? BIT(first) : problem->pages;

		band_end[first] = first;
		cheapest[first] = problem->pages & BIT(first) ? UINT_MAX : cheapest[first + 1];

		for (last = first; last < SSDOLED_PAGES; last++) {
			unsigned int cost, below = cheapest[last + 1];

			if (!(problem->pages & BIT(first)) || !(pages & BIT(last)))
				continue;

			cost = below;
			cost += cut_band(problem, first, last, cheapest[first] - below, NULL);
			if (cost < cheapest[first]) {
				cheapest[first] = cost;
				band_end[first] = last;
			}
		}
	}

	for (first = 0; first < SSDOLED_PAGES; first = band_end[first] + 1)
		if (problem->pages & BIT(first))
			cut_band(problem, first, band_end[first], UINT_MAX, plan);
}

/* Replace the plan with the single @window, if that covers @bounds and costs no more. */
static void try_single(const struct problem *problem, struct ssdoled_plan *plan,
		       const struct ssdoled_window *current_window,
		       const struct ssdoled_window *bounds, const struct ssdoled_window *window)
{
	unsigned int cost;

	if (window->first_column > bounds->first_column ||
	    window->last_column < bounds->last_column ||
	    window->first_page > bounds->first_page || window->last_page < bounds->last_page)
		return;

	cost = window_cost(problem, current_window, window, plan->sets_start_line);
	if (cost > plan->cost)
		return;

	plan->cost = cost;
	plan->count = 1;
	plan->windows[0] = *window;
}

/*
 * Fill in @plan with windows that cover the @dirty map. @current_window is the window that the
 * controller has selected. With @sets_start_line, the cost includes that command.
 */
void ssdoled_plan_windows(struct ssdoled_plan *plan, const union ssdoled_page *dirty,
			  const struct ssdoled_window *current_window, bool sets_start_line,
			  const struct ssdoled_costs *costs)
{
	const struct ssdoled_window *previous = current_window;
	struct ssdoled_window bounds = { U8_MAX };
	struct problem problem = {
		.costs = costs,
		.set_columns = costs->page_mode ? 2 : 3,
		.set_pages = costs->page_mode ? 1 : 3,
		.dirty = dirty,
	};
	unsigned int i;

	problem.pages = dirty_pages(&problem, 0, SSDOLED_MAX_COLUMNS - 1);
	plan->column_scroll = (struct ssdoled_column_scroll){};
	plan->sets_start_line = sets_start_line;
	plan->count = 0;
	if (!problem.pages) {
		plan->cost = send_cost(costs, sets_start_line);
		return;
	}

	sort_by_page(&problem);
	cut_bands(&problem, plan);
	plan->cost = 0;
	for (i = 0; i < plan->count; i++) {
		plan->cost += window_cost(&problem, previous, &plan->windows[i],
					  sets_start_line && !i);
		previous = &plan->windows[i];
		bounds.first_column = min(bounds.first_column, previous->first_column);
		bounds.last_column = max(bounds.last_column, previous->last_column);
	}

	if (costs->page_mode)
		return;

	/* A single window may be cheaper, especially the window that is already selected. */
	bounds.first_page = __ffs(problem.pages);
	bounds.last_page = __fls(problem.pages);
	try_single(&problem, plan, current_window, &bounds, &bounds);
	try_single(&problem, plan, current_window, &bounds, current_window);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_plan_windows);
