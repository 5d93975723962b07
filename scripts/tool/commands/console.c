// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled console: moves a text console to the panel and back. */

#include <err.h>
#include <string.h>

#include "commands/commands.h"
#include "device/console.h"
#include "device/settings.h"
#include "util/boot.h"

/* Units run "console auto" as they start, and systemd allows them 90 s for that. */
#define SPLASH_WAIT_S	60

int command_console(const struct options *options, char **words)
{
	struct framebuffer fb;

	if (strcmp(*words, "on") && strcmp(*words, "off") && strcmp(*words, "auto"))
		errx(BAD_USAGE, "\"console %s\" is no command; it takes on, off or auto", *words);

	fb = framebuffer_open(options->device);
	if (!strcmp(*words, "on")) {
		console_on(&fb, options->tty, options->font);
	} else if (!strcmp(*words, "off")) {
		console_off(&fb, options->tty);
	} else if (!settings_want_console(&fb)) {
		boot_wait_for_splash(SPLASH_WAIT_S);
		console_off(&fb, options->tty);
	}

	return 0;
}
