// SPDX-License-Identifier: GPL-2.0-only
/*
 * Everyone else only says what they want: a picture, a setting, on or off. One work item then
 * takes the newest wishes to the controller, and comes back by itself to retry, refresh and dim.
 * So nothing queues, and the panel's lock is never held while the bus is busy.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>

#include "ssdoled_panel.h"
#include "ssdoled_simd.h"

#define DEFAULT_REFRESH_MS	30000

/*
 * Has the period of @ms since @start run out? If it has yet to, bring @next forward to its end.
 * A period of 0 never does.
 */
static bool expired(ktime_t start, u32 ms, ktime_t *next)
{
	ktime_t end = ktime_add_ms(start, ms);

	if (!ms)
		return false;
	if (ktime_before(end, ktime_get()))
		return true;

	*next = min(*next, end);

	return false;
}

/* Take the newest picture into the copy of the RAM, and a snapshot of the other wishes. */
static const struct ssdoled_plan *take_wishes(struct ssdoled_panel *panel,
					      struct ssdoled_settings *settings, bool *enabled)
{
	const struct ssdoled_plan *plan;

	guard(mutex)(&panel->lock);

	*settings = panel->settings;
	*enabled = panel->enabled;
	plan = ssdoled_ram_update(&panel->ram, panel->picture,
				  settings->start_line_scroll && !settings->scroll.direction);
	if (plan->cost || panel->woken)
		panel->changed_at = ktime_get();
	panel->woken = false;

	return plan;
}

/* One attempt to make the controller right. Brings @next forward to when another is due. */
static int sync(struct ssdoled_panel *panel, ktime_t *next)
{
	struct ssdoled_settings settings;
	const struct ssdoled_plan *plan;
	bool enabled, refresh;
	int ret;

	plan = take_wishes(panel, &settings, &enabled);
	if (!enabled || expired(panel->changed_at, settings.idle_off_ms, next))
		return ssdoled_flush_off(panel);

	if (expired(panel->changed_at, settings.idle_dim_ms, next))
		settings.look.contrast = min(settings.look.contrast, settings.idle_contrast);

	refresh = panel->known.display != SSDOLED_DISPLAY_ON ||
		  expired(panel->refreshed_at, settings.refresh_ms, next);
	ret = ssdoled_flush_show(panel, &settings, plan, refresh);
	if (ret)
		return ret;

	panel->link.counters.frames += plan->cost > 0;
	panel->link.counters.scrolls += plan->moves;
	if (refresh) {
		panel->refreshed_at = ktime_get();
		if (settings.refresh_ms)
			*next = min(*next, ktime_add_ms(panel->refreshed_at, settings.refresh_ms));
	}

	return 0;
}

/*
 * Nothing is trusted after an error: the transfer may have broken off anywhere. Returns whether to
 * try again at once.
 */
static bool note_result(struct ssdoled_panel *panel, int error)
{
	if (!error) {
		ssdoled_link_succeeded(&panel->link);
		return false;
	}

	panel->known = (struct ssdoled_known){ SSDOLED_DISPLAY_UNKNOWN };
	ssdoled_link_failed(&panel->link, error);

	return !ssdoled_link_lost(&panel->link);
}

static void ssdoled_panel_work(struct work_struct *work)
{
	struct ssdoled_panel *panel = container_of(work, struct ssdoled_panel, work.work);
	struct ssdoled_link *link = &panel->link;
	ktime_t next = KTIME_MAX;
	s64 wait_ms;

	/* Drawing does not hurry the retries, but blanking must cut the panel supply at once. */
	if (!ssdoled_link_lost(link) || READ_ONCE(panel->woken) ||
	    ktime_after(ktime_get(), link->retry_at)) {
		while (note_result(panel, sync(panel, &next)))
			continue;
	}

	if (link->failures)
		next = link->retry_at;
	if (next == KTIME_MAX)
		return;

	wait_ms = max(ktime_ms_delta(next, ktime_get()), 0) + 1;
	queue_delayed_work(system_long_wq, &panel->work, msecs_to_jiffies(wait_ms));
}

static void kick(struct ssdoled_panel *panel)
{
	mod_delayed_work(system_long_wq, &panel->work, 0);
}

/* Wait until the wishes so far are on the glass. Nobody waits for a panel that is lost. */
void ssdoled_panel_wait(struct ssdoled_panel *panel)
{
	if (!ssdoled_link_lost(&panel->link))
		flush_work(&panel->work.work);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_panel_wait);

/* Convert the damaged @rects of one frame. They reach the glass together. */
void ssdoled_panel_draw(struct ssdoled_panel *panel, const struct ssdoled_source *source,
			const struct ssdoled_rect *rects, unsigned int count)
{
	const struct ssdoled_config *config = &panel->config;
	const struct ssdoled_target target = {
		.bytes = &panel->picture[config->first_page].bytes[config->first_column],
		.pitch = sizeof(panel->picture[0]),
		.transposed = config->transposed,
		.levels = &panel->levels,
	};

	scoped_guard(mutex, &panel->lock)
		while (count--)
			ssdoled_simd_convert(&target, source, rects++);

	kick(panel);
}

void ssdoled_panel_enable(struct ssdoled_panel *panel, bool enabled)
{
	scoped_guard(mutex, &panel->lock) {
		panel->enabled = enabled;
		WRITE_ONCE(panel->woken, true);
	}

	kick(panel);
	ssdoled_panel_wait(panel);
}

/* @setting is an SSDOLED_SETTING(). */
u32 ssdoled_panel_get(struct ssdoled_panel *panel, size_t setting)
{
	guard(mutex)(&panel->lock);

	return *(u32 *)((void *)&panel->settings + setting);
}

/* The caller has checked the range of @value; this checks that it suits the other settings. */
int ssdoled_panel_set(struct ssdoled_panel *panel, size_t setting, u32 value)
{
	const struct ssdoled_config *config = &panel->config;

	scoped_guard(mutex, &panel->lock) {
		struct ssdoled_settings settings = panel->settings;

		*(u32 *)((void *)&settings + setting) = value;
		if (!ssdoled_scroll_valid(config->chip, &config->regs, &settings.scroll))
			return -EINVAL;

		panel->settings = settings;
		ssdoled_levels_init(&panel->levels, settings.threshold, settings.dither);
		WRITE_ONCE(panel->woken, true);
	}

	kick(panel);
	ssdoled_panel_wait(panel);

	return 0;
}

/* At probe and resume. A panel that does not answer is no error: it may be plugged in later. */
int ssdoled_panel_start(struct ssdoled_panel *panel)
{
	int ret = ssdoled_power_up(&panel->power);

	if (ret)
		return ret;

	/* A boot loader may have left it lit, with registers that are about to change. */
	panel->known = (struct ssdoled_known){ SSDOLED_DISPLAY_UNKNOWN };
	note_result(panel, ssdoled_flush_off(panel));

	panel->running = true;
	enable_delayed_work(&panel->work);
	kick(panel);

	return 0;
}

/* The bus is not touched again after this. Returns whether it could be until now. */
static bool stop_work(struct ssdoled_panel *panel)
{
	if (!panel->running)
		return false;

	disable_delayed_work_sync(&panel->work);
	panel->running = false;

	return true;
}

/* At unbind and suspend. It also cleans up after ssdoled_panel_start() has failed. */
int ssdoled_panel_stop(struct ssdoled_panel *panel)
{
	if (stop_work(panel)) {
		while (note_result(panel, ssdoled_flush_off(panel)))
			continue;
	}

	return ssdoled_power_down(&panel->power);
}

int ssdoled_panel_halt(struct ssdoled_panel *panel)
{
	if (!ssdoled_panel_get(panel, SSDOLED_SETTING(keep_lit_at_halt)))
		return ssdoled_panel_stop(panel);

	ssdoled_panel_wait(panel);
	stop_work(panel);

	return 0;
}

int ssdoled_panel_init(struct ssdoled_panel *panel, struct ssdoled_bus *bus,
		       const struct ssdoled_model *model)
{
	struct ssdoled_config *config = &panel->config;
	const struct ssdoled_chip *chip = model->chip;
	const struct ssdoled_costs costs = { bus->transfer_cost, bus->max_length, chip->page_mode };
	unsigned int glass_rows;
	int ret;

	ret = ssdoled_config_read(config, bus->dev, model) ?:
	      ssdoled_power_get(&panel->power, bus->dev, config) ?:
	      ssdoled_link_init(&panel->link, bus);
	if (ret)
		return ret;

	panel->settings = (struct ssdoled_settings){
		.look.contrast = config->contrast,
		.scroll.last_page = (config->regs.rows - 1) / 8,
		.scroll.last_column = chip->columns - 1,
		.scroll.frames = chip->scroll_frames ? chip->scroll_frames[0] : 0,
		.threshold = SSDOLED_DEFAULT_THRESHOLD,
		.start_line_scroll = config->start_line_scroll,
		.refresh_ms = DEFAULT_REFRESH_MS,
	};
	ssdoled_levels_init(&panel->levels, SSDOLED_DEFAULT_THRESHOLD, false);

	glass_rows = config->transposed ? config->width : config->height;
	ssdoled_ram_init(&panel->ram, 8 * config->first_page + glass_rows, &costs);

	mutex_init(&panel->lock);
	INIT_DELAYED_WORK(&panel->work, ssdoled_panel_work);
	disable_delayed_work(&panel->work);

	return 0;
}
