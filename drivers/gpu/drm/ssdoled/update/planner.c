// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses how to get a new frame into the controller's RAM with few bytes. The first plan simply
 * sends what differs. The planner then looks for a vertical scroll and a column scroll that make
 * the plan cheaper. Documentation/planner.rst explains the method with diagrams.
 */

#include <linux/limits.h>
#include <linux/minmax.h>

#include "update/planner.h"

/* With fewer dirty bytes than this, a scroll saves too little to be worth the search. */
#define MIN_BYTES_TO_SCROLL	16

/* Only a plan that costs this much is worth a search for both kinds of scroll together. */
#define MIN_COST_FOR_DIAGONAL	128U

/*
 * The cost below which a plan with a column scroll is acceptable. With its scroll delay, it must
 * either be faster than @plain, the best plan without a column scroll, or fit in the time budget.
 * It must also save a sixteenth, so that a chance match does not cause a scroll: the vacated column
 * shows noise during the delay.
 */
static unsigned int column_scroll_cost_limit(const struct ssdoled_plan *plain,
					     const struct ssdoled_scroll_rules *rules)
{
	unsigned int time = max(plain->cost, rules->time_budget);

	if (time <= rules->delay)
		return 0;

	return min(time - rules->delay, plain->cost - plain->cost / 16);
}

/* Try a column scroll with a new start line, and then one with the @unscrolled start line. */
static noinline_for_stack void search_column_scroll(struct ssdoled_search *search,
						    const struct ssdoled_scroll_rules *rules,
						    unsigned int unscrolled)
{
	const struct ssdoled_plan *plan = &search->ram->plan;
	unsigned int limit = column_scroll_cost_limit(plan, rules), plain_cost = plan->cost;
	unsigned int diagonal = unscrolled, bytes;
	union ssdoled_page dirty;

	if (limit <= SSDOLED_COLUMN_SCROLL_BYTES)
		return;

	if (rules->vertical && plain_cost >= MIN_COST_FOR_DIAGONAL)
		diagonal = ssdoled_find_diagonal_start_line(search);
	if (diagonal != unscrolled) {
		bytes = ssdoled_ram_compare(search->ram, search->frame, diagonal, 0, &dirty);
		ssdoled_try_column_scroll(search, diagonal, &dirty, bytes, limit);
	}

	/* Skip the second try if both scrolls together have already saved three quarters. */
	if (plan->cost >= plain_cost / 4)
		ssdoled_try_column_scroll(search, unscrolled, &search->dirty, search->dirty_bytes,
					  limit);
}

/*
 * Put @frame, which is laid out as for a start line of 0, into the copy of the RAM. Returns what
 * to send to the controller so that it matches the copy. The plan is valid until the next call.
 */
const struct ssdoled_plan *ssdoled_plan_frame(struct ssdoled_ram *ram,
					      const union ssdoled_page *frame,
					      const struct ssdoled_scroll_rules *rules)
{
	unsigned int bytes, unscrolled = rules->vertical ? ram->start_line : 0;
	struct ssdoled_search search = { ram, frame, unscrolled };
	struct ssdoled_plan *plan = &ram->plan;

	bytes = ssdoled_ram_compare(ram, frame, unscrolled, 0, &search.dirty);
	search.dirty_bytes = bytes;
	ssdoled_plan_windows(plan, &search.dirty, &ram->window, unscrolled != ram->start_line,
			     &ram->costs);
	if (!plan->cost)
		return plan;

	if (unscrolled % 8) {
		int extra = bytes - ssdoled_ram_count_if_aligned(ram, frame);

		ram->misaligned_bytes = max_t(int, ram->misaligned_bytes + extra, 0);
	}

	if (rules->vertical && (bytes >= MIN_BYTES_TO_SCROLL || ram->misaligned_bytes)) {
		ssdoled_sample_columns(&search);
		ssdoled_search_vertical_scroll(&search);
	}

	/*
	 * On glass with fewer than 64 rows, the frame may wrap around the end of the RAM and need
	 * two windows. Start line 0 never does, so try it too.
	 */
	if (search.start_line && ram->visible_rows != ~0ULL)
		ssdoled_try_start_line(&search, 0, UINT_MAX, plan->cost);

	if (rules->column && bytes >= MIN_BYTES_TO_SCROLL)
		search_column_scroll(&search, rules, unscrolled);

	if (plan->sets_start_line)
		ram->misaligned_bytes = 0;
	ssdoled_ram_store(ram, frame, search.start_line);

	return plan;
}
