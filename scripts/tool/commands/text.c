// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled text: draws its arguments, or the text on standard input. */

#include <err.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "commands/commands.h"
#include "text/decoder.h"
#include "text/layout.h"
#include "util/clock.h"
#include "util/textfile.h"

/*
 * A pipe that is still open this long after its first byte is followed, like a log: the panel shows
 * its last lines as they arrive. Of any other input, the panel shows the first lines.
 */
#define FOLLOW_AFTER_US		500000
#define REDRAW_US		50000

/*
 * After the screen has been cleared, the new picture is drawn once the input has paused for this
 * long, but at the latest after FOLLOW_AFTER_US. A picture that is half written would flicker.
 * The panel shows the picture's first lines, unless more text comes later than that.
 */
#define QUIET_US		100000

/* This is slow enough for every chip's one-column scroll command, even on I2C at 100 kHz. */
#define SCROLL_RATE		25
/* A new text stands still for this long, so that its start can be read. */
#define SCROLL_AFTER_US		1000000

#define INPUT			"standard input"

struct writer {
	struct text_decoder decoder;
	struct text text;
	enum text_part part;
	struct layout layout;
	bool hinted;

	/* The input is a pipe or a terminal, whose text is drawn as it arrives. */
	bool is_live;
	/* If the input is still open at @draw_at, the panel shows its last lines. */
	bool follows_input;
	/* When to draw the text that has arrived, or NEVER if all of it has been drawn. */
	int64_t draw_at;
	/* When the text was last drawn, and when the screen was last cleared. */
	int64_t drawn_at, cleared_at;

	/* Identifies the rows that scroll, and says by how many pixels they have moved. */
	uint32_t scrolling_rows;
	unsigned long scrolled;
	/* When the rows move next, or NEVER, and the time between two moves. */
	int64_t step_at, step_us;
};

static void draw_layout(struct writer *writer)
{
	struct canvas canvas = { writer->layout.width, writer->layout.height };

	layout_draw(&writer->layout, writer->scrolled, &canvas);
	target_draw(&canvas);
}

static void draw_text(struct writer *writer)
{
	uint32_t missing, scrolling_rows;

	layout_arrange(&writer->layout, &writer->text, writer->part);
	writer->draw_at = NEVER;
	writer->drawn_at = now_us();

	missing = layout_missing_character(&writer->layout);
	if (missing && !writer->hinted)
		warnx("no installed font has the character U+%04X; the package %s may have it",
		      missing, font_package_to_suggest());
	writer->hinted |= missing;

	/* While the same rows scroll, the next step shows the new text, and keeps the pace even. */
	scrolling_rows = layout_hash_of_scrolling_rows(&writer->layout);
	if (scrolling_rows && scrolling_rows == writer->scrolling_rows)
		return;

	writer->scrolling_rows = scrolling_rows;
	writer->scrolled = 0;
	writer->step_at = scrolling_rows ? now_us() + SCROLL_AFTER_US : NEVER;
	draw_layout(writer);
}

static void scroll_one_step(struct writer *writer)
{
	writer->scrolled++;
	draw_layout(writer);

	/* After a delay, keep the pace instead of rushing to catch up. */
	writer->step_at += writer->step_us;
	if (writer->step_at < now_us())
		writer->step_at = now_us() + writer->step_us;
}

static void add_character(void *context, uint32_t code)
{
	struct writer *writer = context;

	if (code == CLEAR_SCREEN && writer->is_live) {
		/* The input may never pause, so draw the finished picture before clearing it. */
		if (writer->text.count_not_blank && writer->draw_at != NEVER &&
		    now_us() >= writer->drawn_at + REDRAW_US)
			draw_text(writer);
		writer->cleared_at = now_us();
		writer->part = FIRST_LINES;
	}
	text_add(&writer->text, code);
}

/* Call this when text has arrived on a live input. */
static void schedule_drawing(struct writer *writer)
{
	const struct text *text = &writer->text;
	int64_t latest = writer->cleared_at + FOLLOW_AFTER_US;

	writer->follows_input = !writer->cleared_at || now_us() > latest;
	if (writer->cleared_at > writer->drawn_at)
		writer->draw_at = text->count || text->current.length ?
				  MIN(now_us() + QUIET_US, latest) : latest;
	else if (writer->draw_at == NEVER)
		writer->draw_at = writer->drawn_at + REDRAW_US;
}

/* Draws and scrolls as time passes. Returns when there is something to read on @fd, if ever. */
static void wait_for_input(struct writer *writer, int fd)
{
	struct pollfd input = { fd, POLLIN };

	do {
		if (now_us() >= writer->draw_at) {
			writer->part = writer->follows_input ? LAST_LINES : FIRST_LINES;
			draw_text(writer);
		}
		if (now_us() >= writer->step_at)
			scroll_one_step(writer);

		if (!poll_until(&input, 1, MIN(writer->draw_at, writer->step_at)))
			err(1, INPUT);
	} while (!input.revents);
}

/* UTF-16 comes from saved files and not from logs, so it is read whole. @start has been read. */
static void decode_wide_input(struct writer *writer, const char *start, size_t length)
{
	char *text = textfile_read_rest(stdin, INPUT, start, length);

	if (!text)
		exit(1);
	text_decode(&writer->decoder, text, strlen(text));
	free(text);
}

static ssize_t read_input(char *bytes, size_t size)
{
	ssize_t length = read(STDIN_FILENO, bytes, size);

	if (length < 0)
		err(1, INPUT);

	return length;
}

/* Reads standard input to its end. */
static void follow_input(struct writer *writer)
{
	char bytes[4096];
	ssize_t length = read_input(bytes, sizeof(bytes));
	struct stat input;

	writer->decoder.return_ends_line = true;
	if (textfile_is_wide(bytes, length)) {
		decode_wide_input(writer, bytes, length);
		return;
	}

	writer->is_live = fstat(STDIN_FILENO, &input) || !S_ISREG(input.st_mode);
	writer->draw_at = now_us() + FOLLOW_AFTER_US;
	for (; length; length = read_input(bytes, sizeof(bytes))) {
		text_decode(&writer->decoder, bytes, length);
		if (writer->is_live) {
			schedule_drawing(writer);
			wait_for_input(writer, STDIN_FILENO);
		}
	}
}

static void set_up_layout(struct layout *layout, const struct options *options,
			  const struct framebuffer *fb)
{
	layout->width = fb->width;
	layout->height = fb->height;
	if (options->font || options->font_size)
		layout->font = font_load(options->font ?: "sans-serif", options->font_size);
	layout->scale = options->scale ?: 1;
	layout->ink = option_given(options, OPTION_INVERT) ? BLACK : WHITE;
	layout->center = option_given(options, OPTION_CENTER);
	layout->wrap = option_given(options, OPTION_WRAP);
	layout->scroll = option_given(options, OPTION_SCROLL);
	if (layout->wrap && layout->scroll)
		errx(BAD_USAGE, "a long line can either --wrap or --scroll, but not both");

	if (option_given(options, OPTION_TWO_COLOUR)) {
		layout->colour_edge = framebuffer_colour_edge(fb);
		if (!layout->colour_edge)
			warnx("--two-colour is ignored: this panel is turned on its side, or has no more than 16 rows");
	}
}

int command_text(const struct options *options, char **words)
{
	static struct writer writer;

	set_up_layout(&writer.layout, options, target_open(options));
	writer.text.splits_long_lines = writer.layout.wrap;
	writer.decoder = (struct text_decoder){ add_character, &writer, .warns = true };
	writer.step_at = NEVER;
	writer.step_us = 1000000 / (options->rate ?: SCROLL_RATE);

	if (!*words)
		follow_input(&writer);
	for (; *words; words++) {
		text_decode(&writer.decoder, *words, strlen(*words));
		text_decode(&writer.decoder, "\n", 1);
	}
	text_decode_end(&writer.decoder);
	draw_text(&writer);

	/* If a row scrolls, go on until a signal or --for ends the command. */
	if (writer.step_at != NEVER)
		wait_for_input(&writer, -1);
	target_finish();

	return 0;
}
