/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SETTINGS_H
#define SETTINGS_H

#include "device/framebuffer.h"
#include "device/stats_settings.h"

#define SETTINGS_FILE	"/etc/ssdoled.conf"

/* What a settings file says about the console. Members that it does not mention stay unchanged. */
struct console_settings {
	enum { CONSOLE_UNSET, CONSOLE_OFF, CONSOLE_ON } wanted;
	int tty;
	const char *font;
};

/* How "ssdoled serve" and "ssdoled run" treat programs. */
struct program_settings {
	/* The enum emu_chip that programs were written for, or -1 to find that out. */
	int chip;
	bool keep_contrast;
	bool keep_orientation;
};

bool settings_apply(const struct framebuffer *fb, const char *path,
		    struct console_settings *console);
bool settings_want_console(const struct framebuffer *fb);
struct program_settings settings_for_programs(const struct framebuffer *fb);
struct stats_settings settings_for_stats(const struct framebuffer *fb);
bool settings_sideways_by_default(const struct framebuffer *fb);
const char *settings_sideways_at_boot(const struct framebuffer *fb);
bool settings_append(const struct framebuffer *fb, const char *line);

#endif
