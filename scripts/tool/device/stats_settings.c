// SPDX-License-Identifier: GPL-2.0-only
/* Parses the status screen's list of items, and the setting stats_interval_ms. */

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "device/stats_settings.h"

#define SEPARATORS		" \t,"
#define DEFAULT_INTERVAL_MS	2000
#define SHORTEST_INTERVAL_MS	100
#define LONGEST_INTERVAL_MS	86400000

enum argument { NO_ARGUMENT, ONE_WORD, ANY_TEXT, PATH };

static const struct {
	const char *name;
	enum argument argument;
} kinds[STATS_PATH] = {
	[STATS_HOST] = { "host" },
	[STATS_ADDRESS] = { "address", ONE_WORD },
	[STATS_CPU] = { "cpu" },
	[STATS_TEMPERATURE] = { "temperature", ANY_TEXT },
	[STATS_TEMPERATURE_F] = { "temperature-f", ANY_TEXT },
	[STATS_MEMORY] = { "memory" },
	[STATS_MEMORY_GB] = { "memory-gb" },
	[STATS_DISK] = { "disk", PATH },
	[STATS_DISK_GB] = { "disk-gb", PATH },
	[STATS_CLOCK] = { "clock", ANY_TEXT },
	[STATS_UPTIME] = { "uptime" },
	[STATS_BAR] = { "bar", PATH },
};

static char problem[300];

#define complain(...)	(snprintf(problem, sizeof(problem), __VA_ARGS__), problem)

struct stats_settings stats_settings_default(void)
{
	struct stats_settings settings = { .interval_ms = DEFAULT_INTERVAL_MS };

	for (; settings.count <= STATS_DISK; settings.count++)
		settings.items[settings.count].kind = settings.count;

	return settings;
}

/* Returns the kind of the item that starts at @text, or -1 if no item starts there. */
static int kind_at(const char *text)
{
	size_t length = strcspn(text, SEPARATORS ":");

	if (*text == '/')
		return STATS_PATH;

	for (int kind = 0; kind < STATS_PATH; kind++)
		if (strlen(kinds[kind].name) == length &&
		    !strncasecmp(text, kinds[kind].name, length))
			return kind;

	return -1;
}

/*
 * Returns the length of the item at @text. A path, and most arguments after a colon, may contain
 * spaces, and end at a comma. With @in_spaced_list, an argument also ends before the next word that
 * is an item.
 */
static size_t item_length(const char *text, bool in_spaced_list)
{
	size_t length = strcspn(text, SEPARATORS);
	int kind = kind_at(text);

	if (kind != STATS_PATH &&
	    (kind < 0 || kinds[kind].argument < ANY_TEXT || !memchr(text, ':', length)))
		return length;

	for (;;) {
		const char *word = text + length + strspn(text + length, " \t");

		if (!*word || *word == ',' ||
		    (in_spaced_list && kind != STATS_PATH && kind_at(word) >= 0))
			return length;
		length = word + strcspn(word, SEPARATORS) - text;
	}
}

static const char *parse_item(struct stats_item *item, const char *text, size_t length)
{
	int kind = kind_at(text);
	const char *name = kind < 0 || kind == STATS_PATH ? "" : kinds[kind].name;
	const char *argument = text + strlen(name), *end = text + length;
	bool has_colon = *name && *argument == ':';

	if (kind < 0)
		return complain("unknown item \"%.*s\"; use host, address, cpu, temperature, temperature-f, memory, memory-gb, disk, disk-gb, clock, uptime, bar, or a path that starts with /",
				length > 40 ? 40 : (int)length, text);

	if (has_colon) {
		if (kinds[kind].argument == NO_ARGUMENT)
			return complain("the item %s takes no argument; remove the colon", name);
		argument += 1 + strspn(argument + 1, " \t");
		if (argument >= end)
			return complain("the item %s needs a value directly after its colon", name);
	}
	if ((kind == STATS_BAR && !has_colon) ||
	    (has_colon && kinds[kind].argument == PATH && *argument != '/'))
		return complain("the item %s needs a path that starts with /, as in %s:%s", name,
				name, kind == STATS_BAR ? "/run/tank" : "/mnt/raid");
	if ((size_t)(end - argument) >= sizeof(item->argument))
		return complain("the item \"%.40s...\" is too long", text);

	*item = (struct stats_item){ kind };
	memcpy(item->argument, argument, end - argument);

	return NULL;
}

static const char *parse_lists(struct stats_settings *settings, const char * const *lists,
			       bool are_spaced_lists)
{
	struct stats_settings parsed = { .interval_ms = settings->interval_ms };
	size_t length;

	for (const char *list; (list = *lists); lists++) {
		for (; *(list += strspn(list, SEPARATORS)); list += length) {
			length = item_length(list, are_spaced_lists);
			if (parsed.count == MAX_STATS_ITEMS)
				return "the status screen takes at most 16 items";
			if (parse_item(&parsed.items[parsed.count++], list, length))
				return problem;
		}
	}
	if (!parsed.count)
		return "the status screen needs at least one item";

	*settings = parsed;

	return NULL;
}

/* Parses the setting stats_items. A list that has no comma is separated by spaces. */
const char *stats_settings_parse_items(struct stats_settings *settings, const char *list)
{
	return parse_lists(settings, (const char *[]){ list, NULL }, !strchr(list, ','));
}

/* Parses the arguments of "ssdoled stats". @words ends with NULL. */
const char *stats_settings_parse_words(struct stats_settings *settings, char **words)
{
	return parse_lists(settings, (const char **)words, false);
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
