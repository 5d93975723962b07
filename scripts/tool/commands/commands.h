/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef COMMANDS_H
#define COMMANDS_H

#include <stdbool.h>

#include "device/settings.h"

/* The exit status for a wrong command line. */
#define BAD_USAGE	2

/*
 * The command line's options. An option that was not given is 0 or NULL, except for @bus and
 * @program.chip, which are -1.
 */
struct options {
	const char *device;
	const char *font;
	struct program_settings program;
	int rate;
	int tty;
	int bus;
	int address;
	bool dither;
	bool invert;
};

/*
 * Each command gets the arguments that follow its name in @words, which ends with NULL. A command
 * either returns the exit status or exits by itself.
 */
int command_status(const struct options *options, char **words);
int command_check(const struct options *options, char **words);
int command_pattern(const struct options *options, char **words);
int command_clear(const struct options *options, char **words);
int command_show(const struct options *options, char **words);
int command_text(const struct options *options, char **words);
int command_console(const struct options *options, char **words);
int command_on(const struct options *options, char **words);
int command_off(const struct options *options, char **words);
int command_set(const struct options *options, char **words);
int command_get(const struct options *options, char **words);
int command_apply(const struct options *options, char **words);
int command_run(const struct options *options, char **words);
int command_serve(const struct options *options, char **words);

#endif
