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
#include "device/console.h"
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

#define INPUT			"standard input"

struct writer {
	struct framebuffer fb;
	struct layout layout;
	struct text_decoder decoder;
	bool hinted;
};

static void add_to_layout(void *layout, uint32_t code)
{
	layout_add(layout, code);
}

static void draw(struct writer *writer, enum layout_part part)
{
	struct canvas canvas = { writer->fb.width, writer->fb.height };
	uint32_t missing;

	canvas_fill(&canvas, 0, 0, canvas.width, canvas.height, writer->layout.style.ink ^ WHITE);
	missing = layout_draw(&writer->layout, part, &canvas);
	framebuffer_write(&writer->fb, &canvas);

	if (missing && missing != REPLACEMENT_CHARACTER && !writer->hinted) {
		warnx("the font has no character U+%04X; choose another with --font, such as one from /usr/share/consolefonts",
		      missing);
		writer->hinted = true;
	}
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

static bool input_arrives_before(int64_t time)
{
	struct pollfd input = { STDIN_FILENO, POLLIN };
	int64_t wait_us = time - now_us();

	return wait_us > 0 && poll(&input, 1, howmany(wait_us, 1000));
}

static ssize_t read_input(char *bytes, size_t size)
{
	ssize_t length = read(STDIN_FILENO, bytes, size);

	if (length < 0)
		err(1, INPUT);

	return length;
}

/* Reads standard input to its end. Returns which part of the text is to be shown then. */
static enum layout_part follow_input(struct writer *writer)
{
	char bytes[4096];
	ssize_t length = read_input(bytes, sizeof(bytes));
	int64_t draw_at = now_us() + FOLLOW_AFTER_US;
	enum layout_part part = FIRST_LINES;
	struct stat input;
	bool is_file = !fstat(STDIN_FILENO, &input) && S_ISREG(input.st_mode);

	writer->decoder.return_ends_line = true;
	if (textfile_is_wide(bytes, length)) {
		decode_wide_input(writer, bytes, length);
		return part;
	}

	for (; length; length = read_input(bytes, sizeof(bytes))) {
		text_decode(&writer->decoder, bytes, length);
		if (is_file || input_arrives_before(draw_at))
			continue;

		part = LAST_LINES;
		draw(writer, part);
		draw_at = now_us() + REDRAW_US;
	}

	return part;
}

int command_text(const struct options *options, char **words)
{
	static struct writer writer;
	struct layout *layout = &writer.layout;
	enum layout_part part = FIRST_LINES;
	struct font font;

	writer.fb = console_open_for_drawing(options->device);
	font = options->font ? font_load(options->font) : font_small;
	layout->width = writer.fb.width;
	layout->height = writer.fb.height;
	layout->style = (struct text_style){
		&font, options->scale ?: 1, option_given(options, OPTION_INVERT) ? BLACK : WHITE,
	};
	layout->center = option_given(options, OPTION_CENTER);
	layout->wrap = option_given(options, OPTION_WRAP);
	if (option_given(options, OPTION_TWO_COLOUR)) {
		layout->colour_edge = framebuffer_colour_edge(&writer.fb);
		if (!layout->colour_edge)
			warnx("--two-colour is ignored: on this panel, no colour edge runs along the lines");
	}
	writer.decoder = (struct text_decoder){ add_to_layout, layout, .warns = true };

	if (!*words)
		part = follow_input(&writer);
	for (; *words; words++) {
		text_decode(&writer.decoder, *words, strlen(*words));
		text_decode(&writer.decoder, "\n", 1);
	}
	text_decode_end(&writer.decoder);

	draw(&writer, part);
	free(font.file);

	return 0;
}
