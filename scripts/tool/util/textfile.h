/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef TEXTFILE_H
#define TEXTFILE_H

#include <stdbool.h>
#include <stdio.h>

#define UTF_32_ADVICE	"this is UTF-32; save it as UTF-8"

/* Returns whether a text that starts with these bytes is in UTF-16 or UTF-32. */
bool textfile_is_wide(const char *text, size_t length);

/*
 * Converts UTF-16 to UTF-8 and every line end to \n, and drops NULs and the byte-order mark. The
 * caller frees the result. Returns NULL if the text is in UTF-32.
 */
char *textfile_convert(const char *bytes, size_t length);

/*
 * Reads the rest of @file, and converts it like textfile_convert(). On an error, prints a message
 * that names @name and returns NULL. @start holds any bytes that the caller has read already.
 */
char *textfile_read_rest(FILE *file, const char *name, const char *start, size_t start_length);

static inline char *textfile_read(FILE *file, const char *name)
{
	return textfile_read_rest(file, name, "", 0);
}

#endif
