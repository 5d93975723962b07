/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef EMULATION_H
#define EMULATION_H

#include "i2c/emulated_panel.h"

/*
 * The chips that a program may have been written for. With two @candidates, the first is an SSD1306
 * and the second is the real chip. Only the pictures of the @chosen candidate are shown.
 */
struct emulation {
	struct emulated_panel candidates[2];
	unsigned int count, chosen;
};

void emulation_init(struct emulation *emulation, int chip, const struct emu_module *real);
bool emulation_write(struct emulation *emulation, const u8 *bytes, unsigned int length,
		     const struct viewer *viewer);

static inline struct emulated_panel *emulation_chosen(struct emulation *emulation)
{
	return &emulation->candidates[emulation->chosen];
}

#endif
