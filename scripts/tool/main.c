// SPDX-License-Identifier: GPL-2.0-only
/*
 * ssdoled: inspects, draws on and controls the panels that the ssdoled driver runs.
 *
 * This file parses the command line and calls the command. The rest is in these folders, and a
 * folder includes headers only from those below it:
 *
 *   commands/  one function for each command
 *   check/     the interactive tests of "ssdoled check"
 *   i2c/       what "serve" and "run" need for programs that were written for /dev/i2c-N
 *   device/    the real panel: its framebuffer, controls, settings file and console
 *   drawing/   pictures in memory: the canvas, fonts, decoding and scaling
 *   util/      files, text encodings, the clock, and waiting during boot
 *
 * "Glass" means the visible panel, as against the controller chip that drives it.
 */

#include <err.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands/commands.h"
#include "device/panels.h"

static const char usage[] =
	"Usage: ssdoled [OPTION...] COMMAND\n"
	"\n"
	"  status           list the panels, and say what to do if something is wrong\n"
	"  check            try the panel step by step, and name the parameters it needs\n"
	"  serve            let all programs talk to the panel through /dev/i2c-N (needs root)\n"
	"  run PROGRAM...   start one such program, without root or the service\n"
	"  show [FILE]      draw a PNG, JPEG, GIF, BMP or Netpbm file; - is standard input\n"
	"  text [LINE...]   draw these lines, or those of standard input\n"
	"  pattern          draw a test picture with a border and labelled corners\n"
	"  clear            draw nothing\n"
	"  on, off          switch the panel; it stays off while programs draw\n"
	"  get [NAME]       print a control, or all of them\n"
	"  set NAME VALUE   change one\n"
	"  apply [FILE]     change those in a settings file (default: /etc/ssdoled.conf)\n"
	"  console on|off   move a text console to the panel, or away from it\n"
	"  console auto     move it away, unless the settings file says console = on\n"
	"\n"
	"  -d, --device PATH   the panel's framebuffer (default: /dev/ssdoled/fb)\n"
	"  -r, --rate N        show N pictures a second (default: as they come)\n"
	"      --dither        show greys as patterns\n"
	"      --invert        exchange light and dark in a picture or text\n"
	"  -f, --font FILE     for text or the console: any console font (default: 5x7)\n"
	"  -t, --tty N         the console to move (default: the one in front)\n"
	"  -h, --help          print this\n"
	"\n"
	"For serve and run:\n"
	"  -c, --chip NAME     the chip that the program was written for, if that is not found\n"
	"                      out: " CHIP_NAMES "\n"
	"      --keep-contrast\n"
	"                      ignore the contrast that the program sets\n"
	"      --keep-orientation\n"
	"                      do not apply the panel's rotation to the program's picture\n"
	"      --bus N, --address N\n"
	"                      run only: where the program looks for the panel\n"
	"                      (default: where the panel is, or 1 and 0x3c)\n";

static const struct command {
	const char *name;
	int (*run)(const struct options *options, char **words);
	int min_words, max_words;
} commands[] = {
	{ "status", command_status }, { "check", command_check },
	{ "serve", command_serve }, { "run", command_run, 1, INT_MAX },
	{ "show", command_show, 0, 1 }, { "text", command_text, 0, INT_MAX },
	{ "pattern", command_pattern }, { "clear", command_clear },
	{ "on", command_on }, { "off", command_off },
	{ "get", command_get, 0, 1 }, { "set", command_set, 2, 2 },
	{ "apply", command_apply, 0, 1 }, { "console", command_console, 1, 1 },
	{ }
};

/*
 * getopt_long() returns WORD for an argument that is not an option. The other values stand for the
 * options that have no short form.
 */
enum { WORD = 1, DITHER = 256, INVERT, BUS, ADDRESS, KEEP_CONTRAST, KEEP_ORIENTATION };

static int number_for(const char *option, const char *text, long least, long most)
{
	char *end;
	long number = strtol(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);

	if (*end || end == text || number < least || number > most)
		errx(BAD_USAGE, "%s takes a number from %ld to %ld, not \"%s\"",
		     option, least, most, text);

	return number;
}

static void take_option(struct options *options, int option)
{
	switch (option) {
	case 'd':
		options->device = optarg;
		break;
	case 'r':
		options->rate = number_for("--rate", optarg, 1, 1000);
		break;
	case 't':
		options->tty = number_for("--tty", optarg, 1, 63);
		break;
	case 'f':
		options->font = optarg;
		break;
	case 'c':
		options->program.chip = panels_chip_named(optarg);
		if (options->program.chip < 0)
			errx(BAD_USAGE, "--chip takes " CHIP_NAMES ", not \"%s\"", optarg);
		break;
	case KEEP_CONTRAST:
		options->program.keep_contrast = true;
		break;
	case KEEP_ORIENTATION:
		options->program.keep_orientation = true;
		break;
	case DITHER:
		options->dither = true;
		break;
	case INVERT:
		options->invert = true;
		break;
	case BUS:
		options->bus = number_for("--bus", optarg, 0, 9999);
		break;
	case ADDRESS:
		options->address = number_for("--address", optarg, 0x03, 0x77);
		break;
	case 'h':
		fputs(usage, stdout);
		exit(0);
	default:
		errx(BAD_USAGE, "see \"ssdoled --help\"");
	}
}

/*
 * Stores the options in @options and the other arguments in @words, and returns the number of
 * words. Options may appear anywhere, except that everything after "run PROGRAM" is left for that
 * program.
 */
static int parse(int argc, char **argv, struct options *options, char **words)
{
	static const struct option known[] = {
		{ "device", required_argument, NULL, 'd' },
		/* Keep --d as short for --device, although --dither starts the same way. */
		{ "d", required_argument, NULL, 'd' },
		{ "rate", required_argument, NULL, 'r' },
		{ "tty", required_argument, NULL, 't' },
		{ "font", required_argument, NULL, 'f' },
		{ "chip", required_argument, NULL, 'c' },
		{ "keep-contrast", no_argument, NULL, KEEP_CONTRAST },
		{ "keep-orientation", no_argument, NULL, KEEP_ORIENTATION },
		{ "dither", no_argument, NULL, DITHER },
		{ "invert", no_argument, NULL, INVERT },
		{ "bus", required_argument, NULL, BUS },
		{ "address", required_argument, NULL, ADDRESS },
		{ "help", no_argument, NULL, 'h' },
		{ }
	};
	int option, count = 0;

	while ((count < 2 || strcmp(words[0], "run")) &&
	       (option = getopt_long(argc, argv, "-d:r:t:f:c:h", known, NULL)) != -1) {
		if (option == WORD)
			words[count++] = optarg;
		else
			take_option(options, option);
	}
	while (optind < argc)
		words[count++] = argv[optind++];
	words[count] = NULL;

	return count;
}

int main(int argc, char **argv)
{
	struct options options = { .bus = -1, .program.chip = -1 };
	char *words[argc + 1];
	int count = parse(argc, argv, &options, words);

	for (const struct command *command = commands; count && command->name; command++)
		if (!strcmp(command->name, words[0]) && count - 1 >= command->min_words &&
		    count - 1 <= command->max_words)
			return command->run(&options, words + 1);

	if (count)
		warnx("\"%s\" is no command, or has the wrong arguments", words[0]);
	fputs(usage, stderr);

	return BAD_USAGE;
}
