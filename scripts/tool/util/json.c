// SPDX-License-Identifier: GPL-2.0-only
/* Writes JSON's strings and numbers. */

#include <string.h>

#include "util/json.h"

void json_string(FILE *out, const char *text)
{
	putc('"', out);
	for (; *text; text++) {
		if (*text == '"' || *text == '\\')
			fprintf(out, "\\%c", *text);
		else if ((unsigned char)*text < ' ')
			fprintf(out, "\\u%04x", *text);
		else
			putc(*text, out);
	}
	putc('"', out);
}

/* Writes @text as a number if it is a whole number, and otherwise as a string. */
void json_value(FILE *out, const char *text)
{
	size_t digits = strspn(text, "0123456789");

	if (digits && !text[digits] && (*text != '0' || digits == 1))
		fputs(text, out);
	else
		json_string(out, text);
}
