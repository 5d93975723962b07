// SPDX-License-Identifier: GPL-2.0-only
/* The panel's pending state, and the one work item that commits it to the controller. */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/slab.h>

#include "convert/convert.h"
#include "panel/panel.h"
#include "update/pixel_shift.h"

#define DEFAULT_REFRESH_MS	30000
#define POLL_MS			1000U
#define DEFAULT_SHIFT_MS	60000

/* The picture appears 100 ms after the display is switched on, and a frame may take over 200. */
#define FIRST_PULSE_MS		500

/* A period of 0 never runs out. */
static bool expired(ktime_t start, u32 ms)
{
	return ms && ktime_before(ktime_add_ms(start, ms), ktime_get());
}

/* Bring @next forward to when that period runs out. */
static void wake_after(ktime_t start, u32 ms, ktime_t *next)
{
	if (ms)
		*next = min(*next, ktime_add_ms(start, ms));
}

static bool is_lit(const struct ssdoled_panel *panel)
{
	return panel->ctrl.committed.display == SSDOLED_DISPLAY_ON;
}

/* The picture or the CRTC has changed, which need not be anyone's wish to see the panel. */
static void ssdoled_panel_note_change(struct ssdoled_panel *panel)
{
	lockdep_assert_held(&panel->lock);

	if (panel->pending.settings.idle_wake == SSDOLED_WAKE_ON_CHANGE)
		panel->pending.active_at = ktime_get();
}

/* Move the picture to its place, taking a step if one is due. A step is not a change. */
static void ssdoled_panel_shift(struct ssdoled_panel *panel)
{
	const struct ssdoled_settings *settings = &panel->pending.settings;
	ktime_t now = ktime_get();

	if (ssdoled_shift_update(panel->shift, panel->picture, &panel->config,
				 settings->pixel_shift))
		ssdoled_panel_note_change(panel);

	if (ktime_before(now, ktime_add_ms(panel->shifted_at, settings->pixel_shift_ms)))
		return;

	panel->shifted_at = now;
	panel->shift->steps++;
	ssdoled_shift_update(panel->shift, panel->picture, &panel->config, settings->pixel_shift);
}

/* Put @picture into the copy of the RAM, by whatever means the settings and the pace allow. */
static const struct ssdoled_plan *ssdoled_panel_plan(struct ssdoled_panel *panel,
						     const union ssdoled_page *picture)
{
	const struct ssdoled_settings *settings = &panel->pending.settings;
	const struct ssdoled_transport *transport = &panel->ctrl.transport;
	const struct ssdoled_config *config = &panel->config;
	u32 rest_us = ssdoled_scroll_delay_us(config->chip, &config->regs), room_us = 0;
	struct ssdoled_pace pace = panel->pace;
	const struct ssdoled_plan *plan;

	if (panel->drawing.frames)
		room_us = ssdoled_pace_add(&pace, &panel->drawing,
					   ssdoled_frame_us(config->chip, &config->regs));

	plan = ssdoled_ram_update(&panel->ctrl.ram, picture, &(struct ssdoled_leeway){
		.start_line = settings->start_line_scroll && !settings->scroll.direction,
		.steps = settings->sideways_scroll && !settings->scroll.direction,
		.rest = ssdoled_transport_bytes_in(transport, rest_us),
		.room = ssdoled_transport_bytes_in(transport, room_us),
	});

	/* The same picture again is none that could have been missed. */
	pace.slowed = plan->column_scroll.direction;
	if (plan->cost)
		panel->pace = pace;
	panel->drawing.frames = 0;

	return plan;
}

/* Take the newest picture into the copy of the RAM, and the pending state into @state. */
static const struct ssdoled_plan *ssdoled_panel_latch(struct ssdoled_panel *panel,
						      struct ssdoled_panel_state *state)
{
	const struct ssdoled_settings *settings = &panel->pending.settings;
	const union ssdoled_page *picture = panel->picture;
	const struct ssdoled_plan *plan;

	guard(mutex)(&panel->lock);

	if (settings->pixel_shift) {
		ssdoled_panel_shift(panel);
		picture = panel->shift->picture;
	}

	plan = ssdoled_panel_plan(panel, picture);
	if (plan->cost && !settings->pixel_shift)
		ssdoled_panel_note_change(panel);

	*state = panel->pending;
	panel->urgent = false;

	return plan;
}

/* How often to ask the controller whether it has reset. */
static u32 poll_ms(const struct ssdoled_panel *panel, const struct ssdoled_settings *settings)
{
	if (!is_lit(panel) || !ssdoled_readback_works(&panel->ctrl.readback))
		return 0;

	return min(settings->refresh_ms, POLL_MS);
}

static int ssdoled_panel_poll(struct ssdoled_panel *panel, const struct ssdoled_settings *settings)
{
	if (!expired(panel->polled_at, poll_ms(panel, settings)))
		return 0;

	panel->polled_at = ktime_get();

	return ssdoled_controller_poll(&panel->ctrl);
}

/* One attempt to make the controller right. Brings @next forward to when another is due. */
static int ssdoled_panel_commit(struct ssdoled_panel *panel,
				const struct ssdoled_panel_state *pending,
				const struct ssdoled_plan *plan, ktime_t *next)
{
	const struct ssdoled_settings *settings = &pending->settings;
	struct ssdoled_controller *ctrl = &panel->ctrl;
	struct ssdoled_controller_state state = {
		.display = SSDOLED_DISPLAY_ON,
		.controls = settings->controls,
		.scroll = settings->scroll,
		.column_scroll_reversed = settings->sideways_scroll == SSDOLED_SIDEWAYS_REVERSED,
	};
	bool was_lit, refresh;
	int ret;

	if (!pending->enabled || settings->powered_off ||
	    expired(pending->active_at, settings->idle_off_ms))
		return ssdoled_controller_off(ctrl);
	wake_after(pending->active_at, settings->idle_off_ms, next);

	if (expired(pending->active_at, settings->idle_dim_ms))
		state.controls.contrast = min(state.controls.contrast, settings->idle_contrast);
	else
		wake_after(pending->active_at, settings->idle_dim_ms, next);

	ret = ssdoled_panel_poll(panel, settings);
	if (ret)
		return ret;

	was_lit = is_lit(panel);
	refresh = !was_lit || expired(panel->refreshed_at, settings->refresh_ms);
	ret = ssdoled_controller_show(ctrl, &state, plan, refresh);
	if (ret)
		return ret;

	if (!was_lit) {
		panel->lit_at = ktime_get();
		panel->polled_at = panel->lit_at;
	}
	if (refresh)
		panel->refreshed_at = ktime_get();

	wake_after(panel->refreshed_at, settings->refresh_ms, next);
	wake_after(panel->polled_at, poll_ms(panel, settings), next);
	if (settings->pixel_shift)
		wake_after(panel->shifted_at, settings->pixel_shift_ms, next);

	if (ctrl->te.gpio && expired(panel->lit_at, FIRST_PULSE_MS))
		ssdoled_te_check(&ctrl->te);
	else if (ctrl->te.gpio)
		wake_after(panel->lit_at, FIRST_PULSE_MS, next);

	ctrl->transport.counters.frames += plan->cost > 0;
	ctrl->transport.counters.vertical_scrolls += plan->sets_start_line;

	return 0;
}

/* Returns whether to try again at once. */
static bool ssdoled_panel_note_result(struct ssdoled_panel *panel, int error)
{
	struct ssdoled_transport *transport = &panel->ctrl.transport;

	if (!error) {
		ssdoled_transport_succeeded(transport);
		return false;
	}

	ssdoled_controller_invalidate(&panel->ctrl);
	ssdoled_transport_failed(transport, error);

	return !ssdoled_transport_lost(transport);
}

static void ssdoled_panel_work(struct work_struct *work)
{
	struct ssdoled_panel *panel = container_of(work, struct ssdoled_panel, work.work);
	struct ssdoled_transport *transport = &panel->ctrl.transport;
	struct ssdoled_panel_state state;
	ktime_t next = KTIME_MAX;
	s64 wait_ms;
	int ret;

	/* Drawing does not hurry the retries, but blanking must cut the panel supply at once. */
	if (!ssdoled_transport_lost(transport) || READ_ONCE(panel->urgent) ||
	    ktime_after(ktime_get(), transport->retry_at)) {
		do {
			const struct ssdoled_plan *plan = ssdoled_panel_latch(panel, &state);

			ret = ssdoled_panel_commit(panel, &state, plan, &next);
		} while (ssdoled_panel_note_result(panel, ret));

		WRITE_ONCE(panel->done_seqno, state.seqno);
		wake_up_all(&panel->done);
	}

	if (transport->failures)
		next = transport->retry_at;
	if (next == KTIME_MAX)
		return;

	wait_ms = max(ktime_ms_delta(next, ktime_get()), 0) + 1;
	queue_delayed_work(system_long_wq, &panel->work, msecs_to_jiffies(wait_ms));
}

/* The pending state or the picture has changed. */
static void ssdoled_panel_queue(struct ssdoled_panel *panel)
{
	lockdep_assert_held(&panel->lock);

	WRITE_ONCE(panel->pending.seqno, panel->pending.seqno + 1);
	mod_delayed_work(system_long_wq, &panel->work, 0);
}

static bool is_done(const struct ssdoled_panel *panel, unsigned long seqno)
{
	return (long)(READ_ONCE(panel->done_seqno) - seqno) >= 0 || !READ_ONCE(panel->running) ||
	       ssdoled_transport_lost(&panel->ctrl.transport);
}

/**
 * ssdoled_panel_wait() - wait until all that is pending now is on the glass
 * @panel: the panel
 *
 * Nobody waits for a panel that is lost or stopped. Flushing the work would not do: queueing it
 * again takes it out from before the flush's barrier.
 */
void ssdoled_panel_wait(struct ssdoled_panel *panel)
{
	unsigned long seqno = READ_ONCE(panel->pending.seqno);

	wait_event(panel->done, is_done(panel, seqno));
}

/**
 * ssdoled_panel_draw() - convert the damage of one frame, which then reaches the glass together
 * @panel: the panel
 * @source: the picture; not used after the return
 * @rects: the damage
 * @count: the number of @rects
 * @awaited: its program will wait for it to reach the glass
 */
void ssdoled_panel_draw(struct ssdoled_panel *panel, const struct ssdoled_source *source,
			const struct ssdoled_rect *rects, unsigned int count, bool awaited)
{
	const struct ssdoled_config *config = &panel->config;
	const struct ssdoled_target target = {
		.bytes = &panel->picture[config->first_page].bytes[config->first_column],
		.pitch = sizeof(panel->picture[0]),
		.transposed = config->transposed,
		.levels = &panel->levels,
	};

	guard(mutex)(&panel->lock);

	while (count--)
		ssdoled_simd_convert(&target, source, rects++);

	panel->drawing.frames++;
	panel->drawing.at = ktime_get();
	panel->drawing.awaited = awaited;
	ssdoled_panel_queue(panel);
}

/**
 * ssdoled_panel_enable() - switch the display on or off, and wait for that
 * @panel: the panel
 * @enabled: which
 */
void ssdoled_panel_enable(struct ssdoled_panel *panel, bool enabled)
{
	scoped_guard(mutex, &panel->lock) {
		panel->pending.enabled = enabled;
		ssdoled_panel_note_change(panel);
		WRITE_ONCE(panel->urgent, true);
		ssdoled_panel_queue(panel);
	}

	ssdoled_panel_wait(panel);
}

/**
 * ssdoled_panel_get() - read a setting
 * @panel: the panel
 * @setting: an SSDOLED_SETTING()
 *
 * Return: its pending value.
 */
u32 ssdoled_panel_get(struct ssdoled_panel *panel, size_t setting)
{
	guard(mutex)(&panel->lock);

	return *(u32 *)((void *)&panel->pending.settings + setting);
}

/**
 * ssdoled_panel_set() - change a setting, and wait until it shows
 * @panel: the panel
 * @setting: an SSDOLED_SETTING()
 * @value: within the setting's own range
 *
 * Return: 0, -ENOMEM, or -EINVAL if @value does not suit the other settings.
 */
int ssdoled_panel_set(struct ssdoled_panel *panel, size_t setting, u32 value)
{
	const struct ssdoled_config *config = &panel->config;

	scoped_guard(mutex, &panel->lock) {
		struct ssdoled_settings settings = panel->pending.settings;

		*(u32 *)((void *)&settings + setting) = value;
		if (!ssdoled_scroll_valid(config->chip, &config->regs, &settings.scroll))
			return -EINVAL;

		if (settings.pixel_shift && !panel->shift) {
			panel->shift = kzalloc(sizeof(*panel->shift), GFP_KERNEL);
			if (!panel->shift)
				return -ENOMEM;
			panel->shifted_at = ktime_get();
		}

		panel->pending.settings = settings;
		panel->pending.active_at = ktime_get();
		ssdoled_levels_init(&panel->levels, settings.threshold, settings.dither);
		WRITE_ONCE(panel->urgent, true);
		ssdoled_panel_queue(panel);
	}

	ssdoled_panel_wait(panel);

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_panel_set);

/**
 * ssdoled_panel_start() - power the controller and let the work run, at probe and resume
 * @panel: stopped
 *
 * The work waits for the module to start up, so nothing here does. A panel that does not answer is
 * no error: it may be plugged in later.
 *
 * Return: 0, or a logged error after which ssdoled_panel_stop() cleans up.
 */
int ssdoled_panel_start(struct ssdoled_panel *panel)
{
	int ret;

	ret = ssdoled_controller_power_up(&panel->ctrl);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);

	panel->pending.active_at = ktime_get();
	WRITE_ONCE(panel->running, true);
	enable_delayed_work(&panel->work);
	ssdoled_panel_queue(panel);

	return 0;
}

/* The bus is not touched again after this. Returns whether it could be until now. */
static bool ssdoled_panel_stop_work(struct ssdoled_panel *panel)
{
	if (!panel->running)
		return false;

	disable_delayed_work_sync(&panel->work);
	WRITE_ONCE(panel->running, false);
	wake_up_all(&panel->done);

	return true;
}

/**
 * ssdoled_panel_stop() - stop the work and switch everything off, at unbind and suspend
 * @panel: in any state
 *
 * Return: 0 or a logged error.
 */
int ssdoled_panel_stop(struct ssdoled_panel *panel)
{
	if (ssdoled_panel_stop_work(panel)) {
		while (ssdoled_panel_note_result(panel, ssdoled_controller_off(&panel->ctrl)))
			continue;
	}

	return ssdoled_power_down(&panel->ctrl.power);
}

/**
 * ssdoled_panel_halt() - stop at shutdown, leaving the picture lit if the user asked for that
 * @panel: the panel
 *
 * Return: 0 or a logged error.
 */
int ssdoled_panel_halt(struct ssdoled_panel *panel)
{
	if (!ssdoled_panel_get(panel, SSDOLED_SETTING(keep_lit_at_halt)))
		return ssdoled_panel_stop(panel);

	ssdoled_panel_wait(panel);
	ssdoled_panel_stop_work(panel);

	return 0;
}

/**
 * ssdoled_panel_init() - read the panel's description and get its resources
 * @panel: zeroed; it is left stopped
 * @bus: the way to it
 * @match: the match data
 *
 * Return: 0 or a logged error.
 */
int ssdoled_panel_init(struct ssdoled_panel *panel, struct ssdoled_bus *bus,
		       const struct ssdoled_match *match)
{
	struct ssdoled_config *config = &panel->config;
	const struct ssdoled_chip *chip = match->chip;
	int ret;

	ret = ssdoled_config_read(config, bus->dev, match);
	if (ret)
		return ret;

	panel->pending.settings = (struct ssdoled_settings){
		.controls.contrast = config->contrast,
		.scroll.last_page = (config->regs.rows - 1) / 8,
		.scroll.last_column = chip->columns - 1,
		.scroll.frames = SSDOLED_DEFAULT_SCROLL_FRAMES,
		.threshold = SSDOLED_DEFAULT_THRESHOLD,
		.start_line_scroll = config->start_line_scroll,
		.sideways_scroll = config->sideways_scroll,
		.refresh_ms = DEFAULT_REFRESH_MS,
		.pixel_shift_ms = DEFAULT_SHIFT_MS,
	};
	ssdoled_levels_init(&panel->levels, SSDOLED_DEFAULT_THRESHOLD, false);

	ssdoled_pace_init(&panel->pace);
	mutex_init(&panel->lock);
	init_waitqueue_head(&panel->done);
	INIT_DELAYED_WORK(&panel->work, ssdoled_panel_work);
	disable_delayed_work(&panel->work);

	return ssdoled_controller_init(&panel->ctrl, config, bus);
}

/**
 * ssdoled_panel_fini() - free what the settings have allocated
 * @panel: stopped, with nobody left to change a setting
 */
void ssdoled_panel_fini(struct ssdoled_panel *panel)
{
	kfree(panel->shift);
}
