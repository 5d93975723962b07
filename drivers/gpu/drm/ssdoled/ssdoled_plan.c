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

#include "ssdoled_plan.h"

/* Neighbouring columns that are dirty in the same pages. */
struct span {
	u8 first;
	u8 last;
	u8 pages;
};

struct planner {
	const struct ssdoled_costs *costs;
	/* Bytes of command to choose the columns, and the pages. */
	unsigned int set_columns;
	unsigned int set_pages;
	/* All that is dirty. */
	unsigned int pages;
	unsigned int count;
	struct span spans[SSDOLED_MAX_COLUMNS];
};

static void find_spans(struct planner *planner, const u8 *dirty)
{
	unsigned int column = 0;

	planner->pages = 0;
	planner->count = 0;
	while (column < SSDOLED_MAX_COLUMNS) {
		unsigned int first = column, pages = dirty[column];

		do {
			column++;
		} while (column < SSDOLED_MAX_COLUMNS && dirty[column] == pages);

		if (!pages)
			continue;
		planner->spans[planner->count++] = (struct span){ first, column - 1, pages };
		planner->pages |= pages;
	}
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

/*
 * Cut the pages from @first to @last into windows and return their cost, giving up at @limit.
 * With a @plan, add them to it.
 */
static __always_inline unsigned int cut_band(const struct planner *planner, unsigned int first,
					     unsigned int last, unsigned int limit,
					     struct ssdoled_plan *plan)
{
	const struct span *span = planner->spans, *end = span + planner->count;
	unsigned int height = last - first + 1, band = GENMASK(last, first);
	unsigned int reopen = send_cost(planner->costs, planner->set_columns) +
			      planner->costs->transfer;
	struct ssdoled_window previous = SSDOLED_UNKNOWN_WINDOW;
	unsigned int cost = 0;

	while (span < end && cost < limit) {
		struct ssdoled_window run = { span->first, span->last, first, last };
		unsigned int width, pages = span++->pages & band;

		if (!pages)
			continue;

		for (; span < end; span++) {
			if ((span->first - run.last_column - 1) * height > reopen)
				break;
			if (span->pages & band)
				run.last_column = span->last;
			pages |= span->pages & band;
		}

		/* Drop clean pages if that pays for leaving the band's range and returning. */
		width = run.last_column - run.first_column + 1;
		if ((height - (__fls(pages) - __ffs(pages) + 1)) * width > 2 * planner->set_pages) {
			run.first_page = __ffs(pages);
			run.last_page = __fls(pages);
		}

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

	cost = window_cost(planner, current_window, window, plan->moves);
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
void ssdoled_plan_windows(struct ssdoled_plan *plan, const u8 dirty[SSDOLED_MAX_COLUMNS],
			  const struct ssdoled_window *current_window, bool moves,
			  const struct ssdoled_costs *costs)
{
	const struct ssdoled_window *previous = current_window;
	struct ssdoled_window bounds;
	struct planner planner;
	unsigned int i;

	planner.costs = costs;
	planner.set_columns = costs->page_mode ? 2 : 3;
	planner.set_pages = costs->page_mode ? 1 : 3;
	find_spans(&planner, dirty);

	plan->step = (struct ssdoled_step){};
	plan->moves = moves;
	plan->count = 0;
	if (!planner.count) {
		plan->cost = send_cost(costs, moves);
		return;
	}

	cut_bands(&planner, plan);
	plan->cost = 0;
	for (i = 0; i < plan->count; i++) {
		plan->cost += window_cost(&planner, previous, &plan->windows[i], moves && !i);
		previous = &plan->windows[i];
	}

	if (costs->page_mode)
		return;

	/* The bands were chosen blind to the ranges that the controller already has. */
	bounds = (struct ssdoled_window){
		planner.spans[0].first, planner.spans[planner.count - 1].last,
		__ffs(planner.pages), __fls(planner.pages),
	};
	try_single(&planner, plan, current_window, &bounds, &bounds);
	try_single(&planner, plan, current_window, &bounds, current_window);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_plan_windows);
