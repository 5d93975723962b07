// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's pending frame and settings. The functions here only record what is wanted and queue
 * the work item in worker.c, which sends it. A newer frame replaces one that has not been taken
 * yet.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/export.h>
#include <linux/slab.h>

#include "panel/panel.h"

/* Run the work item now, because the pending state or the frame has changed. */
static void ssdoled_panel_queue(struct ssdoled_panel *panel)
{
	lockdep_assert_held(&panel->lock);

	WRITE_ONCE(panel->pending.seqno, panel->pending.seqno + 1);
	if (panel->running)
		mod_delayed_work(system_long_wq, &panel->work, 0);
}

/*
 * Wait until the work item has advanced @counter to the seqno of what is pending now. There is no
 * wait if the panel is lost or stopped. The sleep is idle, so it does not add to the load average.
 *
 * flush_delayed_work() would not do: if another caller re-queues the work meanwhile, the flush
 * returns before the work has run.
 */
static void wait_for_work(struct ssdoled_panel *panel, const unsigned long *counter)
{
	unsigned long seqno = READ_ONCE(panel->pending.seqno);

	wait_event_idle(panel->progress, (long)(READ_ONCE(*counter) - seqno) >= 0 ||
			!READ_ONCE(panel->running) ||
			ssdoled_recovery_lost(&panel->ctrl.recovery));
}

/* Wait until the pending frame is being sent, so that drawing another cannot replace it. */
void ssdoled_panel_wait_taken(struct ssdoled_panel *panel)
{
	wait_for_work(panel, &panel->taken_seqno);
}

/* Wait until everything that is pending now is on the glass. */
void ssdoled_panel_wait(struct ssdoled_panel *panel)
{
	wait_for_work(panel, &panel->done_seqno);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_panel_wait);

/* Reverse the order of the pending frame's columns. */
static void mirror_frame(struct ssdoled_panel *panel)
{
	unsigned int page, x, columns = ssdoled_glass_columns(&panel->config);

	for (page = 0; page < SSDOLED_PAGES; page++) {
		u8 *bytes = &panel->frame[page].bytes[panel->config.first_column];

		for (x = 0; x < columns / 2; x++)
			swap(bytes[x], bytes[columns - 1 - x]);
	}
}

/*
 * Convert @count damaged @rects of @source into the pending frame. They are all sent in the same
 * update. @source is not used after this returns. @program_waits says that the program will wait
 * for this frame before it draws the next.
 */
void ssdoled_panel_draw(struct ssdoled_panel *panel, const struct ssdoled_source *source,
			const struct ssdoled_rect *rects, unsigned int count, bool program_waits)
{
	const struct ssdoled_config *config = &panel->config;
	struct ssdoled_target target = {
		.pitch = sizeof(panel->frame[0]),
		.transposed = config->transposed,
		.levels = &panel->levels,
	};

	guard(mutex)(&panel->lock);

	target.bytes = &panel->frame[config->first_page].bytes[config->first_column];

	/* The conversion cannot mirror, so undo the mirroring for as long as it writes. */
	if (config->mirror_in_software)
		mirror_frame(panel);
	while (count--)
		ssdoled_simd_convert(&target, source, rects++);
	if (config->mirror_in_software)
		mirror_frame(panel);

	panel->new_frames++;
	panel->drawn_at = ktime_get();
	panel->program_waits = program_waits;
	ssdoled_panel_queue(panel);
}

/* Switch the display on or off, and wait until that is done. */
void ssdoled_panel_enable(struct ssdoled_panel *panel, bool enabled)
{
	scoped_guard(mutex, &panel->lock) {
		panel->pending.enabled = enabled;
		ssdoled_panel_note_change(panel);
		WRITE_ONCE(panel->pending.urgent, true);
		ssdoled_panel_queue(panel);
	}

	ssdoled_panel_wait(panel);
}

/* Send all registers and the whole RAM again, for a caller that may have reset the controller. */
void ssdoled_panel_reinitialise(struct ssdoled_panel *panel)
{
	guard(mutex)(&panel->lock);

	panel->pending.reinitialise = true;
	WRITE_ONCE(panel->pending.urgent, true);
	ssdoled_panel_queue(panel);
}

/* Return the pending value of a @setting, which is named with SSDOLED_SETTING(). */
u32 ssdoled_panel_get(struct ssdoled_panel *panel, size_t setting)
{
	guard(mutex)(&panel->lock);

	return *(u32 *)((void *)&panel->pending.settings + setting);
}

/*
 * Change a @setting, and wait until the change is on the glass. The caller has checked the range of
 * @value. Returns -EINVAL if @value conflicts with the chip or the scroll settings.
 */
int ssdoled_panel_set(struct ssdoled_panel *panel, size_t setting, u32 value)
{
	const struct ssdoled_config *config = &panel->config;

	scoped_guard(mutex, &panel->lock) {
		struct ssdoled_settings settings = panel->pending.settings;

		*(u32 *)((void *)&settings + setting) = value;
		if (!ssdoled_scroll_valid(config->chip, &config->regs, &settings.scroll) ||
		    (settings.sideways_scroll && !config->chip->has_column_scroll))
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
		WRITE_ONCE(panel->pending.urgent, true);
		ssdoled_panel_queue(panel);
	}

	ssdoled_panel_wait(panel);

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_panel_set);

/*
 * Power the controller and start the work item, at probe and resume. The work item waits for the
 * module to start, so this function does not. It succeeds even if the panel does not answer, since
 * the panel may be plugged in later. After an error, ssdoled_panel_stop() cleans up.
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
	ssdoled_panel_queue(panel);

	return 0;
}

/* Stop the work item, so that it no longer uses the bus. Returns whether it was running. */
static bool ssdoled_panel_stop_work(struct ssdoled_panel *panel)
{
	if (!panel->running)
		return false;

	scoped_guard(mutex, &panel->lock)
		WRITE_ONCE(panel->running, false);
	cancel_delayed_work_sync(&panel->work);
	wake_up_all(&panel->progress);

	return true;
}

/* Stop the work item and switch everything off, at unbind and suspend. Works in any state. */
int ssdoled_panel_stop(struct ssdoled_panel *panel)
{
	struct ssdoled_controller *ctrl = &panel->ctrl;

	if (ssdoled_panel_stop_work(panel) && ctrl->recovery.link != SSDOLED_LINK_ABANDONED) {
		while (ssdoled_controller_should_retry(ctrl, ssdoled_controller_off(ctrl)))
			continue;
	}

	return ssdoled_power_down(&ctrl->power);
}

/* Stop the panel at shutdown. With keep_lit_at_halt, send the last frame and leave it lit. */
int ssdoled_panel_halt(struct ssdoled_panel *panel)
{
	if (!ssdoled_panel_get(panel, SSDOLED_SETTING(keep_lit_at_halt)))
		return ssdoled_panel_stop(panel);

	ssdoled_panel_wait(panel);
	ssdoled_panel_stop_work(panel);

	return 0;
}

/* Read the node and get the panel's resources. @panel must be zeroed, and is left stopped. */
int ssdoled_panel_init(struct ssdoled_panel *panel, struct ssdoled_bus *bus,
		       const struct ssdoled_match *match)
{
	struct ssdoled_config *config = &panel->config;
	int ret;

	ret = ssdoled_config_read(config, bus->dev, match);
	if (ret)
		return ret;

	panel->pending.settings = ssdoled_default_settings(config);
	ssdoled_levels_init(&panel->levels, panel->pending.settings.threshold, false);

	panel->interval.shortest_us = SSDOLED_MAX_INTERVAL_US;
	mutex_init(&panel->lock);
	init_waitqueue_head(&panel->progress);
	INIT_DELAYED_WORK(&panel->work, ssdoled_panel_work);

	return ssdoled_controller_init(&panel->ctrl, config, bus);
}

/* The devm action that stops the panel for good. The sysfs attributes are gone by then. */
void ssdoled_panel_fini(void *data)
{
	struct ssdoled_panel *panel = data;

	/* An unbind cannot fail, and ssdoled_panel_stop() has logged any error. */
	ssdoled_panel_stop(panel);
	cancel_delayed_work_sync(panel->chip_changed);
	kfree(panel->shift);
}
