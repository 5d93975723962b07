// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled stats: shows the state of the system until a signal ends it. */

#include <err.h>
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/signalfd.h>

#include "commands/commands.h"
#include "device/console.h"
#include "device/controls.h"
#include "device/darkness.h"
#include "stats/other_writers.h"
#include "stats/reader.h"
#include "stats/screen.h"
#include "util/array.h"
#include "util/clock.h"

/* If the readings need several screens, each screen stays for at least this long. */
#define SCREEN_MS		4000

/* The first figure for the CPU covers this much time. */
#define FIRST_SAMPLE_US		200000

/* An update waits this long for slow items. An item that is slower is drawn when it answers. */
#define WAIT_FOR_ANSWERS_US	250000

/* How often to look for other programs' drawing, while the screen is shown or is paused. */
#define LOOK_WHILE_SHOWN_US	2500000
#define LOOK_WHILE_PAUSED_US	500000

struct status_screen {
	struct framebuffer fb;
	int colour_edge;
	struct stats_settings settings;
	struct reader readers[MAX_STATS_ITEMS];
	struct other_writers others;
	unsigned int updates;
	bool has_drawn;
	/* When to take all readings, to read the clocks, to draw, and to look for other writers. */
	int64_t update_at, clocks_at, draw_at, look_at;
};

static void warn_about_panel(const struct framebuffer *fb)
{
	if (control_has_idle_timer(fb) && !strcmp(framebuffer_attribute(fb, "idle_wake"), "change"))
		warnx("each new figure wakes the panel; put \"idle_wake = request\" in "
		      SETTINGS_FILE " to let it dim and switch off");
	console_warn_if_on_panel(fb);
}

/* Returns whether another program has the panel. */
static bool look_for_other_writers(struct status_screen *screen)
{
	bool is_paused = other_writers_have_panel(&screen->others, &screen->fb);

	screen->look_at = now_us() + LOOK_WHILE_SHOWN_US;
	if (is_paused)
		screen->look_at = MIN(now_us() + LOOK_WHILE_PAUSED_US, screen->others.return_at);

	return is_paused;
}

static void draw(struct status_screen *screen)
{
	unsigned int updates_per_screen = howmany(SCREEN_MS, screen->settings.interval_ms);
	const struct reading *readings[MAX_STATS_ITEMS];
	const struct framebuffer *fb = &screen->fb;
	static struct canvas canvas;
	int count = 0;

	screen->draw_at = NEVER;
	/* While another program has the panel, run_timers() watches for the time to return. */
	if (screen->others.return_at)
		return;

	for (int i = 0; i < screen->settings.count; i++)
		if (*screen->readers[i].reading.text)
			readings[count++] = &screen->readers[i].reading;

	canvas.width = fb->width;
	canvas.height = fb->height;
	memset(canvas.rgb, 0, fb->height * sizeof(canvas.rgb[0]));
	screen_draw(&canvas, readings, count, atoi(framebuffer_attribute(fb, "pixel_shift")),
		    screen->colour_edge, (screen->updates - 1) / updates_per_screen);

	/* Look at the last moment, so as not to overwrite a drawing that has only just come. */
	if (look_for_other_writers(screen))
		return;
	framebuffer_write(fb, &canvas);
	other_writers_note_own_picture(&screen->others, fb, &canvas);

	if (!screen->has_drawn)
		darkness_explain_after_drawing(fb);
	screen->has_drawn = true;
}

/* Takes new readings of all items, or only of the clocks. */
static void update_readings(struct status_screen *screen, bool only_clocks)
{
	screen->clocks_at = NEVER;

	for (int i = 0; i < screen->settings.count; i++) {
		const struct stats_item *item = &screen->settings.items[i];

		/* Ask for the time of the change first, so that no change falls in between. */
		if (item->kind == STATS_CLOCK)
			screen->clocks_at = MIN(screen->clocks_at, clock_next_change(item));
		if (item->kind == STATS_CLOCK || !only_clocks)
			reader_update(&screen->readers[i]);
	}
}

/* Schedules a drawing for when the items that have just been asked have answered, or are late. */
static void schedule_drawing(struct status_screen *screen)
{
	int64_t due = now_us();

	for (int i = 0; i < screen->settings.count; i++)
		if (screen->readers[i].asked_at != NEVER)
			due = MAX(due, screen->readers[i].asked_at + WAIT_FOR_ANSWERS_US);

	/* With a very short interval, the next update must not keep putting the drawing off. */
	screen->draw_at = MIN(screen->draw_at, due);
}

/* Does everything that is due, and returns when something is due next. */
static int64_t run_timers(struct status_screen *screen)
{
	int64_t next = NEVER;

	if (now_us() >= screen->update_at) {
		update_readings(screen, false);
		schedule_drawing(screen);
		screen->updates++;
		screen->update_at = MAX(screen->update_at + screen->settings.interval_ms * 1000LL,
					now_us());
	} else if (now_us() >= screen->clocks_at) {
		update_readings(screen, true);
		screen->draw_at = now_us();
	}

	for (int i = 0; i < screen->settings.count; i++) {
		if (now_us() >= reader_deadline(&screen->readers[i])) {
			reader_show_hang(&screen->readers[i]);
			screen->draw_at = now_us();
		}
		next = MIN(next, reader_deadline(&screen->readers[i]));
	}

	if (now_us() >= screen->look_at) {
		bool was_paused = screen->others.return_at;

		if (!look_for_other_writers(screen) && was_paused)
			screen->draw_at = now_us();
	}
	if (now_us() >= screen->draw_at)
		draw(screen);

	next = MIN(next, MIN(screen->update_at, screen->clocks_at));

	return MIN(next, MIN(screen->draw_at, screen->look_at));
}

/* Waits until @time or an item's answer. Returns false if a signal has arrived on @signal_fd. */
static bool wait_until(struct status_screen *screen, int64_t time, int signal_fd)
{
	int count = screen->settings.count;
	struct pollfd fds[MAX_STATS_ITEMS + 1];

	for (int i = 0; i < count; i++)
		fds[i] = (struct pollfd){ screen->readers[i].fd, POLLIN };
	fds[count] = (struct pollfd){ signal_fd, POLLIN };

	if (!poll_until(fds, count + 1, time))
		err(1, "cannot wait for the next update");
	if (fds[count].revents)
		return false;

	for (int i = 0; i < count; i++) {
		if (!fds[i].revents)
			continue;
		reader_take_answer(&screen->readers[i]);
		schedule_drawing(screen);
	}

	return true;
}

/* Returns a descriptor for the signals that end the command, but not for one that nohup ignores. */
static int catch_stop_signals(void)
{
	static const int numbers[] = { SIGINT, SIGTERM, SIGHUP };
	struct sigaction action;
	sigset_t signals;
	int fd;

	sigemptyset(&signals);
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		if (!sigaction(numbers[i], NULL, &action) && action.sa_handler != SIG_IGN)
			sigaddset(&signals, numbers[i]);
	sigprocmask(SIG_BLOCK, &signals, NULL);

	fd = signalfd(-1, &signals, SFD_CLOEXEC);
	if (fd < 0)
		err(1, "cannot wait for signals");

	return fd;
}

static void take_items(struct stats_settings *settings, char **words)
{
	const char *problem = *words ? stats_settings_parse_words(settings, words) : NULL;

	if (problem)
		errx(BAD_USAGE, "%s", problem);
}

int command_stats(const struct options *options, char **words)
{
	static struct status_screen screen;
	const struct framebuffer *fb = &screen.fb;
	static const struct canvas dark;
	int signal_fd;

	/* Report a wrong item before waiting for the panel. */
	take_items(&screen.settings, words);
	screen.fb = option_given(options, OPTION_PREVIEW) ? open_preview(options, false) :
							    framebuffer_open(options->device);
	screen.colour_edge = framebuffer_colour_edge(fb);
	screen.settings = settings_for_stats(fb);
	take_items(&screen.settings, words);
	for (int i = 0; i < screen.settings.count; i++)
		reader_init(&screen.readers[i], &screen.settings.items[i]);

	screen.update_at = now_us() + FIRST_SAMPLE_US;
	screen.clocks_at = NEVER;
	screen.draw_at = NEVER;
	screen.look_at = NEVER;
	signal_fd = catch_stop_signals();
	if (!fb->preview)
		warn_about_panel(fb);

	reading_take(&(struct stats_item){ STATS_CPU });
	while (wait_until(&screen, run_timers(&screen), signal_fd))
		continue;
	for (int i = 0; i < screen.settings.count; i++)
		reader_stop(&screen.readers[i]);

	/* Old figures would look like those of a running system. The panel may be gone already. */
	if (screen.has_drawn && !fb->preview && !other_writers_have_panel(&screen.others, fb) &&
	    !framebuffer_try_write(fb, &dark) && errno != ENODEV)
		err(1, "cannot clear /dev/fb%d", fb->number);

	return 0;
}
