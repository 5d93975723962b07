// SPDX-License-Identifier: GPL-2.0-only
/* Reads a settings file, and applies its controls to one panel. A bad line is reported and skipped. */

#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "device/controls.h"
#include "device/panels.h"
#include "device/settings.h"
#include "util/textfile.h"

struct reader {
	const struct framebuffer *fb;
	const char *path;
	int line_number;
	/* True while the lines are under another panel's heading, such as [1-003d]. */
	bool skipping;
	/* Only read the console's settings: change no control, and report no mistake. */
	bool console_only;
	struct console_settings *console;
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
		reader->console->wanted = *number == '1' ? CONSOLE_ON : CONSOLE_OFF;
	} else if (!strcasecmp(name, "console_tty")) {
		tty = strtol(value, &end, 10);
		if (*end || tty < 1 || tty > 63)
			return "console_tty takes a number from 1 to 63";
		reader->console->tty = tty;
	} else if (!strcasecmp(name, "console_font")) {
		if (!*value)
			return "console_font takes the name or path of a console font";
		reader->console->font = value;
	} else if (!reader->console_only) {
		return control_set(reader->fb, name, value);
	}

	return NULL;
}

struct name_search {
	const char *name;
	bool found;
};

static void compare_name(void *context, const char *device, const char *bus)
{
	struct name_search *search = context;

	search->found |= !strcasecmp(search->name, basename(device));
}

/* Starts the section for the panel @name. Returns NULL or an error message. */
static const char *take_heading(struct reader *reader, const char *name)
{
	struct name_search search = { name };

	reader->skipping = strcasecmp(name, "all") &&
			   strcasecmp(name, framebuffer_device(reader->fb));
	if (!reader->skipping || reader->console_only)
		return NULL;

	panels_for_each(compare_name, &search);
	if (search.found)
		return NULL;

	if (fnmatch("[0-9]*-00[0-7][0-9a-f]", name, FNM_CASEFOLD) &&
	    fnmatch("spi[0-9]*.[0-9]", name, FNM_CASEFOLD))
		return "the heading names no panel, so the lines under it are skipped too. Use [all], or a name from \"ssdoled status\" such as [1-003c]";

	/* The name is well formed, so its panel may only be unplugged. That is no error. */
	warnx("%s: line %d: there is no panel %s now, so the lines under that heading are skipped",
	      reader->path, reader->line_number, name);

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
		return take_heading(reader, trim(line + 1));
	}

	name = trim(strsep(&line, "="));
	if (!line)
		return "a setting is NAME = VALUE";

	return reader->skipping ? NULL : take_setting(reader, name, unquote(trim(line)));
}

/* Returns whether every line was valid. */
static bool read_settings(struct reader *reader, FILE *file)
{
	/* This is kept until the program exits, because console->font points into it. */
	static char *text;
	bool valid = true;
	char *rest;

	rest = text = textfile_read(file, reader->path);
	for (reader->line_number = 1; rest; reader->line_number++) {
		const char *problem = take_line(reader, strsep(&rest, "\n"));

		if (problem && !reader->console_only) {
			warnx("%s: line %d is skipped: %s", reader->path, reader->line_number,
			      problem);
			valid = false;
		}
	}

	return valid;
}

/* Opens @path, or returns NULL if that is the default file and does not exist. */
static FILE *open_settings(const char *path)
{
	FILE *file = path && !strcmp(path, "-") ? stdin : fopen(path ?: SETTINGS_FILE, "rb");

	if (!file && (path || errno != ENOENT))
		err(1, "%s", path ?: SETTINGS_FILE);

	return file;
}

/*
 * Applies the controls in the file @path, which is the default file if NULL, and stores the file's
 * console settings in @console. Returns whether every line was valid.
 */
bool settings_apply(const struct framebuffer *fb, const char *path,
		    struct console_settings *console)
{
	struct reader reader = { fb, path ?: SETTINGS_FILE, .console = console };
	FILE *file = open_settings(path);

	return !file || read_settings(&reader, file);
}

/* Returns whether the default file says "console = on" for this panel. */
bool settings_want_console(const struct framebuffer *fb)
{
	struct console_settings console = { CONSOLE_UNSET };
	struct reader reader = { fb, SETTINGS_FILE, .console_only = true, .console = &console };
	FILE *file = open_settings(NULL);

	if (file)
		read_settings(&reader, file);

	return console.wanted == CONSOLE_ON;
}
