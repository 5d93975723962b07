// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled apply: applies a settings file. A bad line is reported and skipped. */

#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "commands/commands.h"
#include "device/controls.h"
#include "util/textfile.h"

#define DEFAULT_FILE	"/etc/ssdoled.conf"

struct reader {
	struct framebuffer fb;
	/* True while the lines are under another panel's heading, such as [1-003d]. */
	bool skipping;
	/* "on" or "off" for command_console(), or NULL if the file has no console setting. */
	char *console;
	struct options console_options;
};

/*
 * Strips white space from both ends of @text, in place. No-break spaces (U+00A0) become spaces
 * first, because text pasted from word processors and web pages contains them.
 */
static char *trim(char *text)
{
	char *end, *no_break;

	while ((no_break = strstr(text, "\xc2\xa0")))
		memset(no_break, ' ', 2);

	while (isspace((unsigned char)*text))
		text++;
	for (end = strchr(text, 0); end > text && isspace((unsigned char)end[-1]); end--)
		end[-1] = 0;

	return text;
}

static char *unquote(char *text)
{
	size_t length = strlen(text);

	if (length < 2 || !strchr("\"'", text[0]) || text[length - 1] != text[0])
		return text;
	text[length - 1] = 0;

	return text + 1;
}

/* Applies one setting, or records it if it is for the console. Returns NULL or an error message. */
static const char *take_setting(struct reader *reader, const char *name, const char *value)
{
	const char *number = control_as_number(value);
	char *end;
	long tty;

	if (!strcasecmp(name, "console")) {
		if (strcmp(number, "0") && strcmp(number, "1"))
			return "console takes on or off";
		reader->console = *number == '1' ? "on" : "off";
	} else if (!strcasecmp(name, "console_tty")) {
		tty = strtol(value, &end, 10);
		if (*end || tty < 1 || tty > 63)
			return "console_tty takes a number from 1 to 63";
		reader->console_options.tty = tty;
	} else if (!strcasecmp(name, "console_font")) {
		if (!*value)
			return "console_font takes the name or path of a console font";
		reader->console_options.font = value;
	} else {
		return control_set(&reader->fb, name, value);
	}

	return NULL;
}

/* Handles one line of the file. Returns NULL or an error message. */
static const char *take_line(struct reader *reader, char *line)
{
	char *name, *end;

	line = trim(strsep(&line, "#"));
	if (!*line)
		return NULL;

	if (*line == '[') {
		end = strchr(line, 0) - 1;
		/* Skip the lines under a broken heading, since they may be for another panel. */
		reader->skipping = true;
		if (*end != ']')
			return "a heading must end in ]; the lines under it are skipped too";
		*end = 0;
		reader->skipping = strcasecmp(trim(line + 1), framebuffer_device(&reader->fb));
		return NULL;
	}

	name = trim(strsep(&line, "="));
	if (!line)
		return "a setting is NAME = VALUE";

	return reader->skipping ? NULL : take_setting(reader, name, unquote(trim(line)));
}

int command_apply(const struct options *options, char **words)
{
	struct reader reader = { framebuffer_open(options->device), .console_options = *options };
	const char *path = *words ?: DEFAULT_FILE;
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	char *text, *rest;
	int status = 0;

	if (!file && errno == ENOENT && !*words)
		return 0;
	if (!file)
		err(1, "%s", path);

	rest = text = textfile_read(file, path);
	for (int number = 1; rest; number++) {
		const char *problem = take_line(&reader, strsep(&rest, "\n"));

		if (problem) {
			warnx("%s: line %d is skipped: %s", path, number, problem);
			status = 1;
		}
	}

	/* Move the console last, because command_console() exits if it fails. */
	if (reader.console)
		status |= command_console(&reader.console_options, &reader.console);
	free(text);

	return status;
}
