// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled show, pattern and clear. */

#include <err.h>
#include <unistd.h>

#include "commands/commands.h"
#include "device/console.h"
#include "drawing/decode.h"
#include "util/clock.h"

struct player {
	const struct options *options;
	struct framebuffer fb;
	struct canvas canvas;
	/* When the next picture is to be shown, or 0 before the first picture. */
	int64_t due_us;
};

/*
 * Shows the canvas when it is due, and schedules the next picture @milliseconds later, or as --rate
 * says. The times are absolute, so the time spent decoding does not slow playback.
 */
static void show_canvas(void *context, unsigned int milliseconds)
{
	struct player *player = context;
	int rate = player->options->rate;
	int64_t period_us = rate ? 1000000 / rate : milliseconds * 1000LL;

	if (player->options->dither)
		canvas_dither(&player->canvas);

	/* If the input stalled, restart the schedule instead of rushing to catch up. */
	if (!player->due_us || now_us() > player->due_us + period_us)
		player->due_us = now_us();
	sleep_until(player->due_us);
	framebuffer_write(&player->fb, &player->canvas);
	player->due_us += period_us;
}

int command_show(const struct options *options, char **words)
{
	static struct player player;
	static struct scaler scaler;
	struct pnm_stream stream;

	player.options = options;
	player.fb = console_open_for_drawing(options->device);
	player.canvas = (struct canvas){ player.fb.width, player.fb.height };
	scaler.canvas = &player.canvas;
	scaler.invert = options->invert;

	stream = pnm_open(words[0] ?: "-");
	if (isatty(fileno(stream.file)))
		errx(BAD_USAGE, "show needs a file, or a pipe on standard input");

	if (image_is_next(stream.file))
		image_play(stream.file, stream.name, &scaler, show_canvas, &player);
	else
		while (pnm_read(&stream, &scaler))
			show_canvas(&player, 0);

	/* Wait out the last picture's time, so that playing a file in a loop keeps its pace. */
	sleep_until(player.due_us);

	return 0;
}

int command_pattern(const struct options *options, char **words)
{
	struct framebuffer fb = console_open_for_drawing(options->device);
	struct canvas canvas = { fb.width, fb.height };

	canvas_pattern(&canvas);
	framebuffer_write(&fb, &canvas);

	return 0;
}

int command_clear(const struct options *options, char **words)
{
	struct framebuffer fb = console_open_for_drawing(options->device);
	static const struct canvas dark;

	framebuffer_write(&fb, &dark);

	return 0;
}
