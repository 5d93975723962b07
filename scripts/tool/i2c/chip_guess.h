/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef CHIP_GUESS_H
#define CHIP_GUESS_H

#include "i2c/emulated_chip.h"

/*
 * The chips that a program may have been written for. With two @candidates, the first is an SSD1306
 * and the second is the real chip. Only the pictures of the @chosen candidate are shown.
 */
struct chip_guess {
	struct emulated_chip candidates[2];
	unsigned int count, chosen;
};

void chip_guess_init(struct chip_guess *guess, int chip, const struct emu_module *real);
bool chip_guess_write(struct chip_guess *guess, const u8 *bytes, unsigned int length,
		      const struct viewer *viewer);

static inline struct emulated_chip *chip_guess_chosen(struct chip_guess *guess)
{
	return &guess->candidates[guess->chosen];
}

#endif
