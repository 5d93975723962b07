// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads text in UTF-8 or UTF-16, with any kind of line end. This does not use iconv(), which needs
 * glibc's conversion modules, and an initramfs lacks those.
 */

#include <err.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "util/files.h"
#include "util/textfile.h"

#define LARGEST_MIB	1

static uint32_t unit_at(const uint8_t *bytes, bool big_endian)
{
	return bytes[!big_endian] << 8 | bytes[big_endian];
}

static char *from_utf_16(const uint8_t *bytes, size_t *length, bool big_endian)
{
	char *text = malloc(*length / 2 * 3 + 4), *out = text;

	if (!text)
		err(1, "cannot read text");

	for (size_t i = 0; i + 1 < *length; i += 2) {
		uint32_t code = unit_at(bytes + i, big_endian);
		uint32_t low = i + 3 < *length ? unit_at(bytes + i + 2, big_endian) : 0;

		if ((code & 0xfc00) == 0xd800 && (low & 0xfc00) == 0xdc00) {
			code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
			i += 2;
		}
		/* Half of a pair is no character. */
		out += u8_uctomb((uint8_t *)out, (code & 0x1ff800) == 0xd800 ? 0xfffd : code, 4);
	}
	*length = out - text;

	return text;
}

static bool is_utf_32(const char *text, size_t length)
{
	return length >= 4 &&
	       (!memcmp(text, "\xff\xfe\0\0", 4) || !memcmp(text, "\0\0\xfe\xff", 4));
}

/* UTF-16 has a byte-order mark, or else every second byte of Latin text is 0. */
bool textfile_is_wide(const char *text, size_t length)
{
	return is_utf_32(text, length) ||
	       (length >= 2 && (!memcmp(text, "\xff\xfe", 2) || !memcmp(text, "\xfe\xff", 2))) ||
	       (length >= 4 && !text[0] == !text[2] && !text[1] == !text[3] &&
		!text[0] != !text[1]);
}

char *textfile_read_rest(FILE *file, const char *name, const char *start, size_t start_length)
{
	size_t length, kept = 0, i = 0;
	char *text = read_stream(file, name, LARGEST_MIB, &length);

	if (!text)
		return NULL;

	text = realloc(text, start_length + length + 1);
	if (!text)
		err(1, "%s", name);
	memmove(text + start_length, text, length);
	memcpy(text, start, start_length);
	length += start_length;

	if (is_utf_32(text, length)) {
		warnx("%s: this is UTF-32; save it as UTF-8", name);
		free(text);
		return NULL;
	}

	if (textfile_is_wide(text, length)) {
		char *wide = text;

		text = from_utf_16((uint8_t *)wide, &length, !wide[0] || wide[0] == '\xfe');
		free(wide);
	}

	if (length >= 3 && !memcmp(text, "\xef\xbb\xbf", 3))
		i = 3;
	for (; i < length; i++)
		if (text[i] && !(text[i] == '\r' && i + 1 < length && text[i + 1] == '\n'))
			text[kept++] = text[i] == '\r' ? '\n' : text[i];
	text[kept] = 0;

	return text;
}
