/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_CHIPS_H
#define SSDOLED_CHIPS_H

#include <linux/types.h>

#define SSDOLED_MIN_ROWS	16
#define SSDOLED_SCROLL_SPEEDS	8

/* For &ssdoled_registers.iref: leave it alone, as early SSD1306 chips lack the command. */
#define SSDOLED_IREF_UNSET	0xff

enum ssdoled_pump {
	SSDOLED_PUMP_NONE,
	SSDOLED_PUMP_SSD1306,
	SSDOLED_PUMP_SH1106,
};

/* Each chip that scrolls has its own order of arguments. */
enum ssdoled_scroll_dialect {
	SSDOLED_SCROLL_MISSING,
	SSDOLED_SCROLL_AS_SSD1305,
	SSDOLED_SCROLL_AS_SSD1306,
	SSDOLED_SCROLL_AS_SSD1309,
	SSDOLED_SCROLL_AS_SSD1315,
};

/**
 * struct ssdoled_oscillator - the clock that scans the glass
 * @typical_khz: at @setting
 * @slowest_khz: likewise
 * @setting: the one after a reset
 * @percent: that each step from there adds, or 0 if the datasheet does not say
 */
struct ssdoled_oscillator {
	u16 typical_khz;
	u16 slowest_khz;
	u8 setting;
	u8 percent;
};

/**
 * struct ssdoled_registers - what is fixed by the module and its mounting
 * @rows: how many are driven
 * @com_offset: the row that the first COM pin shows
 * @com_sequential: COM pins are wired in order, not alternating
 * @com_swapped: the left and right halves of the COM pins change places
 * @com_reversed: rows are scanned from the last to the first
 * @segments_reversed: column 0 drives the last segment
 * @clock_divider: from 1 to 16
 * @clock_frequency: the oscillator's setting, from 0 to 15
 * @precharge1: the length of phase 1, in clocks
 * @precharge2: the length of phase 2
 * @vcomh: the deselect level, as the register takes it
 * @iref: the current reference, as the register takes it
 * @external_vcc: the board supplies the panel voltage, so the pump stays off
 * @area_colour: the glass has coloured areas, which get their own pulse widths
 * @low_power: the display mode of that name
 * @pulse_widths: in clocks less one, of the monochrome bank and three colours
 */
struct ssdoled_registers {
	u32 rows;
	u32 com_offset;
	bool com_sequential;
	bool com_swapped;
	bool com_reversed;
	bool segments_reversed;
	u32 clock_divider;
	u32 clock_frequency;
	u32 precharge1;
	u32 precharge2;
	u32 vcomh;
	u32 iref;
	bool external_vcc;
	bool area_colour;
	bool low_power;
	u8 pulse_widths[4];
};

/**
 * struct ssdoled_chip - what differs between controllers
 * @name: as printed on the datasheet
 * @columns: of RAM
 * @page_mode: it has no horizontal addressing mode
 * @no_com_swap: it cannot exchange the halves of its COM pins
 * @blinks: the glass may blink if its brightness is set again, or it is switched on again
 * @double_phases: the precharge phases count two clocks each
 * @has_area_colour: it has that mode, the low power mode and a table of pulse widths
 * @has_effects: it can fade and zoom
 * @has_steps: it can move its RAM by one column
 * @has_lock: it can be locked against commands
 * @has_iref: it can have an internal current reference
 * @has_fr: it has the FR pin
 * @pump: how its charge pump is switched
 * @scroll: how its scrolls are set up
 * @scroll_frames: frames a step for each speed code; 0 for one that is invalid
 * @vcomh_levels: bit n is set if 4 * n is a valid VCOMH setting; 0 if every byte is
 * @oscillator: its clock
 * @drive_clocks: for each row, after the precharge, unless it has a table of pulse widths
 * @spi_hz: the fastest SPI clock
 * @reset_ms: how long to hold reset, if its modules ask for more than the others
 * @pixel_um: the pixel pitch of its usual module
 * @least_contrast: that is valid
 * @contrast: the usual module's
 * @usual: that module's electrical settings
 */
struct ssdoled_chip {
	const char *name;
	unsigned int columns;
	bool page_mode;
	bool no_com_swap;
	bool blinks;
	bool double_phases;
	bool has_area_colour;
	bool has_effects;
	bool has_steps;
	bool has_lock;
	bool has_iref;
	bool has_fr;
	enum ssdoled_pump pump;
	enum ssdoled_scroll_dialect scroll;
	u16 scroll_frames[SSDOLED_SCROLL_SPEEDS];
	u32 vcomh_levels;
	struct ssdoled_oscillator oscillator;
	unsigned int drive_clocks;
	u32 spi_hz;
	unsigned int reset_ms;
	unsigned int pixel_um;
	u8 least_contrast;
	u8 contrast;
	struct ssdoled_registers usual;
};

extern const struct ssdoled_chip ssdoled_ssd1305;
extern const struct ssdoled_chip ssdoled_ssd1306;
extern const struct ssdoled_chip ssdoled_ssd1309;
extern const struct ssdoled_chip ssdoled_ssd1315;
extern const struct ssdoled_chip ssdoled_sh1106;

unsigned int ssdoled_frame_us(const struct ssdoled_chip *chip,
			      const struct ssdoled_registers *regs);
unsigned int ssdoled_rest_us(const struct ssdoled_chip *chip, const struct ssdoled_registers *regs);

/**
 * struct ssdoled_model - what a compatible stands for
 * @chip: the controller
 * @stock: other drivers have this compatible, and the node's properties keep their meaning
 */
struct ssdoled_model {
	const struct ssdoled_chip *chip;
	bool stock;
};

enum ssdoled_model_id {
	SSDOLED_SSD1305,
	SSDOLED_SSD1306,
	SSDOLED_SSD1309,
	SSDOLED_SSD1315,
	SSDOLED_SH1106,
	SSDOLED_STOCK_SSD1305,
	SSDOLED_STOCK_SSD1306,
	SSDOLED_STOCK_SSD1309,
	SSDOLED_STOCK_SH1106,
};

extern const struct ssdoled_model ssdoled_models[];

#define SSDOLED_DRIVER_DATA(model)	((kernel_ulong_t)&ssdoled_models[SSDOLED_##model])

#endif
