// SPDX-License-Identifier: GPL-2.0-only
/* What a command draws on: a panel or the preview, and with --for only for a limited time. */

#include <err.h>
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "commands/commands.h"
#include "device/console.h"
#include "device/controls.h"
#include "device/darkness.h"
#include "device/hold.h"
#include "preview/preview.h"
#include "util/clock.h"

/* While --for holds a panel, it restarts the idle timers this often. */
#define KEEP_AWAKE_US	500000

static struct {
	struct framebuffer fb;
	bool has_drawn;

	/* The other members are for the option --for. @seconds is 0 without that option. */
	int seconds;
	bool cannot_wake;
	struct hold hold;
	/* This thread ends the command. It takes @lock so as not to interrupt a drawing. */
	pthread_t timer;
	pthread_mutex_t lock;
} target = { .lock = PTHREAD_MUTEX_INITIALIZER };

/* @shares_terminal says that another program prints to the terminal too. */
struct framebuffer open_preview(const struct options *options, bool shares_terminal)
{
	if (options->device)
		warnx("--device is ignored, because a preview uses no panel");
	preview_start(options->preview, shares_terminal);

	return preview_framebuffer(options->width, options->height);
}

/* Opens the panel or the preview for target_draw(), and returns it. */
const struct framebuffer *target_open(const struct options *options)
{
	target.seconds = options->seconds;
	if (option_given(options, OPTION_PREVIEW))
		target.fb = open_preview(options, false);
	else if (target.seconds)
		target.fb = framebuffer_open(options->device);
	else
		target.fb = console_open_for_drawing(options->device);

	return &target.fb;
}

static bool holds_panel(void)
{
	return target.seconds && !target.fb.preview;
}

static void keep_awake(void)
{
	const char *problem;

	if (!holds_panel() || target.cannot_wake || !control_has_idle_timer(&target.fb))
		return;

	problem = control_restart_idle_timers(&target.fb);
	if (problem)
		warnx("cannot wake the panel: %s", problem);
	target.cannot_wake = problem;
}

/* This is a thread, because the command may be waiting for input when its time is over. */
static void *exit_when_time_is_over(void *unused)
{
	int64_t end = now_us() + target.seconds * 1000000LL;

	while (now_us() < end) {
		sleep_until(MIN(now_us() + KEEP_AWAKE_US, end));
		keep_awake();
	}

	/* exit() would wait for the lock of a FILE from which the main thread is reading. */
	pthread_mutex_lock(&target.lock);
	_exit(holds_panel() && !hold_give_back(&target.hold));
}

static void give_back_after_error(void)
{
	hold_give_back(&target.hold);
}

static void draw_first_picture(const struct canvas *canvas)
{
	if (holds_panel()) {
		hold_take(&target.hold, &target.fb, canvas);
		atexit(give_back_after_error);
	} else {
		framebuffer_write(&target.fb, canvas);
	}

	keep_awake();
	darkness_explain_after_drawing(&target.fb);
	if (!target.seconds)
		return;

	errno = pthread_create(&target.timer, NULL, exit_when_time_is_over, NULL);
	if (errno)
		err(1, "cannot start the timer for --for");
}

/* Draws @canvas, and exits on failure. The time of --for starts with the first picture. */
void target_draw(const struct canvas *canvas)
{
	pthread_mutex_lock(&target.lock);
	if (!target.has_drawn)
		draw_first_picture(canvas);
	else if (holds_panel())
		hold_draw(&target.hold, canvas);
	else
		framebuffer_write(&target.fb, canvas);
	target.has_drawn = true;
	pthread_mutex_unlock(&target.lock);
}

/* Call this after the last picture. With --for, the command ends here when its time is over. */
void target_finish(void)
{
	if (target.seconds && target.has_drawn)
		pthread_join(target.timer, NULL);
}
