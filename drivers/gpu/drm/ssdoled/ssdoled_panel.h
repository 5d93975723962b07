/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_PANEL_H
#define SSDOLED_PANEL_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "ssdoled_config.h"
#include "ssdoled_convert.h"
#include "ssdoled_link.h"
#include "ssdoled_power.h"
#include "ssdoled_ram.h"

/* What the user can set; see the sysfs ABI. All are u32, so that one accessor serves them. */
struct ssdoled_settings {
	struct ssdoled_look look;
	struct ssdoled_scroll scroll;
	u32 threshold;
	u32 dither;
	u32 start_line_scroll;
	u32 refresh_ms;
	u32 idle_dim_ms;
	u32 idle_contrast;
	u32 idle_off_ms;
	u32 keep_lit_at_halt;
};

#define SSDOLED_SETTING(member)	offsetof(struct ssdoled_settings, member)

enum ssdoled_display {
	SSDOLED_DISPLAY_UNKNOWN,
	SSDOLED_DISPLAY_OFF,
	SSDOLED_DISPLAY_ON,
};

/* What the controller holds, as far as the bus has confirmed it. */
struct ssdoled_known {
	enum ssdoled_display display;
	/* These, and the copy of the RAM, are trusted only while it is known to be on. */
	struct ssdoled_look look;
	struct ssdoled_scroll scroll;
};

/**
 * struct ssdoled_panel - one panel, and the work that keeps it as it is wanted
 * @config: constant
 * @lock: never held across the bus
 * @picture: the newest frame
 * @levels: what counts as lit in the next one
 * @settings: the newest settings
 * @enabled: the CRTC is on
 * @woken: @settings or @enabled has changed
 * @work: owns the remaining members, unless it is disabled
 * @running: @work is enabled
 * @changed_at: when the picture or a setting last changed
 * @refreshed_at: when the registers were last written
 * @known: the controller's state
 * @ram: the copy of its RAM
 * @link: the way to it
 * @power: its supplies
 */
struct ssdoled_panel {
	struct ssdoled_config config;

	struct mutex lock; /* for this group */
	union ssdoled_page picture[SSDOLED_PAGES];
	struct ssdoled_levels levels;
	struct ssdoled_settings settings;
	bool enabled;
	bool woken;

	struct delayed_work work;
	bool running;
	ktime_t changed_at;
	ktime_t refreshed_at;
	struct ssdoled_known known;
	struct ssdoled_ram ram;
	struct ssdoled_link link;
	struct ssdoled_power power;
};

int ssdoled_panel_init(struct ssdoled_panel *panel, struct ssdoled_bus *bus,
		       const struct ssdoled_model *model);
int ssdoled_panel_start(struct ssdoled_panel *panel);
int ssdoled_panel_stop(struct ssdoled_panel *panel);
int ssdoled_panel_halt(struct ssdoled_panel *panel);

void ssdoled_panel_draw(struct ssdoled_panel *panel, const struct ssdoled_source *source,
			const struct ssdoled_rect *rects, unsigned int count);
void ssdoled_panel_enable(struct ssdoled_panel *panel, bool enabled);
void ssdoled_panel_wait(struct ssdoled_panel *panel);
u32 ssdoled_panel_get(struct ssdoled_panel *panel, size_t setting);
int ssdoled_panel_set(struct ssdoled_panel *panel, size_t setting, u32 value);

/* ssdoled_flush.c */
int ssdoled_flush_show(struct ssdoled_panel *panel, const struct ssdoled_settings *settings,
		       const struct ssdoled_plan *plan, bool refresh);
int ssdoled_flush_off(struct ssdoled_panel *panel);

#endif
