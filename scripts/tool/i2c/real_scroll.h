/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef REAL_SCROLL_H
#define REAL_SCROLL_H

#include "i2c/glass.h"

/* The values of the driver's scroll/ settings. All are 0 for no scroll. */
struct scroll_settings {
	enum { SCROLL_OFF, SCROLL_LEFT, SCROLL_RIGHT, SCROLL_VERTICAL } direction;
	unsigned int frames;
	unsigned int first_page, last_page, first_column, last_column;
	unsigned int vertical_step, fixed_rows, rows;
};

/* The scroll that the real chip was last asked for, and whether the chip is running that scroll. */
struct real_scroll {
	struct scroll_settings asked;
	bool running;
};

struct scroll_settings real_scroll_translate(const struct emu *emu, const struct glass *glass,
					     struct placement placement);
void real_scroll_set(struct real_scroll *scroll, const struct framebuffer *fb,
		     const struct scroll_settings *wanted);

#endif
