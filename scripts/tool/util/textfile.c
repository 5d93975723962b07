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

/* Converts @bytes to UTF-8 in @text, and returns the new length. */
static size_t from_utf_16(char *text, const uint8_t *bytes, size_t length, bool big_endian)
{
	char *out = text;

	for (size_t i = 0; i + 1 < length; i += 2) {
		uint32_t code = unit_at(bytes + i, big_endian);
		uint32_t low = i + 3 < length ? unit_at(bytes + i + 2, big_endian) : 0;

		if ((code & 0xfc00) == 0xd800 && (low & 0xfc00) == 0xdc00) {
			code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
			i += 2;
		}
		/* Half of a pair is no character. */
		out += u8_uctomb((uint8_t *)out, (code & 0x1ff800) == 0xd800 ? 0xfffd : code, 4);
	}

	return out - text;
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

char *textfile_convert(const char *bytes, size_t length)
{
	size_t kept = 0, i = 0;
	char *text;

	if (is_utf_32(bytes, length))
		return NULL;

	/* Two bytes of UTF-16 become at most three of UTF-8. */
	text = malloc(length / 2 * 3 + 4);
	if (!text)
		err(1, "cannot read text");

	if (textfile_is_wide(bytes, length))
		length = from_utf_16(text, (const uint8_t *)bytes, length,
				     !bytes[0] || bytes[0] == '\xfe');
	else
		memcpy(text, bytes, length);

	if (length >= 3 && !memcmp(text, "\xef\xbb\xbf", 3))
		i = 3;
	for (; i < length; i++)
		if (text[i] && !(text[i] == '\r' && i + 1 < length && text[i + 1] == '\n'))
			text[kept++] = text[i] == '\r' ? '\n' : text[i];
	text[kept] = 0;

	return text;
}

char *textfile_read_rest(FILE *file, const char *name, const char *start, size_t start_length)
{
	size_t length;
	char *text, *bytes = read_stream(file, name, LARGEST_MIB, &length);

	if (!bytes)
		return NULL;

	bytes = realloc(bytes, start_length + length + 1);
	if (!bytes)
		err(1, "%s", name);
	memmove(bytes + start_length, bytes, length);
	memcpy(bytes, start, start_length);

	text = textfile_convert(bytes, start_length + length);
	if (!text)
		warnx("%s: " UTF_32_ADVICE, name);
	free(bytes);

	return text;
}
