/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_CHIPS_H
#define SSDOLED_CHIPS_H

#include <linux/types.h>

#define SSDOLED_MIN_ROWS	16
#define SSDOLED_SCROLL_SPEEDS	8

/* A value for &ssdoled_registers.iref: do not send ADh, which early SSD1306 chips lack. */
#define SSDOLED_IREF_UNSET	0xff

enum ssdoled_pump {
	SSDOLED_PUMP_NONE,
	SSDOLED_PUMP_SSD1306,
	SSDOLED_PUMP_SH1106,
};

/* The scroll commands take different arguments on each chip. */
enum ssdoled_scroll_variant {
	SSDOLED_SCROLL_MISSING,
	SSDOLED_SCROLL_AS_SSD1305,
	SSDOLED_SCROLL_AS_SSD1306,
	SSDOLED_SCROLL_AS_SSD1309,
	SSDOLED_SCROLL_AS_SSD1315,
};

/**
 * struct ssdoled_oscillator - the clock that scans the glass
 * @typical_khz: the typical frequency at @setting
 * @slowest_khz: the lowest frequency at @setting that the datasheet allows
 * @setting: the frequency setting (D5h, high nibble) after a reset
 * @percent: how much faster each higher setting is, or 0 if the datasheet does not say
 */
struct ssdoled_oscillator {
	u16 typical_khz;
	u16 slowest_khz;
	u8 setting;
	u8 percent;
};

/**
 * struct ssdoled_registers - register values that the user cannot change at run time
 * @rows: the number of rows that are driven (A8h, the multiplex ratio)
 * @com_offset: the row that the first COM pin shows (D3h)
 * @com_sequential: the COM pins are wired to the rows in order, instead of alternating (DAh)
 * @com_swapped: the left and right halves of the COM pins change places (DAh)
 * @com_reversed: the rows are scanned from the last to the first (C8h)
 * @segments_reversed: column 0 drives the last segment (A1h)
 * @clock_divider: the oscillator's divider, from 1 to 16 (D5h)
 * @clock_frequency: the oscillator's frequency setting, from 0 to 15 (D5h)
 * @precharge1: the length of precharge phase 1, in clocks (D9h)
 * @precharge2: the length of precharge phase 2, in clocks (D9h)
 * @vcomh: the argument of DBh, which sets the voltage of deselected rows
 * @iref: the argument of ADh, which selects the current reference
 * @external_vcc: the board supplies the panel voltage, so the charge pump stays off
 * @area_colour: the glass has coloured areas, which get their own pulse widths (D8h)
 * @low_power: use the SSD1305's low power display mode (D8h)
 * @pulse_widths: the drive time, in clocks minus one, of the monochrome area and of the three
 *	colours (91h)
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
 * struct ssdoled_chip - the properties of one type of controller
 * @name: as printed on the datasheet
 * @columns: the width of the RAM
 * @may_have_128_columns: some modules that are sold as this chip have a RAM of only 128 columns
 * @page_mode: the chip has only page addressing, so a write cannot span pages
 * @no_com_swap: the chip cannot swap the two halves of its COM pins
 * @blinks: a lit glass may blink when the chip is sent its brightness or "display on" again
 * @double_phases: each unit of a precharge phase lasts two clocks
 * @has_area_colour: the chip has area colour mode, low power mode and a table of pulse widths
 * @has_effects: the chip has the fade (23h) and zoom (D6h) commands
 * @has_column_scroll: the chip can move its RAM by one column (2Ch, 2Dh)
 * @column_scroll_documented: the chip's datasheet lists those commands
 * @may_have_lock: the chip, or what is sold under its name, has the command lock (FDh)
 * @has_iref: the chip may have an internal current reference (ADh)
 * @has_fr: the chip has the FR pin, which pulses once a frame
 * @pump: which commands switch the charge pump
 * @scroll: which arguments the scroll commands take
 * @scroll_frames: for each speed code of the continuous scroll, the frames between two increments;
 *	0 if the code is invalid
 * @vcomh_levels: bit n is set if 4 * n is a valid argument of DBh; 0 if any byte is valid
 * @oscillator: the chip's clock
 * @drive_clocks: how long each row is driven after the precharge; unused with @has_area_colour
 * @spi_hz: the fastest SPI clock
 * @reset_ms: how long to hold reset, if this chip's modules need longer than the default
 * @pixel_um: the pixel pitch of the most common module
 * @min_contrast: the lowest valid contrast
 * @contrast: the default contrast
 * @default_regs: the default electrical settings, which suit the most common module
 */
struct ssdoled_chip {
	const char *name;
	unsigned int columns;
	bool may_have_128_columns;
	bool page_mode;
	bool no_com_swap;
	bool blinks;
	bool double_phases;
	bool has_area_colour;
	bool has_effects;
	bool has_column_scroll;
	bool column_scroll_documented;
	bool may_have_lock;
	bool has_iref;
	bool has_fr;
	enum ssdoled_pump pump;
	enum ssdoled_scroll_variant scroll;
	u16 scroll_frames[SSDOLED_SCROLL_SPEEDS];
	u32 vcomh_levels;
	struct ssdoled_oscillator oscillator;
	unsigned int drive_clocks;
	u32 spi_hz;
	unsigned int reset_ms;
	unsigned int pixel_um;
	u8 min_contrast;
	u8 contrast;
	struct ssdoled_registers default_regs;
};

extern const struct ssdoled_chip ssdoled_ssd1305;
extern const struct ssdoled_chip ssdoled_ssd1306;
extern const struct ssdoled_chip ssdoled_ssd1309;
extern const struct ssdoled_chip ssdoled_ssd1315;
extern const struct ssdoled_chip ssdoled_sh1106;

unsigned int ssdoled_frame_us(const struct ssdoled_chip *chip,
			      const struct ssdoled_registers *regs);
unsigned int ssdoled_scroll_delay_us(const struct ssdoled_chip *chip,
				     const struct ssdoled_registers *regs);

/**
 * struct ssdoled_match - the match data for one compatible
 * @chip: the controller
 * @mainline_binding: the compatible belongs to a mainline driver, so the node gets that driver's
 *	defaults
 */
struct ssdoled_match {
	const struct ssdoled_chip *chip;
	bool mainline_binding;
};

/* The match data for a table entry with this driver's own compatible, or with a mainline one. */
#define SSDOLED_OWN(chip)	(&(const struct ssdoled_match){ &ssdoled_##chip, false })
#define SSDOLED_MAINLINE(chip)	(&(const struct ssdoled_match){ &ssdoled_##chip, true })

#endif
