/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef TEXT_DECODER_H
#define TEXT_DECODER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define REPLACEMENT_CHARACTER	0xfffd

/* This is not a character. The decoder emits it for an escape sequence that clears a terminal. */
#define CLEAR_SCREEN		0x110000

/* Turns UTF-8, which may arrive in pieces, into characters. Set the first four members only. */
struct text_decoder {
	void (*emit)(void *context, uint32_t code);
	void *context;
	/* A carriage return ends a line, as in old Macintosh files. Otherwise it is emitted. */
	bool return_ends_line;
	/* Print a warning at the first byte that is not UTF-8. */
	bool warns;

	/* The start of a character whose other bytes have not arrived yet. */
	uint8_t partial[4];
	size_t partial_length;
	enum { IN_TEXT, AFTER_ESCAPE, IN_SHORT_SEQUENCE, IN_CONTROL_SEQUENCE, IN_STRING } state;
	/* The first bytes after the ESC of the current escape sequence, as a string. */
	char sequence[8];
	/* Nothing has come since a sequence that moves the cursor to the top left corner. */
	bool cursor_is_home;
	bool after_return;
	unsigned long lines;
};

void text_decode(struct text_decoder *decoder, const char *bytes, size_t length);
void text_decode_end(struct text_decoder *decoder);

#endif
