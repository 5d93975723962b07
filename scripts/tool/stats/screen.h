/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SCREEN_H
#define SCREEN_H

#include "drawing/canvas.h"
#include "stats/reading.h"

void screen_draw(struct canvas *canvas, const struct reading **readings, int count, int margin,
		 int colour_edge, unsigned int turn);

#endif
