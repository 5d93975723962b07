/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef STATS_SETTINGS_H
#define STATS_SETTINGS_H

#define MAX_STATS_ITEMS	16

/* A new kind needs a name in stats_settings.c, and a function in stats/reading.c. */
enum stats_kind {
	/* These six are the default items. */
	STATS_HOST, STATS_ADDRESS, STATS_CPU, STATS_TEMPERATURE, STATS_MEMORY, STATS_DISK,
	STATS_TEMPERATURE_F, STATS_MEMORY_GB, STATS_DISK_GB, STATS_CLOCK, STATS_UPTIME, STATS_BAR,
	/* This kind has no name. The item is just the path of a file or a folder. */
	STATS_PATH,
};

struct stats_item {
	enum stats_kind kind;
	/* The path, or the text after the colon in an item such as address:wlan0. May be empty. */
	char argument[256];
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
const char *stats_settings_parse_words(struct stats_settings *settings, char **words);
const char *stats_settings_parse_interval(struct stats_settings *settings, const char *value);

#endif
