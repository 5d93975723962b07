// SPDX-License-Identifier: GPL-2.0-only
/* The bytes of every command, except for the scroll commands in scroll_commands.c. */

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
	CMD_SH1106_PUMP_VOLTAGE	= 0x30,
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
#define SH1106_PUMP_8_VOLTS	0x02
#define SSD1305_EXTERNAL_VCC	0x8e
#define COLOUR_MODE_AREAS	0x30
#define COLOUR_MODE_LOW_POWER	0x05
#define COM_PINS_FIXED		BIT(1)
#define COM_PINS_ALTERNATING	BIT(4)
#define COM_PINS_SWAPPED	BIT(5)
#define LOCK_OPEN		0x12

#define MAX_ARGUMENTS		7

/*
 * Bring the controller to a state in which it takes the next byte as a command.
 *
 * If an earlier command was cut short, the controller is still waiting for its arguments. The
 * no-ops fill them. That leaves a wrong value in some register, so the caller must write all
 * registers again before the display is used.
 */
void ssdoled_encode_resync(struct ssdoled_commands *out, const struct ssdoled_chip *chip)
{
	unsigned int i;

	for (i = 0; i < MAX_ARGUMENTS; i++)
		ssdoled_emit(out, SSDOLED_NOP);
	if (chip->may_have_lock)
		ssdoled_emit(out, CMD_LOCK, LOCK_OPEN);
}

/*
 * Set the registers that describe the glass and its clock. Sending these again has no visible
 * effect, even during a continuous scroll.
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

	/* Switch fade and zoom off, in case another program left them on. */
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

/* These two registers are set separately because repeating them may make an SH1106 blink. */
void ssdoled_encode_precharge_vcomh(struct ssdoled_commands *out,
				    const struct ssdoled_registers *regs)
{
	ssdoled_emit(out, CMD_PRECHARGE, regs->precharge2 << 4 | regs->precharge1);
	ssdoled_emit(out, CMD_VCOMH, regs->vcomh);
}

/* Set the controls that differ between @from and @to, or all controls if @from is NULL. */
void ssdoled_encode_controls(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			     const struct ssdoled_controls *from, const struct ssdoled_controls *to)
{
	if (!from || from->contrast != to->contrast)
		ssdoled_emit(out, CMD_CONTRAST, max_t(u8, to->contrast, chip->min_contrast));
	if (!from || from->inverse != to->inverse)
		ssdoled_emit(out, CMD_INVERSE | to->inverse);
	if (!from || from->all_lit != to->all_lit)
		ssdoled_emit(out, CMD_ALL_LIT | to->all_lit);
}

/*
 * Start the charge pump. This must come before "display on".
 *
 * The SH1106's pump may be set up only while the display is off, so those commands are left out
 * unless the display is @known_off. That is safe, because a reset gives the pump the same settings.
 * The voltage must be set because an SH1106 takes some of the SSD1306's arguments as that command.
 */
void ssdoled_encode_pump_on(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			    const struct ssdoled_registers *regs, bool known_off)
{
	if (chip->pump == SSDOLED_PUMP_SSD1306)
		ssdoled_emit(out, CMD_PUMP, regs->external_vcc ? PUMP_OFF : PUMP_ON);
	else if (chip->pump == SSDOLED_PUMP_SH1106 && known_off)
		ssdoled_emit(out, CMD_SH1106_PUMP_VOLTAGE | SH1106_PUMP_8_VOLTS,
			     CMD_SH1106_PUMP, SH1106_PUMP_ON);
}

void ssdoled_encode_display(struct ssdoled_commands *out, bool on)
{
	ssdoled_emit(out, on ? CMD_DISPLAY_ON : CMD_DISPLAY_OFF);
}

/* The SH1106 needs no command, because its pump stops with the display. */
void ssdoled_encode_pump_off(struct ssdoled_commands *out, const struct ssdoled_chip *chip)
{
	if (chip->pump == SSDOLED_PUMP_SSD1306)
		ssdoled_emit(out, CMD_PUMP, PUMP_OFF);
}

/* Show RAM row @start_line at the top of the glass. */
void ssdoled_encode_start_line(struct ssdoled_commands *out, unsigned int start_line)
{
	ssdoled_emit(out, CMD_START_LINE | start_line);
}

/* Select page addressing, which is the only mode that every chip has. */
void ssdoled_encode_page_mode(struct ssdoled_commands *out, const struct ssdoled_chip *chip)
{
	if (!chip->page_mode)
		ssdoled_emit(out, CMD_ADDRESSING, ADDRESSING_PAGE);
}

/* Move the RAM pointer to @column of page 0. The chip must be in page mode. */
void ssdoled_encode_column(struct ssdoled_commands *out, unsigned int column)
{
	ssdoled_emit(out, CMD_PAGE, CMD_COLUMN_LOW | column % 16, CMD_COLUMN_HIGH | column / 16);
}

/*
 * Select @window for the data that follows.
 *
 * The @previous window must have been written completely, which returns the write pointer to its
 * start. A range that is the same in both windows is not sent again; window_cost() relies on this.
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
