// SPDX-License-Identifier: GPL-2.0-only
/* Finds, reads and writes files, mostly small sysfs attributes. */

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

#include "util/files.h"

/*
 * Reads up to @size - 1 bytes, and returns their number, or -1 with errno set. @buffer always ends
 * with a NUL, and is empty if the file cannot be opened.
 */
long read_file(void *buffer, size_t size, const char *path, ...)
{
	char name[PATH_MAX];
	va_list arguments;
	long length;
	FILE *file;

	va_start(arguments, path);
	vsnprintf(name, sizeof(name), path, arguments);
	va_end(arguments);

	*(char *)buffer = 0;
	file = fopen(name, "rb");
	if (!file)
		return -1;

	length = fread(buffer, 1, size - 1, file);
	((char *)buffer)[length] = 0;
	if (ferror(file))
		length = -1;
	fclose(file);

	return length;
}

/* Returns whether a line of the file contains @text, or false if the file cannot be read. */
bool file_contains(const char *text, const char *path, ...)
{
	char name[PATH_MAX], *line = NULL;
	va_list arguments;
	bool found = false;
	size_t size;
	FILE *file;

	va_start(arguments, path);
	vsnprintf(name, sizeof(name), path, arguments);
	va_end(arguments);

	file = fopen(name, "re");
	if (!file)
		return false;

	while (!found && getline(&line, &size, file) > 0)
		found = strstr(line, text);
	free(line);
	fclose(file);

	return found;
}

/* Writes @text to an existing file. Returns false with errno set on failure. */
bool try_write_file(const char *text, const char *path, ...)
{
	char name[PATH_MAX];
	va_list arguments;
	bool written;
	int fd;

	va_start(arguments, path);
	vsnprintf(name, sizeof(name), path, arguments);
	va_end(arguments);

	fd = open(name, O_WRONLY);
	if (fd < 0)
		return false;

	written = write(fd, text, strlen(text)) >= 0;

	return !close(fd) && written;
}

/* Like try_write_file(), but exits on failure. */
void write_file(const char *text, const char *path, ...)
{
	char name[PATH_MAX];
	va_list arguments;

	va_start(arguments, path);
	vsnprintf(name, sizeof(name), path, arguments);
	va_end(arguments);

	if (!try_write_file(text, "%s", name))
		err(1, "cannot write \"%s\" to %s", text, name);
}

/*
 * Returns the number at the end of the first path that matches the glob @pattern, such as 1 for
 * ".../fb1". Returns -1 if no path matches.
 */
int first_number(const char *pattern, ...)
{
	char name[PATH_MAX];
	va_list arguments;
	const char *digits;
	glob_t found;
	int number;

	va_start(arguments, pattern);
	vsnprintf(name, sizeof(name), pattern, arguments);
	va_end(arguments);

	if (glob(name, 0, NULL, &found))
		return -1;

	digits = strchr(found.gl_pathv[0], 0);
	while (isdigit(digits[-1]))
		digits--;
	number = atoi(digits);
	globfree(&found);

	return number;
}

/* Cuts @text off at its first newline, and returns @text. */
char *one_line(char *text)
{
	text[strcspn(text, "\n")] = 0;

	return text;
}

/*
 * Reads the rest of @file into a NUL-terminated buffer, which the caller frees. Returns NULL, after
 * a message that names @name, on an error or if there are more than @max_mib MiB.
 */
char *read_stream(FILE *file, const char *name, size_t max_mib, size_t *length)
{
	size_t capacity = 1 << 16;
	char *content = NULL;

	for (*length = 0; !content || !feof(file); capacity *= 2) {
		content = realloc(content, capacity + 2);
		if (!content)
			err(1, "%s", name);

		*length += fread(content + *length, 1, capacity + 1 - *length, file);
		if (ferror(file))
			warn("%s", name);
		else if (*length > max_mib << 20)
			warnx("%s: too large: over %zu MiB", name, max_mib);
		else
			continue;

		free(content);
		return NULL;
	}
	content[*length] = 0;

	return content;
}

/*
 * Returns the path of a file that is shipped with the tool, in a buffer that the next call reuses.
 * A file beside the executable, as in a build folder, is preferred to one in @installed_in.
 */
const char *find_own_file(const char *name, const char *installed_in)
{
	static char path[2 * PATH_MAX];
	char program[PATH_MAX];

	if (realpath("/proc/self/exe", program)) {
		*strrchr(program, '/') = 0;
		snprintf(path, sizeof(path), "%s/%s", program, name);
		if (!access(path, F_OK))
			return path;
	}
	snprintf(path, sizeof(path), "%s/%s", installed_in, name);

	return path;
}
