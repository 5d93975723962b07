// SPDX-License-Identifier: GPL-2.0-only
/*
 * bench-bus MODE SCENE NUMBER: play a scene on /dev/fb0, whichever driver has it, with the panel in
 * the rig's first socket.
 *
 * "traffic" lets the bus go quiet after each picture, and prints the mean bytes and transfers for
 * all but the first. "write" and "mmap" draw NUMBER pictures a second, and print how many reached
 * the glass and how many were drawn. "vsync" repeats the scene for 120 pictures in a loop that is
 * paced by FBIO_WAITFORVSYNC, and prints how many reached the glass and the pictures a second.
 *
 * The other modes write the scene's first ten pictures in a cycle, NUMBER times in all. "latency"
 * prints the mean and the longest microseconds from write() until the glass is right. "cycle" only
 * writes, and "idle" does the same without the write(). Those two modes need no rig.
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include <linux/fb.h>

#include "emulator.h"
#include "mapping.h"
#include "scene.h"
#include "util/clock.h"
#include "util/files.h"

#define SOCKET		"/sys/kernel/debug/ssdoled-rig/0/"
#define QUIET_US	500000
#define MOST_TIMED	120
#define DRAWING_US	2000
#define CYCLE		10
#define POLL_US		10
#define PAUSE_US	100000
#define HISTORY		8192

static u32 hash_of(const struct canvas *canvas)
{
	u32 hash = 0;

	for (int y = 0; y < canvas->height; y++)
		for (int x = 0; x < canvas->width; x++)
			hash = emu_hash_pixel(hash, canvas_luma(canvas->rgb[y][x]) >= 128);

	return hash;
}

static double number_in(const char *name)
{
	char text[32];

	if (read_file(text, sizeof(text), SOCKET "%s", name) < 0)
		err(1, SOCKET "%s", name);

	return atof(text);
}

static bool glass_shows(const struct canvas *canvas)
{
	struct pnm_stream stream = scene_open(SOCKET "glass");
	struct canvas glass = { canvas->width, canvas->height };
	bool shows = scene_read(&stream, &glass) && hash_of(&glass) == hash_of(canvas);

	fclose(stream.file);

	return shows;
}

/* A bare write(), as in most programs. framebuffer_write() adds ioctls, which would be timed. */
static void write_frame(const struct framebuffer *fb, const struct canvas *canvas)
{
	static uint8_t pixels[FRAMEBUFFER_MAX_SIZE];

	framebuffer_render(fb, canvas, pixels);
	if (pwrite(fb->fd, pixels, fb->size, fb->offset) != (ssize_t)fb->size)
		err(1, "cannot write a frame");
}

/* Few bytes for a wrong picture would be no result. */
static void check_glass(const struct canvas *canvas, const struct pnm_stream *scene)
{
	if (!glass_shows(canvas))
		errx(1, "%s: picture %u is wrong on the glass", scene->name, scene->pictures);
}

static void measure_traffic(const struct framebuffer *fb, struct pnm_stream *scene)
{
	struct canvas canvas = { fb->width, fb->height };

	while (scene_read(scene, &canvas)) {
		write_frame(fb, &canvas);
		usleep(QUIET_US);
		check_glass(&canvas, scene);
		if (scene->pictures == 1)
			write_file("clear", SOCKET "action");
	}
	if (scene->pictures < 2)
		errx(1, "%s: a scene needs at least two pictures", scene->name);

	printf("%.1f %.1f\n", number_in("bytes") / (scene->pictures - 1),
	       number_in("transfers") / (scene->pictures - 1));
}

/* A picture counts if the glass equalled it after some transfer, no earlier than the one before. */
static unsigned int count_shown(const u32 *drawn, unsigned int count)
{
	static u32 history[HISTORY + 1];
	long length = read_file(history, sizeof(history), SOCKET "history") / (long)sizeof(u32);
	unsigned int shown = 0;
	long from = 0;

	if (length < 0 || length >= HISTORY)
		errx(1, "the rig could not record every transfer");

	for (unsigned int i = 0; i < count; i++) {
		for (long at = from; at < length; at++) {
			if (history[at] == drawn[i]) {
				from = at;
				shown++;
				break;
			}
		}
	}

	return shown;
}

static struct canvas pictures[MOST_TIMED];

/* Read up to MOST_TIMED pictures, and start to record from a dark glass. Returns their number. */
static unsigned int prepare(const struct framebuffer *fb, struct pnm_stream *scene)
{
	unsigned int count;

	for (count = 0; count < MOST_TIMED; count++) {
		pictures[count] = (struct canvas){ fb->width, fb->height };
		if (!scene_read(scene, &pictures[count]))
			break;
	}
	if (!count)
		errx(1, "%s: the scene has no picture", scene->name);

	write_frame(fb, &(struct canvas){ });
	usleep(QUIET_US);
	write_file("clear", SOCKET "action");
	write_file("1", SOCKET "record");

	return count;
}

/* Wait for the last of @count pictures, and return how many of them reached the glass. */
static unsigned int finish(const struct pnm_stream *scene, unsigned int count)
{
	u32 drawn[MOST_TIMED];

	usleep(QUIET_US);
	check_glass(&pictures[count - 1], scene);
	for (unsigned int i = 0; i < count; i++)
		drawn[i] = hash_of(&pictures[i]);

	return count_shown(drawn, count);
}

static void measure_rate(const struct framebuffer *fb, struct pnm_stream *scene, void *mapped,
			 int rate)
{
	unsigned int count = prepare(fb, scene);
	int64_t start = now_us();

	for (unsigned int i = 0; i < count; i++) {
		if (mapped)
			framebuffer_render(fb, &pictures[i], mapped);
		else
			write_frame(fb, &pictures[i]);

		sleep_until(start + (i + 1) * 1000000LL / rate);
	}

	printf("%u %u\n", finish(scene, count), count);
}

static void measure_vsync_loop(const struct framebuffer *fb, struct pnm_stream *scene)
{
	unsigned int count = prepare(fb, scene);
	void *mapped = framebuffer_map(fb);
	int64_t start = now_us();
	double rate;

	for (unsigned int i = 0; i < MOST_TIMED; i++) {
		pictures[i] = pictures[i % count];
		memset(mapped, 0, fb->size);
		usleep(DRAWING_US);
		framebuffer_render(fb, &pictures[i], mapped);
		if (ioctl(fb->fd, FBIO_WAITFORVSYNC, &(__u32){ 0 }))
			err(1, "cannot wait for vsync");
	}
	rate = MOST_TIMED * 1e6 / (now_us() - start);

	printf("%u %.0f\n", finish(scene, MOST_TIMED), rate);
}

/* Read the scene's first pictures, and show the last of them. */
static void prepare_cycle(const struct framebuffer *fb, struct pnm_stream *scene)
{
	for (int i = 0; i < CYCLE; i++) {
		pictures[i] = (struct canvas){ fb->width, fb->height };
		if (!scene_read(scene, &pictures[i]))
			errx(1, "%s: a scene needs at least %d pictures", scene->name, CYCLE);
	}
	write_frame(fb, &pictures[CYCLE - 1]);
	usleep(QUIET_US);
}

static void measure_latency(const struct framebuffer *fb, struct pnm_stream *scene, int count)
{
	int64_t total = 0, longest = 0;

	prepare_cycle(fb, scene);
	for (int i = 0; i < count; i++) {
		int64_t start = now_us(), time;

		write_frame(fb, &pictures[i % CYCLE]);
		while (!glass_shows(&pictures[i % CYCLE])) {
			if (now_us() - start > QUIET_US)
				errx(1, "%s: a picture never reached the glass", scene->name);
			usleep(POLL_US);
		}
		time = now_us() - start;
		total += time;
		longest = MAX(longest, time);
		usleep(PAUSE_US);
	}

	printf("%.0f %.0f\n", (double)total / count, (double)longest);
}

/* The pixels are computed beforehand, so that each frame costs this program only its write(). */
static void cycle(const struct framebuffer *fb, struct pnm_stream *scene, int count, bool idle)
{
	static u32 pixels[CYCLE][64][128];

	if (fb->size != sizeof(pixels[0]))
		errx(1, "the framebuffer must have 128x64 pixels of 32 bits");
	prepare_cycle(fb, scene);
	for (int i = 0; i < CYCLE; i++)
		framebuffer_render(fb, &pictures[i], pixels[i]);

	for (int i = 0; i < count; i++) {
		if (!idle && pwrite(fb->fd, pixels[i % CYCLE], fb->size, 0) != sizeof(pixels[0]))
			err(1, "cannot write a frame");
		usleep(PAUSE_US);
	}
}

/* Mainline's driver leaves the panel off until the mode is set. */
static void set_mode(const struct framebuffer *fb)
{
	struct fb_var_screeninfo var;

	if (ioctl(fb->fd, FBIOGET_VSCREENINFO, &var))
		err(1, "cannot get the mode");
	var.activate = FB_ACTIVATE_NOW | FB_ACTIVATE_FORCE;
	if (ioctl(fb->fd, FBIOPUT_VSCREENINFO, &var))
		err(1, "cannot set the mode");
	usleep(QUIET_US);
}

int main(int argc, char **argv)
{
	struct pnm_stream scene;
	struct framebuffer fb;

	if (argc != 4 || atoi(argv[3]) < 1)
		errx(2, "usage: bench-bus MODE SCENE NUMBER");
	scene = scene_open(argv[2]);
	fb = framebuffer_open("/dev/fb0");
	set_mode(&fb);

	if (!strcmp(argv[1], "traffic"))
		measure_traffic(&fb, &scene);
	else if (!strcmp(argv[1], "vsync"))
		measure_vsync_loop(&fb, &scene);
	else if (!strcmp(argv[1], "latency"))
		measure_latency(&fb, &scene, atoi(argv[3]));
	else if (!strcmp(argv[1], "cycle") || !strcmp(argv[1], "idle"))
		cycle(&fb, &scene, atoi(argv[3]), !strcmp(argv[1], "idle"));
	else
		measure_rate(&fb, &scene, strcmp(argv[1], "mmap") ? NULL : framebuffer_map(&fb),
			     atoi(argv[3]));

	return 0;
}
