// SPDX-License-Identifier: GPL-2.0-only
/* Helpers for the tests of "ssdoled check": recommending overlay parameters, and drawing. */

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "check/common.h"
#include "check/session.h"

void check_recommend(struct check *check, const char *parameter, ...)
{
	size_t used = strlen(check->parameters);
	va_list arguments;

	check->parameters[used++] = ',';
	va_start(arguments, parameter);
	vsnprintf(check->parameters + used, sizeof(check->parameters) - used, parameter, arguments);
	va_end(arguments);
}

/* One of two that exclude each other. */
void check_recommend_flag(struct check *check, const char *flag, const char *rival,
			  const char *rival_property)
{
	check_recommend(check, "%s", flag);
	if (framebuffer_has_property(check->fb, rival_property))
		check_recommend(check, "%s=off", rival);
}

void check_fill(const struct check *check, struct canvas *canvas, int column, int row, int columns,
		int rows)
{
	if (check->transposed)
		canvas_fill(canvas, row, column, rows, columns, WHITE);
	else
		canvas_fill(canvas, column, row, columns, rows, WHITE);
}

void check_show(const struct check *check, const struct canvas *canvas)
{
	framebuffer_write(check->fb, canvas);
	session_pause(SETTLE_MS);
}

bool check_border(const char *name)
{
	return session_confirm(name,
			       "Does one unbroken border run right round the edge of the glass?");
}
