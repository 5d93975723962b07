/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DECODE_H
#define DECODE_H

#include <stdbool.h>
#include <stdio.h>

#include "drawing/scaler.h"

struct pnm_stream {
	FILE *file;
	const char *name;
	unsigned int pictures;
};

struct pnm_stream pnm_open(const char *path);
bool pnm_read(struct pnm_stream *stream, struct scaler *scaler);

/* The picture is on the canvas, and is meant to stay for this long. */
typedef void (*image_show_fn)(void *context, unsigned int milliseconds);

bool image_is_next(FILE *file);
void image_play(FILE *file, const char *name, struct scaler *scaler, image_show_fn show,
		void *context);

#endif
