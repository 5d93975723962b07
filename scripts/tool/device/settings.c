// SPDX-License-Identifier: GPL-2.0-only
/* Reads a settings file, and applies it to one panel. A bad line is reported and skipped. */

#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "device/controls.h"
#include "device/panels.h"
#include "device/settings.h"
#include "util/files.h"
#include "util/textfile.h"

#define BAD_HEADING_ADVICE "the heading names no panel, so the lines under it are skipped too. Use [all], or a name from \"ssdoled status\" such as [1-003c]"

struct reader {
	const struct framebuffer *fb;
	const char *path;
	int line_number;
	/* True while the lines are under another panel's heading, such as [1-003d]. */
	bool skipping;
	/* Only record the settings below: change no control, and report no mistake. */
	bool only_record;
	/* Even then, report the mistakes in lines that start with this, unless it is NULL. */
	const char *reported_prefix;
	struct console_settings *console;
	struct program_settings program;
	struct stats_settings stats;
	char sideways_scroll[16];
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

/* Stores @value in @result, or returns false if @value means neither on nor off. */
static bool parse_switch(const char *value, bool *result)
{
	const char *number = control_as_number(value);

	if (strcmp(number, "0") && strcmp(number, "1"))
		return false;
	*result = *number == '1';

	return true;
}

/* Applies a control, or records any other setting. Returns NULL or an error message. */
static const char *take_setting(struct reader *reader, const char *name, const char *value)
{
	char *end;
	long tty;
	bool on;

	if (!strcasecmp(name, "console")) {
		if (!parse_switch(value, &on))
			return "console takes on or off";
		reader->console->wanted = on ? CONSOLE_ON : CONSOLE_OFF;
	} else if (!strcasecmp(name, "console_tty")) {
		tty = strtol(value, &end, 10);
		if (*end || tty < 1 || tty > 63)
			return "console_tty takes a number from 1 to 63";
		reader->console->tty = tty;
	} else if (!strcasecmp(name, "console_font")) {
		if (!*value)
			return "console_font takes the name or path of a console font";
		reader->console->font = value;
	} else if (!strcasecmp(name, "program_chip")) {
		if (panels_chip_named(value) < 0)
			return "program_chip takes " CHIP_NAMES;
		reader->program.chip = panels_chip_named(value);
	} else if (!strcasecmp(name, "keep_contrast")) {
		if (!parse_switch(value, &reader->program.keep_contrast))
			return "keep_contrast takes on or off";
	} else if (!strcasecmp(name, "keep_orientation")) {
		if (!parse_switch(value, &reader->program.keep_orientation))
			return "keep_orientation takes on or off";
	} else if (!strcasecmp(name, "stats_items")) {
		return stats_settings_parse_items(&reader->stats, value);
	} else if (!strcasecmp(name, "stats_interval_ms")) {
		return stats_settings_parse_interval(&reader->stats, value);
	} else if (!reader->only_record) {
		return control_set(reader->fb, name, value);
	} else if (!strcasecmp(name, "sideways_scroll")) {
		snprintf(reader->sideways_scroll, sizeof(reader->sideways_scroll), "%s", value);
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
			   strcasecmp(name, reader->fb->device);
	if (!reader->skipping || reader->only_record)
		return NULL;

	panels_visit(compare_name, &search);
	if (search.found)
		return NULL;

	if (fnmatch("[0-9]*-00[0-7][0-9a-f]", name, FNM_CASEFOLD) &&
	    fnmatch("spi[0-9]*.[0-9]", name, FNM_CASEFOLD))
		return BAD_HEADING_ADVICE;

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

/* Returns whether the file could be read and every line was valid. */
static bool read_settings(struct reader *reader, FILE *file)
{
	/* This is kept until the next call, because console->font points into it. */
	static char *text;
	bool valid = true;
	char *rest;

	free(text);
	text = textfile_read(file, reader->path);
	if (!text)
		return false;

	rest = text;
	for (reader->line_number = 1; rest; reader->line_number++) {
		char *line = trim(strsep(&rest, "\n"));
		const char *prefix = reader->only_record ? reader->reported_prefix : "";
		bool reported = prefix && !strncasecmp(line, prefix, strlen(prefix));
		const char *problem = take_line(reader, line);

		if (problem && reported) {
			warnx("%s: line %d is skipped: %s", reader->path, reader->line_number,
			      problem);
			valid = false;
		}
	}

	return valid;
}

/*
 * Applies the controls in the file @path, which is the default file if NULL, and stores the file's
 * console settings in @console. Returns whether every line was valid.
 */
bool settings_apply(const struct framebuffer *fb, const char *path,
		    struct console_settings *console)
{
	struct reader reader = { fb, path ?: SETTINGS_FILE, .console = console };
	FILE *file = path && !strcmp(path, "-") ? stdin : fopen(reader.path, "rb");

	if (!file && (path || errno != ENOENT))
		err(1, "%s", reader.path);

	return !file || read_settings(&reader, file);
}

/* Reads the default file without applying it. If it cannot be read, this only prints a warning. */
static struct reader record_settings(const struct framebuffer *fb,
				     struct console_settings *console, const char *reported_prefix)
{
	struct reader reader = {
		fb, SETTINGS_FILE, .only_record = true, .reported_prefix = reported_prefix,
		.console = console, .program.chip = -1, .stats = stats_settings_default(),
	};
	FILE *file = fopen(SETTINGS_FILE, "rbe");

	if (file) {
		read_settings(&reader, file);
		fclose(file);
	} else if (errno != ENOENT) {
		warn(SETTINGS_FILE);
	}

	return reader;
}

/* Returns whether the default file says "console = on" for this panel. */
bool settings_want_console(const struct framebuffer *fb)
{
	struct console_settings console = { CONSOLE_UNSET };

	record_settings(fb, &console, NULL);

	return console.wanted == CONSOLE_ON;
}

/* Returns what the default file says about programs on this panel. */
struct program_settings settings_for_programs(const struct framebuffer *fb)
{
	return record_settings(fb, &(struct console_settings){ }, NULL).program;
}

/* Returns what the default file says about the status screen on this panel. */
struct stats_settings settings_for_stats(const struct framebuffer *fb)
{
	return record_settings(fb, &(struct console_settings){ }, "stats_").stats;
}

/* Returns whether the driver switches sideways scrolling on because of the panel's chip alone. */
bool settings_sideways_by_default(const struct framebuffer *fb)
{
	char alias[256];

	read_file(alias, sizeof(alias), FRAMEBUFFER_DEVICE "/modalias", fb->number);

	return (strstr(alias, "ssd1309-oled") || strstr(alias, "ssd1315-oled")) &&
	       !framebuffer_has_property(fb, "solomon,no-sideways-scroll");
}

/* Returns what sideways_scroll will be after a boot. The file overrides the overlay. */
const char *settings_sideways_at_boot(const struct framebuffer *fb)
{
	struct reader reader = record_settings(fb, &(struct console_settings){ }, NULL);

	if (!strcasecmp(reader.sideways_scroll, "reversed"))
		return "reversed";
	if (*reader.sideways_scroll)
		return strcasecmp(reader.sideways_scroll, "on") ? "off" : "on";
	if (framebuffer_has_property(fb, "solomon,sideways-reversed"))
		return "reversed";

	return framebuffer_has_property(fb, "solomon,sideways-scroll") ||
	       settings_sideways_by_default(fb) ? "on" : "off";
}

/*
 * Adds @line to the end of the default file, for this panel only. If we may not write to the file,
 * this uses sudo. Returns false, after a warning, on failure.
 */
bool settings_append(const struct framebuffer *fb, const char *line)
{
	bool needs_sudo = geteuid() && access(SETTINGS_FILE, W_OK);
	char start[8];
	long length = read_file(start, sizeof(start), SETTINGS_FILE);
	FILE *file;
	int written;

	if (length > 0 && textfile_is_wide(start, length)) {
		warnx("cannot add to " SETTINGS_FILE ", because it is not saved as UTF-8");
		return false;
	}

	file = needs_sudo ? popen("sudo tee -a " SETTINGS_FILE " >/dev/null", "w") :
			    fopen(SETTINGS_FILE, "ae");
	if (!file) {
		warn(SETTINGS_FILE);
		return false;
	}

	written = fprintf(file, "\n[%s]\n%s\n[all]\n", fb->device, line);
	if (!(needs_sudo ? pclose(file) : fclose(file)) && written > 0)
		return true;
	warnx("cannot write to " SETTINGS_FILE);

	return false;
}
