// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled stats: shows the state of the system until a signal ends it. */

#include <err.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "commands/commands.h"
#include "device/console.h"
#include "stats/screen.h"
#include "util/array.h"
#include "util/clock.h"

/* If the readings need several screens, each screen stays for at least this long. */
#define SCREEN_MS	4000

/* The first figure for the CPU covers this much time. */
#define FIRST_SAMPLE_US	200000

static void warn_about_panel(const struct framebuffer *fb)
{
	bool has_timer = atoi(framebuffer_attribute(fb, "idle_dim_ms")) ||
			 atoi(framebuffer_attribute(fb, "idle_off_ms"));

	if (has_timer && !strcmp(framebuffer_attribute(fb, "idle_wake"), "change"))
		warnx("each new figure wakes the panel; put \"idle_wake = request\" in "
		      SETTINGS_FILE " to let it dim and switch off");
	console_warn_if_on_panel(fb);
}

static void update(const struct framebuffer *fb, const struct stats_settings *settings,
		   int colour_edge, unsigned int turn)
{
	static struct reading readings[MAX_STATS_ITEMS];
	static struct canvas canvas;

	for (int i = 0; i < settings->count; i++)
		readings[i] = reading_take(&settings->items[i]);

	canvas.width = fb->width;
	canvas.height = fb->height;
	memset(canvas.rgb, 0, fb->height * sizeof(canvas.rgb[0]));
	screen_draw(&canvas, readings, settings->count,
		    atoi(framebuffer_attribute(fb, "pixel_shift")), colour_edge, turn);
	framebuffer_write(fb, &canvas);
}

/* Blocks and returns the signals that end the command. A signal that nohup ignores is left out. */
static sigset_t block_stop_signals(void)
{
	static const int numbers[] = { SIGINT, SIGTERM, SIGHUP };
	struct sigaction action;
	sigset_t signals;

	sigemptyset(&signals);
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		if (!sigaction(numbers[i], NULL, &action) && action.sa_handler != SIG_IGN)
			sigaddset(&signals, numbers[i]);
	sigprocmask(SIG_BLOCK, &signals, NULL);

	return signals;
}

/* Returns false if one of the blocked @signals has arrived before @time. */
static bool wait_until(int64_t time, const sigset_t *signals)
{
	int result;

	do {
		int64_t us = MAX(time - now_us(), 0);
		struct timespec timeout = { us / 1000000, us % 1000000 * 1000 };

		result = sigtimedwait(signals, NULL, &timeout);
	} while (result < 0 && errno == EINTR);

	return result < 0;
}

int command_stats(const struct options *options, char **words)
{
	struct framebuffer fb = option_given(options, OPTION_PREVIEW) ?
				open_preview(options, false) : framebuffer_open(options->device);
	struct stats_settings settings = settings_for_stats(&fb);
	unsigned int updates_per_screen = howmany(SCREEN_MS, settings.interval_ms);
	int colour_edge = framebuffer_colour_edge(&fb);
	int64_t due = now_us() + FIRST_SAMPLE_US;
	static const struct canvas dark;
	sigset_t stop = block_stop_signals();

	if (!fb.preview)
		warn_about_panel(&fb);

	reading_take(&(struct stats_item){ STATS_CPU });
	for (unsigned int updates = 0; wait_until(due, &stop); updates++) {
		update(&fb, &settings, colour_edge, updates / updates_per_screen);
		due = MAX(due + settings.interval_ms * 1000LL, now_us());
	}

	/* Old figures would look like those of a running system. The panel may be gone already. */
	if (!fb.preview && !framebuffer_try_write(&fb, &dark) && errno != ENODEV)
		err(1, "cannot clear /dev/fb%d", fb.number);

	return 0;
}
