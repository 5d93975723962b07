// SPDX-License-Identifier: GPL-2.0-only
/* Decodes streams of PBM, PGM and PPM pictures, plain or binary. Exits on bad input. */

#include <ctype.h>
#include <err.h>
#include <stdarg.h>
#include <string.h>

#include "pictures/decode.h"

struct header {
	bool plain;
	bool bitmap;
	int channels;
	int width;
	int height;
	unsigned int white;
};

static _Noreturn void fail(const struct pnm_stream *stream, const char *format, ...)
{
	char cause[200];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(cause, sizeof(cause), format, arguments);
	va_end(arguments);

	if (stream->pictures)
		errx(1, "%s: picture %u: %s", stream->name, stream->pictures + 1, cause);
	errx(1, "%s: %s", stream->name, cause);
}

static int next(struct pnm_stream *stream)
{
	int c = getc(stream->file);

	if (c == EOF && ferror(stream->file))
		err(1, "%s", stream->name);

	return c;
}

/* Returns the next character, skipping a # comment up to the line end that closes it. */
static int next_in_text(struct pnm_stream *stream)
{
	int c = next(stream);

	if (c == '#')
		while (c != '\n' && c != '\r' && c != EOF)
			c = next(stream);

	return c;
}

static int next_visible(struct pnm_stream *stream)
{
	int c;

	do {
		c = next_in_text(stream);
	} while (isspace(c));

	return c;
}

/*
 * Reads a decimal number and the one space or line end after it, but no more, because binary pixels
 * may follow. @what names the number in error messages.
 */
static unsigned int read_number(struct pnm_stream *stream, const char *what)
{
	int c = next_visible(stream);
	unsigned int number = 0;

	if (c == EOF)
		fail(stream, "truncated: %s is missing", what);

	for (; isdigit(c); c = next_in_text(stream)) {
		number = 10 * number + c - '0';
		if (number > MAX_SIDE)
			fail(stream, "%s is far too large", what);
	}
	if (c != EOF && !isspace(c))
		fail(stream, "%s is not a whole number", what);

	if (c == '\r') {
		c = next(stream);
		if (c != '\n')
			ungetc(c, stream->file);
	}

	return number;
}

static bool read_header(struct pnm_stream *stream, struct header *header)
{
	int first = next_visible(stream), kind;

	/* Skip the UTF-8 byte-order mark that some editors put at the start of a plain file. */
	if (first == 0xef && next(stream) == 0xbb && next(stream) == 0xbf)
		first = next_visible(stream);
	if (first == EOF && !stream->pictures)
		fail(stream, "empty: there is no picture");
	if (first == EOF)
		return false;

	kind = next(stream);
	if (first != 'P' || kind < '1' || kind > '6')
		fail(stream, stream->pictures ?
		     "no header where one should start; is the size in the last one right?" :
		     "not a PBM, PGM, PPM, PNG, JPEG, GIF or BMP picture");

	header->plain = kind <= '3';
	header->bitmap = kind == '1' || kind == '4';
	header->channels = kind == '3' || kind == '6' ? 3 : 1;
	header->width = read_number(stream, "the width");
	header->height = read_number(stream, "the height");
	header->white = header->bitmap ? 1 : read_number(stream, "the maximum value");

	if (!header->width || !header->height)
		fail(stream, "the size is %dx%d", header->width, header->height);
	if (!header->white || header->white > 65535)
		fail(stream, "the maximum value is %u, but must be from 1 to 65535", header->white);

	return true;
}

static int pixel_byte(struct pnm_stream *stream, int c)
{
	if (c == EOF)
		fail(stream, "truncated: pixels are missing");

	return c;
}

/*
 * Reads one sample, scaled from 0 for black to 255 for white. A binary PBM packs eight pixels into
 * a byte, which *@bits keeps from one call to the next.
 */
static unsigned int read_sample(struct pnm_stream *stream, const struct header *header, int x,
				int *bits)
{
	unsigned int value;

	if (header->bitmap && header->plain) {
		value = '1' - pixel_byte(stream, next_visible(stream));
		if (value > 1)
			fail(stream, "a pixel is neither 0 nor 1");
	} else if (header->bitmap) {
		if (x % 8 == 0)
			*bits = pixel_byte(stream, next(stream));
		value = ~*bits >> (7 - x % 8) & 1;
	} else if (header->plain) {
		value = read_number(stream, "a pixel");
	} else {
		value = pixel_byte(stream, next(stream));
		if (header->white > 255)
			value = value << 8 | pixel_byte(stream, next(stream));
	}

	if (value > header->white)
		fail(stream, "a pixel is %u, above the maximum value of %u", value, header->white);

	return (255 * value + header->white / 2) / header->white;
}

/* Draws the next picture on the scaler's canvas. Returns false at the end of the stream. */
bool pnm_read(struct pnm_stream *stream, struct scaler *scaler)
{
	struct header header;
	int bits = 0;

	if (!read_header(stream, &header))
		return false;
	if ((int64_t)header.width * header.height > MAX_MEGAPIXELS * 1000000LL)
		fail(stream, "too large: %dx%d is over %d megapixels", header.width, header.height,
		     MAX_MEGAPIXELS);

	scaler_begin(scaler, header.width, header.height);
	for (int y = 0; y < header.height; y++) {
		for (int x = 0; x < header.width; x++) {
			struct pixel pixel = { .alpha = OPAQUE };
			uint32_t rgb = 0;

			for (int channel = 0; channel < header.channels; channel++)
				rgb = rgb << 8 | read_sample(stream, &header, x, &bits);
			pixel.grey = header.channels == 1 ? rgb : canvas_luma(rgb);
			scaler_add_row(scaler, x, y, 1, &pixel, 1);
		}
	}
	scaler_end(scaler);
	stream->pictures++;

	return true;
}
