// SPDX-License-Identifier: GPL-2.0-only
/* The emulated scrolls: the continuous scroll, and the column scroll (2Ch/2Dh). */

#include "emulator.h"

/*
 * Return the index of the first column among the arguments of a continuous scroll set-up command;
 * the last column is the next argument. Return 0 if the chip takes no column range.
 */
static unsigned int column_range_index(const struct emu *emu, bool diagonal)
{
	if (emu->module.chip == EMU_SSD1315)
		return diagonal ? 5 : 4;

	return emu->module.chip == EMU_SSD1309 ? 5 : 0;
}

/*
 * Set up a continuous scroll: horizontal (26h right, 27h left) or diagonal (29h right, 2Ah left).
 * On every chip, arg[1] is the first page, arg[2] the interval code, arg[3] the last page and, for
 * a diagonal scroll, arg[4] the rows per scroll increment. arg[0] is the columns per scroll
 * increment: always on the SSD1305, and only for a diagonal scroll on the SSD1309 and SSD1315.
 * Otherwise arg[0] must be 0.
 */
static void set_up_scroll(struct emu *emu, u8 opcode, const u8 *arg)
{
	bool diagonal = opcode >= 0x29, right = opcode == 0x26 || opcode == 0x29;
	unsigned int at = column_range_index(emu, diagonal), columns = emu_columns(emu);
	struct emu_scroll *scroll = &emu->regs.scroll;
	u16 frames = emu_sheet(emu)->scroll_frames[arg[2] & 7];
	bool valid = arg[1] <= arg[3] && arg[3] < 8 && arg[2] < 8 && frames;
	int distance = 1;

	if (emu->module.chip == EMU_SSD1305) {
		valid &= arg[0] <= 4;
		distance = arg[0] & 7;
	} else if (at && diagonal) {
		valid &= arg[0] <= 1;
		distance = arg[0] & 1;
	} else {
		valid &= !arg[0];
	}

	if (diagonal)
		valid &= arg[4] < 64;
	else if (emu->module.chip == EMU_SSD1306)
		valid &= !arg[4] && arg[5] == 0xff;
	else if (emu->module.chip == EMU_SSD1309)
		valid &= !arg[4];
	if (at)
		valid &= arg[at] <= arg[at + 1] && arg[at + 1] < columns;

	emu_forbid(emu, scroll->running, "scroll set up while it runs");
	emu_require(emu, valid, "bad scroll arguments");

	scroll->set_up = frames;
	scroll->column_increment = right ? distance : -distance;
	scroll->interval_frames = frames ?: 1;
	scroll->row_increment = diagonal ? arg[4] & 63 : 0;
	scroll->area = (struct emu_area){
		arg[1] & 7, arg[3] & 7,
		at ? arg[at] % columns : 0, at ? arg[at + 1] % columns : columns - 1,
	};
}

/*
 * Move the contents of @area by @distance columns, towards higher column addresses if @distance is
 * positive. Columns that leave at one end of @area come back in at the other end.
 */
static void rotate(struct emu *emu, const struct emu_area *area, int distance)
{
	int i, count = area->last_column - area->first_column + 1;
	u8 before[EMU_SEGMENTS];
	unsigned int page;

	for (page = area->first_page; page <= area->last_page; page++) {
		memcpy(before, emu->ram[page], sizeof(before));
		for (i = 0; i < count; i++) {
			int to = area->first_column + (i + distance + 8 * count) % count;

			emu->ram[page][emu_segment(emu, to)] =
				before[emu_segment(emu, area->first_column + i)];
		}
	}
}

/*
 * Run 2Ch (right) or 2Dh (left), which moves a rectangle of the RAM by one column and starts the
 * scroll delay. The arguments are 00h, first page, 01h, last page, first column and last column.
 * The SSD1309 takes another 00h before the columns.
 */
static void run_column_scroll(struct emu *emu, u8 opcode, const u8 *arg)
{
	const u8 *column = arg + (emu->module.chip == EMU_SSD1309 ? 5 : 4);
	struct emu_area area = { arg[1] & 7, arg[3] & 7, column[0] & 127, column[1] & 127 };
	bool to_higher = opcode == 0x2c;
	unsigned int page, vacated;

	emu_forbid(emu, emu->regs.scroll.running, "column scroll during a continuous scroll");
	emu_forbid(emu, emu_in_scroll_delay(emu), "column scroll during the scroll delay");
	emu_require(emu, !arg[0] && arg[1] <= arg[3] && arg[2] == 1 && arg[3] < 8 &&
		    (column == arg + 4 || !arg[4]) && column[0] < column[1] && column[1] < 128,
		    "bad column scroll arguments");

	if (emu->module.column_scroll == EMU_SCROLL_BY_SEGMENT && !emu->regs.remapped)
		to_higher = !to_higher;
	rotate(emu, &area, to_higher ? 1 : -1);

	/*
	 * Corrupt the vacated column and mark it as unwritten, because the datasheets do not
	 * specify its contents. EMU_SCROLL_WRAPS keeps what rotate() put there.
	 */
	vacated = emu_segment(emu, to_higher ? area.first_column : area.last_column);
	for (page = area.first_page; page <= area.last_page; page++) {
		if (emu->module.column_scroll == EMU_SCROLL_WRAPS)
			break;
		emu->ram[page][vacated] ^= 0xa5 + emu->column_scrolls;
		emu->unwritten[page][vacated] = true;
	}

	emu->column_scrolls++;
	/* The scroll delay is two frames at the slowest oscillator that the datasheet allows. */
	emu->scroll_delay_ends_us = emu->ends_at_us +
				    2 * emu_frame_us_at(emu, emu_sheet(emu)->slowest_khz);
}

/*
 * Run a scroll command: a column scroll (2Ch, 2Dh), or a command that sets up (26h, 27h, 29h, 2Ah),
 * stops (2Eh) or starts (2Fh) the continuous scroll or sets its vertical area (A3h).
 */
void emu_run_scroll(struct emu *emu, u8 opcode, const u8 *arg)
{
	struct emu_registers *regs = &emu->regs;
	struct emu_scroll *scroll = &regs->scroll;

	switch (opcode) {
	case 0x2c: case 0x2d:
		run_column_scroll(emu, opcode, arg);
		break;
	case 0x2e:
		/* The datasheets require the RAM to be rewritten after a scroll is stopped. */
		if (scroll->running)
			memset(emu->unwritten, true, sizeof(emu->unwritten));
		scroll->running = false;
		scroll->frames = 0;
		scroll->rows_moved = 0;
		break;
	case 0x2f:
		emu_forbid(emu, !scroll->set_up, "scroll started before it was set up");
		emu_forbid(emu, scroll->row_increment >= scroll->moving_rows,
			   "vertical scroll increment too large");
		emu_forbid(emu, scroll->row_increment &&
			   scroll->fixed_rows + scroll->moving_rows > regs->rows,
			   "scroll area beyond the last row");
		emu_check_ram_written(emu, 0, emu_columns(emu),
				      "scroll started on RAM that was not rewritten");
		scroll->running = true;
		break;
	case 0xa3:
		emu_forbid(emu, scroll->running, "scroll area changed while scrolling");
		/*
		 * Accept the reset value (0 fixed rows, 64 moving rows) even if fewer rows are
		 * scanned, because the chip also has that value if A3h is never sent.
		 */
		emu_require(emu, (arg[0] + arg[1] <= regs->rows || (!arg[0] && arg[1] == 64)) &&
			    regs->start_line < arg[1], "bad scroll area");
		scroll->fixed_rows = arg[0] & 63;
		scroll->moving_rows = arg[1] & 127;
		break;
	default:
		set_up_scroll(emu, opcode, arg);
	}
}

/*
 * Let @frames frames pass, and carry out the scroll increments that fall due. A scroll to the
 * "right" is assumed to move towards higher column addresses under both A0h and A1h.
 */
void emu_run_frames(struct emu *emu, unsigned int frames)
{
	struct emu_scroll *scroll = &emu->regs.scroll;

	while (scroll->running && scroll->set_up && frames--) {
		if (++scroll->frames % scroll->interval_frames)
			continue;

		scroll->rows_moved += scroll->row_increment;
		rotate(emu, &scroll->area, scroll->column_increment);
	}
}
EXPORT_SYMBOL_GPL(emu_run_frames);
