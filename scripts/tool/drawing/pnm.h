/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PNM_H
#define PNM_H

#include <stdbool.h>
#include <stdio.h>

#include "drawing/scaler.h"

struct pnm_stream {
	FILE *file;
	const char *name;
	unsigned int pictures;
};

struct pnm_stream pnm_open(const char *path);
bool pnm_read(struct pnm_stream *stream, struct fit *fit);

#endif
