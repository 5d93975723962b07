/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef CHECK_COMMON_H
#define CHECK_COMMON_H

#include "device/framebuffer.h"
#include "util/files.h"

/* Long enough for a whole frame on the slowest bus to have arrived. */
#define SETTLE_MS	200

struct check {
	const struct framebuffer *fb;
	/* The picture's rows are the controller's columns. */
	bool transposed;
	/* In the controller's terms, as is all that is drawn. */
	int columns, rows;
	/* What to add to the dtoverlay line, and what else to do. */
	char parameters[128];
	const char *advice;
};

FORMATTED(2) void check_recommend(struct check *check, const char *parameter, ...);
void check_recommend_flag(struct check *check, const char *flag, const char *rival,
			  const char *rival_property);
void check_fill(const struct check *check, struct canvas *canvas, int column, int row, int columns,
		int rows);
void check_show(const struct check *check, const struct canvas *canvas);
bool check_border(const char *name);

#endif
