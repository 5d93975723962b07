// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's work item, which is the only code that uses the bus while the panel is running. Each
 * run takes the pending frame and state and sends them. The work item then schedules its own next
 * run, for a retry or for the first timer to expire.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>

#include "panel/panel.h"
#include "update/planner.h"

/* Some clones drop the first frame after power-on, so the first refresh comes this early. */
#define EARLY_REFRESH_MS	500U

/*
 * How long to wait for the first TE pulse before warning. The glass lights up 100 ms after "display
 * on", and the slowest frame period is over 200 ms.
 */
#define FIRST_PULSE_MS		500

enum timer {
	TIMER_IDLE_DIM,
	TIMER_IDLE_OFF,
	TIMER_PIXEL_SHIFT,
	TIMER_REFRESH,		/* write everything again */
	TIMER_POLL,		/* read the status, to notice a reset */
	TIMER_TE_CHECK,		/* warn if the TE GPIO has not pulsed */
	TIMERS
};

static bool is_lit(const struct ssdoled_panel *panel)
{
	return panel->ctrl.committed.display == SSDOLED_DISPLAY_ON;
}

/* The time @ms after @start. An @ms of 0 means that the timer is off. */
static ktime_t after(ktime_t start, u32 ms)
{
	return ms ? ktime_add_ms(start, ms) : KTIME_MAX;
}

/* When @timer expires, or KTIME_MAX if it is off. */
static ktime_t deadline(const struct ssdoled_panel *panel, const struct ssdoled_panel_state *state,
			enum timer timer)
{
	const struct ssdoled_recovery *recovery = &panel->ctrl.recovery;
	const struct ssdoled_settings *settings = &state->settings;

	switch (timer) {
	case TIMER_IDLE_DIM:
		return after(state->active_at, settings->idle_dim_ms);
	case TIMER_IDLE_OFF:
		return after(state->active_at, settings->idle_off_ms);
	case TIMER_PIXEL_SHIFT:
		if (!settings->pixel_shift)
			return KTIME_MAX;
		return after(panel->shifted_at, settings->pixel_shift_ms);
	case TIMER_REFRESH:
		if (panel->refresh_early)
			return after(panel->refreshed_at,
				     min(settings->refresh_ms, EARLY_REFRESH_MS));
		return after(panel->refreshed_at, settings->refresh_ms);
	case TIMER_POLL:
		if (!is_lit(panel))
			return KTIME_MAX;
		return after(panel->polled_at,
			     min(settings->refresh_ms, ssdoled_recovery_poll_ms(recovery)));
	case TIMER_TE_CHECK:
		return after(panel->lit_at, panel->ctrl.te.gpio ? FIRST_PULSE_MS : 0);
	default:
		return KTIME_MAX;
	}
}

/* When to run again if nothing is drawn. Timers that expired before @now have been dealt with. */
static ktime_t next_deadline(const struct ssdoled_panel *panel,
			     const struct ssdoled_panel_state *state, ktime_t now)
{
	ktime_t next = KTIME_MAX, time;
	enum timer timer;

	if (panel->ctrl.committed.refresh_pages_left)
		return now;

	for (timer = 0; is_lit(panel) && timer < TIMERS; timer++) {
		time = deadline(panel, state, timer);
		if (time >= now)
			next = min(next, time);
	}

	return next;
}

/* Apply the pixel shift to the pending frame. Only drawing restarts the idle timers, not a move. */
static void shift_frame(struct ssdoled_panel *panel, ktime_t now)
{
	u32 distance = panel->pending.settings.pixel_shift;

	if (ssdoled_shift_update(panel->shift, panel->frame, &panel->config, distance))
		ssdoled_panel_note_change(panel);

	if (now > deadline(panel, &panel->pending, TIMER_PIXEL_SHIFT)) {
		panel->shifted_at = now;
		panel->shift->moves++;
		ssdoled_shift_update(panel->shift, panel->frame, &panel->config, distance);
	}
}

/* Put @frame into the copy of the RAM, with the scrolls that the settings and the time allow. */
static void plan_frame(struct ssdoled_panel *panel, const union ssdoled_page *frame)
{
	const struct ssdoled_settings *settings = &panel->pending.settings;
	const struct ssdoled_transport *transport = &panel->ctrl.transport;
	const struct ssdoled_config *config = &panel->config;
	struct ssdoled_frame_interval interval = panel->interval;
	const struct ssdoled_plan *plan;
	u32 budget_us = 0;

	if (panel->new_frames)
		budget_us = ssdoled_time_budget_us(&interval, panel->new_frames, panel->drawn_at,
						   panel->program_waits, config->frame_us);
	panel->new_frames = 0;

	plan = ssdoled_plan_frame(&panel->ctrl.ram, frame, &(struct ssdoled_scroll_rules){
		.vertical = settings->start_line_scroll && !settings->scroll.direction,
		.column = settings->sideways_scroll && !settings->scroll.direction,
		.delay = ssdoled_transport_bytes_in(transport, config->scroll_delay_us),
		.time_budget = ssdoled_transport_bytes_in(transport, budget_us),
	});

	/* An unchanged frame does not count towards the frame interval. */
	if (plan->cost) {
		panel->interval = interval;
		panel->interval.scrolled = plan->column_scroll.direction;
	}
}

/* Take the pending frame into the copy of the RAM, and the pending state into @state. */
static void take_pending(struct ssdoled_panel *panel, struct ssdoled_panel_state *state,
			 ktime_t now)
{
	guard(mutex)(&panel->lock);

	if (panel->pending.settings.pixel_shift) {
		shift_frame(panel, now);
		plan_frame(panel, panel->shift->frame);
	} else {
		plan_frame(panel, panel->frame);
		if (panel->ctrl.ram.plan.cost)
			ssdoled_panel_note_change(panel);
	}

	*state = panel->pending;
	panel->pending.reinitialise = false;
	panel->pending.urgent = false;
	WRITE_ONCE(panel->taken_seqno, state->seqno);
	wake_up_all(&panel->progress);
}

static bool should_be_off(const struct ssdoled_panel *panel,
			  const struct ssdoled_panel_state *state, ktime_t now)
{
	return !state->enabled || state->settings.powered_off ||
	       now > deadline(panel, state, TIMER_IDLE_OFF);
}

static void move_right(union ssdoled_page *pages, unsigned int columns)
{
	unsigned int page;

	for (page = 0; page < SSDOLED_PAGES; page++) {
		memmove(pages[page].bytes + columns, pages[page].bytes, SSDOLED_COMMON_WIDTH);
		memset(pages[page].bytes, 0, columns);
	}
}

/*
 * Drive the controller as an SH1106 from now on. The display must be off.
 * The glass starts at a later column on that chip, so every copy of the frame moves to the right.
 */
static void switch_to_sh1106(struct ssdoled_panel *panel)
{
	struct ssdoled_config *config = &panel->config;
	unsigned int old_column = config->first_column;

	guard(mutex)(&panel->lock);

	ssdoled_config_switch_to_sh1106(config, panel->ctrl.transport.bus->dev);
	move_right(panel->frame, config->first_column - old_column);
	move_right(panel->ctrl.ram.pages, config->first_column - old_column);
	if (panel->shift)
		move_right(panel->shift->frame, config->first_column - old_column);

	panel->pending.settings.scroll.direction = SSDOLED_SCROLL_OFF;
	panel->pending.settings.sideways_scroll = SSDOLED_SIDEWAYS_OFF;
	schedule_delayed_work(panel->chip_changed, 0);
}

/* Wake the controller. If it proves to be an SH1106 that the node does not name, act on that. */
static int wake(struct ssdoled_panel *panel)
{
	struct ssdoled_controller *ctrl = &panel->ctrl;
	const struct ssdoled_chip *named = panel->config.chip;
	struct device *dev = ctrl->transport.bus->dev;
	bool known = ctrl->is_sh1106;
	int ret;

	ret = ssdoled_controller_wake(ctrl);
	if (ret || known || !ctrl->is_sh1106 || named == &ssdoled_sh1106)
		return ret;

	/* An SH1106 is driven with its pump on, so do that only if the node expects a pump. */
	if (!ctrl->power.pumped) {
		dev_warn(dev, "this is an SH1106, not an %s: use the overlay parameter sh1106, or the compatible sinowealth,sh1106-oled%s\n",
			 named->name,
			 panel->config.regs.external_vcc ? ", without external_vcc" : "");
		return 0;
	}

	switch_to_sh1106(panel);
	dev_info(dev, "this is an SH1106, not an %s; driving it as an SH1106\n", named->name);

	return 0;
}

/* What the controller should do for @state, now. */
static struct ssdoled_controller_state wanted_state(const struct ssdoled_panel *panel,
						    const struct ssdoled_panel_state *state,
						    ktime_t now)
{
	const struct ssdoled_settings *settings = &state->settings;
	const struct ssdoled_config *config = &panel->config;
	struct ssdoled_controller_state wanted = {
		.display = SSDOLED_DISPLAY_ON,
		.controls = settings->controls,
		.column_scroll_reversed = settings->sideways_scroll == SSDOLED_SIDEWAYS_REVERSED,
	};

	if (now > deadline(panel, state, TIMER_IDLE_DIM))
		wanted.controls.contrast = min(wanted.controls.contrast, settings->idle_contrast);

	/* @state may have been taken before the chip proved to be an SH1106. */
	if (config->chip->scroll != SSDOLED_SCROLL_MISSING)
		wanted.scroll = settings->scroll;

	/* Left and right refer to the order of the columns, which the mirroring has reversed. */
	if (config->mirror_in_software && wanted.scroll.direction == SSDOLED_SCROLL_LEFT)
		wanted.scroll.direction = SSDOLED_SCROLL_RIGHT;
	else if (config->mirror_in_software && wanted.scroll.direction == SSDOLED_SCROLL_RIGHT)
		wanted.scroll.direction = SSDOLED_SCROLL_LEFT;

	return wanted;
}

/* Make one attempt to light the controller with the frame and @state, and check its status. */
static int show_state(struct ssdoled_panel *panel, const struct ssdoled_panel_state *state,
		      ktime_t now)
{
	struct ssdoled_controller *ctrl = &panel->ctrl;
	struct ssdoled_controller_state wanted;
	bool was_lit;
	int ret;

	if (now > deadline(panel, state, TIMER_POLL)) {
		panel->polled_at = now;
		ret = ssdoled_readback_poll(ctrl);
		if (ret)
			return ret;
	}

	was_lit = is_lit(panel);
	if (!was_lit) {
		ret = wake(panel);
		if (ret)
			return ret;
	}

	wanted = wanted_state(panel, state, now);
	ret = ssdoled_controller_show(ctrl, &wanted);
	if (ret)
		return ret;

	if (!was_lit) {
		panel->lit_at = ktime_get();
		panel->polled_at = panel->lit_at;
		panel->refreshed_at = panel->lit_at;
		panel->refresh_early = true;
	}

	if (now > deadline(panel, state, TIMER_TE_CHECK))
		ssdoled_te_check(&ctrl->te);

	return 0;
}

/* Send one part of a refresh, if a refresh is due or under way. */
static int continue_refresh(struct ssdoled_panel *panel, const struct ssdoled_panel_state *state,
			    ktime_t now)
{
	int ret;

	if (!panel->ctrl.committed.refresh_pages_left &&
	    now <= deadline(panel, state, TIMER_REFRESH))
		return 0;

	ret = ssdoled_controller_refresh(&panel->ctrl);
	panel->refreshed_at = ktime_get();
	panel->refresh_early = false;

	return ret;
}

/* Let those who wait for @state continue. */
static void report_done(struct ssdoled_panel *panel, const struct ssdoled_panel_state *state)
{
	WRITE_ONCE(panel->done_seqno, state->seqno);
	wake_up_all(&panel->progress);
}

/* Make one attempt to bring the controller to @state, and act on the expired timers. */
static int send_state(struct ssdoled_panel *panel, const struct ssdoled_panel_state *state,
		      ktime_t now)
{
	int ret;

	if (state->reinitialise)
		ssdoled_controller_invalidate(&panel->ctrl);

	if (should_be_off(panel, state, now))
		return ssdoled_controller_off(&panel->ctrl);

	ret = show_state(panel, state, now);
	if (ret)
		return ret;

	/* The frame is on the glass, so nobody needs to wait for the refresh. */
	if (panel->ctrl.recovery.link == SSDOLED_LINK_WORKING)
		report_done(panel, state);

	return continue_refresh(panel, state, now);
}

static void run_again_at(struct ssdoled_panel *panel, ktime_t time)
{
	s64 wait_ms = max(ktime_ms_delta(time, ktime_get()), 0) + 1;

	if (time != KTIME_MAX)
		queue_delayed_work(system_long_wq, &panel->work, msecs_to_jiffies(wait_ms));
}

void ssdoled_panel_work(struct work_struct *work)
{
	struct ssdoled_panel *panel = container_of(work, struct ssdoled_panel, work.work);
	struct ssdoled_recovery *recovery = &panel->ctrl.recovery;
	struct ssdoled_panel_state state;
	ktime_t now;
	int ret;

	/*
	 * While the panel is lost, new frames wait for the next retry. Other changes do not wait,
	 * because blanking must switch the panel supply off at once.
	 */
	if (ssdoled_recovery_lost(recovery) && !READ_ONCE(panel->pending.urgent) &&
	    ktime_get() <= recovery->retry_at) {
		run_again_at(panel, recovery->retry_at);
		return;
	}

	do {
		now = ktime_get();
		take_pending(panel, &state, now);
		if (recovery->link == SSDOLED_LINK_ABANDONED && should_be_off(panel, &state, now))
			break;
		ret = send_state(panel, &state, now);
	} while (ssdoled_controller_should_retry(&panel->ctrl, ret));

	report_done(panel, &state);

	if (should_be_off(panel, &state, now))
		ssdoled_recovery_event(recovery, ssdoled_power_logic_is_on(&panel->ctrl.power) ?
				       SSDOLED_EVENT_LEFT_OFF : SSDOLED_EVENT_LEFT_UNPOWERED, 0);

	if (recovery->link == SSDOLED_LINK_WORKING)
		run_again_at(panel, next_deadline(panel, &state, now));
	else if (recovery->link != SSDOLED_LINK_ABANDONED)
		run_again_at(panel, recovery->retry_at);
}
