/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef READING_H
#define READING_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "device/stats_settings.h"

#define READING_TEXT_SIZE	512
#define NO_BAR			-1
#define NOT_AVAILABLE		"n/a"

/* What the status screen shows for one item: a line of text, or a meter. */
struct reading {
	/* A meter's name. This is empty for a line of text. */
	char label[256];
	/* A shorter name for narrow panels, or empty. */
	char short_label[4];
	/* The line of text, or the meter's value. An item whose text is empty is not shown. */
	char text[READING_TEXT_SIZE];
	/* How full the meter's bar is, from 0 to 100, or NO_BAR. */
	int percent;
	/* A mistake that the user should be told about, or empty. */
	char warning[128];
};

#define set_string(array, ...)	snprintf(array, sizeof(array), __VA_ARGS__)

/* reading.c */
struct reading reading_take(const struct stats_item *item);
struct reading reading_without_answer(const struct stats_item *item);
void reading_set_share(struct reading *reading, uint64_t used, uint64_t total);
void reading_set_gigabytes(struct reading *reading, uint64_t used, uint64_t total);
const char *name_in_path(const char *path);

/* Each of these is in a file of its own, and fills in a reading that is preset to NOT_AVAILABLE. */
void read_address(struct reading *reading, const struct stats_item *item);
void read_clock(struct reading *reading, const struct stats_item *item);
void read_disk(struct reading *reading, const struct stats_item *item);
void read_temperature(struct reading *reading, const struct stats_item *item);
void read_file_item(struct reading *reading, const struct stats_item *item);

/* clock.c */
int64_t clock_next_change(const struct stats_item *item);

/* temperature.c */
bool temperature_may_hang(const struct stats_item *item);

#endif
