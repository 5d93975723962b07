// SPDX-License-Identifier: GPL-2.0-only
/* The item "clock": the local time, in a format of strftime(). */

#include <locale.h>
#include <string.h>
#include <time.h>

#include "stats/reading.h"
#include "util/clock.h"

#define DEFAULT_FORMAT	"%H:%M"

/* The text is empty if it does not fit. */
static void format_time(char *text, size_t size, const struct stats_item *item, time_t time)
{
	struct tm local;

	if (!localtime_r(&time, &local) ||
	    !strftime(text, size, *item->argument ? item->argument : DEFAULT_FORMAT, &local))
		*text = 0;
}

void read_clock(struct reading *reading, const struct stats_item *item)
{
	struct timespec now;
	char *line_end;

	/* Use the user's names of days and months, and follow a change of the time zone. */
	if (*item->argument)
		setlocale(LC_TIME, "");
	tzset();

	/* time() can lag by a timer tick, and would then still give the minute that has ended. */
	clock_gettime(CLOCK_REALTIME, &now);
	format_time(reading->text, sizeof(reading->text), item, now.tv_sec);
	if (!*reading->text) {
		set_string(reading->text, NOT_AVAILABLE);
		set_string(reading->warning, "the clock's format gives an empty text, or over 511 bytes");
	}
	while ((line_end = strchr(reading->text, '\n')))
		*line_end = ' ';
}

/*
 * Returns the time, as now_us() counts it, at which the next minute starts. If the clock @item
 * shows seconds, returns the start of the next second.
 */
int64_t clock_next_change(const struct stats_item *item)
{
	char at_0[READING_TEXT_SIZE], at_1[READING_TEXT_SIZE];
	struct timespec now;
	int period;

	format_time(at_0, sizeof(at_0), item, 0);
	format_time(at_1, sizeof(at_1), item, 1);
	period = strcmp(at_0, at_1) ? 1 : 60;
	clock_gettime(CLOCK_REALTIME, &now);

	return now_us() + (period - now.tv_sec % period) * 1000000LL - now.tv_nsec / 1000;
}
