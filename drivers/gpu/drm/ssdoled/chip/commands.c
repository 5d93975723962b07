// SPDX-License-Identifier: GPL-2.0-only
/* The controllers' commands, apart from those that scroll. */

#include <kunit/visibility.h>
#include <linux/bits.h>
#include <linux/export.h>
#include <linux/minmax.h>

#include "chip/commands.h"

enum {
	CMD_COLUMN_LOW		= 0x00,
	CMD_COLUMN_HIGH		= 0x10,
	CMD_ADDRESSING		= 0x20,
	CMD_COLUMN_RANGE	= 0x21,
	CMD_PAGE_RANGE		= 0x22,
	CMD_FADE		= 0x23,
	CMD_START_LINE		= 0x40,
	CMD_CONTRAST		= 0x81,
	CMD_PUMP		= 0x8d,
	CMD_PULSE_WIDTHS	= 0x91,
	CMD_SEGMENT_REMAP	= 0xa0,
	CMD_ALL_LIT		= 0xa4,
	CMD_INVERSE		= 0xa6,
	CMD_ROWS		= 0xa8,
	CMD_IREF		= 0xad,
	CMD_SH1106_PUMP		= 0xad,
	CMD_SSD1305_MASTER	= 0xad,
	CMD_DISPLAY_OFF		= 0xae,
	CMD_DISPLAY_ON		= 0xaf,
	CMD_PAGE		= 0xb0,
	CMD_COM_FORWARD		= 0xc0,
	CMD_COM_REVERSED	= 0xc8,
	CMD_COM_OFFSET		= 0xd3,
	CMD_CLOCK		= 0xd5,
	CMD_ZOOM		= 0xd6,
	CMD_COLOUR_MODE		= 0xd8,
	CMD_PRECHARGE		= 0xd9,
	CMD_COM_PINS		= 0xda,
	CMD_VCOMH		= 0xdb,
	CMD_LOCK		= 0xfd,
};

#define ADDRESSING_HORIZONTAL	0x00
#define ADDRESSING_PAGE		0x02
#define PUMP_OFF		0x10
#define PUMP_ON			0x14
#define SH1106_PUMP_ON		0x8b
#define SSD1305_EXTERNAL_VCC	0x8e
#define COLOUR_MODE_AREAS	0x30
#define COLOUR_MODE_LOW_POWER	0x05
#define COM_PINS_FIXED		BIT(1)
#define COM_PINS_ALTERNATING	BIT(4)
#define COM_PINS_SWAPPED	BIT(5)
#define LOCK_OPEN		0x12

#define MOST_ARGUMENTS		7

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
		ssdoled_emit(out, SSDOLED_NOP);
	if (chip->has_lock)
		ssdoled_emit(out, CMD_LOCK, LOCK_OPEN);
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
	ssdoled_emit(out, CMD_CLOCK, regs->clock_frequency << 4 | (regs->clock_divider - 1));
	ssdoled_emit(out, CMD_ROWS, regs->rows - 1);
	ssdoled_emit(out, CMD_COM_OFFSET, regs->com_offset);
	ssdoled_emit(out, CMD_SEGMENT_REMAP | regs->segments_reversed);
	ssdoled_emit(out, regs->com_reversed ? CMD_COM_REVERSED : CMD_COM_FORWARD);
	ssdoled_emit(out, CMD_COM_PINS,
		     COM_PINS_FIXED | (regs->com_sequential ? 0 : COM_PINS_ALTERNATING) |
		     (regs->com_swapped ? COM_PINS_SWAPPED : 0));

	/* An early SSD1306 lacks these. It takes their 0 for a column, which is set again later. */
	if (chip->has_effects)
		ssdoled_emit(out, CMD_FADE, 0, CMD_ZOOM, 0);
	if (chip->has_area_colour) {
		ssdoled_emit(out, CMD_SSD1305_MASTER, SSD1305_EXTERNAL_VCC);
		ssdoled_emit(out, CMD_COLOUR_MODE, (regs->area_colour ? COLOUR_MODE_AREAS : 0) |
						   (regs->low_power ? COLOUR_MODE_LOW_POWER : 0));
		ssdoled_emit(out, CMD_PULSE_WIDTHS);
		ssdoled_append(out, regs->pulse_widths, sizeof(regs->pulse_widths));
	}
	if (regs->iref != SSDOLED_IREF_UNSET)
		ssdoled_emit(out, CMD_IREF, regs->iref);
	if (!chip->page_mode)
		ssdoled_emit(out, CMD_ADDRESSING, ADDRESSING_HORIZONTAL);
}

/**
 * ssdoled_encode_drive() - set the precharge and VCOMH
 * @out: the sequence to add to
 * @regs: the fixed settings
 */
void ssdoled_encode_drive(struct ssdoled_commands *out, const struct ssdoled_registers *regs)
{
	ssdoled_emit(out, CMD_PRECHARGE, regs->precharge2 << 4 | regs->precharge1);
	ssdoled_emit(out, CMD_VCOMH, regs->vcomh);
}

/**
 * ssdoled_encode_controls() - set those of contrast, inverse and all lit that differ
 * @out: the sequence to add to
 * @chip: the controller
 * @from: what it holds, or NULL if that is not known
 * @to: what it should hold
 */
void ssdoled_encode_controls(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			     const struct ssdoled_controls *from, const struct ssdoled_controls *to)
{
	if (!from || from->contrast != to->contrast)
		ssdoled_emit(out, CMD_CONTRAST, max_t(u8, to->contrast, chip->least_contrast));
	if (!from || from->inverse != to->inverse)
		ssdoled_emit(out, CMD_INVERSE | to->inverse);
	if (!from || from->all_lit != to->all_lit)
		ssdoled_emit(out, CMD_ALL_LIT | to->all_lit);
}

/**
 * ssdoled_encode_on() - start the charge pump and switch the display on
 * @out: the sequence to add to
 * @chip: the controller
 * @regs: its fixed settings
 * @known_off: the display is off. Only then may the SH1106's converter be enabled, but a reset
 *	enables it too.
 */
void ssdoled_encode_on(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
		       const struct ssdoled_registers *regs, bool known_off)
{
	if (chip->pump == SSDOLED_PUMP_SSD1306)
		ssdoled_emit(out, CMD_PUMP, regs->external_vcc ? PUMP_OFF : PUMP_ON);
	else if (chip->pump == SSDOLED_PUMP_SH1106 && known_off)
		ssdoled_emit(out, CMD_SH1106_PUMP, SH1106_PUMP_ON);
	ssdoled_emit(out, CMD_DISPLAY_ON);
}

/**
 * ssdoled_encode_off() - switch the display off and stop the charge pump
 * @out: the sequence to add to
 * @chip: the controller
 *
 * The SH1106's converter stops with the display.
 */
void ssdoled_encode_off(struct ssdoled_commands *out, const struct ssdoled_chip *chip)
{
	ssdoled_emit(out, CMD_DISPLAY_OFF);
	if (chip->pump == SSDOLED_PUMP_SSD1306)
		ssdoled_emit(out, CMD_PUMP, PUMP_OFF);
}

/**
 * ssdoled_encode_start_line() - turn the ring of rows
 * @out: the sequence to add to
 * @start_line: the RAM row to show first
 */
void ssdoled_encode_start_line(struct ssdoled_commands *out, unsigned int start_line)
{
	ssdoled_emit(out, CMD_START_LINE | start_line);
}

/**
 * ssdoled_encode_home() - go to the first byte of the RAM, in the way that every chip knows
 * @out: the sequence to add to
 * @chip: the controller, which is left in page mode
 */
void ssdoled_encode_home(struct ssdoled_commands *out, const struct ssdoled_chip *chip)
{
	if (!chip->page_mode)
		ssdoled_emit(out, CMD_ADDRESSING, ADDRESSING_PAGE);
	ssdoled_emit(out, CMD_PAGE, CMD_COLUMN_LOW, CMD_COLUMN_HIGH);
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
		ssdoled_emit(out, CMD_COLUMN_LOW | window->first_column % 16,
			     CMD_COLUMN_HIGH | window->first_column / 16);
	else if (!ssdoled_same_columns(previous, window))
		ssdoled_emit(out, CMD_COLUMN_RANGE, window->first_column, window->last_column);

	if (ssdoled_same_pages(previous, window))
		return;

	if (chip->page_mode)
		ssdoled_emit(out, CMD_PAGE | window->first_page);
	else
		ssdoled_emit(out, CMD_PAGE_RANGE, window->first_page, window->last_page);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_encode_window);
