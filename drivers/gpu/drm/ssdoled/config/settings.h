/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_SETTINGS_H
#define SSDOLED_SETTINGS_H

#include "chip/commands.h"

/* What restarts the idle timers. Writing a setting always does. */
enum ssdoled_idle_wake {
	SSDOLED_WAKE_ON_CHANGE,		/* also a changed frame, or unblanking */
	SSDOLED_WAKE_ON_REQUEST,	/* nothing else */
};

/*
 * The settings that Documentation/ABI/testing/sysfs-driver-ssdoled describes. Every member is a
 * u32, so that ssdoled_panel_get() and ssdoled_panel_set() can address it by its offset.
 */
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

#endif
