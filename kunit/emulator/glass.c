// SPDX-License-Identifier: GPL-2.0-only
/* The emulated glass: which pixels light up. */

#include "emulator.h"

/* Return the RAM row that COM line @line shows, or -1 if the COM line is not scanned. */
int emu_line_shows(const struct emu *emu, unsigned int line)
{
	const struct emu_registers *regs = &emu->regs;
	const struct emu_scroll *scroll = &regs->scroll;
	unsigned int scanned = regs->reversed ? regs->rows - 1 - line : line;
	unsigned int row = (scanned + regs->offset) % EMU_LINES;

	if (row >= regs->rows)
		return -1;
	if (regs->zoomed)
		row /= 2;
	if (row >= scroll->fixed_rows && row < scroll->fixed_rows + scroll->moving_rows)
		row = scroll->fixed_rows +
		      (row - scroll->fixed_rows + scroll->rows_moved) % scroll->moving_rows;

	return (row + (emu->module.no_start_line ? 0 : regs->start_line)) % EMU_LINES;
}
EXPORT_SYMBOL_GPL(emu_line_shows);

/*
 * Return the COM pin that carries COM line @line when DAh is set to @com_pins. With bit 4 set, even
 * COM lines go to pins 0-31 and odd COM lines to pins 32-63; with bit 4 clear, the COM lines go to
 * the pins in order. Bit 5 then swaps pins 0-31 with pins 32-63.
 */
static unsigned int pin_of_line(unsigned int line, u8 com_pins)
{
	unsigned int pin = com_pins & 0x10 ? line / 2 + line % 2 * 32 : line;

	return com_pins & 0x20 ? pin ^ 32 : pin;
}

/* Return the COM line that COM pin @pin carries. This is the inverse of pin_of_line(). */
static unsigned int line_of_pin(unsigned int pin, u8 com_pins)
{
	if (com_pins & 0x20)
		pin ^= 32;

	return com_pins & 0x10 ? pin % 32 * 2 + pin / 32 : pin;
}

/*
 * Return the RAM row that row @y of the upright glass shows, or -1 if that row is not scanned. The
 * module's wiring decides which COM pin drives row @y, and the current DAh setting decides which
 * COM line that pin carries.
 */
int emu_row_at(const struct emu *emu, unsigned int y)
{
	const struct emu_module *module = &emu->module;
	unsigned int bonded = (module->first_line + module->height - 1 - y) % EMU_LINES;

	return emu_line_shows(emu, line_of_pin(pin_of_line(bonded, module->com_pins),
					       emu->regs.com_pins));
}

/* Return true if the pixel at @x, @y is lit, counting from the upright glass's top left corner. */
bool emu_lit(const struct emu *emu, unsigned int x, unsigned int y)
{
	const struct emu_module *module = &emu->module;
	const struct emu_registers *regs = &emu->regs;
	unsigned int segment = emu_columns(emu) - 1 - module->first_column - x;
	int row = emu_row_at(emu, y);

	/* Fading and blinking (23h) are not animated: the glass is dark while either is enabled. */
	if (!regs->on || regs->fading || row < 0)
		return false;
	if (!regs->pump && !module->external_vcc && emu_sheet(emu)->has_pump)
		return false;

	return regs->all_lit || (emu->ram[row / 8][segment] >> row % 8 & 1) != regs->inverse;
}
EXPORT_SYMBOL_GPL(emu_lit);
