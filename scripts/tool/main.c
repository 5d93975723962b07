// SPDX-License-Identifier: GPL-2.0-only
/*
 * ssdoled: inspects, draws on and controls the panels that the ssdoled driver runs.
 *
 * This file lists the commands, and calls the one that is named. The rest is in these folders, and
 * a folder includes headers only from those below it:
 *
 *   commands/  the options, and one function for each command
 *   check/     the interactive tests of "ssdoled check"
 *   i2c/       what "serve" and "run" need for programs that were written for /dev/i2c-N
 *   stats/     the figures and the layout of the status screen
 *   preview/   showing a picture in the terminal or saving it as a PNG file
 *   device/    the real panel: its framebuffer, controls, settings file and console
 *   pictures/  decoding and scaling picture files
 *   text/      decoding, wrapping and drawing text
 *   drawing/   the canvas, which is a picture in memory, and fonts
 *   util/      files, text encodings, JSON, memory, the clock, and waiting during boot
 *
 * "Glass" means the visible panel, as against the controller chip that drives it.
 */

#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "commands/commands.h"

#define HAS(name)	OPTION_BIT(OPTION_##name)
#define FOR_DRAWING	(HAS(DEVICE) | HAS(PREVIEW) | HAS(SIZE))
#define FOR_PROGRAMS	(HAS(CHIP) | HAS(KEEP_CONTRAST) | HAS(KEEP_ORIENTATION))

static const struct command {
	const char *name, *arguments, *summary;
	int (*run)(const struct options *options, char **words);
	/* The options that apply, as OPTION_BIT() values. */
	unsigned int options;
	int min_words, max_words;
} commands[] = {
	{ "status", "", "list the panels, and say what to do if something is wrong",
	  command_status, HAS(JSON) },
	{ "check", "", "try the panel step by step, and name the parameters it needs",
	  command_check, HAS(DEVICE) },
	{ "stats", "[ITEM...]", "show the address, CPU use, disks, the time and more",
	  command_stats, FOR_DRAWING, 0, INT_MAX },
	{ "show", "[FILE]", "draw a PNG, JPEG, GIF, BMP, XBM or Netpbm picture",
	  command_show, FOR_DRAWING | HAS(FOR) | HAS(RATE) | HAS(LOOP) | HAS(DITHER) | HAS(INVERT),
	  0, 1 },
	{ "text", "[LINE...]", "draw these lines, or those of standard input",
	  command_text, FOR_DRAWING | HAS(INVERT) | HAS(FONT) | HAS(FONT_SIZE) | HAS(SCALE) |
	  HAS(CENTER) | HAS(WRAP) | HAS(SCROLL) | HAS(RATE) | HAS(TWO_COLOUR) | HAS(FOR),
	  0, INT_MAX },
	{ "pattern", "", "draw a test picture with a border and labelled corners",
	  command_pattern, FOR_DRAWING | HAS(FOR) },
	{ "screenshot", "[FILE]", "save what the panel shows as a PNG file, or print it",
	  command_screenshot, HAS(DEVICE) | HAS(WATCH), 0, 1 },
	{ "clear", "", "make every pixel dark", command_clear, HAS(DEVICE) },
	{ "on", "", "switch the panel on", command_on, HAS(DEVICE) },
	{ "off", "", "switch the panel off, even while programs draw", command_off, HAS(DEVICE) },
	{ "get", "[NAME]", "print a control, such as contrast, or all of them",
	  command_get, HAS(DEVICE) | HAS(JSON), 0, 1 },
	{ "set", "NAME VALUE", "change a control until the next boot",
	  command_set, HAS(DEVICE), 2, 2 },
	{ "apply", "[FILE]", "apply a settings file (default: /etc/ssdoled.conf)",
	  command_apply, HAS(DEVICE) | HAS(TTY) | HAS(FONT), 0, 1 },
	{ "console", "on|off|auto", "move a text console to the panel, or away from it",
	  command_console, HAS(DEVICE) | HAS(TTY) | HAS(FONT), 1, 1 },
	{ "serve", "", "let all programs use the panel through /dev/i2c-N (needs root)",
	  command_serve, FOR_PROGRAMS | HAS(UNDO) },
	{ "run", "PROGRAM...", "run one program that uses /dev/i2c-N, without root",
	  command_run, FOR_DRAWING | FOR_PROGRAMS | HAS(BUS) | HAS(ADDRESS), 1, INT_MAX },
	{ }
};

static void print_usage(FILE *out)
{
	fputs("Usage: ssdoled COMMAND [OPTION...]\n\n", out);
	for (const struct command *command = commands; command->name; command++)
		fprintf(out, "  %s %-*s %s\n", command->name, 19 - (int)strlen(command->name),
			command->arguments, command->summary);
	putc('\n', out);
	options_describe(out, HAS(DEVICE) | HAS(HELP) | HAS(VERSION));
	fputs("\n\"ssdoled COMMAND --help\" lists a command's options, and \"man ssdoled\" has more.\n",
	      out);
}

static void print_command_usage(FILE *out, const struct command *command)
{
	fprintf(out, "Usage: ssdoled %s [OPTION...] %s\n\n  %s\n\n", command->name,
		command->arguments, command->summary);
	options_describe(out, command->options | HAS(HELP));
}

static const struct command *find_command(const char *name)
{
	const struct command *command = commands;

	while (command->name && strcmp(command->name, name))
		command++;

	return command->name ? command : NULL;
}

static int run(const struct command *command, const struct options *options, char **words,
	       int count)
{
	if (count < command->min_words || count > command->max_words) {
		warnx("\"%s\" has the wrong number of arguments", command->name);
		print_command_usage(stderr, command);
		return BAD_USAGE;
	}

	for (enum option_id id = 0; id < OPTION_COUNT; id++)
		if (options->given & ~command->options & OPTION_BIT(id))
			warnx("--%s does not apply to \"%s\", and is ignored", option_name(id),
			      command->name);
	if (options->given & command->options & HAS(SIZE) && !option_given(options, OPTION_PREVIEW))
		warnx("--size applies only to --preview, and is ignored");

	return command->run(options, words);
}

int main(int argc, char **argv)
{
	struct options options;
	char *words[argc + 1];
	int count = options_parse(argc, argv, &options, words);
	const struct command *command = count ? find_command(words[0]) : NULL;

	if (option_given(&options, OPTION_VERSION)) {
		puts("ssdoled " VERSION);
	} else if (option_given(&options, OPTION_HELP) && command) {
		print_command_usage(stdout, command);
	} else if (option_given(&options, OPTION_HELP)) {
		print_usage(stdout);
	} else {
		if (command)
			return run(command, &options, words + 1, count - 1);
		if (count)
			warnx("unknown command \"%s\"", words[0]);
		print_usage(stderr);
		return BAD_USAGE;
	}

	if (fflush(stdout))
		err(1, "standard output");

	return 0;
}
