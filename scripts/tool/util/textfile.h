/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef TEXTFILE_H
#define TEXTFILE_H

#include <stdint.h>
#include <stdio.h>

#define NOT_UTF_8	UINT32_MAX

/*
 * Reads the rest of @file, converting UTF-16 to UTF-8 and every line end to \n, and dropping NULs
 * and the byte-order mark. The caller frees the result. On an error, prints a message that names
 * @name and returns NULL.
 */
char *textfile_read(FILE *file, const char *name);

/*
 * Decodes the UTF-8 character at *@text, and advances *@text past it. If no valid sequence starts
 * there, advances by one byte and returns NOT_UTF_8.
 */
uint32_t textfile_next(const char **text);

#endif
