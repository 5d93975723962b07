// SPDX-License-Identifier: GPL-2.0-only
/* Finds out how much memory there is. */

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/resource.h>
#include <unistd.h>

#include "util/files.h"
#include "util/memory.h"

/* Returns the number that follows @name in @text, or 0 if there is no such name. */
static uint64_t number_after(const char *text, const char *name)
{
	const char *found = strstr(text, name);

	return found ? strtoull(found + strlen(name), NULL, 10) : 0;
}

struct system_memory memory_of_system(void)
{
	char text[256];

	read_file(text, sizeof(text), "/proc/meminfo");

	return (struct system_memory){
		1024 * number_after(text, "MemTotal:"), 1024 * number_after(text, "MemAvailable:"),
	};
}

static uint64_t left_of(uint64_t limit, uint64_t used)
{
	return limit - MIN(used, limit);
}

/* Returns how much more this process may map under the limit from "ulimit -v". */
static uint64_t left_of_address_space(void)
{
	struct rlimit limit;
	char pages[32];

	if (getrlimit(RLIMIT_AS, &limit) || limit.rlim_cur == RLIM_INFINITY)
		return UINT64_MAX;
	read_file(pages, sizeof(pages), "/proc/self/statm");

	return left_of(limit.rlim_cur, strtoull(pages, NULL, 10) * getpagesize());
}

/* Returns what the limits of a container or of a systemd unit leave. Cached files do not count. */
static uint64_t left_in_control_groups(void)
{
	char groups[PATH_MAX], text[256], *group, *slash;
	uint64_t left = UINT64_MAX, limit;

	read_file(groups, sizeof(groups), "/proc/self/cgroup");
	group = strstr(groups, "0::/");
	if (!group)
		return left;

	group = one_line(group + strlen("0::"));
	do {
		read_file(text, sizeof(text), "/sys/fs/cgroup%s/memory.max", group);
		limit = strtoull(text, NULL, 10);
		read_file(text, sizeof(text), "/sys/fs/cgroup%s/memory.stat", group);
		if (limit)
			left = MIN(left, left_of(limit, number_after(text, "anon ")));

		slash = strrchr(group, '/');
		if (slash)
			*slash = 0;
	} while (slash);

	return left;
}

/* Returns how many more bytes this process can use. */
uint64_t memory_available(void)
{
	struct system_memory memory = memory_of_system();
	uint64_t system = memory.total ? memory.available : UINT64_MAX;
	uint64_t process = left_of_address_space(), groups = left_in_control_groups();

	return MIN(system, MIN(process, groups));
}
