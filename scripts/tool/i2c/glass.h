/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef GLASS_H
#define GLASS_H

#include "device/framebuffer.h"
#include "emulator.h"

/* The real panel's chip, size and wiring, as the driver describes them in sysfs. */
struct glass {
	/* The real chip, and the wiring of its glass in the emulator's terms. */
	struct emu_module module;
	/* The RAM page that holds the top of the framebuffer. */
	u32 page_offset;
	/* The framebuffer's rows are the glass's columns, for a rotation of 90 or 270 degrees. */
	u32 transposed;
	/* The driver has the chip mirror the picture, compared with the common A1h and C8h. */
	u32 mirrors_columns, mirrors_rows;
};

/* How the program's picture is placed in the framebuffer. The mirroring is applied first. */
struct placement {
	bool mirror_x, mirror_y, transpose;
};

struct glass glass_read(const struct framebuffer *fb);
struct placement glass_placement(const struct glass *glass, bool keep_orientation);
void glass_draw(const struct glass *glass, struct placement placement, const struct emu *emu,
		struct canvas *canvas);

#endif
