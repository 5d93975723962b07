/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef EMULATED_CHIP_H
#define EMULATED_CHIP_H

#include "emulator.h"

/* Receives each finished picture, and the number of RAM bytes that the picture has changed. */
struct viewer {
	void (*show)(void *context, const struct emu *emu, unsigned int changed);
	void *context;
};

/* Data bytes with no command between them. Most programs send each page of a picture as one run. */
struct data_run {
	unsigned int first_column, length;
	/* No column window limited this run. */
	bool unbounded;
};

/* An emulated controller and its glass. It can be saved to a file and loaded again. */
struct emulated_chip {
	struct emu emu;
	/* The real panel, whose COM wiring is used if the program drives more rows than it has. */
	struct emu_module real;
	/* The run that is being received, and the run that the latest message ended, if any. */
	struct data_run run, ended_run;

	/* @shown is the RAM as it was last shown. @pending marks the bytes written since then. */
	u8 shown[8][EMU_SEGMENTS];
	bool pending[8][EMU_SEGMENTS];
	bool any_pending;
	/* The last picture was ended by the start of the next, before it had filled the glass. */
	bool cut_short;
};

/* @viewer may be NULL, and the pictures are then dropped. */
void emulated_chip_init(struct emulated_chip *chip, enum emu_chip type,
			const struct emu_module *real);
bool emulated_chip_write(struct emulated_chip *chip, const u8 *bytes, unsigned int length,
			 const struct viewer *viewer);
void emulated_chip_flush(struct emulated_chip *chip, const struct viewer *viewer);

#endif
