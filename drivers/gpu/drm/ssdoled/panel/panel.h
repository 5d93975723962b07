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

struct ssdoled_shift;

/* What restarts the idle timers, besides a setting. */
enum ssdoled_idle_wake {
	SSDOLED_WAKE_ON_CHANGE,
	SSDOLED_WAKE_ON_REQUEST,
};

/* What the user can set; see the sysfs ABI. All are u32, so that one accessor serves them. */
struct ssdoled_settings {
	struct ssdoled_controls controls;
	struct ssdoled_scroll scroll;
	u32 threshold;
	u32 dither;
	u32 start_line_scroll;
	u32 sideways_scroll;
	u32 refresh_ms;
	u32 idle_dim_ms;
	u32 idle_contrast;
	u32 idle_off_ms;
	u32 idle_wake;
	u32 pixel_shift;
	u32 pixel_shift_ms;
	u32 powered_off;
	u32 keep_lit_at_halt;
};

#define SSDOLED_SETTING(member)	offsetof(struct ssdoled_settings, member)

/**
 * struct ssdoled_panel_state - all that is asked of the panel, apart from the picture
 * @settings: the user's
 * @enabled: the CRTC is on
 * @active_at: when the idle timers were last restarted
 * @seqno: counts the changes to this and to the picture
 */
struct ssdoled_panel_state {
	struct ssdoled_settings settings;
	bool enabled;
	ktime_t active_at;
	unsigned long seqno;
};

/**
 * struct ssdoled_panel - one panel, and the work that commits its pending state
 * @config: constant
 * @lock: never held across the bus
 * @pending: the newest state
 * @picture: the newest frame
 * @drawing: how it came
 * @levels: what counts as lit in the next one
 * @shift: @picture as it has wandered, or NULL if it never has
 * @urgent: @pending has changed since @work last took it
 * @done: for those who wait for @done_seqno
 * @work: owns the remaining members, unless it is disabled
 * @running: @work is enabled
 * @done_seqno: of the last state that @work committed, or failed to
 * @pace: of the pictures
 * @shifted_at: when the picture last took a step
 * @refreshed_at: when the registers were last written
 * @polled_at: when the status was last read
 * @lit_at: when the display was last switched on
 * @ctrl: the chip
 */
struct ssdoled_panel {
	struct ssdoled_config config;

	struct mutex lock; /* for this group */
	struct ssdoled_panel_state pending;
	union ssdoled_page picture[SSDOLED_PAGES];
	struct ssdoled_drawing drawing;
	struct ssdoled_levels levels;
	struct ssdoled_shift *shift;
	bool urgent;

	wait_queue_head_t done;
	struct delayed_work work;
	bool running;
	unsigned long done_seqno;
	struct ssdoled_pace pace;
	ktime_t shifted_at;
	ktime_t refreshed_at;
	ktime_t polled_at;
	ktime_t lit_at;
	struct ssdoled_controller ctrl;
};

int ssdoled_panel_init(struct ssdoled_panel *panel, struct ssdoled_bus *bus,
		       const struct ssdoled_match *match);
void ssdoled_panel_fini(struct ssdoled_panel *panel);
int ssdoled_panel_start(struct ssdoled_panel *panel);
int ssdoled_panel_stop(struct ssdoled_panel *panel);
int ssdoled_panel_halt(struct ssdoled_panel *panel);

void ssdoled_panel_draw(struct ssdoled_panel *panel, const struct ssdoled_source *source,
			const struct ssdoled_rect *rects, unsigned int count, bool awaited);
void ssdoled_panel_enable(struct ssdoled_panel *panel, bool enabled);
void ssdoled_panel_wait(struct ssdoled_panel *panel);
u32 ssdoled_panel_get(struct ssdoled_panel *panel, size_t setting);
int ssdoled_panel_set(struct ssdoled_panel *panel, size_t setting, u32 value);

#endif
