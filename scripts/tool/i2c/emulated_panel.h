/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef EMULATED_PANEL_H
#define EMULATED_PANEL_H

#include "drawing/canvas.h"
#include "emulator.h"

/* The emulated controller and glass that a program under "ssdoled run" talks to. */
struct emulated_panel {
	struct emu emu;
	/* The size of the real panel's framebuffer. */
	int width, height;
	/* Called with each finished picture, and the number of RAM bytes that it changed. */
	void (*show)(struct emulated_panel *panel, const struct canvas *canvas,
		     unsigned int changed);

	/* @shown is the RAM as it was last shown. @pending marks the bytes written since then. */
	u8 shown[8][EMU_SEGMENTS];
	bool pending[8][EMU_SEGMENTS];
	bool any_pending;
	/* The last picture was ended by the start of the next, before it had filled the glass. */
	bool cut_short;
};

void emulated_panel_init(struct emulated_panel *panel, enum emu_chip chip);
bool emulated_panel_write(struct emulated_panel *panel, const u8 *bytes, unsigned int length);
void emulated_panel_flush(struct emulated_panel *panel);
u8 emulated_panel_status(const struct emulated_panel *panel);

#endif
