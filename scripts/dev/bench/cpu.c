// SPDX-License-Identifier: GPL-2.0-only
/*
 * bench-cpu SCENE: the nanoseconds a frame that each kind of work takes, on one line.
 * bench-cpu SCENE WORK FRAMES: do just that much of one kind, for counting instructions.
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "mainline.h"
#include "scene.h"
#include "ssdoled_convert.h"
#include "ssdoled_ram.h"

#define MOST_PICTURES	120
#define PASSES		400

enum work { MAINLINE, PORTABLE, VECTORED, EVERYTHING, WORKS };

static u32 pictures[MOST_PICTURES][64][128];
static u32 framebuffer[64][128] __attribute__((__aligned__(4096)));
static union ssdoled_page wanted[SSDOLED_PAGES];
static u8 mainline_pages[SSDOLED_PAGES][128];
static struct ssdoled_levels levels;
static struct ssdoled_ram ram;

static void do_work(enum work work)
{
	static const struct ssdoled_target target = { wanted[0].bytes, sizeof(*wanted), false, &levels };
	static const struct ssdoled_source source = { (u8 *)framebuffer, sizeof(*framebuffer) };
	static const struct ssdoled_rect whole = { 0, 0, 128, 64 };
	const struct ssdoled_plan *plan;

	if (work == MAINLINE)
		mainline_convert(mainline_pages[0], framebuffer);
	else
		ssdoled_convert(&target, &source, &whole, work == PORTABLE ? NULL : VECTOR);

	if (work == EVERYTHING) {
		plan = ssdoled_ram_update(&ram, wanted, true);
		if (plan->count)
			ram.window = plan->windows[plan->count - 1];
	}
}

static void start_afresh(void)
{
	ssdoled_ram_init(&ram, 64, &(struct ssdoled_costs){ 2, 1024 });
}

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);

	return 1e9 * time.tv_sec + time.tv_nsec;
}

/* Each picture is first drawn into the one framebuffer, as a program would; that is not timed. */
static double time_pass(enum work work, unsigned int count)
{
	double total = 0;

	start_afresh();
	for (unsigned int i = 0; i < count; i++) {
		double start;

		memcpy(framebuffer, pictures[i], sizeof(framebuffer));
		start = now();
		do_work(work);
		total += now() - start;
	}

	return total / count;
}

static void time_all(unsigned int count)
{
	double best[WORKS] = { 1e9, 1e9, 1e9, 1e9 };

	for (int pass = 0; pass < PASSES; pass++) {
		for (enum work work = 0; work < WORKS; work++) {
			double time = time_pass(work, count);

			best[work] = min(best[work], time);
		}
	}

	for (enum work work = 0; work < WORKS; work++)
		printf("%.0f ", best[work]);
	putchar('\n');
}

int main(int argc, char **argv)
{
	static struct canvas canvas = { 128, 64 };
	unsigned int count, most = argc == 4 ? 1 : MOST_PICTURES;
	struct pnm_stream scene;

	if (argc != 2 && argc != 4)
		errx(2, "usage: bench-cpu SCENE [WORK FRAMES]");
#ifdef __x86_64__
	if (!__builtin_cpu_supports("avx2"))
		errx(1, "this CPU has no AVX2");
#endif

	scene = pnm_open(argv[1]);
	for (count = 0; count < most && scene_read(&scene, &canvas); count++)
		for (int y = 0; y < 64; y++)
			memcpy(pictures[count][y], canvas.rgb[y], sizeof(pictures[count][y]));
	ssdoled_levels_init(&levels, SSDOLED_DEFAULT_THRESHOLD, false);

	if (argc == 2) {
		time_all(count);
		return 0;
	}

	start_afresh();
	memcpy(framebuffer, pictures[0], sizeof(framebuffer));
	for (int frames = atoi(argv[3]); frames > 0; frames--)
		do_work(atoi(argv[2]));

	return 0;
}
