// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled apply: applies a settings file. */

#include "commands/commands.h"
#include "device/console.h"
#include "device/settings.h"
#include "util/boot.h"

#define SPLASH_WAIT_S	300

int command_apply(const struct options *options, char **words)
{
	struct console_settings console = { CONSOLE_UNSET, options->tty, options->font };
	struct framebuffer fb = framebuffer_open(options->device);
	bool valid = settings_apply(&fb, *words, &console);

	/* Move the console last, because that can take long, and exits if it fails. */
	if (console.wanted != CONSOLE_UNSET)
		boot_wait_for_splash(SPLASH_WAIT_S);
	if (console.wanted == CONSOLE_ON)
		console_on(&fb, console.tty, console.font);
	else if (console.wanted == CONSOLE_OFF)
		console_off(&fb, console.tty);

	return !valid;
}
