// SPDX-License-Identifier: GPL-2.0-only
/* Helpers for the tests of "ssdoled check": recommending overlay parameters, and drawing. */

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "check/common.h"
#include "check/session.h"

/* Adds an overlay parameter, given as a printf format, to those that the user is told to set. */
void check_recommend(struct check *check, const char *parameter, ...)
{
	size_t used = strlen(check->parameters);
	va_list arguments;

	check->parameters[used++] = ',';
	va_start(arguments, parameter);
	vsnprintf(check->parameters + used, sizeof(check->parameters) - used, parameter, arguments);
	va_end(arguments);
}

/*
 * Recommends @flag, which cannot be combined with the overlay parameter @rival. If the device tree
 * has @rival_property, which @rival sets, this also recommends switching @rival off.
 */
void check_recommend_flag(struct check *check, const char *flag, const char *rival,
			  const char *rival_property)
{
	check_recommend(check, "%s", flag);
	if (framebuffer_has_property(check->fb, rival_property))
		check_recommend(check, "%s=off", rival);
}

/* Lights a rectangle that is given in the controller's columns and rows. */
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

/* Asks whether the test pattern's border is intact, and records the answer under @name. */
bool check_border(const char *name)
{
	return session_confirm(name,
			       "Does one unbroken border run right round the edge of the glass?");
}
