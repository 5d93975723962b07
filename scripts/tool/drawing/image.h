/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef IMAGE_H
#define IMAGE_H

#include <stdio.h>

#include "drawing/scaler.h"

/* The picture is on the canvas, and is meant to stay for this long. */
typedef void (*image_shower)(void *context, unsigned int milliseconds);

bool image_is_next(FILE *file);
void image_play(FILE *file, const char *name, struct fit *fit, image_shower show, void *context);

#endif
