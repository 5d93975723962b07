/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef EMULATED_PANEL_H
#define EMULATED_PANEL_H

#include "drawing/canvas.h"
#include "emulator.h"

/* The controller that a program under "ssdoled run" takes for the panel. */
struct emulated_panel {
	struct emu emu;
	/* Of the real panel's picture. */
	int width, height;
	/* Gets each picture that is whole, with the number of RAM bytes that differ in it. */
	void (*show)(struct emulated_panel *panel, const struct canvas *canvas,
		     unsigned int changed);

	/* The RAM as it was last shown, and the bytes that have been written since. */
	u8 shown[8][EMU_SEGMENTS];
	bool pending[8][EMU_SEGMENTS];
	bool any_pending;
	/* The last picture ended where the program wrote a byte again, not with the glass full. */
	bool cut_short;
};

void emulated_panel_init(struct emulated_panel *panel, enum emu_chip chip);
bool emulated_panel_write(struct emulated_panel *panel, const u8 *bytes, unsigned int length);
void emulated_panel_flush(struct emulated_panel *panel);
u8 emulated_panel_status(const struct emulated_panel *panel);

#endif
