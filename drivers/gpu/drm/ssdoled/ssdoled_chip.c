// SPDX-License-Identifier: GPL-2.0-only
/* The controllers' differences, and their command set. */

#include <kunit/visibility.h>
#include <linux/bits.h>
#include <linux/export.h>
#include <linux/string.h>

#include "ssdoled_chip.h"

enum {
	CMD_COLUMN_LOW		= 0x00,
	CMD_COLUMN_HIGH		= 0x10,
	CMD_ADDRESSING		= 0x20,
	CMD_COLUMN_RANGE	= 0x21,
	CMD_PAGE_RANGE		= 0x22,
	CMD_SCROLL_RIGHT	= 0x26,
	CMD_SCROLL_LEFT		= 0x27,
	CMD_DIAGONAL_RIGHT	= 0x29,
	CMD_DIAGONAL_LEFT	= 0x2a,
	CMD_SCROLL_STOP		= 0x2e,
	CMD_SCROLL_START	= 0x2f,
	CMD_START_LINE		= 0x40,
	CMD_CONTRAST		= 0x81,
	CMD_PUMP		= 0x8d,
	CMD_SEGMENT_REMAP	= 0xa0,
	CMD_SCROLL_AREA		= 0xa3,
	CMD_ALL_LIT		= 0xa4,
	CMD_INVERSE		= 0xa6,
	CMD_ROWS		= 0xa8,
	CMD_IREF		= 0xad,
	CMD_SH1106_PUMP		= 0xad,
	CMD_DISPLAY_OFF		= 0xae,
	CMD_DISPLAY_ON		= 0xaf,
	CMD_PAGE		= 0xb0,
	CMD_COM_FORWARD		= 0xc0,
	CMD_COM_REVERSED	= 0xc8,
	CMD_COM_OFFSET		= 0xd3,
	CMD_CLOCK		= 0xd5,
	CMD_PRECHARGE		= 0xd9,
	CMD_COM_PINS		= 0xda,
	CMD_VCOMH		= 0xdb,
	CMD_LOCK		= 0xfd,
};

#define ADDRESSING_HORIZONTAL	0x00
#define PUMP_OFF		0x10
#define PUMP_ON			0x14
#define SH1106_PUMP_ON		0x8b
#define COM_PINS_FIXED		BIT(1)
#define COM_PINS_ALTERNATING	BIT(4)
#define COM_PINS_SWAPPED	BIT(5)
#define LOCK_OPEN		0x12

#define MOST_ARGUMENTS		7
#define DRIVE_CLOCKS		50
#define OSCILLATOR_KHZ		370

#define VCOMH(level)		BIT((level) / 4)
#define SSD1306_VCOMH_LEVELS	(VCOMH(0x00) | VCOMH(0x20) | VCOMH(0x30))

#define USUAL(frequency, phase2, level, reference) {				\
	.clock_divider = 1, .clock_frequency = frequency,			\
	.precharge1 = 2, .precharge2 = phase2, .vcomh = level, .iref = reference,	\
}

static const u16 ssd1306_scroll_frames[SSDOLED_SCROLL_SPEEDS] = { 5, 64, 128, 256, 3, 4, 25, 2 };
static const u16 ssd1309_scroll_frames[SSDOLED_SCROLL_SPEEDS] = { 5, 64, 128, 256, 2, 3, 4, 1 };

const struct ssdoled_chip ssdoled_ssd1306 = {
	.name = "SSD1306",
	.columns = 128,
	.has_iref = true,
	.has_fr = true,
	.pump = SSDOLED_PUMP_SSD1306,
	.scroll_frames = ssd1306_scroll_frames,
	.vcomh_levels = SSD1306_VCOMH_LEVELS,
	.reset_us = 10,
	.pixel_um = 170,
	.contrast = 0x7f,
	.usual = USUAL(8, 2, 0x20, SSDOLED_IREF_UNSET),
};
EXPORT_SYMBOL_IF_KUNIT(ssdoled_ssd1306);

const struct ssdoled_chip ssdoled_ssd1309 = {
	.name = "SSD1309",
	.columns = 128,
	.has_lock = true,
	.scroll_frames = ssd1309_scroll_frames,
	.scroll_has_columns = true,
	.vcomh_levels = 0xffff,
	.reset_us = 100000,
	.pixel_um = 430,
	.contrast = 0xdf,
	.usual = USUAL(10, 8, 0x34, SSDOLED_IREF_UNSET),
};
EXPORT_SYMBOL_IF_KUNIT(ssdoled_ssd1309);

const struct ssdoled_chip ssdoled_ssd1315 = {
	.name = "SSD1315",
	.columns = 128,
	.has_iref = true,
	.has_fr = true,
	.pump = SSDOLED_PUMP_SSD1306,
	.scroll_frames = ssd1306_scroll_frames,
	.vcomh_levels = SSD1306_VCOMH_LEVELS,
	.reset_us = 10,
	.pixel_um = 170,
	.contrast = 0x7f,
	.usual = USUAL(9, 2, 0x30, 0x10),
};

const struct ssdoled_chip ssdoled_sh1106 = {
	.name = "SH1106",
	.columns = 132,
	.page_mode = true,
	.pump = SSDOLED_PUMP_SH1106,
	.vcomh_levels = SSD1306_VCOMH_LEVELS,
	.reset_us = 10,
	.pixel_um = 230,
	.contrast = 0x7f,
	.usual = USUAL(5, 2, 0x30, SSDOLED_IREF_UNSET),
};
EXPORT_SYMBOL_IF_KUNIT(ssdoled_sh1106);

/**
 * ssdoled_frame_us() - work out how long the controller takes to scan the glass
 * @regs: its fixed settings
 *
 * The datasheet gives the oscillator's frequency for its reset setting only.
 *
 * Return: microseconds.
 */
unsigned int ssdoled_frame_us(const struct ssdoled_registers *regs)
{
	unsigned int row_clocks = regs->precharge1 + regs->precharge2 + DRIVE_CLOCKS;

	return regs->clock_divider * row_clocks * regs->rows * 1000 / OSCILLATOR_KHZ;
}

static void append(struct ssdoled_commands *out, const u8 *bytes, size_t length)
{
	memcpy(out->bytes + out->length, bytes, length);
	out->length += length;
}

#define emit(out, ...) \
	append(out, (const u8[]){ __VA_ARGS__ }, sizeof((const u8[]){ __VA_ARGS__ }))

/**
 * ssdoled_encode_resync() - make the controller listen, whatever came before
 * @out: the sequence to add to
 * @chip: the controller
 *
 * If a command was cut short, no-ops use up its arguments; the register that takes them is written
 * again afterwards.
 */
void ssdoled_encode_resync(struct ssdoled_commands *out, const struct ssdoled_chip *chip)
{
	unsigned int i;

	for (i = 0; i < MOST_ARGUMENTS; i++)
		emit(out, SSDOLED_NOP);
	if (chip->has_lock)
		emit(out, CMD_LOCK, LOCK_OPEN);
}

/**
 * ssdoled_encode_registers() - set what the module and its mounting fix
 * @out: the sequence to add to
 * @chip: the controller
 * @regs: its fixed settings
 *
 * Repeating these changes nothing on the glass, even while it scrolls.
 */
void ssdoled_encode_registers(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			      const struct ssdoled_registers *regs)
{
	emit(out, CMD_CLOCK, regs->clock_frequency << 4 | (regs->clock_divider - 1));
	emit(out, CMD_ROWS, regs->rows - 1);
	emit(out, CMD_COM_OFFSET, regs->com_offset);
	emit(out, CMD_SEGMENT_REMAP | regs->segments_reversed);
	emit(out, regs->com_reversed ? CMD_COM_REVERSED : CMD_COM_FORWARD);
	emit(out, CMD_COM_PINS, COM_PINS_FIXED | (regs->com_sequential ? 0 : COM_PINS_ALTERNATING) |
				(regs->com_swapped ? COM_PINS_SWAPPED : 0));
	emit(out, CMD_PRECHARGE, regs->precharge2 << 4 | regs->precharge1);
	emit(out, CMD_VCOMH, regs->vcomh);
	if (regs->iref != SSDOLED_IREF_UNSET)
		emit(out, CMD_IREF, regs->iref);
	if (!chip->page_mode)
		emit(out, CMD_ADDRESSING, ADDRESSING_HORIZONTAL);
}

/**
 * ssdoled_encode_controls() - set contrast, inverse and all lit
 * @out: the sequence to add to
 * @controls: their values
 */
void ssdoled_encode_controls(struct ssdoled_commands *out, const struct ssdoled_controls *controls)
{
	emit(out, CMD_CONTRAST, controls->contrast);
	emit(out, CMD_INVERSE | controls->inverse, CMD_ALL_LIT | controls->all_lit);
}

/**
 * ssdoled_encode_on() - start the charge pump and switch the display on
 * @out: the sequence to add to
 * @chip: the controller
 * @regs: its fixed settings
 */
void ssdoled_encode_on(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
		       const struct ssdoled_registers *regs)
{
	if (chip->pump == SSDOLED_PUMP_SSD1306)
		emit(out, CMD_PUMP, regs->external_vcc ? PUMP_OFF : PUMP_ON);
	else if (chip->pump == SSDOLED_PUMP_SH1106)
		emit(out, CMD_SH1106_PUMP, SH1106_PUMP_ON);
	emit(out, CMD_DISPLAY_ON);
}

/**
 * ssdoled_encode_off() - switch the display off and stop the charge pump
 * @out: the sequence to add to
 * @chip: the controller
 */
void ssdoled_encode_off(struct ssdoled_commands *out, const struct ssdoled_chip *chip)
{
	emit(out, CMD_DISPLAY_OFF);
	if (chip->pump == SSDOLED_PUMP_SSD1306)
		emit(out, CMD_PUMP, PUMP_OFF);
}

/**
 * ssdoled_encode_start_line() - turn the ring of rows
 * @out: the sequence to add to
 * @start_line: the RAM row to show first
 */
void ssdoled_encode_start_line(struct ssdoled_commands *out, unsigned int start_line)
{
	emit(out, CMD_START_LINE | start_line);
}

/**
 * ssdoled_encode_window() - select a window
 * @out: the sequence to add to
 * @chip: the controller
 * @previous: the last one, which was written whole
 * @window: the next
 *
 * Only what differs is sent. The planner counts on that.
 */
void ssdoled_encode_window(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			   const struct ssdoled_window *previous,
			   const struct ssdoled_window *window)
{
	if (chip->page_mode)
		emit(out, CMD_COLUMN_LOW | window->first_column % 16,
		     CMD_COLUMN_HIGH | window->first_column / 16);
	else if (!ssdoled_same_columns(previous, window))
		emit(out, CMD_COLUMN_RANGE, window->first_column, window->last_column);

	if (ssdoled_same_pages(previous, window))
		return;

	if (chip->page_mode)
		emit(out, CMD_PAGE | window->first_page);
	else
		emit(out, CMD_PAGE_RANGE, window->first_page, window->last_page);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_encode_window);

static unsigned int speed_code(const struct ssdoled_chip *chip, u32 frames)
{
	unsigned int code = 0;

	while (code < SSDOLED_SCROLL_SPEEDS && chip->scroll_frames[code] != frames)
		code++;

	return code;
}

static u32 moving_rows(const struct ssdoled_registers *regs, const struct ssdoled_scroll *scroll)
{
	return scroll->rows ?: regs->rows - scroll->fixed_rows;
}

/**
 * ssdoled_scroll_valid() - check a continuous scroll against the chip and the glass
 * @chip: the controller
 * @regs: its fixed settings
 * @scroll: the scroll
 *
 * Return: whether it can be set up.
 */
bool ssdoled_scroll_valid(const struct ssdoled_chip *chip, const struct ssdoled_registers *regs,
			  const struct ssdoled_scroll *scroll)
{
	if (!chip->scroll_frames)
		return scroll->direction == SSDOLED_SCROLL_OFF;
	if (scroll->direction == SSDOLED_SCROLL_VERTICAL &&
	    (!chip->scroll_has_columns || !scroll->vertical_step))
		return false;

	return scroll->first_page <= scroll->last_page &&
	       scroll->last_page <= (regs->rows - 1) / 8 &&
	       scroll->first_column <= scroll->last_column && scroll->last_column < chip->columns &&
	       speed_code(chip, scroll->frames) < SSDOLED_SCROLL_SPEEDS &&
	       scroll->fixed_rows < regs->rows && scroll->rows <= regs->rows - scroll->fixed_rows &&
	       scroll->vertical_step < moving_rows(regs, scroll);
}

/**
 * ssdoled_encode_scroll_start() - set up the continuous scroll and start it
 * @out: the sequence to add to
 * @chip: the controller
 * @regs: its fixed settings
 * @scroll: a valid one
 *
 * The scroll must be stopped, and the start line 0.
 */
void ssdoled_encode_scroll_start(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
				 const struct ssdoled_registers *regs,
				 const struct ssdoled_scroll *scroll)
{
	bool left = scroll->direction == SSDOLED_SCROLL_LEFT;
	bool sideways = scroll->direction != SSDOLED_SCROLL_VERTICAL;

	if (scroll->vertical_step) {
		emit(out, CMD_SCROLL_AREA, scroll->fixed_rows, moving_rows(regs, scroll));
		emit(out, left ? CMD_DIAGONAL_LEFT : CMD_DIAGONAL_RIGHT,
		     chip->scroll_has_columns && sideways);
	} else {
		emit(out, left ? CMD_SCROLL_LEFT : CMD_SCROLL_RIGHT, 0);
	}

	emit(out, scroll->first_page, speed_code(chip, scroll->frames), scroll->last_page,
	     scroll->vertical_step);

	if (chip->scroll_has_columns)
		emit(out, scroll->first_column, scroll->last_column);
	else if (!scroll->vertical_step)
		emit(out, 0xff);

	emit(out, CMD_SCROLL_START);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_encode_scroll_start);

/**
 * ssdoled_encode_scroll_stop() - stop the continuous scroll
 * @out: the sequence to add to
 * @chip: the controller
 *
 * The start line must lie within the scroll area, so that goes back to the whole RAM.
 */
void ssdoled_encode_scroll_stop(struct ssdoled_commands *out, const struct ssdoled_chip *chip)
{
	if (chip->scroll_frames)
		emit(out, CMD_SCROLL_STOP, CMD_SCROLL_AREA, 0, SSDOLED_ROWS);
}
