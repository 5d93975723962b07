/* SPDX-License-Identifier: GPL-2.0-only */
/* The picture decoders. Each draws on the canvas of a struct scaler, and exits on bad input. */

#ifndef DECODE_H
#define DECODE_H

#include <stdbool.h>
#include <stdio.h>

#include "pictures/scaler.h"
#include "util/files.h"

/* A file that is being decoded, and what to do with its pictures. */
struct picture_file {
	FILE *stream;
	/* For messages: the path, or "standard input". */
	const char *name;
	/* The name of the file's format, for messages. */
	const char *format;
	struct scaler *scaler;
	/*
	 * Is called when a picture is ready on the canvas. @milliseconds is how long a GIF's frame
	 * should stay, and is 0 for other formats.
	 */
	void (*show)(void *context, unsigned int milliseconds);
	void *context;
	bool warned;
};

/* formats.c */
void picture_play(struct picture_file *file, const char *path);

/* errors.c */
FORMATTED(2, 3)
_Noreturn void picture_fail(const struct picture_file *file, const char *cause, ...);
const char *picture_name_for_command(const struct picture_file *file);
void picture_warn_damaged(struct picture_file *file, const char *cause);
void picture_check_size(const struct picture_file *file, int64_t width, int64_t height,
			int max_megapixels);
void picture_check_memory(const struct picture_file *file, uint64_t bytes);
void *picture_allocate(const struct picture_file *file, size_t count, size_t size);
void picture_read(const struct picture_file *file, void *bytes, size_t length);

/* One file for each format */
void bmp_play(struct picture_file *file);
void gif_play(struct picture_file *file);
void jpeg_play(struct picture_file *file);
void png_play(struct picture_file *file);
void xbm_play(struct picture_file *file);

/* exif.c */
int exif_orientation(const uint8_t *segment, size_t length);

/* A file of one or more Netpbm pictures, for pnm.c. @pictures counts those read so far. */
struct pnm_stream {
	FILE *file;
	const char *name;
	unsigned int pictures;
};

bool pnm_read(struct pnm_stream *stream, struct scaler *scaler);

#endif
