// SPDX-License-Identifier: GPL-2.0-only
/*
 * bench-cpu SCENE: the nanoseconds a frame that each kind of work takes, on one line.
 * bench-cpu SCENE WORK FRAMES: do just that much of one kind, for counting instructions.
 *
 * The kinds are mainline's conversion, and each format on the portable path and then the fastest.
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "chip/ram_layout.h"
#include "convert/convert.h"
#include "device/framebuffer.h"
#include "mainline.h"
#include "scene.h"

#define MOST_PICTURES	120
#define PASSES		100

enum { MAINLINE, FORMATS, WORKS = FORMATS + 2 * SSDOLED_FORMATS };

static struct canvas pictures[MOST_PICTURES];
static u32 framebuffer[64][128] __attribute__((__aligned__(4096)));
static union ssdoled_page wanted[SSDOLED_PAGES];
static u8 mainline_pages[SSDOLED_PAGES][128];
static struct ssdoled_levels levels;

static enum ssdoled_format format_of(int work)
{
	return work >= FORMATS ? (work - FORMATS) / 2 : SSDOLED_XRGB8888;
}

static int depth_of(int work)
{
	static const int depths[] = { 32, 16, 8, 1 };

	return depths[format_of(work)];
}

/* As a program would; this is not counted. */
static void draw(int work, const struct canvas *picture)
{
	int depth = depth_of(work);
	struct framebuffer fb = { .width = 128, .height = 64, .depth = depth, .pitch = 16 * depth };

	framebuffer_render(&fb, picture, framebuffer);
}

static void do_work(int work)
{
	static const struct ssdoled_target target = {
		wanted[0].bytes, sizeof(*wanted), false, &levels,
	};
	static const struct ssdoled_rect whole = { 0, 0, 128, 64 };
	const struct ssdoled_source source = {
		(u8 *)framebuffer, 16 * depth_of(work), .format = format_of(work),
	};
	bool portable = (work - FORMATS) % 2 == 0;

	if (work == MAINLINE)
		mainline_convert(mainline_pages[0], framebuffer);
	else
		ssdoled_convert(&target, &source, &whole, portable ? NULL : VECTOR);
}

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);

	return 1e9 * time.tv_sec + time.tv_nsec;
}

static double time_pass(int work, unsigned int count)
{
	double total = 0;

	for (unsigned int i = 0; i < count; i++) {
		double start;

		draw(work, &pictures[i]);
		start = now();
		do_work(work);
		total += now() - start;
	}

	return total / count;
}

static void time_all(unsigned int count)
{
	double best[WORKS];

	for (int pass = 0; pass < PASSES; pass++) {
		for (int work = 0; work < WORKS; work++) {
			double time = time_pass(work, count);

			best[work] = pass ? min(best[work], time) : time;
		}
	}

	for (int work = 0; work < WORKS; work++)
		printf("%.0f ", best[work]);
	putchar('\n');
}

int main(int argc, char **argv)
{
	unsigned int count, most = argc == 4 ? 1 : MOST_PICTURES;
	struct pnm_stream scene;

	if (argc != 2 && argc != 4)
		errx(2, "usage: bench-cpu SCENE [WORK FRAMES]");
#ifdef __x86_64__
	if (!__builtin_cpu_supports("avx2"))
		errx(1, "this CPU has no AVX2");
#endif

	scene = scene_open(argv[1]);
	for (count = 0; count < most; count++) {
		pictures[count].width = 128;
		pictures[count].height = 64;
		if (!scene_read(&scene, &pictures[count]))
			break;
	}
	ssdoled_levels_init(&levels, SSDOLED_MID_GREY, false);

	if (argc == 2) {
		time_all(count);
		return 0;
	}

	draw(atoi(argv[2]), &pictures[0]);
	for (int frames = atoi(argv[3]); frames > 0; frames--)
		do_work(atoi(argv[2]));

	return 0;
}
