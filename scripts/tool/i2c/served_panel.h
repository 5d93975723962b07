/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SERVED_PANEL_H
#define SERVED_PANEL_H

#include "device/settings.h"
#include "i2c/saved_state.h"

/* The status byte, which is what an I2C read returns, has this bit set while the display is off. */
#define STATUS_OFF	0x40

/* A time that never comes. All times are from now_us(). */
#define NEVER		INT64_MAX

/* A real panel, and the emulated controller that programs talk to in its place. */
struct served_panel {
	/* Where programs find the panel. */
	int bus, address;
	/* The real panel. fb.fd is -1 while the driver is not bound to it. */
	struct framebuffer fb;
	unsigned int bus_hz;
	/* The options from the command line, and those combined with the settings file's. */
	struct program_settings options, settings;

	struct saved_state state;
	/* "run" or "serve", since each command has its own state files. */
	const char *command;
	/* Whether the state file has been looked for, and the open file or -1. */
	bool state_loaded;
	int state_fd;

	/* When the next picture may be shown, and when a real bus would have sent all commands. */
	int64_t picture_due, commands_due;
	/* When the RAM was last written, and how far the continuous scroll has been emulated. */
	int64_t written_at, scrolled_at;
	/* When to draw the picture again because the real panel has lost it, or NEVER. */
	int64_t redraw_at;
	/* When we last looked at which chip the real panel has. */
	int64_t chip_checked_at;
	bool contrast_failed;
};

void served_panel_attach(struct served_panel *panel, const struct framebuffer *fb);
void served_panel_detach(struct served_panel *panel);
void served_panel_resume(struct served_panel *panel);
u8 served_panel_message(struct served_panel *panel, const u8 *bytes, unsigned int length);
int64_t served_panel_run_timers(struct served_panel *panel);
void served_panel_pause(struct served_panel *panel);

#endif
