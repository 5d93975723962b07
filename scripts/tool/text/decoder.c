// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decodes UTF-8, turns every kind of line end into \n, and drops the escape sequences that programs
 * write for a terminal, such as colours and the window's title. A sequence that clears the terminal
 * becomes CLEAR_SCREEN.
 */

#include <err.h>
#include <string.h>
#include <unistr.h>

#include "text/decoder.h"

#define BELL		0x07
#define ESCAPE		0x1b

/* What u8_mbtoucr() returns if more bytes are needed. */
#define INCOMPLETE	-2

/* Returns whether @code belongs to an escape sequence, as ECMA-48 defines them. */
static bool is_in_escape_sequence(struct text_decoder *decoder, uint32_t code)
{
	bool printable = code >= 0x20 && code < 0x7f;

	if (code == ESCAPE) {
		decoder->state = AFTER_ESCAPE;
		memset(decoder->sequence, 0, sizeof(decoder->sequence));
		return true;
	}

	/* A sequence that is never ended must not swallow more than the rest of its line. */
	if (decoder->state == IN_STRING ? code == '\n' : !printable)
		decoder->state = IN_TEXT;

	switch (decoder->state) {
	case IN_TEXT:
		return false;
	case AFTER_ESCAPE:
		/* ESC k is the title sequence of screen and tmux. */
		decoder->state = code == '[' ? IN_CONTROL_SEQUENCE :
				 strchr("]PX^_k", code) ? IN_STRING :
				 code < 0x30 ? IN_SHORT_SEQUENCE : IN_TEXT;
		break;
	case IN_SHORT_SEQUENCE:
		if (code >= 0x30)
			decoder->state = IN_TEXT;
		break;
	case IN_CONTROL_SEQUENCE:
		if (code >= 0x40)
			decoder->state = IN_TEXT;
		break;
	case IN_STRING:
		/* The other way to end a string is the short sequence ESC \. */
		if (code == BELL)
			decoder->state = IN_TEXT;
		break;
	}

	return true;
}

/* Call this for each character of an escape sequence. Returns whether it clears the screen. */
static bool clears_screen(struct text_decoder *decoder, uint32_t code)
{
	char *sequence = decoder->sequence;
	size_t length = strlen(sequence);
	bool was_home = decoder->cursor_is_home;

	if (code != ESCAPE && length < sizeof(decoder->sequence) - 1)
		sequence[length] = code;
	if (decoder->state != IN_TEXT)
		return false;

	decoder->cursor_is_home = !strcmp(sequence, "[H") || !strcmp(sequence, "[1;1H");

	/* These are the sequences "erase all", "reset" and "erase below the cursor". */
	return !strcmp(sequence, "[2J") || !strcmp(sequence, "c") ||
	       (was_home && (!strcmp(sequence, "[J") || !strcmp(sequence, "[0J")));
}

static void take_character(struct text_decoder *decoder, uint32_t code)
{
	bool follows_return = decoder->after_return;

	decoder->after_return = code == '\r' && decoder->return_ends_line;
	if (code == '\n' && follows_return)
		return;
	if (decoder->after_return)
		code = '\n';

	decoder->lines += code == '\n';
	if (!is_in_escape_sequence(decoder, code)) {
		decoder->cursor_is_home = false;
		decoder->emit(decoder->context, code);
	} else if (clears_screen(decoder, code)) {
		decoder->emit(decoder->context, CLEAR_SCREEN);
	}
}

/* Replaces the bytes in decoder->partial, which are not a character. */
static void take_invalid(struct text_decoder *decoder)
{
	if (decoder->warns)
		warnx("line %lu is not UTF-8, at the byte 0x%02x, which is drawn as an unknown character",
		      decoder->lines + 1, decoder->partial[0]);
	decoder->warns = false;
	decoder->partial_length = 0;
	take_character(decoder, REPLACEMENT_CHARACTER);
}

static void take_byte(struct text_decoder *decoder, uint8_t byte)
{
	ucs4_t code;
	int result;

	/* Every byte of a character but the first has the form 10xxxxxx. */
	if (decoder->partial_length && (byte & 0xc0) != 0x80)
		take_invalid(decoder);

	decoder->partial[decoder->partial_length++] = byte;
	result = u8_mbtoucr(&code, decoder->partial, decoder->partial_length);
	if (result > 0) {
		decoder->partial_length = 0;
		take_character(decoder, code);
	} else if (result != INCOMPLETE) {
		take_invalid(decoder);
	}
}

void text_decode(struct text_decoder *decoder, const char *bytes, size_t length)
{
	while (length--)
		take_byte(decoder, *bytes++);
}

/* Call this when no more bytes will come. */
void text_decode_end(struct text_decoder *decoder)
{
	if (decoder->partial_length)
		take_invalid(decoder);
}
