// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads text in UTF-8 or UTF-16, with any kind of line end. This does not use iconv(), which needs
 * glibc's conversion modules, and an initramfs lacks those.
 */

#include <err.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "util/files.h"
#include "util/textfile.h"

#define LARGEST_MIB	1

static char *put_utf_8(char *out, uint32_t code)
{
	int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	*out++ = (more ? 0xff80 >> more : 0) | code >> 6 * more;
	while (more--)
		*out++ = 0x80 | (code >> 6 * more & 0x3f);

	return out;
}

static uint32_t unit_at(const uint8_t *bytes, bool big_endian)
{
	return bytes[!big_endian] << 8 | bytes[big_endian];
}

static char *from_utf_16(const uint8_t *bytes, size_t *length, bool big_endian)
{
	char *text = malloc(*length / 2 * 3 + 1), *out = text;

	if (!text)
		err(1, "cannot read text");

	for (size_t i = 0; i + 1 < *length; i += 2) {
		uint32_t code = unit_at(bytes + i, big_endian);
		uint32_t low = i + 3 < *length ? unit_at(bytes + i + 2, big_endian) : 0;

		if ((code & 0xfc00) == 0xd800 && (low & 0xfc00) == 0xdc00) {
			code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
			i += 2;
		}
		out = put_utf_8(out, code);
	}
	*length = out - text;

	return text;
}

char *textfile_read(FILE *file, const char *name)
{
	size_t length, kept = 0, i = 0;
	char *text = read_stream(file, name, LARGEST_MIB, &length);

	if (!text)
		return NULL;
	if (length >= 4 && (!memcmp(text, "\xff\xfe\0\0", 4) || !memcmp(text, "\0\0\xfe\xff", 4))) {
		warnx("%s: this is UTF-32; save it as UTF-8", name);
		free(text);
		return NULL;
	}

	/* Detect UTF-16 by its byte-order mark, or else by every second byte being 0. */
	if (length >= 2 && (!memcmp(text, "\xff\xfe", 2) || !memcmp(text, "\xfe\xff", 2) ||
			    (length >= 4 && !text[0] == !text[2] && !text[1] == !text[3] &&
			     !text[0] != !text[1]))) {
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

uint32_t textfile_next(const char **text)
{
	const uint8_t *bytes = (const uint8_t *)(*text)++;
	int more = (*bytes >= 0xc0) + (*bytes >= 0xe0) + (*bytes >= 0xf0);
	uint32_t code = *bytes & 0x3f >> more;

	if (*bytes < 0x80)
		return *bytes;
	if (*bytes < 0xc2 || *bytes > 0xf4)
		return NOT_UTF_8;

	for (int i = 1; i <= more; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return NOT_UTF_8;
		code = code << 6 | (bytes[i] & 0x3f);
	}
	*text += more;

	return code;
}
