/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_CONFIG_H
#define SSDOLED_CONFIG_H

#include "chip/commands.h"

/* The width of most panels, and the default width. */
#define SSDOLED_COMMON_WIDTH	128

struct device;

/*
 * Whether to use the column scroll, which users know as "sideways", and whether its two commands
 * are swapped on this module. The driver cannot detect whether the column scroll works, or which
 * way it moves.
 */
enum ssdoled_sideways {
	SSDOLED_SIDEWAYS_OFF,
	SSDOLED_SIDEWAYS_ON,
	SSDOLED_SIDEWAYS_REVERSED,
};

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

/*
 * The wiring and orientation from the node or the defaults, before rotation is applied to the
 * registers. These values are only shown in sysfs, under glass/.
 */
struct ssdoled_glass {
	u32 col_offset;
	u32 com_offset;
	u32 page_offset;
	u32 segments_reversed;
	u32 com_reversed;
	u32 sequential;
	u32 remapped;
	u32 rotation;
	u32 flip_x;
	u32 flip_y;
};

/**
 * struct ssdoled_config - the validated description of a panel
 * @chip: the controller
 * @detect_chip: the driver may test whether the controller is really an SH1106
 * @ram_columns: how many RAM columns the controller is sure to have
 * @mirror_in_software: the driver mirrors the frame's columns, instead of the controller
 * @regs: the controller's register values, with rotation and mirroring applied
 * @glass: the wiring and orientation from which @regs was computed
 * @frame_us: the frame period, which is the time of one scan of the glass
 * @scroll_delay_us: how long the RAM must not be written after a column scroll
 * @width: the width of the frame that programs see; swapped with @height by
 *	ssdoled_config_read_orientation() if the panel is rotated by 90 or 270 degrees
 * @height: the height of that frame
 * @width_mm: the physical width of that frame
 * @height_mm: the physical height of that frame
 * @transposed: the panel is rotated by 90 or 270 degrees, so frame rows are RAM columns
 * @first_column: the first RAM column that holds the frame
 * @first_page: the first RAM page that holds the frame
 * @contrast: the initial contrast
 * @bits_per_pixel: the initial depth of /dev/fbN
 * @start_line_scroll: the initial value of the sysfs setting that allows vertical scrolls
 * @sideways_scroll: the initial value of the sysfs setting that allows column scrolls
 * @mainline_binding: the node has the compatible of a mainline driver
 * @fbtft: the node was written for mainline's fbtft
 *
 * This is constant after the probe, except that ssdoled_config_switch_to_sh1106() may change it
 * once, under the panel's lock.
 */
struct ssdoled_config {
	const struct ssdoled_chip *chip;
	bool detect_chip;
	u8 ram_columns;
	bool mirror_in_software;
	struct ssdoled_registers regs;
	struct ssdoled_glass glass;
	u32 frame_us;
	u32 scroll_delay_us;
	u32 width;
	u32 height;
	u32 width_mm;
	u32 height_mm;
	bool transposed;
	u32 first_column;
	u32 first_page;
	u32 contrast;
	u32 bits_per_pixel;
	bool start_line_scroll;
	enum ssdoled_sideways sideways_scroll;
	bool mainline_binding;
	bool fbtft;
};

/* The size of the glass in the controller's columns and rows, whatever the rotation. */
static inline unsigned int ssdoled_glass_columns(const struct ssdoled_config *config)
{
	return config->transposed ? config->height : config->width;
}

static inline unsigned int ssdoled_glass_rows(const struct ssdoled_config *config)
{
	return config->transposed ? config->width : config->height;
}

/* properties.c */
int ssdoled_config_read(struct ssdoled_config *config, struct device *dev,
			const struct ssdoled_match *match);
int ssdoled_property_read(struct device *dev, const char *name, u32 *value, u32 min, u32 max);

/* names.c */
bool ssdoled_node_is_fbtft(struct device *dev);
void ssdoled_node_check_names(struct device *dev, bool fbtft);

/* defaults.c */
void ssdoled_config_set_defaults(struct ssdoled_config *config);
struct ssdoled_settings ssdoled_default_settings(const struct ssdoled_config *config);
void ssdoled_config_switch_to_sh1106(struct ssdoled_config *config, struct device *dev);

#endif
