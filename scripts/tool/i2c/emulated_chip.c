// SPDX-License-Identifier: GPL-2.0-only
/*
 * Feeds a program's I2C messages to the emulator, and decides when a picture is finished. The
 * controller's protocol does not mark the end of a picture, so the end has to be inferred.
 */

#include <sys/param.h>

#include "i2c/emulated_chip.h"

/* The bits of an I2C control byte: "only one byte follows", and "the bytes are RAM data". */
#define CONTROL_ONE_BYTE	0x80
#define CONTROL_DATA		0x40

#define COMMON_WIDTH		128

/* Returns where a glass that is @width wide starts, on the most common module with @chip. */
static unsigned int common_first_column(enum emu_chip chip, unsigned int width)
{
	if (width == COMMON_WIDTH)
		return (emu_sheets[chip].columns - width) / 2;

	return width == 64 || width == 72 ? (COMMON_WIDTH - width) / 2 : 0;
}

/*
 * Sets up the emulator as a chip of @type, with the glass of the @real panel. The emulated module
 * has an external supply, so that it lights up whether or not the program enables the charge pump.
 */
void emulated_chip_init(struct emulated_chip *chip, enum emu_chip type,
			const struct emu_module *real)
{
	struct emu_module module = *real;

	module.chip = type;
	module.width = MIN(real->width, emu_sheets[type].columns);
	module.external_vcc = true;
	module.column_scroll = EMU_SCROLL_WRAPS;
	if (emu_sheets[type].columns != emu_sheets[real->chip].columns)
		module.first_column = common_first_column(type, module.width);

	*chip = (struct emulated_chip){ .real = *real };
	emu_init(&chip->emu, &module);
	memset(chip->emu.ram, 0, sizeof(chip->emu.ram));
}

/* Moves the emulated glass to the columns from @first on, as the program addresses them. */
static void place_glass(struct emu *emu, unsigned int first)
{
	unsigned int spare = emu_columns(emu) - emu->module.width;

	if (first <= spare)
		emu->module.first_column = emu->regs.remapped ? first : spare - first;
}

/*
 * Adapts the emulated glass to a program that was written for a glass of the same size but with
 * other wiring.
 *
 * If the program's column window is exactly as wide as the glass, the glass is placed at that
 * window. The same goes for a row of 128 bytes that starts after column 0. If the program drives
 * no more rows than the glass has, its COM pin setting is taken as right, and its rows start at the
 * top. If it drives more rows, it gets what the real glass would show of them.
 */
static void adapt_wiring(struct emulated_chip *chip)
{
	const struct emu_registers *regs = &chip->emu.regs;
	const struct data_run *ended = &chip->ended_run;
	struct emu_module *module = &chip->emu.module;

	if (regs->last_column - regs->first_column + 1U == module->width)
		place_glass(&chip->emu, regs->first_column);
	else if (module->width == COMMON_WIDTH && ended->length == COMMON_WIDTH &&
		 ended->first_column)
		place_glass(&chip->emu, ended->first_column);

	if (regs->rows <= module->height) {
		module->com_pins = regs->com_pins;
		module->first_line = (regs->rows - module->height) % EMU_LINES;
	} else {
		module->com_pins = chip->real.com_pins;
		module->first_line = chip->real.first_line;
	}
}

/* Adds @length bytes of @data or commands to the record of data runs, before they are emulated. */
static void track_runs(struct emulated_chip *chip, bool data, unsigned int length)
{
	const struct emu_registers *regs = &chip->emu.regs;

	if (data && !chip->run.length) {
		chip->run.first_column = regs->column;
		chip->run.unbounded = regs->addressing == EMU_PAGE ||
				       (!regs->first_column &&
					regs->last_column == emu_columns(&chip->emu) - 1);
	}

	if (data) {
		chip->run.length += length;
	} else if (length && chip->run.length) {
		chip->ended_run = chip->run;
		chip->run.length = 0;
	}
}

/* Feeds a message to the emulator in parts, each of which starts with a control byte. */
static void emulate(struct emulated_chip *chip, const u8 *bytes, unsigned int length)
{
	chip->ended_run.length = 0;

	while (length) {
		unsigned int part = *bytes & CONTROL_ONE_BYTE ? MIN(length, 2) : length;

		track_runs(chip, *bytes & CONTROL_DATA, part - 1);
		emu_i2c_message(&chip->emu, bytes, part);
		bytes += part;
		length -= part;
	}
	adapt_wiring(chip);

	/* Ignore fading, because the emulator would turn the glass dark at once. */
	chip->emu.regs.fading = false;
}

static void show_glass(struct emulated_chip *chip, const struct emu *emu,
		       const struct viewer *viewer)
{
	unsigned int changed = 0;

	for (unsigned int page = 0; page < 8; page++)
		for (unsigned int segment = 0; segment < EMU_SEGMENTS; segment++)
			changed += chip->shown[page][segment] != emu->ram[page][segment];
	memcpy(chip->shown, emu->ram, sizeof(chip->shown));
	memset(chip->pending, false, sizeof(chip->pending));
	chip->any_pending = false;
	chip->cut_short = false;

	if (viewer)
		viewer->show(viewer->context, emu, changed);
}

/* Shows the glass as it is now, even if the picture is not finished. */
void emulated_chip_flush(struct emulated_chip *chip, const struct viewer *viewer)
{
	show_glass(chip, &chip->emu, viewer);
}

static unsigned int left_segment(const struct emu *emu)
{
	return emu_columns(emu) - 1 - emu->module.first_column;
}

/* Returns whether every visible RAM byte has been written since the last picture was shown. */
static bool glass_is_full(const struct emulated_chip *chip)
{
	const struct emu *emu = &chip->emu;
	unsigned int width = emu->module.width, first = left_segment(emu) + 1 - width;

	for (unsigned int line = 0; line < EMU_LINES; line++) {
		int row = emu_line_shows(emu, line);

		if (row >= 0 && memchr(&chip->pending[row / 8][first], false, width))
			return false;
	}

	return true;
}

/* Compares the registers that change what the glass shows without any write to the RAM. */
static bool appearance_differs(const struct emu_registers *a, const struct emu_registers *b)
{
	return a->on != b->on || a->inverse != b->inverse || a->all_lit != b->all_lit ||
	       a->reversed != b->reversed || a->start_line != b->start_line || a->rows != b->rows ||
	       a->offset != b->offset || a->com_pins != b->com_pins ||
	       a->zoomed != b->zoomed || a->scroll.rows_moved != b->scroll.rows_moved;
}

/*
 * Returns whether the latest message starts a new picture before the pending picture has filled the
 * glass. The sign of this is that the message writes a pending byte again.
 *
 * If we cut a picture in the middle of a frame, every later cut would be in the middle too. To get
 * back in step after a cut, the next write to the glass's top left byte also starts a picture.
 */
static bool starts_a_picture(const struct emulated_chip *chip)
{
	const struct emu *emu = &chip->emu;
	unsigned int first = emu_segment(emu, emu->module.first_column);

	for (unsigned int page = 0; page < 8; page++)
		for (unsigned int segment = 0; segment < EMU_SEGMENTS; segment++)
			if (chip->pending[page][segment] && !emu->unwritten[page][segment])
				return true;

	return chip->cut_short && chip->any_pending && !emu->unwritten[0][first];
}

/* Runs one I2C write message, and shows any picture that it ends. Returns whether it wrote RAM. */
bool emulated_chip_write(struct emulated_chip *chip, const u8 *bytes, unsigned int length,
			 const struct viewer *viewer)
{
	struct emu *emu = &chip->emu, before = *emu;
	bool wrote;

	/*
	 * The emulator clears a flag for each byte written, which tells us what this message wrote.
	 */
	memset(emu->unwritten, true, sizeof(emu->unwritten));
	emulate(chip, bytes, length);
	wrote = memchr(emu->unwritten, false, sizeof(emu->unwritten));

	if (wrote && starts_a_picture(chip)) {
		show_glass(chip, &before, viewer);
		chip->cut_short = true;
	}

	for (unsigned int page = 0; wrote && page < 8; page++)
		for (unsigned int segment = 0; segment < EMU_SEGMENTS; segment++)
			chip->pending[page][segment] |= !emu->unwritten[page][segment];
	chip->any_pending |= wrote;

	if (chip->any_pending ? glass_is_full(chip) :
	    appearance_differs(&before.regs, &emu->regs) ||
	    emu->column_scrolls != before.column_scrolls)
		emulated_chip_flush(chip, viewer);

	return wrote;
}
