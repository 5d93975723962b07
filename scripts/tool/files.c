// SPDX-License-Identifier: GPL-2.0-only
/* The small files of sysfs and debugfs. */

#include <ctype.h>
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "files.h"

#define EXPAND(name, format) do {						\
	va_list arguments;							\
	va_start(arguments, format);						\
	vsnprintf(name, sizeof(name), format, arguments);			\
	va_end(arguments);							\
} while (0)

/* Returns the length, or -1 with errno set. @buffer is always left with a 0 after its content. */
long read_file(void *buffer, size_t size, const char *path, ...)
{
	char name[PATH_MAX];
	long length;
	FILE *file;

	EXPAND(name, path);
	memset(buffer, 0, size);
	file = fopen(name, "rb");
	if (!file)
		return -1;

	length = fread(buffer, 1, size - 1, file);
	if (ferror(file))
		length = -1;
	fclose(file);

	return length;
}

/* Sets errno if it fails. */
bool try_write_file(const char *text, const char *path, ...)
{
	char name[PATH_MAX];
	bool written;
	int fd;

	EXPAND(name, path);
	fd = open(name, O_WRONLY);
	if (fd < 0)
		return false;

	written = write(fd, text, strlen(text)) >= 0;

	return !close(fd) && written;
}

void write_file(const char *text, const char *path, ...)
{
	char name[PATH_MAX];

	EXPAND(name, path);
	if (!try_write_file(text, "%s", name))
		err(1, "cannot write \"%s\" to %s", text, name);
}

/* The number that ends the first path to match, such as 1 for ".../fb1"; else -1. */
int first_number(const char *pattern, ...)
{
	char name[PATH_MAX];
	const char *digits;
	glob_t found;
	int number;

	EXPAND(name, pattern);
	if (glob(name, 0, NULL, &found))
		return -1;

	digits = strchr(found.gl_pathv[0], 0);
	while (isdigit(digits[-1]))
		digits--;
	number = atoi(digits);
	globfree(&found);

	return number;
}
