// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the figure for each kind of item on the status screen. Each figure is looked for afresh, so
 * it may appear later. The kinds that need more than a few lines have files of their own.
 */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "stats/reading.h"
#include "util/files.h"
#include "util/memory.h"

#define GIGABYTE	(1024ULL * 1024 * 1024)

/* Rounds up, as df does. A @total of 0 means that the figure is not known. */
void reading_set_share(struct reading *reading, uint64_t used, uint64_t total)
{
	if (!total)
		return;

	reading->percent = howmany(100 * MIN(used, total), total);
	set_string(reading->text, "%d%%", reading->percent);
}

/* Rounds up to at most three digits, as "df -h" does. */
static void format_amount(char text[16], uint64_t bytes, uint64_t unit)
{
	unsigned int tenths = howmany(10 * bytes, unit);

	if (tenths < 100)
		snprintf(text, 16, "%u.%u", tenths / 10, tenths % 10);
	else
		snprintf(text, 16, "%u", howmany(tenths, 10));
}

/* Sets the text to "1.2/3.8G", for example, and leaves the bar as it is. Both sizes are bytes. */
void reading_set_gigabytes(struct reading *reading, uint64_t used, uint64_t total)
{
	uint64_t unit = total > 999 * GIGABYTE ? 1024 * GIGABYTE : GIGABYTE;
	char used_text[16], total_text[16];

	if (!total)
		return;

	format_amount(used_text, used, unit);
	format_amount(total_text, total, unit);
	set_string(reading->text, "%s/%s%c", used_text, total_text, unit == GIGABYTE ? 'G' : 'T');
}

/* Returns the last part of @path, or "" for the root folder, in a buffer that is reused. */
const char *name_in_path(const char *path)
{
	static char copy[256];
	size_t length = strlen(path);

	while (length && path[length - 1] == '/')
		length--;
	set_string(copy, "%.*s", (int)length, path);

	return basename(copy);
}

static void read_host(struct reading *reading, const struct stats_item *item)
{
	if (gethostname(reading->text, sizeof(reading->text) - 1) || !*reading->text)
		set_string(reading->text, "no host name");
}

/* The share of all CPUs' time that was not idle since the previous call, or else since the boot. */
static void read_cpu(struct reading *reading, const struct stats_item *item)
{
	enum { USER, NICE, SYSTEM, IDLE, WAITING, INTERRUPTS, SOFT_INTERRUPTS, STOLEN, KINDS };
	static uint64_t total_before, busy_before, total_change, busy_change;
	uint64_t total = 0, busy = 0;
	char text[256], *next = text + strlen("cpu");

	if (read_file(text, sizeof(text), "/proc/stat") < next - text)
		return;

	for (int kind = 0; kind < KINDS; kind++) {
		uint64_t ticks = strtoull(next, &next, 10);

		total += ticks;
		busy += kind == IDLE || kind == WAITING ? 0 : ticks;
	}

	/* If no tick has passed, repeat the last figure. */
	if (total > total_before) {
		total_change = total - total_before;
		busy_change = busy - MIN(busy_before, busy);
		total_before = total;
		busy_before = busy;
	}
	reading_set_share(reading, busy_change, total_change);
}

static void read_memory(struct reading *reading, const struct stats_item *item)
{
	struct system_memory memory = memory_of_system();

	reading_set_share(reading, memory.total - memory.available, memory.total);
	if (item->kind == STATS_MEMORY_GB)
		reading_set_gigabytes(reading, memory.total - memory.available, memory.total);
}

static void read_uptime(struct reading *reading, const struct stats_item *item)
{
	unsigned long minutes, hours;
	char text[64];

	if (read_file(text, sizeof(text), "/proc/uptime") <= 0)
		return;

	minutes = strtoul(text, NULL, 10) / 60;
	hours = minutes / 60;
	if (hours >= 24)
		set_string(reading->text, "up %lud %luh", hours / 24, hours % 24);
	else if (hours)
		set_string(reading->text, "up %luh %lum", hours, minutes % 60);
	else
		set_string(reading->text, "up %lum", minutes);
}

static void read_file_or_folder(struct reading *reading, const struct stats_item *item)
{
	struct stat file;

	if (!stat(item->argument, &file) && S_ISDIR(file.st_mode))
		read_disk(reading, item);
	else
		read_file_item(reading, item);
}

static const struct {
	void (*read)(struct reading *reading, const struct stats_item *item);
	/* The meter's names, unless the item names a particular disk, sensor or file. */
	const char *label, *short_label;
} kinds[] = {
	[STATS_HOST] = { read_host },
	[STATS_ADDRESS] = { read_address },
	[STATS_CPU] = { read_cpu, "CPU" },
	[STATS_TEMPERATURE] = { read_temperature, "TEMP", "TMP" },
	[STATS_TEMPERATURE_F] = { read_temperature, "TEMP", "TMP" },
	[STATS_MEMORY] = { read_memory, "RAM" },
	[STATS_MEMORY_GB] = { read_memory, "RAM" },
	[STATS_DISK] = { read_disk, "DISK", "DSK" },
	[STATS_DISK_GB] = { read_disk, "DISK", "DSK" },
	[STATS_CLOCK] = { read_clock },
	[STATS_UPTIME] = { read_uptime },
	[STATS_BAR] = { read_file_item, "FILE" },
	[STATS_PATH] = { read_file_or_folder, "DISK", "DSK" },
};

/* Returns a reading that has the item's name, and @text instead of a figure. */
static struct reading named_reading(const struct stats_item *item, const char *text)
{
	const char *name = name_in_path(item->argument);
	struct reading reading = { .percent = NO_BAR };

	set_string(reading.text, "%s", text);
	if (!kinds[item->kind].label)
		return reading;

	set_string(reading.label, "%s", *name ? name : kinds[item->kind].label);
	set_string(reading.short_label, "%s", *name ? "" : kinds[item->kind].short_label ?: "");

	return reading;
}

struct reading reading_take(const struct stats_item *item)
{
	struct reading reading = named_reading(item, NOT_AVAILABLE);

	kinds[item->kind].read(&reading, item);

	return reading;
}

/* What to show while reading_take() hangs. */
struct reading reading_without_answer(const struct stats_item *item)
{
	return named_reading(item, "no answer");
}
