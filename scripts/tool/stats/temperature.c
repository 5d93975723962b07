// SPDX-License-Identifier: GPL-2.0-only
/* The items "temperature" and "temperature-f". */

#include <glob.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "stats/reading.h"
#include "util/array.h"
#include "util/files.h"

/* The first thermal zone is the processor on most boards. PCs may have only hardware monitors. */
#define FIRST_SENSOR	"/sys/class/thermal/thermal_zone0/temp"

static const char * const sensor_patterns[] = {
	"/sys/class/thermal/thermal_zone*/temp", "/sys/class/hwmon/hwmon*/temp*_input",
};

/* The file at @path holds thousandths of a degree Celsius. */
static bool read_sensor(struct reading *reading, const struct stats_item *item, const char *path)
{
	char text[32], *end;
	double celsius;

	read_file(text, sizeof(text), "%s", path);
	celsius = strtol(text, &end, 10) / 1000.0;
	if (end == text)
		return false;

	reading->percent = MIN(MAX(lround(celsius), 0), 100);
	if (item->kind == STATS_TEMPERATURE_F)
		set_string(reading->text, "%ld°F", lround(celsius * 9 / 5 + 32));
	else
		set_string(reading->text, "%ld°C", lround(celsius));

	return true;
}

/* Cuts @path to @length bytes, appends @end, and returns whether that file holds @name. */
static bool file_holds(const char *path, int length, const char *end, const char *name)
{
	char text[64];

	return read_file(text, sizeof(text), "%.*s%s", length, path, end) > 0 &&
	       !strcasecmp(one_line(text), name);
}

/*
 * A sensor's names are its thermal zone's type, or its hardware monitor's name and its own label.
 * An empty @name matches every thermal zone, and the first sensor of every hardware monitor.
 */
static bool sensor_has_name(const char *path, const char *name)
{
	int folder_length = strrchr(path, '/') - path;

	if (!*name)
		return !strstr(path, "_input") || strstr(path, "/temp1_input");

	return file_holds(path, folder_length, "/type", name) ||
	       file_holds(path, folder_length, "/name", name) ||
	       file_holds(path, strrchr(path, '_') - path, "_label", name);
}

static int compare_paths(const void *one, const void *other)
{
	return strverscmp(*(char * const *)one, *(char * const *)other);
}

/* Reads the first sensor that works and has the name that @item asks for. */
static bool search_sensors(struct reading *reading, const struct stats_item *item)
{
	bool done = false;
	glob_t found;

	for (size_t i = 0; i < ARRAY_SIZE(sensor_patterns) && !done; i++) {
		if (glob(sensor_patterns[i], 0, NULL, &found))
			continue;

		/* glob() puts temp10_input before temp1_input. */
		qsort(found.gl_pathv, found.gl_pathc, sizeof(char *), compare_paths);
		for (size_t j = 0; j < found.gl_pathc && !done; j++)
			done = sensor_has_name(found.gl_pathv[j], item->argument) &&
			       read_sensor(reading, item, found.gl_pathv[j]);
		globfree(&found);
	}

	return done;
}

/* Any sensor but the processor's may be in a disk, or on a slow bus. */
bool temperature_may_hang(const struct stats_item *item)
{
	return *item->argument || access(FIRST_SENSOR, F_OK);
}

void read_temperature(struct reading *reading, const struct stats_item *item)
{
	if (!*item->argument && read_sensor(reading, item, FIRST_SENSOR))
		return;

	if (!search_sensors(reading, item) && *item->argument)
		set_string(reading->warning,
			   "no working sensor has this name; stats.rst in the manual says how to list the names");
}
