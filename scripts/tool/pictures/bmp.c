// SPDX-License-Identifier: GPL-2.0-only
/* Decodes a Windows or OS/2 BMP file, row by row. Debian has no small library for this format. */

#include <stdlib.h>
#include <sys/param.h>

#include "pictures/decode.h"

#define FILE_HEADER_SIZE	14
/* The info header has 12 bytes in OS/2 1.x, and 16 to 124 bytes in later versions. */
#define OLDEST_HEADER_SIZE	12
#define SHORTEST_HEADER_SIZE	16
#define LONGEST_HEADER_SIZE	124
/* The masks follow a header of this size, and are part of the longer headers. */
#define MASKS_AT		40
#define OS2_HEADER_SIZE		64

enum compression { PLAIN, RUNS_OF_8_BITS, RUNS_OF_4_BITS, RGB_MASKS, RGBA_MASKS = 6 };
enum channel { RED, GREEN, BLUE, ALPHA, CHANNELS };

/* In run-length data, a count of 0 is followed by one of these, or by a number of plain pixels. */
enum escape { END_OF_ROW, END_OF_PICTURE, MOVE };

struct bmp {
	struct picture_file *file;
	/* How many bytes of the file have been read. */
	uint32_t position;
	int width, height;
	bool top_row_first;
	unsigned int bits, compression;
	uint32_t masks[CHANNELS];
	/* The fourth byte of each pixel is alpha, unless it is 0 in the whole picture. */
	bool alpha_in_doubt;
	struct pixel palette[256];
	unsigned int colours;
};

static uint32_t little_endian(const uint8_t *bytes, unsigned int size)
{
	uint32_t number = 0;

	while (size--)
		number = number << 8 | bytes[size];

	return number;
}

static void read_bytes(struct bmp *bmp, void *bytes, size_t length)
{
	picture_read(bmp->file, bytes, length);
	bmp->position += length;
}

static uint32_t read_number(struct bmp *bmp, unsigned int size)
{
	uint8_t bytes[4];

	read_bytes(bmp, bytes, size);

	return little_endian(bytes, size);
}

static void read_masks(struct bmp *bmp, const uint8_t *header, uint32_t header_size)
{
	static const uint32_t for_16_bits[] = { 0x7c00, 0x03e0, 0x001f, 0 };
	static const uint32_t for_bytes[] = { 0xff0000, 0xff00, 0xff, 0xff000000 };

	for (unsigned int i = 0; i < CHANNELS; i++) {
		if (bmp->compression == PLAIN)
			bmp->masks[i] = bmp->bits == 16 ? for_16_bits[i] : for_bytes[i];
		else if (header_size > MASKS_AT)
			bmp->masks[i] = little_endian(header + MASKS_AT + 4 * i, 4);
		else if (i != ALPHA || bmp->compression == RGBA_MASKS)
			bmp->masks[i] = read_number(bmp, 4);
	}

	if (bmp->bits == 24)
		bmp->masks[ALPHA] = 0;
	bmp->alpha_in_doubt = bmp->compression == PLAIN && bmp->bits == 32;
}

/* The palette is whatever lies before the pixels, since files often give a wrong count. */
static void read_palette(struct bmp *bmp, uint32_t pixels_at, unsigned int entry_size)
{
	uint8_t bgr[4];

	while (bmp->colours < 1U << bmp->bits && bmp->position + entry_size <= pixels_at) {
		read_bytes(bmp, bgr, entry_size);
		bmp->palette[bmp->colours++] = pixel_of(bgr[2], bgr[1], bgr[0], OPAQUE);
	}
}

static bool is_supported(const struct bmp *bmp, uint32_t header_size)
{
	switch (bmp->compression) {
	case PLAIN:
		return bmp->bits == 1 || bmp->bits == 2 || bmp->bits == 4 || bmp->bits == 8 ||
		       bmp->bits == 16 || bmp->bits == 24 || bmp->bits == 32;
	case RUNS_OF_8_BITS:
		return bmp->bits == 8;
	case RUNS_OF_4_BITS:
		return bmp->bits == 4;
	case RGB_MASKS:
	case RGBA_MASKS:
		/* OS/2 gives these numbers other meanings. */
		return (bmp->bits == 16 || bmp->bits == 32) && header_size != OS2_HEADER_SIZE;
	default:
		return false;
	}
}

/* Reads everything up to the first pixel. */
static void read_headers(struct bmp *bmp)
{
	uint8_t start[FILE_HEADER_SIZE], header[LONGEST_HEADER_SIZE] = { };
	uint32_t pixels_at, size;
	int64_t width, height;
	bool oldest;

	read_bytes(bmp, start, sizeof(start));
	pixels_at = little_endian(start + 10, 4);
	size = read_number(bmp, 4);
	oldest = size == OLDEST_HEADER_SIZE;
	if (!oldest && (size < SHORTEST_HEADER_SIZE || size > LONGEST_HEADER_SIZE))
		picture_fail(bmp->file, "its header has the unknown size %u", size);
	read_bytes(bmp, header + 4, size - 4);

	width = (int32_t)(oldest ? little_endian(header + 4, 2) : little_endian(header + 4, 4));
	height = (int32_t)(oldest ? little_endian(header + 6, 2) : little_endian(header + 8, 4));
	picture_check_size(bmp->file, width, llabs(height), MAX_MEGAPIXELS);
	bmp->width = width;
	bmp->height = llabs(height);
	bmp->top_row_first = height < 0;

	bmp->bits = little_endian(header + (oldest ? 10 : 14), 2);
	bmp->compression = little_endian(header + 16, 4);
	if (!is_supported(bmp, size))
		picture_fail(bmp->file, "compression %u with %u bits a pixel is not supported",
			     bmp->compression, bmp->bits);

	if (bmp->bits > 8)
		read_masks(bmp, header, size);
	else
		read_palette(bmp, pixels_at, oldest ? 3 : 4);

	if (pixels_at < bmp->position)
		picture_fail(bmp->file, "its pixels start inside its header");
	while (bmp->position < pixels_at)
		read_number(bmp, 1);
}

/* Returns the bits of @value that are in @mask, scaled to the range from 0 to 255. */
static uint8_t channel_of(uint32_t value, uint32_t mask)
{
	return mask ? ((uint64_t)(value & mask) * 255 + mask / 2) / mask : 0;
}

/* Returns pixel number @x of the packed @bytes. */
static struct pixel pixel_at(struct bmp *bmp, const uint8_t *bytes, unsigned int x)
{
	const uint32_t *masks = bmp->masks;
	unsigned int bit = x * bmp->bits;
	uint32_t value, alpha;

	if (bmp->bits <= 8) {
		value = bytes[bit / 8] >> (8 - bmp->bits - bit % 8) & ((1 << bmp->bits) - 1);
		if (value >= bmp->colours)
			picture_warn_damaged(bmp->file, "a colour is not in the palette");
		return bmp->palette[value];
	}

	value = little_endian(bytes + bit / 8, bmp->bits / 8);
	if (bmp->alpha_in_doubt && value & masks[ALPHA]) {
		bmp->alpha_in_doubt = false;
		scaler_clear(bmp->file->scaler);
	}

	alpha = masks[ALPHA] && !bmp->alpha_in_doubt ? channel_of(value, masks[ALPHA]) : OPAQUE;

	return pixel_of(channel_of(value, masks[RED]), channel_of(value, masks[GREEN]),
			channel_of(value, masks[BLUE]), alpha);
}

/* @row counts in the file's order, which is normally from the bottom to the top. */
static void add_pixel(const struct bmp *bmp, int x, int row, struct pixel pixel)
{
	scaler_add_row(bmp->file->scaler, x, bmp->top_row_first ? row : bmp->height - 1 - row, 1,
		       &pixel, 1);
}

static void read_plain_rows(struct bmp *bmp)
{
	size_t length = howmany((size_t)bmp->width * bmp->bits, 8);
	uint8_t *bytes = picture_allocate(bmp->file, roundup(length, 4), 1);

	for (int row = 0; row < bmp->height; row++) {
		/* Each row is padded to four bytes, but some files end without the last padding. */
		read_bytes(bmp, bytes, row == bmp->height - 1 ? length : roundup(length, 4));
		for (int x = 0; x < bmp->width; x++)
			add_pixel(bmp, x, row, pixel_at(bmp, bytes, x));
	}
	free(bytes);
}

/* Pixels that the data skips stay transparent. Some programs let a run reach into the padding. */
static void read_runs(struct bmp *bmp)
{
	for (int x = 0, row = 0; row < bmp->height;) {
		unsigned int count = read_number(bmp, 1);
		uint8_t bytes[256] = { read_number(bmp, 1) };
		bool is_run = count;

		if (!is_run && bytes[0] == END_OF_PICTURE)
			return;

		if (!is_run && bytes[0] == END_OF_ROW) {
			x = 0;
			row++;
		} else if (!is_run && bytes[0] == MOVE) {
			x += read_number(bmp, 1);
			row += read_number(bmp, 1);
		} else if (!is_run) {
			count = bytes[0];
			read_bytes(bmp, bytes, roundup(howmany(count * bmp->bits, 8), 2));
		}

		/* A run repeats its byte, which holds two pixels if each has 4 bits. */
		for (unsigned int i = 0; i < count && x < bmp->width; i++)
			add_pixel(bmp, x++, row,
				  pixel_at(bmp, bytes, is_run ? i % (8 / bmp->bits) : i));
		x = MIN(x, bmp->width);
	}
}

void bmp_play(struct picture_file *file)
{
	struct bmp bmp = { file };

	read_headers(&bmp);
	scaler_begin(file->scaler, bmp.width, bmp.height);
	if (bmp.compression == RUNS_OF_8_BITS || bmp.compression == RUNS_OF_4_BITS)
		read_runs(&bmp);
	else
		read_plain_rows(&bmp);
	scaler_end(file->scaler);

	file->show(file->context, 0);
}
