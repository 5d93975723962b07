// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled show, pattern and clear. */

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands/commands.h"
#include "device/console.h"
#include "pictures/decode.h"
#include "util/clock.h"

/* --loop keeps at most this many pictures, which take 17 KiB each on the largest panel. */
#define LONGEST_LOOP		4000
/* In a loop, pictures that have no delay of their own stay for this long. */
#define LOOP_DELAY_MS		100

/* A picture that is kept for --loop, with one grey value for each pixel of the panel. */
struct kept_picture {
	unsigned int milliseconds;
	uint8_t grey[];
};

struct player {
	const struct options *options;
	struct canvas canvas;
	struct scaler scaler;
	/* When the next picture is to be shown, or 0 before the first picture. */
	int64_t due_us;
	struct kept_picture *kept[LONGEST_LOOP];
	unsigned int kept_count;
	bool any_lit, any_transparent;
};

/*
 * Shows the canvas when it is due, and schedules the next picture @milliseconds later, or as --rate
 * says. The times are absolute, so the time spent decoding does not slow playback.
 */
static void show_canvas(struct player *player, unsigned int milliseconds)
{
	int rate = player->options->rate;
	int64_t period_us = rate ? 1000000 / rate : milliseconds * 1000LL;

	/* If the input stalled, restart the schedule instead of rushing to catch up. */
	if (!player->due_us || now_us() > player->due_us + period_us)
		player->due_us = now_us();
	sleep_until(player->due_us);
	target_draw(&player->canvas);
	player->due_us += period_us;
}

static void keep_canvas(struct player *player, unsigned int milliseconds)
{
	const struct canvas *canvas = &player->canvas;
	struct kept_picture *kept;

	if (player->kept_count == LONGEST_LOOP)
		errx(1, "--loop can repeat at most %d pictures", LONGEST_LOOP);
	kept = malloc(sizeof(*kept) + canvas->width * canvas->height);
	if (!kept)
		err(1, "cannot keep the pictures for --loop");

	kept->milliseconds = milliseconds;
	for (int y = 0; y < canvas->height; y++)
		for (int x = 0; x < canvas->width; x++)
			kept->grey[y * canvas->width + x] = canvas->rgb[y][x];
	player->kept[player->kept_count++] = kept;
}

static _Noreturn void repeat_for_ever(struct player *player)
{
	struct canvas *canvas = &player->canvas;

	for (unsigned int next = 0;; next = (next + 1) % player->kept_count) {
		const struct kept_picture *kept = player->kept[next];

		for (int y = 0; y < canvas->height; y++)
			for (int x = 0; x < canvas->width; x++)
				canvas->rgb[y][x] = kept->grey[y * canvas->width + x] * 0x010101;
		show_canvas(player, kept->milliseconds);
	}
}

static void on_picture(void *context, unsigned int milliseconds)
{
	struct player *player = context;

	if (option_given(player->options, OPTION_DITHER))
		canvas_dither(&player->canvas);
	player->any_lit = player->any_lit || canvas_has_lit_pixel(&player->canvas);
	player->any_transparent |= scaler_is_partly_transparent(&player->scaler);

	if (option_given(player->options, OPTION_LOOP)) {
		milliseconds = milliseconds ?: LOOP_DELAY_MS;
		keep_canvas(player, milliseconds);
	}
	show_canvas(player, milliseconds);
}

int command_show(const struct options *options, char **words)
{
	static struct player player;
	struct picture_file file = {
		.scaler = &player.scaler, .show = on_picture, .context = &player,
	};
	const struct framebuffer *fb = target_open(options);
	const char *path = words[0] ?: "-";

	player.options = options;
	player.canvas.width = fb->width;
	player.canvas.height = fb->height;
	player.scaler.canvas = &player.canvas;
	player.scaler.invert = option_given(options, OPTION_INVERT);

	if (!strcmp(path, "-") && isatty(STDIN_FILENO))
		errx(BAD_USAGE, "show needs a file, or a pipe on standard input");
	picture_play(&file, path);

	if (!player.any_lit && player.any_transparent)
		warnx("%s: nothing is lit, and transparent areas are dark; if the picture is black, try %s --invert, and if its lines are thin, try --dither",
		      file.name, player.scaler.invert ? "without" : "with");
	if (player.kept_count > 1)
		repeat_for_ever(&player);

	/* Wait out the last picture's time, so that playing files in turn keeps their pace. */
	sleep_until(player.due_us);
	target_finish();

	return 0;
}

int command_pattern(const struct options *options, char **words)
{
	const struct framebuffer *fb = target_open(options);
	struct canvas canvas = { fb->width, fb->height };

	canvas_pattern(&canvas);
	target_draw(&canvas);
	target_finish();

	return 0;
}

int command_clear(const struct options *options, char **words)
{
	struct framebuffer fb = console_open_for_drawing(options->device);
	static const struct canvas dark;

	framebuffer_write(&fb, &dark);

	return 0;
}
