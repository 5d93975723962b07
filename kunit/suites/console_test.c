// SPDX-License-Identifier: GPL-2.0-only
/* The drawing operations that fbcon calls. fbcon itself is in the system tests. */

#include <linux/console.h>
#include <linux/kthread.h>
#include <linux/sched/task.h>

#include "fixture.h"

static const u8 glyph[8] = { 0x18, 0x24, 0x42, 0x7e, 0x42, 0x42, 0x42, 0x00 };

static const char * const depths[] = {
	"bits-per-pixel=32", "bits-per-pixel=16", "bits-per-pixel=8",
};

static void depth_name(const char * const *depth, char *name)
{
	strscpy(name, *depth, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(depth, depths, depth_name);

static void draw_cell(struct fixture *f, unsigned int column, u32 foreground, u32 background)
{
	const struct fb_image image = {
		8 * column, 8, 8, 8, foreground, background, 1, (const char *)glyph
	};

	console_lock();
	f->info->fbops->fb_imageblit(f->info, &image);
	console_unlock();
}

static void every_pair_of_colours_is_legible(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f = fixture_probe(test, &wiring, *(const char **)test->param_value);
	unsigned int foreground, background, x, y;

	/* Neither of these may touch the console. */
	fixture_set(f, "threshold", "250");
	fixture_set(f, "dither", "1");

	for (background = 0; background < 16; background++) {
		for (foreground = 0; foreground < 16; foreground++)
			draw_cell(f, foreground, foreground, background);
		fixture_settle(f);

		for (y = 0; y < 8; y++) {
			for (x = 0; x < 128; x++) {
				bool ink = x / 8 != background && glyph[y] & (0x80 >> x % 8);

				f->picture[8 + y][x] = ink != emu_lit(&f->socket->emu, 0, 8);
			}
		}
		fixture_expect(f);
		if (background == 0 || background == 7 || background == 15)
			KUNIT_EXPECT_EQ(test, f->picture[8][0], background != 0);
	}
}

static void filling_and_copying_reach_the_glass_together(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f = fixture_probe(test, &wiring, "");
	const struct fb_ops *ops = f->info->fbops;
	unsigned int y;

	/* However long the console takes over it, nothing goes out before it has finished. */
	fixture_start_counting(f);
	console_lock();
	ops->fb_fillrect(f->info, &(struct fb_fillrect){ 0, 0, 16, 8, 7, ROP_COPY });
	msleep(100);
	ops->fb_fillrect(f->info, &(struct fb_fillrect){ 8, 0, 8, 8, 4, ROP_COPY });
	ops->fb_copyarea(f->info, &(struct fb_copyarea){ 64, 32, 16, 8, 0, 0 });
	KUNIT_EXPECT_EQ(test, f->socket->transfers, 0);
	console_unlock();
	fixture_settle(f);

	for (y = 0; y < 8; y++) {
		memset(f->picture[y], true, 8);
		memset(f->picture[32 + y] + 64, true, 8);
	}
	fixture_expect(f);
	KUNIT_EXPECT_EQ(test, fixture_counters(f)->frames, 1);
}

/* Neither the rows nor the glyphs start on a byte. */
static void one_bit_needs_no_alignment(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	const struct fb_image image = { 13, 3, 7, 8, 1, 0, 1, (const char *)glyph };
	unsigned int x, y;
	struct fixture *f;

	wiring.module.width = 100;
	f = fixture_probe(test, &wiring, "solomon,width=100 bits-per-pixel=1");
	console_lock();
	f->info->fbops->fb_imageblit(f->info, &image);
	f->info->fbops->fb_fillrect(f->info, &(struct fb_fillrect){ 90, 62, 10, 2, 1, ROP_COPY });
	f->info->fbops->fb_copyarea(f->info, &(struct fb_copyarea){ 50, 21, 7, 8, 13, 3 });
	console_unlock();
	fixture_settle(f);

	for (y = 0; y < 8; y++) {
		for (x = 0; x < 7; x++) {
			f->picture[3 + y][13 + x] = glyph[y] & (0x80 >> x);
			f->picture[21 + y][50 + x] = glyph[y] & (0x80 >> x);
		}
	}
	memset(f->picture[62] + 90, true, 10);
	memset(f->picture[63] + 90, true, 10);
	fixture_expect(f);
}

/* A DRM client holds the plane for as long as its frame takes on the bus. */
static void the_console_does_not_wait_for_the_plane(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f = fixture_probe(test, &wiring, "");
	unsigned int tries = 100;

	KUNIT_ASSERT_EQ(test, drm_modeset_lock(&f->oled->plane.mutex, NULL), 0);
	f->info->fbops->fb_fillrect(f->info, &(struct fb_fillrect){ 0, 0, 8, 8, 7, ROP_COPY });
	do {
		msleep(50);
	} while (!console_trylock() && --tries);
	if (tries)
		console_unlock();
	drm_modeset_unlock(&f->oled->plane.mutex);

	KUNIT_EXPECT_GT(test, tries, 0);
	fixture_settle(f);
	KUNIT_EXPECT_EQ(test, fixture_lit_pixels(f), 64);
}

/* Draw noise, and count the pixels that stay wrong for as long as the console lock is held. */
static unsigned int draw_under_the_console_lock(struct fixture *f, bool as_console)
{
	struct fb_var_screeninfo var = f->info->var;
	unsigned int wrong, tries = as_console ? 2 : 100;

	fixture_scribble(f, 0, 0, 128, 64);
	fixture_paint(f);

	console_lock();
	if (as_console)
		f->info->fbops->fb_copyarea(f->info,
					    &(struct fb_copyarea){ .width = 128, .height = 64 });
	else
		KUNIT_EXPECT_EQ(f->test, fb_pan_display(f->info, &var), 0);
	do {
		msleep(25);
		wrong = fixture_wrong_pixels(f);
	} while (wrong && --tries);
	console_unlock();

	fixture_settle(f);
	fixture_expect(f);

	return wrong;
}

/* The console's frame is complete only when it releases its lock. Programs do not use that lock. */
static void only_the_consoles_drawing_waits_for_the_console_lock(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

	KUNIT_EXPECT_GT(test, draw_under_the_console_lock(f, true), 0);
	KUNIT_EXPECT_EQ(test, draw_under_the_console_lock(f, false), 0);
}

/* A stopped CPU may hold any lock, so the console's drawing must not start a commit. */
static void nothing_is_committed_during_an_oops(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	struct fb_var_screeninfo var = f->info->var;

	console_lock();
	oops_in_progress++;
	f->info->fbops->fb_fillrect(f->info, &(struct fb_fillrect){ 0, 0, 8, 8, 7, ROP_COPY });
	KUNIT_EXPECT_EQ(test, f->info->fbops->fb_set_par(f->info), -EBUSY);
	KUNIT_EXPECT_EQ(test, fb_pan_display(f->info, &var), -EBUSY);
	oops_in_progress--;
	console_unlock();

	fixture_settle(f);
	KUNIT_EXPECT_EQ(test, f->socket->transfers, 0);
}

static void drawing_is_clipped_at_the_edge(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

	f->info->fbops->fb_fillrect(f->info, &(struct fb_fillrect){ 120, 8, 40, 1, 7, ROP_COPY });
	fixture_commit(f);
	fixture_settle(f);

	memset(f->picture[8] + 120, true, 8);
	fixture_expect(f);
}

static int wait_for_vsync(void *data)
{
	struct fb_info *info = data;
	int ret;

	lock_fb_info(info);
	ret = info->fbops->fb_ioctl(info, FBIO_WAITFORVSYNC, 0);
	unlock_fb_info(info);

	return ret;
}

/* The ioctl waits for the console lock here, and that lock's holder may want info->lock next. */
static void waiting_for_vsync_does_not_deadlock_with_the_console(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	struct task_struct *waiter = kthread_create(wait_for_vsync, f->info, "vsync");
	bool locked;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, waiter);
	get_task_struct(waiter);

	console_lock();
	f->info->fbops->fb_fillrect(f->info, &(struct fb_fillrect){ 0, 0, 8, 8, 7, ROP_COPY });
	wake_up_process(waiter);
	msleep(100);
	locked = mutex_trylock(&f->info->lock);
	if (locked)
		unlock_fb_info(f->info);
	console_unlock();

	KUNIT_EXPECT_TRUE(test, locked);
	KUNIT_EXPECT_EQ(test, kthread_stop(waiter), 0);
	put_task_struct(waiter);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(every_pair_of_colours_is_legible, depth_gen_params),
	KUNIT_CASE(filling_and_copying_reach_the_glass_together),
	KUNIT_CASE(one_bit_needs_no_alignment),
	KUNIT_CASE_SLOW(the_console_does_not_wait_for_the_plane),
	KUNIT_CASE_SLOW(only_the_consoles_drawing_waits_for_the_console_lock),
	KUNIT_CASE(nothing_is_committed_during_an_oops),
	KUNIT_CASE(drawing_is_clipped_at_the_edge),
	KUNIT_CASE(waiting_for_vsync_does_not_deadlock_with_the_console),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_console", .init = fixture_init, .test_cases = cases,
};

kunit_test_suite(suite);
