/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef COMMANDS_H
#define COMMANDS_H

#include <stdbool.h>
#include <stdio.h>

#include "device/settings.h"

/* The exit status for a wrong command line. */
#define BAD_USAGE	2

enum option_id {
	OPTION_DEVICE, OPTION_PREVIEW, OPTION_SIZE, OPTION_FOR, OPTION_WATCH, OPTION_JSON,
	OPTION_RATE, OPTION_LOOP, OPTION_DITHER, OPTION_INVERT,
	OPTION_FONT, OPTION_FONT_SIZE, OPTION_SCALE, OPTION_CENTER, OPTION_WRAP, OPTION_SCROLL,
	OPTION_TWO_COLOUR, OPTION_TTY,
	OPTION_CHIP, OPTION_KEEP_CONTRAST, OPTION_KEEP_ORIENTATION, OPTION_UNDO,
	OPTION_BUS, OPTION_ADDRESS, OPTION_HELP, OPTION_VERSION,
	OPTION_COUNT
};

#define OPTION_BIT(id)	(1U << (id))

/*
 * The command line's options. The argument of an option that was not given is 0 or NULL, except for
 * @bus and @program.chip, which are -1, and the size, which is that of the commonest panel.
 */
struct options {
	/* The OPTION_BIT() of each option that was given. */
	unsigned int given;
	const char *device;
	/* The file for --preview, or NULL for the terminal, and the size of the preview. */
	const char *preview;
	int width, height;
	const char *font;
	int font_size;
	struct program_settings program;
	/* The argument of --for. */
	int seconds;
	int rate;
	int scale;
	int tty;
	int bus;
	int address;
};

static inline bool option_given(const struct options *options, enum option_id id)
{
	return options->given & OPTION_BIT(id);
}

/* options.c */
int options_parse(int argc, char **argv, struct options *options, char **words);
void options_describe(FILE *out, unsigned int ids);
const char *option_name(enum option_id id);

/* target.c */
struct framebuffer open_preview(const struct options *options, bool shares_terminal);
const struct framebuffer *target_open(const struct options *options);
void target_draw(const struct canvas *canvas);
void target_finish(void);

/*
 * Each command gets the arguments that follow its name in @words, which ends with NULL. A command
 * either returns the exit status or exits by itself.
 */
int command_status(const struct options *options, char **words);
int command_check(const struct options *options, char **words);
int command_stats(const struct options *options, char **words);
int command_pattern(const struct options *options, char **words);
int command_clear(const struct options *options, char **words);
int command_show(const struct options *options, char **words);
int command_text(const struct options *options, char **words);
int command_screenshot(const struct options *options, char **words);
int command_console(const struct options *options, char **words);
int command_on(const struct options *options, char **words);
int command_off(const struct options *options, char **words);
int command_set(const struct options *options, char **words);
int command_get(const struct options *options, char **words);
int command_apply(const struct options *options, char **words);
int command_run(const struct options *options, char **words);
int command_serve(const struct options *options, char **words);

#endif
