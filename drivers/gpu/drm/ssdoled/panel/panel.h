/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_PANEL_H
#define SSDOLED_PANEL_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "controller/controller.h"
#include "convert/convert.h"
#include "update/frame_interval.h"
#include "update/pixel_shift.h"

/**
 * struct ssdoled_panel_state - everything that is asked of the panel, except for the frame
 * @settings: the user's settings
 * @enabled: the CRTC is on
 * @reinitialise: the controller may have been reset, so everything must be sent again
 * @urgent: more than the frame has changed, so even a lost panel is tried at once
 * @active_at: when the idle timers were last restarted
 * @seqno: incremented by every change to this state or to the frame
 */
struct ssdoled_panel_state {
	struct ssdoled_settings settings;
	bool enabled;
	bool reinitialise;
	bool urgent;
	ktime_t active_at;
	unsigned long seqno;
};

/**
 * struct ssdoled_panel - one panel: what is pending, and the work item that sends it
 * @config: the panel's description
 * @lock: protects the members up to @shift; never held during a bus transfer
 * @pending: the newest state
 * @frame: the newest frame, converted to pages
 * @new_frames: how many frames have been drawn since @work last took @frame
 * @drawn_at: when the newest frame was drawn
 * @program_waits: the program that drew it waits for its frames to be shown
 * @levels: the luma at which pixels are lit, from the settings threshold and dither
 * @shift: the pixel shift's state, or NULL if that has never been switched on
 * @progress: woken when @taken_seqno, @done_seqno or @running changes
 * @chip_changed: scheduled when the chip has proved to be an SH1106
 * @work: sends what is pending; owns the remaining members, while @running is set
 * @running: @work may be queued; changed under @lock
 * @taken_seqno: the seqno of the last state that @work has started to send
 * @done_seqno: the seqno of the last state that @work has sent, or failed to send
 * @interval: the recent times between frames
 * @shifted_at: when the pixel shift last moved the frame, or was first switched on
 * @refreshed_at: when all registers were last written
 * @refresh_early: the next refresh is the first since the display was switched on
 * @polled_at: when the controller's status was last read
 * @lit_at: when the display was last switched on
 * @ctrl: the controller
 */
struct ssdoled_panel {
	struct ssdoled_config config;

	struct mutex lock; /* see above */
	struct ssdoled_panel_state pending;
	union ssdoled_page frame[SSDOLED_PAGES];
	unsigned int new_frames;
	ktime_t drawn_at;
	bool program_waits;
	struct ssdoled_levels levels;
	struct ssdoled_shift *shift;

	wait_queue_head_t progress;
	struct delayed_work *chip_changed;
	struct delayed_work work;
	bool running;
	bool refresh_early;
	unsigned long taken_seqno;
	unsigned long done_seqno;
	struct ssdoled_frame_interval interval;
	ktime_t shifted_at;
	ktime_t refreshed_at;
	ktime_t polled_at;
	ktime_t lit_at;
	struct ssdoled_controller ctrl;
};

/* Restart the idle timers after a change to the frame or the CRTC, if the settings ask for that. */
static inline void ssdoled_panel_note_change(struct ssdoled_panel *panel)
{
	lockdep_assert_held(&panel->lock);

	if (panel->pending.settings.idle_wake == SSDOLED_WAKE_ON_CHANGE)
		panel->pending.active_at = ktime_get();
}

/* panel.c */
int ssdoled_panel_init(struct ssdoled_panel *panel, struct ssdoled_bus *bus,
		       const struct ssdoled_match *match);
void ssdoled_panel_fini(void *data);
int ssdoled_panel_start(struct ssdoled_panel *panel);
int ssdoled_panel_stop(struct ssdoled_panel *panel);
int ssdoled_panel_halt(struct ssdoled_panel *panel);

void ssdoled_panel_draw(struct ssdoled_panel *panel, const struct ssdoled_source *source,
			const struct ssdoled_rect *rects, unsigned int count, bool program_waits);
void ssdoled_panel_enable(struct ssdoled_panel *panel, bool enabled);
void ssdoled_panel_reinitialise(struct ssdoled_panel *panel);
void ssdoled_panel_wait_taken(struct ssdoled_panel *panel);
void ssdoled_panel_wait(struct ssdoled_panel *panel);
u32 ssdoled_panel_get(struct ssdoled_panel *panel, size_t setting);
int ssdoled_panel_set(struct ssdoled_panel *panel, size_t setting, u32 value);

/* worker.c, for panel.c */
void ssdoled_panel_work(struct work_struct *work);

#endif
