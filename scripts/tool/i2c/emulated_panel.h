/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef MIMIC_H
#define MIMIC_H

#include "drawing/canvas.h"
#include "emulator.h"

/* The controller that a program under "ssdoled run" takes for the panel. */
struct mimic {
	struct emu emu;
	/* Of the real panel's picture. */
	int width, height;
	/* Gets each picture that is whole, with the number of RAM bytes that differ in it. */
	void (*show)(struct mimic *mimic, const struct canvas *canvas, unsigned int changed);

	/* The RAM as it was last shown, and the bytes that have been written since. */
	u8 shown[8][EMU_SEGMENTS];
	bool pending[8][EMU_SEGMENTS];
	bool any_pending;
	/* The last picture ended where the program wrote a byte again, not with the glass full. */
	bool cut_short;
};

void mimic_init(struct mimic *mimic, enum emu_chip chip);
bool mimic_write(struct mimic *mimic, const u8 *bytes, unsigned int length);
void mimic_flush(struct mimic *mimic);
u8 mimic_status(const struct mimic *mimic);

#endif
