/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef FILES_H
#define FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/* Advice to append to a "permission denied" message. */
#define NEEDS_VIDEO	" (join the group \"video\", or use sudo)"

#define FORMATTED(format_at, values_at)	__attribute__((format(printf, format_at, values_at)))

/* These five take the path as a printf format and its arguments. */
FORMATTED(3, 4) long read_file(void *buffer, size_t size, const char *path, ...);
FORMATTED(2, 3) bool file_contains(const char *text, const char *path, ...);
FORMATTED(2, 3) bool try_write_file(const char *text, const char *path, ...);
FORMATTED(2, 3) void write_file(const char *text, const char *path, ...);
FORMATTED(1, 2) int first_number(const char *pattern, ...);

char *one_line(char *text);
char *read_stream(FILE *file, const char *name, size_t max_mib, size_t *length);
const char *find_own_file(const char *name, const char *installed_in);

#endif
