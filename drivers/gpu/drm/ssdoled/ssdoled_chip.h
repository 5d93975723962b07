/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_CHIP_H
#define SSDOLED_CHIP_H

#include <linux/types.h>

#include "ssdoled_layout.h"

#define SSDOLED_MIN_ROWS	16
#define SSDOLED_SCROLL_SPEEDS	8
#define SSDOLED_NOP		0xe3

/* For &ssdoled_registers.iref: leave it alone, as early SSD1306 chips lack the command. */
#define SSDOLED_IREF_UNSET	0xff

enum ssdoled_pump {
	SSDOLED_PUMP_NONE,
	SSDOLED_PUMP_SSD1306,
	SSDOLED_PUMP_SH1106,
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
};

/**
 * struct ssdoled_chip - what differs between controllers
 * @name: as printed on the datasheet
 * @columns: of RAM
 * @page_mode: it has no horizontal addressing mode
 * @has_lock: it can be locked against commands
 * @has_iref: it can have an internal current reference
 * @has_fr: it has the FR pin
 * @pump: how its charge pump is switched
 * @scroll_frames: frames a step for each speed code, or NULL if it has no continuous scroll
 * @scroll_has_columns: the continuous scroll takes a column range, and can be purely vertical
 * @vcomh_levels: bit n is set if 4 * n is a valid VCOMH setting
 * @reset_us: how long to hold reset, and to wait after it
 * @pixel_um: the pixel pitch of its usual module
 * @contrast: the usual module's
 * @usual: that module's electrical settings
 */
struct ssdoled_chip {
	const char *name;
	unsigned int columns;
	bool page_mode;
	bool has_lock;
	bool has_iref;
	bool has_fr;
	enum ssdoled_pump pump;
	const u16 *scroll_frames;
	bool scroll_has_columns;
	u16 vcomh_levels;
	unsigned int reset_us;
	unsigned int pixel_um;
	u8 contrast;
	struct ssdoled_registers usual;
};

extern const struct ssdoled_chip ssdoled_ssd1306;
extern const struct ssdoled_chip ssdoled_ssd1309;
extern const struct ssdoled_chip ssdoled_ssd1315;
extern const struct ssdoled_chip ssdoled_sh1106;

/* The fundamental commands, which say how the RAM is shown. */
struct ssdoled_controls {
	u32 contrast;
	u32 inverse;
	u32 all_lit;
};

enum ssdoled_direction {
	SSDOLED_SCROLL_OFF,
	SSDOLED_SCROLL_LEFT,
	SSDOLED_SCROLL_RIGHT,
	SSDOLED_SCROLL_VERTICAL,
};

/* The controller's continuous scroll. @rows of 0 means all below @fixed_rows. */
struct ssdoled_scroll {
	u32 direction;
	u32 first_page;
	u32 last_page;
	u32 first_column;
	u32 last_column;
	u32 frames;
	u32 vertical_step;
	u32 fixed_rows;
	u32 rows;
};

/* Commands that go out together. The longest sequence, a full initialisation, is under 50. */
struct ssdoled_commands {
	unsigned int length;
	u8 bytes[64];
};

unsigned int ssdoled_frame_us(const struct ssdoled_registers *regs);
bool ssdoled_scroll_valid(const struct ssdoled_chip *chip, const struct ssdoled_registers *regs,
			  const struct ssdoled_scroll *scroll);

void ssdoled_encode_resync(struct ssdoled_commands *out, const struct ssdoled_chip *chip);
void ssdoled_encode_registers(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			      const struct ssdoled_registers *regs);
void ssdoled_encode_controls(struct ssdoled_commands *out, const struct ssdoled_controls *controls);
void ssdoled_encode_on(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
		       const struct ssdoled_registers *regs);
void ssdoled_encode_off(struct ssdoled_commands *out, const struct ssdoled_chip *chip);
void ssdoled_encode_start_line(struct ssdoled_commands *out, unsigned int start_line);
void ssdoled_encode_window(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			   const struct ssdoled_window *previous,
			   const struct ssdoled_window *window);
void ssdoled_encode_scroll_start(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
				 const struct ssdoled_registers *regs,
				 const struct ssdoled_scroll *scroll);
void ssdoled_encode_scroll_stop(struct ssdoled_commands *out, const struct ssdoled_chip *chip);

#endif
