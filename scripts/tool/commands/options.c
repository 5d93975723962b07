// SPDX-License-Identifier: GPL-2.0-only
/* Parses the command line's options, and describes them. */

#include <ctype.h>
#include <err.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "commands/commands.h"
#include "device/panels.h"
#include "text/layout.h"
#include "util/array.h"

#define HELP_COLUMN	24
#define MAX_SCALE	16
#define SMALLEST_SIDE	8
#define MOST_ROWS	64
#define SECONDS_IN_DAY	86400

/* getopt_long() returns FIRST_OPTION plus an option's id, or WORD for any other argument. */
enum { WORD = 1, FIRST_OPTION = 256 };

static const struct option_help {
	const char *name;
	char letter;
	const char *argument, *help;
} descriptions[OPTION_COUNT] = {
	[OPTION_DEVICE] = { "device", 'd', "PATH",
			    "the panel's framebuffer (default: /dev/ssdoled/fb)" },
	[OPTION_PREVIEW] = { "preview", 0, "[=FILE]",
			     "draw in the terminal, or in a PNG file, instead of on a panel" },
	[OPTION_SIZE] = { "size", 0, "WxH", "the size of the preview (default: 128x64)" },
	[OPTION_FOR] = { "for", 0, "N", "hold the panel for N seconds, and then give it back" },
	[OPTION_WATCH] = { "watch", 0, NULL, "follow the panel until interrupted" },
	[OPTION_JSON] = { "json", 0, NULL, "print JSON" },
	[OPTION_RATE] = { "rate", 'r', "N", "pictures a second, or with --scroll pixels a second" },
	[OPTION_LOOP] = { "loop", 0, NULL, "repeat an animation until interrupted" },
	[OPTION_DITHER] = { "dither", 0, NULL, "show greys as patterns of dots" },
	[OPTION_INVERT] = { "invert", 0, NULL, "exchange light and dark" },
	[OPTION_FONT] = { "font", 'f', "FONT", "use this font, which is a file or a name" },
	[OPTION_FONT_SIZE] = { "font-size", 0, "N", "the font's size in pixels (default: 16)" },
	[OPTION_SCALE] = { "scale", 0, "N", "make the text N times as large" },
	[OPTION_CENTER] = { "center", 0, NULL, "put the text in the middle of the panel" },
	[OPTION_WRAP] = { "wrap", 0, NULL, "continue a long line on the next line" },
	[OPTION_SCROLL] = { "scroll", 0, NULL, "keep moving a long line across the panel" },
	[OPTION_TWO_COLOUR] = { "two-colour", 0, NULL,
				"keep lines off the edge between a panel's two colours" },
	[OPTION_TTY] = { "tty", 't', "N", "the console to move (default: the active console)" },
	[OPTION_CHIP] = { "chip", 'c', "NAME", "the chip that the program was written for" },
	[OPTION_KEEP_CONTRAST] = { "keep-contrast", 0, NULL,
				   "ignore the contrast that the program sets" },
	[OPTION_KEEP_ORIENTATION] = { "keep-orientation", 0, NULL,
				      "do not apply the panel's rotation to its picture" },
	[OPTION_UNDO] = { "undo", 0, NULL, "only put /dev/i2c-N back, after a crash" },
	[OPTION_BUS] = { "bus", 0, "N", "the I2C bus on which the program looks for the panel" },
	[OPTION_ADDRESS] = { "address", 0, "N", "the address at which it looks for the panel" },
	[OPTION_HELP] = { "help", 'h', NULL, "print this help" },
	[OPTION_VERSION] = { "version", 0, NULL, "print the version" },
};

/* Other spellings, and abbreviations that worked before a later option made them ambiguous. */
static const struct {
	const char *name;
	enum option_id id;
} aliases[] = {
	{ "centre", OPTION_CENTER }, { "two-color", OPTION_TWO_COLOUR },
	{ "c", OPTION_CHIP }, { "d", OPTION_DEVICE }, { "t", OPTION_TTY },
	{ "f", OPTION_FONT }, { "fo", OPTION_FONT }, { "fon", OPTION_FONT },
	{ "s", OPTION_SCALE }, { "sc", OPTION_SCALE }, { "w", OPTION_WRAP },
};

const char *option_name(enum option_id id)
{
	return descriptions[id].name;
}

/* An optional argument is described in square brackets, and is given after an equals sign. */
static int kind_of_argument(enum option_id id)
{
	const char *argument = descriptions[id].argument;

	return !argument ? no_argument : argument[0] == '[' ? optional_argument : required_argument;
}

/* Prints a line for each option whose bit is set in @ids. */
void options_describe(FILE *out, unsigned int ids)
{
	for (enum option_id id = 0; id < OPTION_COUNT; id++) {
		const struct option_help *option = &descriptions[id];
		int length;

		if (!(ids & OPTION_BIT(id)))
			continue;
		length = option->letter ? fprintf(out, "  -%c, ", option->letter) :
					  fprintf(out, "      ");
		length += fprintf(out, kind_of_argument(id) == optional_argument ? "--%s%s" : "--%s %s",
				  option->name, option->argument ?: "");
		fprintf(out, "%*s %s\n", length < HELP_COLUMN ? HELP_COLUMN + 1 - length : 0, "",
			option->help);
	}
}

static int number_for(enum option_id id, long least, long most)
{
	char *end;
	long number = strtol(optarg, &end, strncasecmp(optarg, "0x", 2) ? 10 : 16);

	if (!*end && end != optarg && number >= least && number <= most)
		return number;

	if (id == OPTION_ADDRESS)
		errx(BAD_USAGE, "--address takes a number from %#04lx to %#04lx, such as 0x3c, not \"%s\"",
		     least, most, optarg);
	errx(BAD_USAGE, "--%s takes a number from %ld to %ld, not \"%s\"", option_name(id), least,
	     most, optarg);
}

/* A panel can be turned on its side, so either length may be the longer. */
static void take_size(struct options *options)
{
	int end = 0;

	if (sscanf(optarg, "%4d%*1[xX]%4d%n", &options->width, &options->height, &end) != 2 ||
	    optarg[end] || MIN(options->width, options->height) < SMALLEST_SIDE ||
	    MIN(options->width, options->height) > MOST_ROWS ||
	    MAX(options->width, options->height) > CANVAS_MAX)
		errx(BAD_USAGE, "--size takes a size from %dx%d to %dx%d, such as 128x32 or 32x128, not \"%s\"",
		     SMALLEST_SIDE, SMALLEST_SIDE, CANVAS_MAX, MOST_ROWS, optarg);
}

/* Stores the argument of an option. An option without an argument needs only its bit in @given. */
static void take_option(struct options *options, enum option_id id)
{
	options->given |= OPTION_BIT(id);

	switch (id) {
	case OPTION_DEVICE:
		options->device = optarg;
		break;
	case OPTION_FONT:
		options->font = optarg;
		if (!*optarg)
			errx(BAD_USAGE, "--font needs a file or a name");
		break;
	case OPTION_FONT_SIZE:
		options->font_size = number_for(id, SMALLEST_FONT_SIZE, 2 * CANVAS_MAX);
		break;
	case OPTION_PREVIEW:
		options->preview = optarg;
		if (optarg && !*optarg)
			errx(BAD_USAGE, "--preview= needs the name of a file after the equals sign");
		break;
	case OPTION_SIZE:
		take_size(options);
		break;
	case OPTION_FOR:
		options->seconds = number_for(id, 1, SECONDS_IN_DAY);
		break;
	case OPTION_RATE:
		options->rate = number_for(id, 1, 1000);
		break;
	case OPTION_SCALE:
		options->scale = number_for(id, 1, MAX_SCALE);
		break;
	case OPTION_TTY:
		options->tty = number_for(id, 1, 63);
		break;
	case OPTION_BUS:
		options->bus = number_for(id, 0, 9999);
		break;
	case OPTION_ADDRESS:
		options->address = number_for(id, 0x03, 0x77);
		break;
	case OPTION_CHIP:
		options->program.chip = panels_chip_named(optarg);
		if (options->program.chip < 0)
			errx(BAD_USAGE, "--chip takes " CHIP_NAMES ", not \"%s\"", optarg);
		break;
	case OPTION_KEEP_CONTRAST:
		options->program.keep_contrast = true;
		break;
	case OPTION_KEEP_ORIENTATION:
		options->program.keep_orientation = true;
		break;
	default:
		break;
	}
}

/* Converts what getopt_long() has returned for an option. Exits if the option is wrong. */
static enum option_id id_of(int result)
{
	for (enum option_id id = 0; id < OPTION_COUNT; id++)
		if (result == (int)(FIRST_OPTION + id) || result == descriptions[id].letter)
			return id;

	errx(BAD_USAGE, "see \"ssdoled --help\"; put -- before an argument that only looks like an option");
}

static struct option for_getopt(const char *name, enum option_id id)
{
	return (struct option){ name, kind_of_argument(id), NULL, FIRST_OPTION + id };
}

/* Every option starts with a letter, so "-5 °C" and "-----" are ordinary arguments. */
static bool only_looks_like_an_option(const char *argument)
{
	if (argument[0] != '-' || !strcmp(argument, "--"))
		return false;

	return !isalpha((unsigned char)argument[argument[1] == '-' ? 2 : 1]);
}

/*
 * Stores the options in @options and the other arguments in @words, and returns the number of
 * words. Options may appear anywhere, except that everything after "run PROGRAM" is left for that
 * program.
 */
int options_parse(int argc, char **argv, struct options *options, char **words)
{
	struct option known[OPTION_COUNT + ARRAY_SIZE(aliases) + 1] = { };
	int result, count = 0;

	for (enum option_id id = 0; id < OPTION_COUNT; id++)
		known[id] = for_getopt(descriptions[id].name, id);
	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++)
		known[OPTION_COUNT + i] = for_getopt(aliases[i].name, aliases[i].id);

	*options = (struct options){ .width = 128, .height = 64, .bus = -1, .program.chip = -1 };
	while (optind < argc && (count < 2 || strcmp(words[0], "run"))) {
		if (only_looks_like_an_option(argv[optind])) {
			words[count++] = argv[optind++];
			continue;
		}

		result = getopt_long(argc, argv, "-d:r:t:f:c:h", known, NULL);
		if (result == -1)
			break;
		if (result == WORD)
			words[count++] = optarg;
		else
			take_option(options, id_of(result));
	}
	while (optind < argc)
		words[count++] = argv[optind++];
	words[count] = NULL;

	return count;
}
