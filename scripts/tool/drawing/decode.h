/* SPDX-License-Identifier: GPL-2.0-only */
/* The picture decoders. Both draw on the canvas of a struct scaler, and exit on bad input. */

#ifndef DECODE_H
#define DECODE_H

#include <stdbool.h>
#include <stdio.h>

#include "drawing/scaler.h"

/* A file of one or more Netpbm pictures, for pnm.c. @pictures counts those read so far. */
struct pnm_stream {
	FILE *file;
	const char *name;
	unsigned int pictures;
};

struct pnm_stream pnm_open(const char *path);
bool pnm_read(struct pnm_stream *stream, struct scaler *scaler);

/*
 * image.c calls this when a picture is ready on the canvas. @milliseconds is how long a GIF's frame
 * should stay, and is 0 for other formats.
 */
typedef void (*image_show_fn)(void *context, unsigned int milliseconds);

bool image_is_next(FILE *file);
void image_play(FILE *file, const char *name, struct scaler *scaler, image_show_fn show,
		void *context);

#endif
