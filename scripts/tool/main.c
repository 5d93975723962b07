// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled: look at, test and draw on the panels that the ssdoled driver runs. */

#include <err.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands.h"
#include "framebuffer.h"
#include "pnm.h"

#define BAD_USAGE	2

static const char usage[] =
	"Usage: ssdoled [OPTION...] COMMAND\n"
	"\n"
	"  status           list the panels, and say what to do if something is wrong\n"
	"  pattern          draw a test picture with a border and labelled corners\n"
	"  console on|off   move a text console to the panel, or away from it\n"
	"  show [FILE]      draw a PBM, PGM or PPM picture or stream; - is standard input\n"
	"\n"
	"  -d, --device PATH   the panel's framebuffer (default: the first panel)\n"
	"  -r, --rate N        show at most N pictures a second (default: as they come)\n"
	"  -t, --tty N         the console to move (default: the one in front)\n"
	"  -f, --font FILE     the console's font (default: 5x7)\n"
	"  -h, --help          print this\n";

struct options {
	const char *device;
	const char *font;
	int rate;
	int tty;
};

static int number_for(const char *option, const char *text, long most)
{
	char *end;
	long number = strtol(text, &end, 10);

	if (*end || number < 1 || number > most)
		errx(BAD_USAGE, "%s takes a number from 1 to %ld, not \"%s\"", option, most, text);

	return number;
}

static struct options parse_options(int argc, char **argv)
{
	static const struct option known[] = {
		{ "device", required_argument, NULL, 'd' },
		{ "rate", required_argument, NULL, 'r' },
		{ "tty", required_argument, NULL, 't' },
		{ "font", required_argument, NULL, 'f' },
		{ "help", no_argument, NULL, 'h' },
		{ }
	};
	struct options options = { .font = "/usr/share/consolefonts/ssdoled-5x7.psf.gz" };

	for (;;) {
		switch (getopt_long(argc, argv, "d:r:t:f:h", known, NULL)) {
		case -1:
			return options;
		case 'd':
			options.device = optarg;
			break;
		case 'r':
			options.rate = number_for("--rate", optarg, 1000);
			break;
		case 't':
			options.tty = number_for("--tty", optarg, 63);
			break;
		case 'f':
			options.font = optarg;
			break;
		case 'h':
			fputs(usage, stdout);
			exit(0);
		default:
			errx(BAD_USAGE, "see \"ssdoled --help\"");
		}
	}
}

static void show(const struct options *options, const char *path)
{
	struct framebuffer fb = framebuffer_open(options->device);
	struct canvas canvas = { fb.width, fb.height };
	struct pnm_stream stream = pnm_open(path);

	if (isatty(fileno(stream.file)))
		errx(BAD_USAGE, "show needs a file, or a pipe on standard input");

	while (pnm_read(&stream, &canvas)) {
		framebuffer_write(&fb, &canvas);
		if (options->rate)
			usleep(1000000 / options->rate);
	}
}

static void pattern(const struct options *options)
{
	struct framebuffer fb = framebuffer_open(options->device);
	struct canvas canvas = { fb.width, fb.height };

	canvas_pattern(&canvas);
	framebuffer_write(&fb, &canvas);
}

int main(int argc, char **argv)
{
	struct options options = parse_options(argc, argv);
	int words = argc - optind;
	const char *command = words >= 1 ? argv[optind] : "";
	const char *argument = words == 2 ? argv[optind + 1] : "-";

	if (!strcmp(command, "status") && words == 1)
		return !status();

	if (!strcmp(command, "pattern") && words == 1) {
		pattern(&options);
	} else if (!strcmp(command, "show") && words <= 2) {
		show(&options, argument);
	} else if (!strcmp(command, "console") && !strcmp(argument, "on")) {
		console_on(options.device, options.tty, options.font);
	} else if (!strcmp(command, "console") && !strcmp(argument, "off")) {
		console_off(options.device, options.tty);
	} else {
		if (words)
			warnx("\"%s\" is no command, or has the wrong arguments", command);
		fputs(usage, stderr);
		return BAD_USAGE;
	}

	return 0;
}
