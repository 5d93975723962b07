/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_PROCESSES_H
#define PANEL_PROCESSES_H

#include <stdbool.h>

/* A process that has a panel open. */
struct panel_process {
	int pid;
	/* The start of its command line, with "?" for each byte that is not printable ASCII. */
	char command[41];
};

int panel_processes_find(int fb, int card, struct panel_process *found, int most, bool *saw_all);

#endif
