// SPDX-License-Identifier: GPL-2.0-only
/* Collects the characters of one line of text. */

#include <string.h>
#include <uninorm.h>

#include "text/decoder.h"
#include "text/line.h"

#define TAB_STOP	4
/* No character below this is a combining accent. */
#define FIRST_COMBINING	0x300

static void add_code(struct line *line, uint32_t code)
{
	if (line->length < LONGEST_LINE)
		line->codes[line->length++] = code;
}

/*
 * Adds a character to the end of @line. A combining accent joins the letter before it, if Unicode
 * has a character for both together. Control characters are dropped.
 */
void line_append(struct line *line, uint32_t code)
{
	uint32_t joined = 0;

	if (line->length && code >= FIRST_COMBINING)
		joined = uc_composition(line->codes[line->length - 1], code);

	if (joined) {
		line->codes[line->length - 1] = joined;
	} else if (code == '\t') {
		for (int spaces = TAB_STOP - line->length % TAB_STOP; spaces; spaces--)
			add_code(line, ' ');
	} else if ((code >= ' ' && code <= '~') ||
		   (code >= NO_BREAK_SPACE && code != CLEAR_SCREEN)) {
		add_code(line, code);
	}
}

struct first_line {
	struct line *line;
	bool ended;
};

static void add_to_first_line(void *context, uint32_t code)
{
	struct first_line *first = context;

	first->ended |= code == '\n';
	if (!first->ended)
		line_append(first->line, code);
}

/* Sets @line to the first line of the UTF-8 @text. */
void line_from_text(struct line *line, const char *text)
{
	struct first_line first = { line };
	struct text_decoder decoder = { add_to_first_line, &first, .return_ends_line = true };

	line->length = 0;
	text_decode(&decoder, text, strlen(text));
	text_decode_end(&decoder);
}

/* This is quicker than an assignment, because most lines are short. */
void line_copy(struct line *to, const struct line *from)
{
	to->length = from->length;
	memmove(to->codes, from->codes, from->length * sizeof(from->codes[0]));
}
