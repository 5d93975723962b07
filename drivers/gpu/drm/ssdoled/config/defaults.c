// SPDX-License-Identifier: GPL-2.0-only
/*
 * Default values for the settings in sysfs, and for the wiring and brightness properties.
 *
 * With this driver's own compatibles, the defaults suit the most common glass of the given size.
 * With a mainline compatible they are those of the mainline driver, so existing boards look the
 * same.
 */

#include <linux/array_size.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include "config/config.h"

/* The settings after a probe. Those that are not named here start at 0. */
struct ssdoled_settings ssdoled_default_settings(const struct ssdoled_config *config)
{
	return (struct ssdoled_settings){
		.controls.contrast = config->contrast,
		.scroll.last_page = (config->regs.rows - 1) / 8,
		.scroll.last_column = config->chip->columns - 1,
		.scroll.frames = 5,	/* every chip that scrolls accepts this speed */
		.threshold = 128,
		.start_line_scroll = config->start_line_scroll,
		.sideways_scroll = config->sideways_scroll,
		.refresh_ms = 30000,
		.pixel_shift_ms = 60000,
	};
}

/* The common wiring of a glass size. Sizes wired like an SSD1306's 128x64 need no entry. */
struct glass {
	u8 width;
	u8 height;
	u8 first_column;
	bool com_sequential;
	bool needs_iref;
	const struct ssdoled_chip *only_on;
};

/*
 * The first matching entry is used. In an entry without @only_on, @first_column is for a RAM of 128
 * columns, and left_margin() is added for wider chips.
 */
static const struct glass glasses[] = {
	{ 128, 64, .first_column = 0, .only_on = &ssdoled_ssd1305 },
	{ 128, 32, .first_column = 4, .only_on = &ssdoled_ssd1305 },
	{ 64, 32, .first_column = 32, .only_on = &ssdoled_sh1106 },
	{ 128, 32, .com_sequential = true },
	{ 96, 16, .com_sequential = true },
	{ 72, 40, .first_column = 28, .needs_iref = true },
	{ 64, 48, .first_column = 32 },
	{ 64, 32, .first_column = 32 },
};

/* A chip with 132 columns normally has two unused columns on each side of the glass. */
static unsigned int left_margin(const struct ssdoled_config *config)
{
	unsigned int columns = config->chip->columns;

	return min((columns - SSDOLED_COMMON_WIDTH) / 2, columns - config->width);
}

/* For this driver's own compatibles: an upright frame on the common glass of this size. */
static void set_glass_defaults(struct ssdoled_config *config)
{
	const struct ssdoled_chip *chip = config->chip;
	const struct glass *glass;

	config->regs.com_reversed = true;
	config->first_column = left_margin(config);

	for (glass = glasses; glass < glasses + ARRAY_SIZE(glasses); glass++) {
		if (glass->width != config->width || glass->height != config->height ||
		    (glass->only_on && glass->only_on != chip))
			continue;

		config->first_column = glass->first_column +
				       (glass->only_on ? 0 : left_margin(config));
		config->regs.com_sequential = glass->com_sequential;
		if (glass->needs_iref && chip->has_iref)
			config->regs.iref = 0x30;
		break;
	}

	if (!config->regs.segments_reversed)
		config->first_column = chip->columns - config->width - config->first_column;
}

/*
 * The values that fbtft programs. fbtft has no SSD1309 driver, so that chip keeps ssd130x's
 * contrast and precharge.
 */
static void set_fbtft_defaults(struct ssdoled_config *config)
{
	const struct ssdoled_chip *chip = config->chip;
	struct ssdoled_registers *regs = &config->regs;

	config->bits_per_pixel = 16;
	config->first_column = left_margin(config);
	regs->com_reversed = true;
	regs->com_sequential = config->height != 64 && config->height != 48;
	if (chip == &ssdoled_ssd1309)
		return;

	config->contrast = config->height == 64 ? 0xcf : 0x8f;
	regs->precharge1 = 1;
	regs->precharge2 = 15;

	if (chip == &ssdoled_sh1106) {
		config->contrast = 0xcd;
	} else if (chip == &ssdoled_ssd1305) {
		config->first_column = min(chip->columns - config->width, 4U);
		regs->com_reversed = false;
		regs->clock_frequency = 8;
	} else {
		regs->vcomh = 0x40;
		if (config->width == 64 && config->height == 48)
			config->first_column = 32;
	}
}

/* For mainline compatibles: the defaults of ssd130x or fbtft, on which existing boards rely. */
static void set_mainline_defaults(struct ssdoled_config *config)
{
	config->contrast = 0x7f;
	config->regs.precharge2 = 2;
	if (config->chip == &ssdoled_sh1106)
		config->regs.vcomh = 0x40;
	if (config->fbtft)
		set_fbtft_defaults(config);
}

/* @config must already hold the chip, the kind of binding, the size and the segment remap. */
void ssdoled_config_set_defaults(struct ssdoled_config *config)
{
	if (config->mainline_binding)
		set_mainline_defaults(config);
	else
		set_glass_defaults(config);
}

/*
 * Change @config from an SSD1306 or SSD1315 to an SH1106. Properties that the node does not set get
 * the SH1106's defaults, and what the SH1106 cannot do is dropped. A column offset from the node
 * counts from the SH1106's column 2. frame_us is kept, because the DRM mode is already registered.
 */
void ssdoled_config_switch_to_sh1106(struct ssdoled_config *config, struct device *dev)
{
	const struct ssdoled_chip *chip = &ssdoled_sh1106;
	struct ssdoled_registers *regs = &config->regs;
	struct ssdoled_glass *glass = &config->glass;
	struct ssdoled_config defaults = {
		.chip = chip,
		.regs = chip->default_regs,
		.width = ssdoled_glass_columns(config),
		.height = ssdoled_glass_rows(config),
		.mainline_binding = config->mainline_binding,
	};

	defaults.regs.segments_reversed = glass->segments_reversed;
	ssdoled_config_set_defaults(&defaults);

	if (config->mainline_binding || device_property_present(dev, "solomon,col-offset"))
		glass->col_offset += left_margin(&defaults);
	else
		glass->col_offset = defaults.first_column;

	config->first_column = glass->col_offset;
	if (regs->segments_reversed != glass->segments_reversed)
		config->first_column = chip->columns - defaults.width - glass->col_offset;

	if (!device_property_present(dev, "solomon,dclk-frq"))
		regs->clock_frequency = defaults.regs.clock_frequency;
	if (!device_property_present(dev, "solomon,vcomh"))
		regs->vcomh = defaults.regs.vcomh;
	regs->iref = SSDOLED_IREF_UNSET;
	regs->com_swapped = false;
	glass->remapped = false;

	config->ram_columns = chip->columns;
	WRITE_ONCE(config->chip, chip);
}
