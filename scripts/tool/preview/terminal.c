// SPDX-License-Identifier: GPL-2.0-only
/* Draws pictures in the terminal with Unicode characters, each picture over the one before. */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "preview/preview.h"

#define WHITE_ON_BLACK		"\033[97;40m"
#define NORMAL_COLOURS		"\033[m"
#define CLEAR_AND_GO_HOME	"\033[H\033[2J"
#define GO_HOME			"\033[H"
#define GO_UP			"\033[%dA"
#define SAVE_CURSOR		"\0337"
#define RESTORE_CURSOR		"\0338"

static struct {
	FILE *stream;
	/* The output is a terminal, and not a file or a pipe. */
	bool is_terminal;
	/* Another program prints too, so the picture stays at the top, above that output. */
	bool is_shared;
	/* How many lines the last picture took, or 0. */
	int lines;
} output;

void terminal_start(bool is_shared)
{
	/* This is a copy, because the server of "ssdoled run" closes its standard output. */
	output.stream = fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1), "w");
	if (!output.stream || setvbuf(output.stream, NULL, _IOFBF, 0))
		err(1, "standard output");
	output.is_terminal = isatty(STDOUT_FILENO);
	output.is_shared = is_shared;
}

static bool is_lit(const struct canvas *canvas, int x, int y)
{
	return x < canvas->width && y < canvas->height && canvas->rgb[y][x];
}

/* Prints one pixel across and two down. */
static void print_blocks(const struct canvas *canvas, int x, int y)
{
	static const char * const blocks[] = { " ", "▀", "▄", "█" };

	fputs(blocks[is_lit(canvas, x, y) + 2 * is_lit(canvas, x, y + 1)], output.stream);
}

/* Prints two pixels across and four down, as one of the characters from U+2800 on. */
static void print_braille(const struct canvas *canvas, int x, int y)
{
	static const uint8_t dots[4][2] = { { 1, 8 }, { 2, 16 }, { 4, 32 }, { 64, 128 } };
	unsigned int pattern = 0;

	for (int row = 0; row < 4; row++)
		for (int column = 0; column < 2; column++)
			pattern |= is_lit(canvas, x + column, y + row) ? dots[row][column] : 0;

	fprintf(output.stream, "\xe2%c%c", 0xa0 | pattern >> 6, 0x80 | (pattern & 63));
}

static void print_edge(const char *left, int length, const char *right)
{
	fputs(left, output.stream);
	while (length--)
		fputs("─", output.stream);
	fprintf(output.stream, "%s\n", right);
}

/* Prints @canvas in a frame, and returns the number of lines. */
static int print_picture(const struct canvas *canvas)
{
	struct winsize size = { };
	bool is_cramped = !ioctl(fileno(output.stream), TIOCGWINSZ, &size) && size.ws_col &&
			  (size.ws_col < canvas->width + 2 || size.ws_row < canvas->height / 2 + 4);
	int across = is_cramped ? 2 : 1, down = 2 * across;

	print_edge("┌", howmany(canvas->width, across), "┐");
	for (int y = 0; y < canvas->height; y += down) {
		fputs(output.is_terminal ? "│" WHITE_ON_BLACK : "│", output.stream);
		for (int x = 0; x < canvas->width; x += across)
			(is_cramped ? print_braille : print_blocks)(canvas, x, y);
		fputs(output.is_terminal ? NORMAL_COLOURS "│\n" : "│\n", output.stream);
	}
	print_edge("└", howmany(canvas->width, across), "┘");

	return howmany(canvas->height, down) + 2;
}

/* Each pixel of @canvas is BLACK or WHITE. */
void terminal_draw(const struct canvas *canvas)
{
	bool stays_on_top = output.is_terminal && output.is_shared, is_first = !output.lines;

	if (stays_on_top)
		fputs(is_first ? CLEAR_AND_GO_HOME : SAVE_CURSOR GO_HOME, output.stream);
	else if (output.is_terminal && !is_first)
		fprintf(output.stream, GO_UP, output.lines);

	output.lines = print_picture(canvas);
	if (stays_on_top && !is_first)
		fputs(RESTORE_CURSOR, output.stream);
	if (fflush(output.stream))
		err(1, "standard output");
}
