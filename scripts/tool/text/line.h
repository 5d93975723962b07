/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef LINE_H
#define LINE_H

#include <stdbool.h>
#include <stdint.h>

#define NO_BREAK_SPACE	0xa0

/* A longer line is cut off, or split if it is to be wrapped. */
#define LONGEST_LINE	1024

/* The Unicode characters of one line of text. */
struct line {
	int length;
	uint32_t codes[LONGEST_LINE];
};

void line_append(struct line *line, uint32_t code);
void line_from_text(struct line *line, const char *text);
void line_copy(struct line *to, const struct line *from);

#endif
