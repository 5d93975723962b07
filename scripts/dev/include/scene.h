/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SCENE_H
#define SCENE_H

#include <err.h>

#include "pictures/decode.h"

static inline struct pnm_stream scene_open(const char *path)
{
	struct pnm_stream scene = { fopen(path, "rb"), path };

	if (!scene.file)
		err(1, "%s", path);

	return scene;
}

/* The next picture of a stream, as it is. Returns false at the end. */
static inline bool scene_read(struct pnm_stream *scene, struct canvas *canvas)
{
	static struct scaler scaler;

	scaler.canvas = canvas;

	return pnm_read(scene, &scaler);
}

#endif
