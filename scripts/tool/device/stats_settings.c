// SPDX-License-Identifier: GPL-2.0-only
/* Parses the values of the settings stats_items and stats_interval_ms. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "device/stats_settings.h"

#define SEPARATORS		" \t,"
#define DEFAULT_INTERVAL_MS	2000
#define SHORTEST_INTERVAL_MS	100
#define LONGEST_INTERVAL_MS	86400000

static const char * const names[STATS_FILE] = {
	[STATS_HOST] = "host", [STATS_ADDRESS] = "address", [STATS_CPU] = "cpu",
	[STATS_TEMPERATURE] = "temperature", [STATS_MEMORY] = "memory", [STATS_DISK] = "disk",
};

struct stats_settings stats_settings_default(void)
{
	struct stats_settings settings = { .interval_ms = DEFAULT_INTERVAL_MS };

	for (; settings.count < STATS_FILE; settings.count++)
		settings.items[settings.count].kind = settings.count;

	return settings;
}

/* Returns the length of the item at @text. A path may hold spaces, so only a comma ends it. */
static size_t item_length(const char *text)
{
	size_t length = strcspn(text, *text == '/' ? "," : SEPARATORS);

	while (strchr(SEPARATORS, text[length - 1]))
		length--;

	return length;
}

static const char *parse_item(struct stats_item *item, const char *text, size_t length)
{
	static char problem[200];

	if (*text == '/' && length >= sizeof(item->path))
		return "a path in stats_items is too long";
	if (*text == '/') {
		*item = (struct stats_item){ STATS_FILE };
		memcpy(item->path, text, length);
		return NULL;
	}

	for (item->kind = 0; item->kind < STATS_FILE; item->kind++)
		if (strlen(names[item->kind]) == length &&
		    !strncasecmp(text, names[item->kind], length))
			return NULL;

	snprintf(problem, sizeof(problem),
		 "unknown item \"%.*s\"; use host, address, cpu, temperature, memory, disk, or a file's path that starts with /",
		 length > 40 ? 40 : (int)length, text);

	return problem;
}

const char *stats_settings_parse_items(struct stats_settings *settings, const char *list)
{
	struct stats_settings parsed = { .interval_ms = settings->interval_ms };
	const char *problem;

	for (; *(list += strspn(list, SEPARATORS)); list += item_length(list)) {
		if (parsed.count == MAX_STATS_ITEMS)
			return "stats_items takes at most 16 items";
		problem = parse_item(&parsed.items[parsed.count++], list, item_length(list));
		if (problem)
			return problem;
	}
	if (!parsed.count)
		return "stats_items needs at least one item";

	*settings = parsed;

	return NULL;
}

const char *stats_settings_parse_interval(struct stats_settings *settings, const char *value)
{
	char *end;
	long interval = strtol(value, &end, 10);

	if (*end || interval < SHORTEST_INTERVAL_MS || interval > LONGEST_INTERVAL_MS)
		return "stats_interval_ms takes milliseconds, from 100 to 86400000";
	settings->interval_ms = interval;

	return NULL;
}
