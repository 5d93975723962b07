// SPDX-License-Identifier: GPL-2.0-only
/* The items "disk" and "disk-gb", and an item that is a folder: how full a file system is. */

#include <errno.h>
#include <limits.h>
#include <mntent.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include "stats/reading.h"

#define NOT_MOUNTED	"not mounted"

static bool is_in_fstab(const char *path)
{
	FILE *table = setmntent("/etc/fstab", "re");
	size_t length = strlen(path);
	struct mntent *entry;
	bool found = false;

	if (!table)
		return false;

	while (!found && (entry = getmntent(table)))
		found = !strncmp(entry->mnt_dir, path, length) &&
			!entry->mnt_dir[length + strspn(entry->mnt_dir + length, "/")];
	endmntent(table);

	return found;
}

static bool are_on_one_file_system(const char *path, const char *other_path)
{
	struct stat one, other;

	return !stat(path, &one) && !stat(other_path, &other) && one.st_dev == other.st_dev;
}

/*
 * When a disk is not mounted, its folder is an ordinary folder on another disk, whose figures must
 * not be shown. That other disk is usually the root disk. If it is not, /etc/fstab distinguishes a
 * mount point from a folder that the user has chosen inside a mounted disk.
 */
static bool is_unmounted(const char *path)
{
	char real[PATH_MAX], parent[PATH_MAX + sizeof("/..")];

	if (!realpath(path, real) || !strcmp(real, "/"))
		return false;
	set_string(parent, "%s/..", real);

	return are_on_one_file_system(real, "/") ||
	       (are_on_one_file_system(real, parent) && is_in_fstab(real));
}

void read_disk(struct reading *reading, const struct stats_item *item)
{
	const char *path = *item->argument ? item->argument : "/";
	struct statvfs disk;
	uint64_t used;

	/* This comes first, because it makes an automounter mount the disk. */
	if (statvfs(path, &disk)) {
		if (errno == ENOENT || errno == ENODEV)
			set_string(reading->text, NOT_MOUNTED);
		else
			set_string(reading->warning, "%m");
		return;
	}
	if (*item->argument && is_unmounted(path)) {
		set_string(reading->text, NOT_MOUNTED);
		return;
	}

	if (!disk.f_blocks)
		set_string(reading->warning, "this file system does not report a size");

	/* As in df, the blocks that are reserved for root count as neither used nor free. */
	used = disk.f_blocks - disk.f_bfree;
	reading_set_share(reading, used, used + disk.f_bavail);
	if (item->kind == STATS_DISK_GB)
		reading_set_gigabytes(reading, used * disk.f_frsize,
				      (uint64_t)disk.f_blocks * disk.f_frsize);
}
