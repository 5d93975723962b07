// SPDX-License-Identifier: GPL-2.0-only
/* The second half of "ssdoled check": do the driver's ways of updating work on this panel? */

#include <stdio.h>
#include <string.h>

#include "check/check.h"
#include "check/common.h"
#include "check/session.h"

/* Slow enough for the driver to take every step sideways. */
#define SLIDE_MS	80
#define SLIDE_PIXELS	24

static bool try_windows(struct check *check)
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

	check->advice = "Small updates go astray, so this is a chip that the driver does not know.";

	return false;
}

/* The pattern, moved round by so many of the controller's columns or rows. */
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

/* Slide the pattern into place, with @control at @value. It ends up elsewhere if that fails. */
static bool try_slide(struct check *check, const char *name, const char *control, const char *value)
{
	bool sideways = !strcmp(control, "sideways_scroll"), works;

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

	check->advice = "Put \"refresh_ms = 0\" into /etc/ssdoled.conf. A brown-out then goes unrepaired.";

	return false;
}

static void try_column_scroll(struct check *check)
{
	bool is_reversed = framebuffer_has_property(check->fb, "solomon,sideways-reversed");
	bool is_on = framebuffer_has_property(check->fb, "solomon,sideways-scroll");

	if (!*framebuffer_attribute(check->fb, "sideways_scroll"))
		return;

	if (try_slide(check, "sideways", "sideways_scroll", "on")) {
		if (is_reversed || !is_on)
			check_recommend_flag(check, "sideways", "sideways_reversed",
					     "solomon,sideways-reversed");
	} else if (try_slide(check, "reversed", "sideways_scroll", "reversed")) {
		if (!is_reversed)
			check_recommend(check, "sideways_reversed");
	} else {
		if (is_on)
			check_recommend(check, "sideways=off");
		if (is_reversed)
			check_recommend(check, "sideways_reversed=off");
	}
}

/* Returns whether all that the driver does by default works. */
bool check_features(struct check *check)
{
	bool ok = true;

	if (!try_windows(check))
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
