// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled check: runs the tests in check/, then prints what to change and a report. */

#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>

#include "check/check.h"
#include "check/session.h"
#include "commands/commands.h"
#include "util/advice.h"
#include "util/files.h"

static void print_report(const struct check *check)
{
	static const char * const facts[] = {
		"chip", "detected", "glass/col_offset", "glass/com_offset", "glass/sequential",
		"glass/remapped", "glass/rotation", "glass/flip_x", "glass/flip_y", NULL
	};
	struct utsname kernel = { };
	char model[128];

	uname(&kernel);
	read_file(model, sizeof(model), "/sys/firmware/devicetree/base/model");
	printf("\nGood or bad, please send this in a bug report, with the module's name:\n\n"
	       "  version: " VERSION "\n"
	       "  system:  %s %s %s\n  panel:   %s %dx%d", kernel.release, kernel.machine, model,
	       check->fb->device, check->fb->width, check->fb->height);
	for (const char * const *fact = facts; *fact; fact++)
		printf(" %s=%s", basename(*fact), framebuffer_attribute(check->fb, *fact));
	printf("\n  answers:%s\n  remedy:  %s\n", session_answers(),
	       *check->parameters ? check->parameters + 1 : "none");
}

int command_check(const struct options *options, char **words)
{
	struct check check = { session_begin(options->device) };
	bool wired, ok;

	printf("This takes a minute. Stop whatever else draws on the panel, a console too.\n");
	wired = check_wiring(&check);
	ok = wired && check_features(&check);
	session_end();
	ok &= check_offer_sideways(&check);

	putchar('\n');
	if (*check.parameters)
		printf("Add \"%s\" to the end of the dtoverlay=ssdoled line, and reboot.\n%s\n",
		       check.parameters, system_advice("parameters"));
	if (check.advice)
		puts(check.advice);
	if (ok)
		puts("The panel works.");
	else if (!wired)
		puts("Then run this again, for the rest.");
	print_report(&check);

	return fflush(stdout) || !ok;
}
