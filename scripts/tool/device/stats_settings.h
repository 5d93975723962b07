/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef STATS_SETTINGS_H
#define STATS_SETTINGS_H

#define MAX_STATS_ITEMS	16

struct stats_item {
	enum {
		STATS_HOST, STATS_ADDRESS, STATS_CPU, STATS_TEMPERATURE, STATS_MEMORY, STATS_DISK,
		STATS_FILE,
	} kind;
	/* For STATS_FILE. */
	char path[256];
};

/* What "ssdoled stats" shows, and how often. There is at least one item. */
struct stats_settings {
	struct stats_item items[MAX_STATS_ITEMS];
	int count;
	unsigned int interval_ms;
};

struct stats_settings stats_settings_default(void);

/* These return NULL, or return an error message and change nothing. */
const char *stats_settings_parse_items(struct stats_settings *settings, const char *list);
const char *stats_settings_parse_interval(struct stats_settings *settings, const char *value);

#endif
