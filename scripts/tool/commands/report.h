/* SPDX-License-Identifier: GPL-2.0-only */
/* The output of "ssdoled status", either as text for people or as one JSON object. */

#ifndef REPORT_H
#define REPORT_H

#include <stdbool.h>

#include "device/panel_processes.h"
#include "util/files.h"

void report_begin(bool json);
void report_begin_panel(const char *name);
void report_fact(const char *name, const char *value);
void report_processes(const struct panel_process *found, int count, bool saw_all);
void report_end_panel(void);

/* These two print a line in only one of the formats. */
void report_json_fact(const char *name, const char *value);
FORMATTED(2, 3) void report_text_fact(const char *name, const char *format, ...);

/*
 * Adds advice about the current panel or, between panels, about the system. @kind is "problem",
 * "hint" or "note". A line break in @format is for the text, and becomes a space in JSON.
 */
FORMATTED(2, 3) void report_advice(const char *kind, const char *format, ...);

/* Returns the exit status. */
int report_end(bool ok);

#endif
