// SPDX-License-Identifier: GPL-2.0-only
/* The second half of "ssdoled check": do the driver's ways of updating work on this panel? */

#include <err.h>
#include <stdio.h>
#include <string.h>

#include "check/check.h"
#include "check/common.h"
#include "check/session.h"
#include "device/controls.h"
#include "device/settings.h"

#define PARTIAL_UPDATE_ADVICE "Partial updates land in the wrong place. The chip may be unsupported; please send us this report."
#define REFRESH_ADVICE "Put \"refresh_ms = 0\" into /etc/ssdoled.conf. If the panel's status cannot be read, a brown-out is then not repaired."
#define SWITCH_ON_QUESTION \
	"Sideways scrolling works, and can nearly halve the bytes on the bus.\n" \
	"Switch it on, and save that in " SETTINGS_FILE "?"
#define TURN_ROUND_QUESTION \
	"Sideways scrolling is on, but moves the wrong way on this panel.\n" \
	"Turn it round, and save that in " SETTINGS_FILE "?"

/*
 * A slide moves the pattern by one pixel every SLIDE_MS. That is slow enough for the driver to use
 * a column scroll for every move.
 */
#define SLIDE_MS	80
#define SLIDE_PIXELS	24

/* Adds five small blocks one at a time, so that the driver sends each as a partial update. */
static bool try_partial_updates(struct check *check)
{
	struct canvas canvas = { check->fb->width, check->fb->height };

	check_show(check, &canvas);
	for (int i = 0; i < 5; i++) {
		canvas_fill(&canvas, (2 * i + 1) * canvas.width / 11,
			    (2 * (i * 2 % 5) + 1) * canvas.height / 11,
			    canvas.width / 16 + 1, canvas.height / 16 + 1, WHITE);
		check_show(check, &canvas);
	}
	if (session_confirm("windows", "Are there five small blocks, and nothing else?"))
		return true;

	check->advice = PARTIAL_UPDATE_ADVICE;

	return false;
}

/*
 * Draws the test pattern moved by @distance of the controller's columns if @sideways is set, or
 * else of its rows. Pixels that leave one edge enter at the opposite edge.
 */
static void draw_rolled(const struct check *check, bool sideways, int distance)
{
	struct canvas pattern = { check->fb->width, check->fb->height }, rolled = pattern;
	bool along_x = sideways != check->transposed;

	canvas_pattern(&pattern);
	for (int y = 0; y < rolled.height; y++)
		for (int x = 0; x < rolled.width; x++)
			rolled.rgb[(y + (along_x ? 0 : distance)) % rolled.height]
				  [(x + (along_x ? distance : 0)) % rolled.width] =
				pattern.rgb[y][x];
	framebuffer_write(check->fb, &rolled);
}

/*
 * Sets @control to @value, slides the test pattern into place, and returns whether the user sees
 * its border intact. If the chip does not scroll as the driver expects, the pattern ends up in the
 * wrong place.
 */
static bool try_slide(struct check *check, const char *name, const char *control, const char *value)
{
	bool sideways = !strcmp(control, "sideways_scroll"), works;

	/* Let the periodic refresh repair whatever an earlier failed slide left behind. */
	session_set("refresh_ms", "100");
	draw_rolled(check, sideways, SLIDE_PIXELS);
	session_pause(2 * SETTLE_MS);
	session_set("refresh_ms", "0");

	printf("\nWatch the pattern slide into place.\n");
	fflush(stdout);
	session_set(control, value);
	for (int distance = SLIDE_PIXELS; distance--; session_pause(SLIDE_MS))
		draw_rolled(check, sideways, distance);
	session_pause(SETTLE_MS);

	works = check_border(name);
	session_set(control, sideways ? "off" : "0");

	return works;
}

/* Asks whether the periodic refresh makes the panel blink. */
static bool try_refresh(struct check *check)
{
	draw_rolled(check, false, 0);
	printf("\nWatch the pattern for three seconds.\n");
	fflush(stdout);
	session_pause(1000);
	session_set("refresh_ms", "400");
	session_pause(2000);
	session_set("refresh_ms", "0");
	if (session_confirm("steady", "Did it stay steady, without a blink?"))
		return true;

	check->advice = REFRESH_ADVICE;

	return false;
}

/* Finds out whether the chip's column scroll (2Ch/2Dh) works, and in which direction. */
static void try_column_scroll(struct check *check)
{
	if (!*framebuffer_attribute(check->fb, "sideways_scroll"))
		return;

	if (try_slide(check, "sideways", "sideways_scroll", "on"))
		check->sideways = "on";
	else if (try_slide(check, "reversed", "sideways_scroll", "reversed"))
		check->sideways = "reversed";
	else
		check->sideways = "off";
}

/* Recommends the overlay parameters that give the control sideways_scroll its right value. */
static void recommend_sideways(struct check *check)
{
	bool is_reversed = framebuffer_has_property(check->fb, "solomon,sideways-reversed");
	bool is_on = framebuffer_has_property(check->fb, "solomon,sideways-scroll") ||
		     settings_sideways_by_default(check->fb);

	if (!strcmp(check->sideways, "on")) {
		if (is_reversed || !is_on)
			check_recommend_flag(check, "sideways", "sideways_reversed",
					     "solomon,sideways-reversed");
	} else if (!strcmp(check->sideways, "reversed")) {
		if (!is_reversed)
			check_recommend(check, "sideways_reversed");
	} else {
		if (is_on)
			check_recommend(check, "sideways=off");
		if (is_reversed)
			check_recommend(check, "sideways_reversed=off");
	}
}

/* Offers to save @line and to apply it now. Returns whether the line has been saved. */
static bool offer_to_save(struct check *check, const char *line, const char *question)
{
	const char *problem;

	if (!session_offer("save", question) || !settings_append(check->fb, line))
		return false;

	problem = control_set(check->fb, "sideways_scroll", check->sideways);
	if (problem)
		warnx("the setting is saved, but takes effect only at the next boot: %s", problem);

	return true;
}

bool check_offer_sideways(struct check *check)
{
	const char *at_boot;
	char line[64];

	if (!check->sideways)
		return true;
	at_boot = settings_sideways_at_boot(check->fb);
	if (!strcmp(at_boot, check->sideways))
		return true;

	snprintf(line, sizeof(line), "sideways_scroll = %s", check->sideways);
	if (!strcmp(check->sideways, "off"))
		printf("\nSideways scrolling is on, but does not work on this panel. To switch it\n"
		       "off, put \"%s\" in " SETTINGS_FILE ". Or remove any such\n"
		       "setting from that file, and change the dtoverlay line if told to below.\n",
		       line);
	else if (offer_to_save(check, line,
			       strcmp(at_boot, "off") ? TURN_ROUND_QUESTION : SWITCH_ON_QUESTION))
		return true;

	recommend_sideways(check);

	return strcmp(at_boot, "on") || !settings_sideways_by_default(check->fb);
}

bool check_features(struct check *check)
{
	bool ok = true;

	if (!try_partial_updates(check))
		return false;

	if (!try_slide(check, "scroll", "start_line_scroll", "1") &&
	    !framebuffer_has_property(check->fb, "solomon,no-start-line-scroll")) {
		check_recommend(check, "no_scroll");
		ok = false;
	}

	ok &= try_refresh(check);
	try_column_scroll(check);

	return ok;
}
