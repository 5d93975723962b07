// SPDX-License-Identifier: GPL-2.0-only
/* How the controllers differ. */

#include <kunit/visibility.h>
#include <linux/bits.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "chip/chips.h"

/* No Solomon datasheet has 40h, but most libraries send it. */
#define VCOMH(level)		BIT((level) / 4)
#define SSD1306_VCOMH_LEVELS	(VCOMH(0x00) | VCOMH(0x20) | VCOMH(0x30) | VCOMH(0x40))
#define EVERY_VCOMH_LEVEL	GENMASK(0x40 / 4, 0)

#define USUAL(frequency, phase2, level, reference, ...) {			\
	.clock_divider = 1, .clock_frequency = frequency, .precharge1 = 2,	\
	.precharge2 = phase2, .vcomh = level, .iref = reference, __VA_ARGS__	\
}

const struct ssdoled_chip ssdoled_ssd1305 = {
	.name = "SSD1305",
	.columns = 132,
	.has_area_colour = true,
	.has_fr = true,
	.scroll = SSDOLED_SCROLL_AS_SSD1305,
	.scroll_frames = { 6, 32, 64, 128, 3, 4, 2 },
	.vcomh_levels = EVERY_VCOMH_LEVEL,
	.oscillator = { .typical_khz = 360, .slowest_khz = 324, .setting = 7 },
	.spi_hz = 4000000,
	.pixel_um = 430,
	.contrast = 0x7f,
	.usual = USUAL(7, 2, 0x34, SSDOLED_IREF_UNSET, .pulse_widths = { 49, 63, 63, 63 }),
};
EXPORT_SYMBOL_IF_KUNIT(ssdoled_ssd1305);

const struct ssdoled_chip ssdoled_ssd1306 = {
	.name = "SSD1306",
	.columns = 128,
	.has_steps = true,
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
	.usual = USUAL(8, 2, 0x20, SSDOLED_IREF_UNSET),
};
EXPORT_SYMBOL_IF_KUNIT(ssdoled_ssd1306);

const struct ssdoled_chip ssdoled_ssd1309 = {
	.name = "SSD1309",
	.columns = 128,
	.has_steps = true,
	.has_lock = true,
	.scroll = SSDOLED_SCROLL_AS_SSD1309,
	.scroll_frames = { 5, 64, 128, 256, 2, 3, 4, 1 },
	.vcomh_levels = EVERY_VCOMH_LEVEL,
	.oscillator = { .typical_khz = 450, .slowest_khz = 360, .setting = 7 },
	.drive_clocks = 65,
	.spi_hz = 10000000,
	.reset_ms = 100,
	.pixel_um = 430,
	.contrast = 0xdf,
	.usual = USUAL(10, 8, 0x34, SSDOLED_IREF_UNSET),
};
EXPORT_SYMBOL_IF_KUNIT(ssdoled_ssd1309);

const struct ssdoled_chip ssdoled_ssd1315 = {
	.name = "SSD1315",
	.columns = 128,
	.has_steps = true,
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
	.least_contrast = 1,
	.contrast = 0x7f,
	.usual = USUAL(9, 2, 0x30, 0x10),
};
EXPORT_SYMBOL_IF_KUNIT(ssdoled_ssd1315);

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
	.usual = USUAL(5, 2, 0x30, SSDOLED_IREF_UNSET),
};
EXPORT_SYMBOL_IF_KUNIT(ssdoled_sh1106);

static unsigned int frame_clocks(const struct ssdoled_chip *chip,
				 const struct ssdoled_registers *regs)
{
	unsigned int phases = (regs->precharge1 + regs->precharge2) << chip->double_phases;
	unsigned int drive = chip->has_area_colour ? regs->pulse_widths[0] + 1 : chip->drive_clocks;

	return regs->clock_divider * (phases + drive) * regs->rows;
}

/**
 * ssdoled_frame_us() - work out how long a typical controller takes to scan the glass
 * @chip: the controller
 * @regs: its fixed settings
 *
 * Return: microseconds.
 */
unsigned int ssdoled_frame_us(const struct ssdoled_chip *chip, const struct ssdoled_registers *regs)
{
	const struct ssdoled_oscillator *oscillator = &chip->oscillator;
	int steps = (int)regs->clock_frequency - oscillator->setting;
	unsigned int khz = oscillator->typical_khz * (100 + steps * oscillator->percent) / 100;

	return frame_clocks(chip, regs) * 1000 / khz;
}

/**
 * ssdoled_rest_us() - work out how long the RAM must be left alone after a step sideways
 * @chip: a controller that can take one
 * @regs: its fixed settings
 *
 * That is two frames of the slowest oscillator. No datasheet says how much slower the settings
 * below the reset one are, so the lowest is taken to halve it.
 *
 * Return: microseconds.
 */
unsigned int ssdoled_rest_us(const struct ssdoled_chip *chip, const struct ssdoled_registers *regs)
{
	const struct ssdoled_oscillator *oscillator = &chip->oscillator;
	unsigned int usual = oscillator->setting, setting = min(regs->clock_frequency, usual);
	unsigned int khz = oscillator->slowest_khz * (usual + setting) / (2 * usual);

	return DIV_ROUND_UP(2 * frame_clocks(chip, regs) * 1000, khz);
}

const struct ssdoled_model ssdoled_models[] = {
	[SSDOLED_SSD1305] = { &ssdoled_ssd1305 },
	[SSDOLED_SSD1306] = { &ssdoled_ssd1306 },
	[SSDOLED_SSD1309] = { &ssdoled_ssd1309 },
	[SSDOLED_SSD1315] = { &ssdoled_ssd1315 },
	[SSDOLED_SH1106] = { &ssdoled_sh1106 },
	[SSDOLED_STOCK_SSD1305] = { &ssdoled_ssd1305, .stock = true },
	[SSDOLED_STOCK_SSD1306] = { &ssdoled_ssd1306, .stock = true },
	[SSDOLED_STOCK_SSD1309] = { &ssdoled_ssd1309, .stock = true },
	[SSDOLED_STOCK_SH1106] = { &ssdoled_sh1106, .stock = true },
};
EXPORT_SYMBOL_GPL(ssdoled_models);
