// SPDX-License-Identifier: GPL-2.0-only
/* The emulated glass: which pixels light up, and how the continuous scroll moves them. */

#include "emulator.h"

/* The RAM row on a COM line, or -1 if that line is dark. */
int emu_line_shows(const struct emu *emu, unsigned int line)
{
	const struct emu_registers *regs = &emu->regs;
	const struct emu_scroll *scroll = &regs->scroll;
	unsigned int scanned = regs->reversed ? regs->rows - 1 - line : line;
	unsigned int row = (scanned + regs->offset) % EMU_LINES;

	if (row >= regs->rows)
		return -1;
	if (row >= scroll->fixed_rows && row < scroll->fixed_rows + scroll->moving_rows)
		row = scroll->fixed_rows +
		      (row - scroll->fixed_rows + scroll->rows_moved) % scroll->moving_rows;

	return (row + regs->start_line) % EMU_LINES;
}
EXPORT_SYMBOL_GPL(emu_line_shows);

/* DAh deals the lines out to the two halves of the pins, in turn or in order. */
static unsigned int pin_of_line(unsigned int line, u8 com_pins)
{
	unsigned int pin = com_pins & 0x10 ? line / 2 + line % 2 * 32 : line;

	return com_pins & 0x20 ? pin ^ 32 : pin;
}

static unsigned int line_of_pin(unsigned int pin, u8 com_pins)
{
	if (com_pins & 0x20)
		pin ^= 32;

	return com_pins & 0x10 ? pin % 32 * 2 + pin / 32 : pin;
}

/* Seen upright, with x and y from the top left corner. */
bool emu_lit(const struct emu *emu, unsigned int x, unsigned int y)
{
	const struct emu_module *module = &emu->module;
	const struct emu_registers *regs = &emu->regs;
	unsigned int bonded = (module->first_line + module->height - 1 - y) % EMU_LINES;
	unsigned int segment = emu_columns(emu) - 1 - module->first_column - x;
	int row = emu_line_shows(emu, line_of_pin(pin_of_line(bonded, module->com_pins),
						  regs->com_pins));

	if (!regs->on || row < 0)
		return false;
	if (!regs->pump && !module->external_vcc && module->chip != EMU_SSD1309)
		return false;

	return regs->all_lit || (emu->ram[row / 8][segment] >> row % 8 & 1) != regs->inverse;
}
EXPORT_SYMBOL_GPL(emu_lit);

/* "Right" is taken as towards higher column addresses, under either remap. */
static void scroll_page(struct emu *emu, u8 *page)
{
	const struct emu_scroll *scroll = &emu->regs.scroll;
	int i, count = scroll->last_column - scroll->first_column + 1;
	u8 before[EMU_SEGMENTS];

	memcpy(before, page, sizeof(before));
	for (i = 0; i < count; i++) {
		int to = scroll->first_column + (i + scroll->columns_a_step + count) % count;

		page[emu_segment(emu, to)] = before[emu_segment(emu, scroll->first_column + i)];
	}
}

void emu_run_frames(struct emu *emu, unsigned int frames)
{
	struct emu_scroll *scroll = &emu->regs.scroll;
	unsigned int page;

	while (scroll->running && scroll->set_up && frames--) {
		if (++scroll->frames % scroll->frames_a_step)
			continue;

		scroll->rows_moved += scroll->rows_a_step;
		for (page = scroll->first_page; page <= scroll->last_page; page++)
			scroll_page(emu, emu->ram[page]);
	}
}
EXPORT_SYMBOL_GPL(emu_run_frames);

unsigned int emu_frame_us(const struct emu *emu)
{
	const struct emu_registers *regs = &emu->regs;
	unsigned int clocks = (regs->precharge & 15) + (regs->precharge >> 4) + 50;

	return 1000 * ((regs->clock & 15) + 1) * clocks * regs->rows /
	       (emu->module.oscillator_khz ?: 370);
}
EXPORT_SYMBOL_GPL(emu_frame_us);

/* How long FR is high in each frame, or 0 if it stays low. No sheet says, so it takes one row. */
unsigned int emu_fr_pulse_us(const struct emu *emu)
{
	if (!emu->regs.on || (emu->module.chip != EMU_SSD1306 && emu->module.chip != EMU_SSD1315))
		return 0;

	return emu_frame_us(emu) / emu->regs.rows;
}
