// SPDX-License-Identifier: GPL-2.0-only
/* Opens what a command draws on: a panel, or the preview. */

#include <err.h>

#include "commands/commands.h"
#include "device/console.h"
#include "preview/preview.h"

/* @shares_terminal says that another program prints to the terminal too. */
struct framebuffer open_preview(const struct options *options, bool shares_terminal)
{
	if (options->device)
		warnx("--device is ignored, because a preview uses no panel");
	preview_start(options->preview, shares_terminal);

	return preview_framebuffer(options->width, options->height);
}

struct framebuffer open_for_drawing(const struct options *options)
{
	return option_given(options, OPTION_PREVIEW) ? open_preview(options, false) :
						       console_open_for_drawing(options->device);
}
