// SPDX-License-Identifier: GPL-2.0-only
/* Searches /proc for the processes that have a panel's framebuffer or DRM device open. */

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "device/framebuffer.h"
#include "device/panel_processes.h"
#include "util/files.h"

struct device_paths {
	char fb[32], card[32];
};

/* This compares the names of the open files, because stat() could hang on a file of a dead disk. */
static bool has_descriptor(DIR *descriptors, const struct device_paths *devices)
{
	struct dirent *entry;

	while ((entry = readdir(descriptors))) {
		char path[32] = "";

		if (readlinkat(dirfd(descriptors), entry->d_name, path, sizeof(path) - 1) > 0 &&
		    (!strcmp(path, devices->fb) || !strcmp(path, devices->card)))
			return true;
	}

	return false;
}

/* A program may close the device as soon as it has mapped it. */
static bool has_mapping(int pid, const char *device)
{
	char end_of_line[40];

	snprintf(end_of_line, sizeof(end_of_line), " %s\n", device);

	return file_contains(end_of_line, "/proc/%d/maps", pid);
}

/* Leaves out the folder of the program, and the folders of the paths among its arguments. */
static void read_command(struct panel_process *process)
{
	char words[512];
	long length = read_file(words, sizeof(words), "/proc/%d/cmdline", process->pid);
	size_t used = 0;

	*process->command = 0;
	for (char *word = words; word < words + length && used < sizeof(process->command);
	     word += strlen(word) + 1)
		used += snprintf(process->command + used, sizeof(process->command) - used, "%s%s",
				 used ? " " : "", *word == '/' ? basename(word) : word);

	for (char *letter = process->command; *letter; letter++)
		if (*letter < ' ' || *letter > '~')
			*letter = '?';
}

/*
 * Only root may see which files another user's process has open. But everyone may see its command
 * line, and we know which panels our own two services use.
 */
static bool is_our_service(struct panel_process *process, int fb)
{
	char name[16];

	read_file(name, sizeof(name), "/proc/%d/comm", process->pid);
	if (strcmp(one_line(name), "ssdoled"))
		return false;
	read_command(process);

	return !strcmp(process->command, "ssdoled serve") ||
	       (!strcmp(process->command, "ssdoled stats") && fb == framebuffer_default());
}

/*
 * Stores up to @most processes that use /dev/fb@fb or /dev/dri/card@card in @found, and returns
 * their number. @saw_all is set to whether we were allowed to look at every process.
 */
int panel_processes_find(int fb, int card, struct panel_process *found, int most, bool *saw_all)
{
	DIR *processes = opendir("/proc");
	struct device_paths devices;
	struct dirent *entry;
	int count = 0;

	*saw_all = processes;
	if (!processes)
		return 0;
	snprintf(devices.fb, sizeof(devices.fb), "/dev/fb%d", fb);
	snprintf(devices.card, sizeof(devices.card), "/dev/dri/card%d", card);

	while (count < most && (entry = readdir(processes))) {
		struct panel_process *process = &found[count];
		DIR *descriptors;
		char path[32];

		process->pid = atoi(entry->d_name);
		if (!process->pid || process->pid == getpid())
			continue;

		snprintf(path, sizeof(path), "/proc/%d/fd", process->pid);
		descriptors = opendir(path);
		if (!descriptors) {
			*saw_all &= errno != EACCES;
			count += is_our_service(process, fb);
			continue;
		}

		if (has_descriptor(descriptors, &devices) ||
		    has_mapping(process->pid, devices.fb) ||
		    has_mapping(process->pid, devices.card)) {
			read_command(process);
			count++;
		}
		closedir(descriptors);
	}
	closedir(processes);

	return count;
}
