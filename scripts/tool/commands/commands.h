/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef COMMANDS_H
#define COMMANDS_H

#include <stdbool.h>

#define BAD_USAGE	2

/* What is not given is 0 or NULL, but @bus is then -1. */
struct options {
	const char *device;
	const char *font;
	const char *chip;
	int rate;
	int tty;
	int bus;
	int address;
	bool dither;
	bool invert;
};

/* Each takes the words that follow its name, and returns the exit status or ends the program. */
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

#endif
