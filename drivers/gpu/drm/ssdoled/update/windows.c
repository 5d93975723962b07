// SPDX-License-Identifier: GPL-2.0-only
/*
 * Dirty bytes to windows. Pages are grouped into bands, by dynamic programming, and each band is
 * cut into runs of columns wherever skipping a gap is cheaper than sending it.
 */

#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/unaligned.h>

#include "update/windows.h"

/* A set of columns is so many words, which leaves room to smear the last column over a gap. */
#define SET_WORDS	3
#define WIDEST_GAP	(64U * SET_WORDS - SSDOLED_MAX_COLUMNS - 1)

struct planner {
	const struct ssdoled_costs *costs;
	/* Bytes of command to choose the columns, and the pages. */
	unsigned int set_columns;
	unsigned int set_pages;
	/* All that is dirty: by column, the pages that have any, and each page's set of columns. */
	const union ssdoled_page *dirty;
	unsigned int pages;
	u8 columns[SSDOLED_PAGES][8 * SET_WORDS];
};

static u64 eight_columns(const struct planner *planner, unsigned int word)
{
	return get_unaligned_le64(planner->dirty->bytes + 8 * word);
}

static __always_inline unsigned int dirty_pages(const struct planner *planner, unsigned int first,
						unsigned int last)
{
	u64 pages = eight_columns(planner, first / 8) & ~0ULL << first % 8 * 8, before = 0;
	unsigned int word;

	for (word = first / 8 + 1; word <= last / 8; word++) {
		before |= pages;
		pages = eight_columns(planner, word);
	}

	pages = before | pages << (7 - last % 8) * 8;
	pages |= pages >> 32;
	pages |= pages >> 16;

	return (u8)(pages | pages >> 8);
}

static void sort_by_page(struct planner *planner)
{
	unsigned int word, page;

	for (word = 0; word < SSDOLED_PAGE_WORDS; word++) {
		u64 block = eight_columns(planner, word);

		if (!block)
			continue;

		block = ssdoled_transpose(block);
#pragma GCC unroll 8
		for (page = 0; page < SSDOLED_PAGES; page++)
			planner->columns[page][word] = block >> 8 * page;
	}
}

static __always_inline void collect_columns(const struct planner *planner, unsigned int first,
					    unsigned int last, u64 set[SET_WORDS])
{
	unsigned int page, i;

	for (page = first; page <= last; page++) {
#pragma GCC unroll 3
		for (i = 0; i < SET_WORDS; i++)
			set[i] |= get_unaligned_le64(planner->columns[page] + 8 * i);
	}
}

/*
 * Smear each column of @set over the @gap after it, so that those of a run touch. What is left is
 * two bits for each run: its first column, and the one that is @gap + 1 after its last.
 */
static __always_inline void find_edges(u64 set[SET_WORDS], unsigned int gap)
{
	unsigned int done, step;

	for (done = 0; done < gap; done += step) {
		step = min(done + 1, gap - done);
		set[2] |= set[2] << step | set[1] >> (64 - step);
		set[1] |= set[1] << step | set[0] >> (64 - step);
		set[0] |= set[0] << step;
	}

	set[2] ^= set[2] << 1 | set[1] >> 63;
	set[1] ^= set[1] << 1 | set[0] >> 63;
	set[0] ^= set[0] << 1;
}

/* There must be one. Words that are used up leave @set, and are counted in @base. */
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

static unsigned int send_cost(const struct ssdoled_costs *costs, unsigned int length)
{
	if (length > costs->max_length)
		return length + DIV_ROUND_UP(length, costs->max_length) * costs->transfer;

	return length ? length + costs->transfer : 0;
}

/*
 * A window that was written whole has its pointer back at the start, so a range that stays the
 * same needs no command. In page mode the column pointer does not come back.
 */
static __always_inline unsigned int window_cost(const struct planner *planner,
						const struct ssdoled_window *previous,
						const struct ssdoled_window *window,
						unsigned int commands)
{
	const struct ssdoled_costs *costs = planner->costs;

	if (costs->page_mode || !ssdoled_same_columns(previous, window))
		commands += planner->set_columns;
	if (!ssdoled_same_pages(previous, window))
		commands += planner->set_pages;

	return send_cost(costs, commands) +
	       send_cost(costs, (window->last_column - window->first_column + 1) *
				(window->last_page - window->first_page + 1));
}

/* Drop clean pages if that pays for leaving the band's range and returning. */
static __always_inline void trim_pages(const struct planner *planner, struct ssdoled_window *run)
{
	unsigned int width = run->last_column - run->first_column + 1;
	unsigned int spare = run->last_page - run->first_page, pages;

	if (spare * width <= 2 * planner->set_pages)
		return;

	pages = dirty_pages(planner, run->first_column, run->last_column) &
		GENMASK(run->last_page, run->first_page);
	if ((spare - (__fls(pages) - __ffs(pages))) * width > 2 * planner->set_pages) {
		run->first_page = __ffs(pages);
		run->last_page = __fls(pages);
	}
}

/*
 * Cut the pages from @first to @last into windows and return their cost, giving up at @limit.
 * With a @plan, add them to it.
 */
static __always_inline unsigned int cut_band(const struct planner *planner, unsigned int first,
					     unsigned int last, unsigned int limit,
					     struct ssdoled_plan *plan)
{
	unsigned int height = last - first + 1;
	unsigned int reopen = send_cost(planner->costs, planner->set_columns) +
			      planner->costs->transfer;
	unsigned int gap = min(reopen / height, WIDEST_GAP), base = 0, cost = 0;
	struct ssdoled_window previous = SSDOLED_UNKNOWN_WINDOW;
	u64 edges[SET_WORDS] = {};

	collect_columns(planner, first, last, edges);
	find_edges(edges, gap);

	while ((edges[0] | edges[1] | edges[2]) && cost < limit) {
		struct ssdoled_window run = { .first_page = first, .last_page = last };

		run.first_column = take_edge(edges, &base);
		run.last_column = take_edge(edges, &base) - gap - 1;
		trim_pages(planner, &run);

		cost += window_cost(planner, &previous, &run, 0);
		previous = run;
		if (plan)
			plan->windows[plan->count++] = run;
	}

	return cost;
}

static void cut_bands(const struct planner *planner, struct ssdoled_plan *plan)
{
	/* The cheapest way to send a page and all below it, and where its first band ends. */
	unsigned int cheapest[SSDOLED_PAGES + 1] = {}, band_end[SSDOLED_PAGES];
	unsigned int first, last;

	for (first = SSDOLED_PAGES; first--;) {
		unsigned int pages = planner->costs->page_mode ? BIT(first) : planner->pages;

		band_end[first] = first;
		cheapest[first] = planner->pages & BIT(first) ? UINT_MAX : cheapest[first + 1];

		for (last = first; last < SSDOLED_PAGES; last++) {
			unsigned int cost, rest = cheapest[last + 1];

			if (!(planner->pages & BIT(first)) || !(pages & BIT(last)))
				continue;

			cost = rest + cut_band(planner, first, last, cheapest[first] - rest, NULL);
			if (cost < cheapest[first]) {
				cheapest[first] = cost;
				band_end[first] = last;
			}
		}
	}

	for (first = 0; first < SSDOLED_PAGES; first = band_end[first] + 1)
		if (planner->pages & BIT(first))
			cut_band(planner, first, band_end[first], UINT_MAX, plan);
}

/* Take @window alone instead, if it holds all that is dirty and is no dearer. */
static void try_single(const struct planner *planner, struct ssdoled_plan *plan,
		       const struct ssdoled_window *current_window,
		       const struct ssdoled_window *bounds, const struct ssdoled_window *window)
{
	unsigned int cost;

	if (window->first_column > bounds->first_column ||
	    window->last_column < bounds->last_column ||
	    window->first_page > bounds->first_page || window->last_page < bounds->last_page)
		return;

	cost = window_cost(planner, current_window, window, plan->sets_start_line);
	if (cost > plan->cost)
		return;

	plan->cost = cost;
	plan->count = 1;
	plan->windows[0] = *window;
}

/**
 * ssdoled_plan_windows() - choose windows that cover every dirty byte
 * @plan: the result
 * @dirty: for each column, a bit for each page that must be sent
 * @current_window: what the controller's ranges are set to
 * @moves: a start line command goes out too
 * @costs: of the bus and the controller
 */
void ssdoled_plan_windows(struct ssdoled_plan *plan, const union ssdoled_page *dirty,
			  const struct ssdoled_window *current_window, bool moves,
			  const struct ssdoled_costs *costs)
{
	const struct ssdoled_window *previous = current_window;
	struct ssdoled_window bounds = { U8_MAX };
	struct planner planner = {
		.costs = costs,
		.set_columns = costs->page_mode ? 2 : 3,
		.set_pages = costs->page_mode ? 1 : 3,
		.dirty = dirty,
	};
	unsigned int i;

	planner.pages = dirty_pages(&planner, 0, SSDOLED_MAX_COLUMNS - 1);
	plan->column_scroll = (struct ssdoled_column_scroll){};
	plan->sets_start_line = moves;
	plan->count = 0;
	if (!planner.pages) {
		plan->cost = send_cost(costs, moves);
		return;
	}

	sort_by_page(&planner);
	cut_bands(&planner, plan);
	plan->cost = 0;
	for (i = 0; i < plan->count; i++) {
		plan->cost += window_cost(&planner, previous, &plan->windows[i], moves && !i);
		previous = &plan->windows[i];
		bounds.first_column = min(bounds.first_column, previous->first_column);
		bounds.last_column = max(bounds.last_column, previous->last_column);
	}

	if (costs->page_mode)
		return;

	/* The bands were chosen blind to the ranges that the controller already has. */
	bounds.first_page = __ffs(planner.pages);
	bounds.last_page = __fls(planner.pages);
	try_single(&planner, plan, current_window, &bounds, &bounds);
	try_single(&planner, plan, current_window, &bounds, current_window);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_plan_windows);
