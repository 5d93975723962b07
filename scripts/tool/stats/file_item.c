// SPDX-License-Identifier: GPL-2.0-only
/*
 * An item that is the path of a file, and the item "bar": a line that a user's script has written.
 *
 * Each such item is read by a process of its own (see reader.c), so the static variables here
 * belong to one item.
 */

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>
#include <unistr.h>

#include "stats/reading.h"
#include "text/line.h"
#include "util/clock.h"
#include "util/textfile.h"

/*
 * A shell empties a file before it starts the command that writes the file. So the shown line
 * stays while the file is empty, but not for ever, because that command may have failed.
 */
#define KEEP_LINE_US	(5 * 60 * 1000000LL)

#define ELLIPSIS		"…"
#define NO_BREAK_SPACE_IN_UTF_8	"\xc2\xa0"

/* This is more than a named pipe can hold by default. */
static char bytes[2 * 65536];

static char shown_line[READING_TEXT_SIZE];
static int64_t shown_line_at;

/* A named pipe stays open, because its writer would otherwise have to wait, or get SIGPIPE. */
static int pipe_fd = -1;

/* The start of a line from the pipe, whose writer has not ended the line yet. */
static char unfinished[READING_TEXT_SIZE];
static size_t unfinished_length;

/* Reads the lines that have arrived in the pipe into bytes[], and returns their length. */
static size_t read_pipe(void)
{
	size_t length = unfinished_length, whole;
	ssize_t added;

	memcpy(bytes, unfinished, length);
	while ((added = read(pipe_fd, bytes + length, sizeof(bytes) - length)) > 0)
		length += added;

	/* read() fails with EAGAIN only while the pipe has a writer. */
	for (whole = length; added < 0 && whole && !strchr("\r\n", bytes[whole - 1]);)
		whole--;
	unfinished_length = MIN(length - whole, sizeof(unfinished));
	memcpy(unfinished, bytes + whole, unfinished_length);

	return whole;
}

/* Reads the start of the file into bytes[], and returns the length, or -1 with errno set. */
static ssize_t read_bytes(const char *path)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	struct stat file;
	ssize_t length;

	/* The pipe is closed only after it has been opened again, so it always has a reader. */
	if (pipe_fd >= 0)
		close(pipe_fd);
	pipe_fd = -1;
	if (fd < 0)
		return -1;

	if (!fstat(fd, &file) && S_ISFIFO(file.st_mode)) {
		pipe_fd = fd;
		return read_pipe();
	}

	length = read(fd, bytes, sizeof(bytes));
	close(fd);

	return length < 0 && errno == EAGAIN ? 0 : length;
}

static bool is_blank(uint32_t code)
{
	return code == ' ' || code == NO_BREAK_SPACE;
}

/* Stores the first line of @text in shown_line, without escape sequences and outer spaces. */
static bool keep_unless_blank(const char *text)
{
	size_t length = 0, room = sizeof(shown_line) - sizeof(ELLIPSIS);
	static struct line line;
	int first = 0, added;

	line_from_text(&line, text);
	while (line.length && is_blank(line.codes[line.length - 1]))
		line.length--;
	if (!line.length)
		return false;
	while (is_blank(line.codes[first]))
		first++;

	for (; first < line.length; first++, length += added) {
		added = u8_uctomb((uint8_t *)shown_line + length, line.codes[first], room - length);
		if (added < 0)
			break;
	}
	snprintf(shown_line + length, sizeof(ELLIPSIS), "%s", first < line.length ? ELLIPSIS : "");

	return true;
}

/* Keeps the first line of a file that is not blank, or the newest such line from a pipe. */
static void choose_line(char *text)
{
	*shown_line = 0;
	shown_line_at = now_us();
	while (text)
		if (keep_unless_blank(strsep(&text, "\n")) && pipe_fd < 0)
			return;
}

/* Returns the start of the number that stands before the percent sign at @sign, or NULL. */
static const char *number_before(const char *line, const char *sign)
{
	const char *start = sign;

	if (start - line >= 2 && !memcmp(start - 2, NO_BREAK_SPACE_IN_UTF_8, 2))
		start -= 2;
	while (start > line && start[-1] == ' ')
		start--;
	if (start == line || !isdigit((unsigned char)start[-1]))
		return NULL;

	while (start > line && strchr("0123456789.,", start[-1]))
		start--;
	if (start > line && start[-1] == '-')
		start--;

	/* Punctuation right after a word belongs to that word, as in "Tank-71%". */
	if (start > line && isalpha((unsigned char)start[-1]))
		start += strspn(start, "-.,");

	return start;
}

/* Makes a meter of a line such as "Tank 71%". Returns false if @line has no percentage. */
static bool parse_meter(struct reading *reading, const char *line)
{
	const char *start = NULL;
	char number[16], *comma;
	int label_length;

	for (const char *sign = line; !start && (sign = strchr(sign, '%')); sign++)
		start = number_before(line, sign);
	if (!start || start - line >= (int)sizeof(reading->label))
		return false;

	set_string(number, "%.15s", start);
	comma = strchr(number, ',');
	if (comma)
		*comma = '.';
	reading->percent = lround(MIN(MAX(atof(number), 0), 100));

	if (start > line && start[-1] == '(')
		start--;
	for (label_length = start - line; label_length && strchr(" :=-,", line[label_length - 1]);)
		label_length--;
	if (label_length)
		set_string(reading->label, "%.*s", label_length, line);
	set_string(reading->text, "%s", start);

	return true;
}

/* Updates shown_line. Returns false if the file cannot be read. */
static bool update_line(struct reading *reading, const char *path)
{
	ssize_t length = read_bytes(path);
	char *text;

	if (length < 0) {
		if (errno != ENOENT)
			set_string(reading->warning, "%m");
		*shown_line = 0;
		return false;
	}

	if (!length) {
		if (pipe_fd < 0 && now_us() > shown_line_at + KEEP_LINE_US)
			*shown_line = 0;
		return true;
	}

	text = textfile_convert(bytes, length);
	if (!text) {
		set_string(reading->warning, UTF_32_ADVICE);
		return false;
	}
	choose_line(text);
	free(text);

	return true;
}

void read_file_item(struct reading *reading, const struct stats_item *item)
{
	bool is_readable = update_line(reading, item->argument);

	if (is_readable && item->kind == STATS_BAR && *shown_line) {
		if (parse_meter(reading, shown_line))
			return;
		set_string(reading->warning,
			   "a bar needs a line with a percentage, such as \"Tank 71%%\"");
	}

	if (is_readable)
		set_string(reading->text, "%s", shown_line);
	else
		set_string(reading->text, "%s: " NOT_AVAILABLE, reading->label);
	*reading->label = 0;
}
