// SPDX-License-Identifier: GPL-2.0-only
/* Decodes PNG, JPEG, GIF and BMP files with stb_image. Exits on bad input. */

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "drawing/decode.h"
#include "util/files.h"

#define LARGEST_FILE_MIB	256

/*
 * The limit on each of stb_image's allocations. A small PNG file can declare a small picture and
 * still decompress to gigabytes.
 */
static size_t largest_allocation;

static void *bounded_realloc(void *old, size_t size)
{
	return size > largest_allocation ? NULL : realloc(old, size);
}

/*
 * stb_image is compiled in, because its shared library offers no way to limit allocations or to
 * decode a GIF one frame at a time.
 */
#define STBI_MALLOC(size)	bounded_realloc(NULL, size)
#define STBI_REALLOC		bounded_realloc
#define STBI_FREE		free
#define STBI_ONLY_PNG
#define STBI_ONLY_JPEG
#define STBI_ONLY_GIF
#define STBI_ONLY_BMP
#define STBI_NO_LINEAR
#define STBI_NO_STDIO
#define STBI_FAILURE_USERMSG
#define STBI_MAX_DIMENSIONS	1000000
#define STB_IMAGE_IMPLEMENTATION
#include <stb/stb_image.h>

#define EXIF_ORIENTATION	0x0112
#define PNG_SIZE_AT		16

/* A GIF frame with a delay of 0 or 10 ms is shown for this long, as in web browsers. */
#define DEFAULT_DELAY_MS	100

struct bytes {
	const uint8_t *start;
	size_t length;
	bool little_endian;
};

/* Returns the integer of @size bytes at @offset, or 0 if it reaches past the end of @bytes. */
static uint32_t number_at(const struct bytes *bytes, uint64_t offset, int size)
{
	uint32_t number = 0;

	for (int i = 0; i < size && offset + size <= bytes->length; i++)
		number = number << 8 |
			 bytes->start[offset + (bytes->little_endian ? size - 1 - i : i)];

	return number;
}

/* Returns the orientation tag in the TIFF structure of an Exif segment, or 1 (upright). */
static int orientation_in(const uint8_t *start, size_t length)
{
	const struct bytes tiff = { start, length, length && start[0] == 'I' };
	uint64_t directory = number_at(&tiff, 4, 4);

	for (uint32_t i = 0; i < number_at(&tiff, directory, 2); i++) {
		uint64_t entry = directory + 2 + 12 * i;
		uint32_t value = number_at(&tiff, entry + 8, 2);

		if (number_at(&tiff, entry, 2) == EXIF_ORIENTATION && value >= 1 && value <= 8)
			return value;
	}

	return 1;
}

/* Returns a JPEG's Exif orientation, which stb_image ignores, or 1 (upright) if there is none. */
static int orientation_of(const struct bytes *file)
{
	size_t length;

	if (number_at(file, 0, 2) != 0xffd8)
		return 1;

	for (size_t at = 2; number_at(file, at, 1) == 0xff; at += 2 + length) {
		length = number_at(file, at + 2, 2);
		if (number_at(file, at, 2) == 0xffe1 && length >= 8 &&
		    at + 2 + length <= file->length && !memcmp(file->start + at + 4, "Exif\0", 6))
			return orientation_in(file->start + at + 10, length - 8);
	}

	return 1;
}

static void scale_pixels(struct scaler *scaler, const uint8_t *pixel, int width, int height,
			 int channels)
{
	scaler_begin(scaler, width, height);
	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++, pixel += channels)
			scaler_add_pixel(scaler, x, y, channels == 2 ? pixel[0] :
					 canvas_luma(pixel[0] << 16 | pixel[1] << 8 | pixel[2]),
					 pixel[channels - 1]);
	scaler_end(scaler);
}

static _Noreturn void fail(const char *name)
{
	errx(1, "%s: cannot be read as PNG, JPEG, GIF or BMP: %s", name,
	     stbi_failure_reason() && *stbi_failure_reason() ? stbi_failure_reason() : "truncated");
}

static void play_gif(const struct bytes *file, const char *name, struct scaler *scaler,
		     image_show_fn show, void *context)
{
	static stbi__gif gif;
	stbi__context input;
	uint8_t *pixels;
	int channels;

	stbi__start_mem(&input, file->start, file->length);
	/* After the last frame, stbi__gif_load_next() returns the pointer to its input. */
	while ((pixels = stbi__gif_load_next(&input, &gif, &channels, 4, NULL)) != (void *)&input) {
		if (!pixels)
			fail(name);
		scale_pixels(scaler, pixels, gif.w, gif.h, 4);
		show(context, gif.delay > 10 ? gif.delay : DEFAULT_DELAY_MS);
	}
}

/*
 * Peeks at the next byte of @file, and returns whether it can start a PNG, JPEG, GIF or BMP file.
 * No Netpbm file starts with any of those bytes.
 */
bool image_is_next(FILE *file)
{
	int first = ungetc(getc(file), file);

	return first == 0x89 || first == 0xff || first == 'G' || first == 'B';
}

/* Decodes all of @stream, and calls @show for the picture, or for each frame of a GIF. */
void image_play(FILE *stream, const char *name, struct scaler *scaler, image_show_fn show,
		void *context)
{
	struct bytes file = { };
	char *content = read_stream(stream, name, LARGEST_FILE_MIB, &file.length);
	int width, height, channels;
	uint8_t *pixels;

	if (!content)
		exit(1);
	file.start = (uint8_t *)content;
	if (number_at(&file, 0, 2) == 0xfffe)
		errx(1, "%s: this is UTF-16 text, not a picture", name);

	largest_allocation = file.length * 2 + (1 << 20);
	if (!stbi_info_from_memory(file.start, file.length, &width, &height, &channels)) {
		/*
		 * stb_image rejects a PNG of over a gigabyte of pixels without saying why. Read the
		 * size from the PNG header, so that such a file is reported as too large.
		 */
		width = number_at(&file, PNG_SIZE_AT, 4) & INT32_MAX;
		height = number_at(&file, PNG_SIZE_AT + 4, 4) & INT32_MAX;
		if (file.start[0] != 0x89 || !picture_is_too_large(width, height))
			errx(1, "%s: not a PNG, JPEG, GIF or BMP picture, or its header is broken",
			     name);
	}

	/* A BMP that starts with its top row has a negative height. */
	if (height < 0 && height > -STBI_MAX_DIMENSIONS)
		height = -height;
	if (width < 1 || height < 1)
		errx(1, "%s: the size is %dx%d", name, width, height);
	if (picture_is_too_large(width, height))
		errx(1, "%s: too large: %dx%d is over %d megapixels", name, width, height,
		     MAX_MEGAPIXELS);

	/* stb_image needs up to 8 bytes a pixel, and may double a buffer's size to grow it. */
	largest_allocation += 16 * (size_t)(width + 1) * height;
	scaler->orientation = orientation_of(&file);

	if (file.start[0] == 'G') {
		play_gif(&file, name, scaler, show, context);
	} else {
		pixels = stbi_load_from_memory(file.start, file.length, &width, &height,
					       &channels, 2);
		if (!pixels)
			fail(name);
		scale_pixels(scaler, pixels, width, height, 2);
		show(context, 0);
		free(pixels);
	}
	free(content);
}
