// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decodes an XBM file, which is C source:
 *
 *	#define logo_width 16
 *	#define logo_height 1
 *	static unsigned char logo_bits[] = { 0x01, 0x80 };
 *
 * Each row starts in a new element, with its leftmost pixel in bit 0. A bit of 1 is lit, as in the
 * libraries for OLED panels.
 */

#include <ctype.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "pictures/decode.h"

#define LARGEST_MIB	16

#define SPACES		" \t\r\n"

/* Replaces comments with spaces. */
static void remove_comments(char *text)
{
	while ((text = strchr(text, '/'))) {
		char *end = text + 1;

		if (*end == '/') {
			end = strchrnul(text, '\n');
		} else if (*end == '*') {
			end = strstr(text + 2, "*/");
			end = end ? end + 2 : strchr(text, 0);
		}
		memset(text, ' ', end - text);
		text = end;
	}
}

/* Finds the value of the macro nearest to the array whose name ends in @ending. */
static bool find_define(const char *text, const char *ending, int64_t *value)
{
	bool found = false;

	while ((text = strstr(text, "#define"))) {
		const char *name = text + strlen("#define");
		size_t length;

		name += strspn(name, SPACES);
		length = strcspn(name, SPACES);
		text = name + length;
		if (length >= strlen(ending) &&
		    !strncasecmp(text - strlen(ending), ending, strlen(ending))) {
			*value = strtoll(text + strspn(text, SPACES "("), NULL, 0);
			found = true;
		}
	}

	return found;
}

/* Returns the array's first element, or NULL. Some converters give only what goes in the braces. */
static char *find_array(char *text)
{
	char *at = strchr(strchrnul(text, '='), '{'), *end;

	if (at)
		return at + 1;

	for (at = text; (at = strstr(at, "0x")); at++) {
		strtoul(at, &end, 16);
		if (*end == ',' && (at == text || isspace((unsigned char)at[-1])))
			return at;
	}

	return NULL;
}

static unsigned long next_element(const struct picture_file *file, char **at, int bits)
{
	char *start = *at + strspn(*at, SPACES ",");
	unsigned long element = strncasecmp(start, "0b", 2) ? strtoul(start, at, 0) :
							       strtoul(start + 2, at, 2);

	if (!*start || *start == '}')
		picture_fail(file, "truncated: the array is shorter than the width and the height need");
	if (!isdigit((unsigned char)*start) || isalnum((unsigned char)**at) || element >> bits)
		picture_fail(file, "\"%.*s\" in the array is not a number of %d bits",
			     (int)strcspn(start, SPACES ",}"), start, bits);

	return element;
}

static void read_pixels(struct picture_file *file, char *at, int width, int height, int bits)
{
	unsigned long element = 0;

	scaler_begin(file->scaler, width, height);
	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			element = x % bits ? element >> 1 : next_element(file, &at, bits);
			scaler_add_row(file->scaler, x, y, 1,
				       &(struct pixel){ element & 1 ? 255 : 0, OPAQUE }, 1);
		}
	}
	scaler_end(file->scaler);

	if (isdigit((unsigned char)at[strspn(at, SPACES ",")]))
		picture_warn_damaged(file, "the array is longer than the width and the height need");
}

void xbm_play(struct picture_file *file)
{
	int64_t width, height;
	size_t length;
	char *text = read_stream(file->stream, file->name, LARGEST_MIB, &length), *array;

	if (!text)
		exit(1);
	remove_comments(text);

	array = find_array(text);
	if (!array)
		errx(1, "%s: this is text, not a picture", file->name);

	/* Look for the size only above the array. */
	if (array > text)
		array[-1] = 0;
	if (array == text || !find_define(text, "width", &width) ||
	    !find_define(text, "height", &height))
		errx(1, "%s: this is a C array of bytes, which lacks the picture's size. If each row has its leftmost pixel in bit 0, as in an XBM file, put lines such as \"#define logo_width 128\" and \"#define logo_height 64\" above the array",
		     file->name);
	picture_check_size(file, width, height, MAX_MEGAPIXELS);

	/* The oldest XBM files have elements of 16 bits. */
	read_pixels(file, array, width, height, strstr(text, "short ") ? 16 : 8);
	free(text);

	file->show(file->context, 0);
}
