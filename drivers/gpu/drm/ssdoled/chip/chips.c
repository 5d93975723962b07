// SPDX-License-Identifier: GPL-2.0-only
/* A table for each supported controller, and the timings that are computed from the tables. */

#include <linux/bits.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "chip/chips.h"

/* No Solomon datasheet lists the VCOMH level 40h. It is allowed because most libraries send it. */
#define VCOMH(level)		BIT((level) / 4)
#define SSD1306_VCOMH_LEVELS	(VCOMH(0x00) | VCOMH(0x20) | VCOMH(0x30) | VCOMH(0x40))
#define EVERY_VCOMH_LEVEL	GENMASK(0x40 / 4, 0)

#define DEFAULT_REGS(frequency, phase2, level, reference, ...) {		\
	.clock_divider = 1, .clock_frequency = frequency, .precharge1 = 2,	\
	.precharge2 = phase2, .vcomh = level, .iref = reference, __VA_ARGS__	\
}

const struct ssdoled_chip ssdoled_ssd1305 = {
	.name = "SSD1305",
	.columns = 132,
	.may_have_128_columns = true,
	.has_area_colour = true,
	.has_fr = true,
	.scroll = SSDOLED_SCROLL_AS_SSD1305,
	.scroll_frames = { 6, 32, 64, 128, 3, 4, 2 },
	.vcomh_levels = EVERY_VCOMH_LEVEL,
	.oscillator = { .typical_khz = 360, .slowest_khz = 324, .setting = 7 },
	.spi_hz = 4000000,
	.pixel_um = 430,
	.contrast = 0x7f,
	.default_regs = DEFAULT_REGS(7, 2, 0x34, SSDOLED_IREF_UNSET,
				     .pulse_widths = { 49, 63, 63, 63 }),
};
EXPORT_SYMBOL_GPL(ssdoled_ssd1305);

const struct ssdoled_chip ssdoled_ssd1306 = {
	.name = "SSD1306",
	.columns = 128,
	.has_column_scroll = true,
	.may_have_lock = true,
	.has_effects = true,
	.has_iref = true,
	.has_fr = true,
	.pump = SSDOLED_PUMP_SSD1306,
	.scroll = SSDOLED_SCROLL_AS_SSD1306,
	.scroll_frames = { 5, 64, 128, 256, 3, 4, 25, 2 },
	.vcomh_levels = SSD1306_VCOMH_LEVELS,
	.oscillator = { .typical_khz = 370, .slowest_khz = 333, .setting = 8 },
	.drive_clocks = 50,
	.spi_hz = 10000000,
	.pixel_um = 170,
	.contrast = 0x7f,
	.default_regs = DEFAULT_REGS(8, 2, 0x20, SSDOLED_IREF_UNSET),
};
EXPORT_SYMBOL_GPL(ssdoled_ssd1306);

const struct ssdoled_chip ssdoled_ssd1309 = {
	.name = "SSD1309",
	.columns = 128,
	.has_column_scroll = true,
	.column_scroll_documented = true,
	.may_have_lock = true,
	.scroll = SSDOLED_SCROLL_AS_SSD1309,
	.scroll_frames = { 5, 64, 128, 256, 2, 3, 4, 1 },
	.vcomh_levels = EVERY_VCOMH_LEVEL,
	.oscillator = { .typical_khz = 450, .slowest_khz = 360, .setting = 7 },
	.drive_clocks = 65,
	.spi_hz = 10000000,
	.reset_ms = 100,
	.pixel_um = 430,
	.contrast = 0xdf,
	.default_regs = DEFAULT_REGS(10, 8, 0x34, SSDOLED_IREF_UNSET),
};
EXPORT_SYMBOL_GPL(ssdoled_ssd1309);

const struct ssdoled_chip ssdoled_ssd1315 = {
	.name = "SSD1315",
	.columns = 128,
	.has_column_scroll = true,
	.column_scroll_documented = true,
	.may_have_lock = true,
	.has_effects = true,
	.has_iref = true,
	.has_fr = true,
	.double_phases = true,
	.pump = SSDOLED_PUMP_SSD1306,
	.scroll = SSDOLED_SCROLL_AS_SSD1315,
	.scroll_frames = { 6, 32, 64, 128, 3, 4, 5, 2 },
	.vcomh_levels = SSD1306_VCOMH_LEVELS | VCOMH(0x10),
	.oscillator = { .typical_khz = 688, .slowest_khz = 620, .setting = 8 },
	.drive_clocks = 99,
	.spi_hz = 10000000,
	.pixel_um = 170,
	.min_contrast = 1,
	.contrast = 0x7f,
	.default_regs = DEFAULT_REGS(9, 2, 0x30, 0x10),
};
EXPORT_SYMBOL_GPL(ssdoled_ssd1315);

const struct ssdoled_chip ssdoled_sh1106 = {
	.name = "SH1106",
	.columns = 132,
	.page_mode = true,
	.no_com_swap = true,
	.blinks = true,
	.pump = SSDOLED_PUMP_SH1106,
	.oscillator = { .typical_khz = 360, .slowest_khz = 315, .setting = 5, .percent = 5 },
	.drive_clocks = 50,
	.spi_hz = 4000000,
	.pixel_um = 230,
	.contrast = 0x7f,
	.default_regs = DEFAULT_REGS(5, 2, 0x30, SSDOLED_IREF_UNSET),
};
EXPORT_SYMBOL_GPL(ssdoled_sh1106);

/* The number of oscillator clocks in one scan of the glass. */
static unsigned int frame_clocks(const struct ssdoled_chip *chip,
				 const struct ssdoled_registers *regs)
{
	unsigned int phases = (regs->precharge1 + regs->precharge2) << chip->double_phases;
	unsigned int drive = chip->has_area_colour ? regs->pulse_widths[0] + 1 : chip->drive_clocks;

	return regs->clock_divider * (phases + drive) * regs->rows;
}

/* The frame period: how long a chip with a typical oscillator takes to scan the glass once. */
unsigned int ssdoled_frame_us(const struct ssdoled_chip *chip, const struct ssdoled_registers *regs)
{
	const struct ssdoled_oscillator *oscillator = &chip->oscillator;
	int offset = (int)regs->clock_frequency - oscillator->setting;
	unsigned int khz = oscillator->typical_khz * (100 + offset * oscillator->percent) / 100;

	return frame_clocks(chip, regs) * 1000 / khz;
}

/*
 * The scroll delay: how long the RAM must not be written after a column scroll.
 *
 * The datasheets ask for two frame periods, so this assumes the slowest oscillator that they allow.
 * They give the frequency only for the default setting. For lower settings, this assumes that the
 * frequency falls linearly to half at setting 0.
 */
unsigned int ssdoled_scroll_delay_us(const struct ssdoled_chip *chip,
				     const struct ssdoled_registers *regs)
{
	const struct ssdoled_oscillator *oscillator = &chip->oscillator;
	unsigned int at_reset = oscillator->setting, setting = min(regs->clock_frequency, at_reset);
	unsigned int khz = oscillator->slowest_khz * (at_reset + setting) / (2 * at_reset);
	unsigned int us = DIV_ROUND_UP(2 * frame_clocks(chip, regs) * 1000, khz);

	/* Many modules that are sold as an SSD1306 have an SSD1315, which needs a little longer. */
	if (chip == &ssdoled_ssd1306)
		return max(us, ssdoled_scroll_delay_us(&ssdoled_ssd1315, regs));

	return us;
}
