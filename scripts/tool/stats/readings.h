/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef READINGS_H
#define READINGS_H

#include "device/settings.h"

/* What the status screen shows for one item. */
struct reading {
	/* A meter has a name, and a name of three letters. Both are NULL for a line of text. */
	const char *label, *short_label;
	/* How full the meter's bar is, from 0 to 100. */
	int percent;
	char text[256];
};

struct reading reading_take(const struct stats_item *item);

#endif
