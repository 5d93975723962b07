// SPDX-License-Identifier: GPL-2.0-only
/* Tells a user who draws on a dark panel why nothing appears. */

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "device/controls.h"
#include "device/darkness.h"

static bool attribute_is(const struct framebuffer *fb, const char *name, const char *value)
{
	return !strcmp(framebuffer_attribute(fb, name), value);
}

static bool is_blanked(const struct framebuffer *fb)
{
	return !strcmp(card_connector_attribute(framebuffer_card(fb), "dpms"), "Off");
}

/* Returns why a panel in the state "off" stays dark, or NULL if drawing should light it. */
static const char *reason_for_darkness(const struct framebuffer *fb, bool has_drawn)
{
	if (control_is_switched_off(fb))
		return "it has been switched off";
	if (is_blanked(fb))
		return "a program or the console has blanked the screen";
	if (!atoi(framebuffer_attribute(fb, "idle_off_ms")))
		return NULL;
	if (attribute_is(fb, "idle_wake", "request"))
		return "idle_off_ms has passed, and drawing does not wake it (see idle_wake)";

	return has_drawn ? "idle_off_ms has passed, and the picture has not changed" : NULL;
}

static void explain(const struct framebuffer *fb, bool has_drawn)
{
	const char *reason;

	if (attribute_is(fb, "state", "lost"))
		warnx("the panel does not answer; \"ssdoled status\" says what to check");
	if (!attribute_is(fb, "state", "off"))
		return;

	reason = reason_for_darkness(fb, has_drawn);
	if (reason && fb->number == framebuffer_default())
		warnx("the panel is dark, because %s; \"ssdoled on\" lights it", reason);
	else if (reason)
		warnx("the panel is dark, because %s; \"ssdoled -d /dev/fb%d on\" lights it",
		      reason, fb->number);
}

void darkness_explain_before_drawing(const struct framebuffer *fb)
{
	explain(fb, false);
}

void darkness_explain_after_drawing(const struct framebuffer *fb)
{
	/* The drawing may be about to wake the panel, so wait until the driver has seen it. */
	if (attribute_is(fb, "state", "off") && fsync(fb->fd))
		warn("/dev/fb%d", fb->number);
	explain(fb, true);
}
