// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled set, get, on and off. */

#include <err.h>
#include <stdio.h>
#include <strings.h>
#include <sys/ioctl.h>

#include <linux/fb.h>

#include "commands/commands.h"
#include "device/controls.h"
#include "util/json.h"

static void exit_on(const char *problem)
{
	if (problem)
		errx(1, "%s", problem);
}

int command_set(const struct options *options, char **words)
{
	struct framebuffer fb = framebuffer_open(options->device);

	exit_on(control_set(&fb, words[0], words[1]));

	return 0;
}

/* Prints an object with the control that is named @only, or with all controls if that is NULL. */
static void print_json(const struct framebuffer *fb, const char *only)
{
	const char *name, *separator = "";
	char value[32];

	putchar('{');
	for (unsigned int i = 0; (name = control_name(i)); i++) {
		if ((only && strcasecmp(only, name)) || control_get(fb, name, value))
			continue;
		printf("%s\"%s\": ", separator, name);
		json_value(stdout, value);
		separator = ", ";
	}
	puts("}");
}

/*
 * Prints the named control. Without a name, prints every control in the format of a settings file,
 * leaving out those that the chip lacks.
 */
int command_get(const struct options *options, char **words)
{
	struct framebuffer fb = framebuffer_open(options->device);
	char value[32];

	if (*words)
		exit_on(control_get(&fb, *words, value));

	if (option_given(options, OPTION_JSON)) {
		print_json(&fb, *words);
	} else if (*words) {
		puts(value);
	} else {
		for (unsigned int i = 0; control_name(i); i++)
			if (!control_get(&fb, control_name(i), value))
				printf("%s = %s\n", control_name(i), value);
	}

	if (fflush(stdout))
		err(1, "standard output");

	return 0;
}

/* Lights the panel, whether "ssdoled off", an idle timer or fbdev blanking made it dark. */
int command_on(const struct options *options, char **words)
{
	struct framebuffer fb = framebuffer_open(options->device);

	/* Writing bl_power wakes no idle panel, as the driver only hears of a changed value. */
	exit_on(control_power(&fb, true));
	exit_on(control_restart_idle_timers(&fb));
	if (ioctl(fb.fd, FBIOBLANK, FB_BLANK_UNBLANK))
		err(1, "cannot unblank /dev/fb%d", fb.number);

	return 0;
}

int command_off(const struct options *options, char **words)
{
	struct framebuffer fb = framebuffer_open(options->device);

	exit_on(control_power(&fb, false));

	return 0;
}
