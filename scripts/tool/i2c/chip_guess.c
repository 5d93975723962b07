// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds out which chip a program was written for.
 *
 * The SH1106 and SSD1305 have 132 columns of RAM, and a 128-pixel glass starts at column 2 or 4. A
 * program for the SSD1306 starts at column 0 instead. So on those two chips, every message is run
 * on both an SSD1306 and the real chip, and the columns that the program writes decide between
 * them. The other chips draw like an SSD1306.
 */

#include "i2c/chip_guess.h"

enum { AS_SSD1306, AS_REAL_CHIP };

#define SSD1306_COLUMNS	128

/* @chip is the chip that the user has named, or -1 to find it out. */
void chip_guess_init(struct chip_guess *guess, int chip, const struct emu_module *real)
{
	bool in_doubt = chip < 0 && emu_sheets[real->chip].columns > SSD1306_COLUMNS;

	*guess = (struct chip_guess){ .count = in_doubt ? 2 : 1 };
	emulated_chip_init(&guess->candidates[0], chip < 0 ? EMU_SSD1306 : chip, real);
	if (in_doubt)
		emulated_chip_init(&guess->candidates[AS_REAL_CHIP], real->chip, real);
}

/* Returns the candidate that the latest message points to, or else the candidate chosen before. */
static unsigned int choose(const struct chip_guess *guess)
{
	const struct emulated_chip *ssd1306 = &guess->candidates[AS_SSD1306];
	const struct emu *real = &guess->candidates[AS_REAL_CHIP].emu;
	const struct data_run *ended = &ssd1306->ended_run;
	unsigned int end = ended->first_column + ended->length;

	/*
	 * A column window (21h) that ends beyond column 127 has wrapped around on the SSD1306. If
	 * the window is the same on both chips, the program has set a window that fits an SSD1306.
	 */
	if (real->module.chip == EMU_SSD1305 && real->regs.addressing != EMU_PAGE) {
		if (real->regs.last_column == ssd1306->emu.regs.last_column + SSD1306_COLUMNS)
			return AS_REAL_CHIP;
		if (real->regs.last_column == SSD1306_COLUMNS - 1 && !real->regs.first_column)
			return AS_SSD1306;
	}

	/* The SH1106 has only page addressing, so a run longer than a page is for an SSD1306. */
	if (real->module.chip == EMU_SH1106 && ssd1306->run.length > EMU_SEGMENTS &&
	    ssd1306->emu.regs.addressing != EMU_PAGE)
		return AS_SSD1306;

	/* Whole rows from column 0 mean an SSD1306. Ending at 130 or 132 means the real chip. */
	if (!ended->length || !ended->unbounded)
		return guess->chosen;
	if (!ended->first_column && ended->length % SSD1306_COLUMNS == 0)
		return AS_SSD1306;
	if (end == SSD1306_COLUMNS + 2 || end % EMU_SEGMENTS == 0)
		return AS_REAL_CHIP;

	return guess->chosen;
}

/* Runs one I2C write message, and shows any picture that it ends. Returns whether it wrote RAM. */
bool chip_guess_write(struct chip_guess *guess, const u8 *bytes, unsigned int length,
		      const struct viewer *viewer)
{
	unsigned int before = guess->chosen;
	bool wrote = false;

	for (unsigned int i = 0; i < guess->count; i++)
		wrote |= emulated_chip_write(&guess->candidates[i], bytes, length,
					     i == before ? viewer : NULL);

	if (guess->count > 1)
		guess->chosen = choose(guess);
	if (guess->chosen != before && !chip_guess_chosen(guess)->any_pending)
		emulated_chip_flush(chip_guess_chosen(guess), viewer);

	return wrote;
}
