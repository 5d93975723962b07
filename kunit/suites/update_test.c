// SPDX-License-Identifier: GPL-2.0-only
/* What goes out for a change to the picture: windows, the start line, and never too much. */

#include <drm/drm_damage_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_shmem_helper.h>

#include "fixture.h"

static struct fixture *dark_panel(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f = fixture_probe(test, &wiring, "");

	fixture_start_counting(f);

	return f;
}

/* Returns the bytes that it took. */
static unsigned int redraw(struct fixture *f)
{
	fixture_start_counting(f);
	fixture_draw(f);
	fixture_expect(f);

	return f->socket->bytes;
}

static void ranges_are_sent_only_when_they_change(struct kunit *test)
{
	struct fixture *f = dark_panel(test);

	f->picture[19][5] = true;
	redraw(f);
	fixture_expect_sent(f, 0x00, 0x21, 5, 5, 0x22, 2, 2, 0x40, 0x08);

	f->picture[16][5] = true;
	redraw(f);
	fixture_expect_sent(f, 0x40, 0x09);

	f->picture[23][100] = true;
	redraw(f);
	fixture_expect_sent(f, 0x00, 0x21, 100, 100, 0x40, 0x80);
}

static void only_damage_is_converted(struct kunit *test)
{
	struct drm_clip_rect clips[17] = { { 3, 2, 5, 3 }, { 120, 60, 121, 64 } };
	struct fixture *f = dark_panel(test);
	struct drm_framebuffer *fb = f->oled->drm.fb_helper->fb;
	unsigned int i;

	memset(to_drm_gem_shmem_obj(fb->obj[0])->vaddr, 0xff, f->info->screen_size);
	KUNIT_ASSERT_EQ(test, drm_atomic_helper_dirtyfb(fb, NULL, 0, 0, clips, 2), 0);
	fixture_settle(f);
	KUNIT_EXPECT_EQ(test, fixture_lit_pixels(f), 2 + 4);
	KUNIT_EXPECT_EQ(test, fixture_counters(f)->frames, 1);

	/* Beyond some number of clips, it is quicker to take everything. */
	for (i = 0; i < ARRAY_SIZE(clips); i++)
		clips[i] = clips[0];
	KUNIT_ASSERT_EQ(test, drm_atomic_helper_dirtyfb(fb, NULL, 0, 0, clips, i), 0);
	fixture_settle(f);
	KUNIT_EXPECT_EQ(test, fixture_lit_pixels(f), 128 * 64);
}

/* The rows that come in are new, so at most their pages have to be sent. */
static void a_scroll_by_any_number_of_rows_is_found(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	int rows;

	for (rows = -40; rows <= 40; rows++) {
		unsigned int pages = DIV_ROUND_UP(abs(rows) + 7, 8);
		unsigned int start_line = f->socket->emu.regs.start_line;

		fixture_shift_up(f, rows);
		fixture_scribble(f, 0, rows < 0 ? 0 : 64 - rows, 128, abs(rows));
		KUNIT_EXPECT_LE_MSG(test, redraw(f), 128 * pages + 21, "by %d", rows);
		KUNIT_EXPECT_EQ(test, f->socket->emu.regs.start_line, (start_line + rows) % 64);
	}
	KUNIT_EXPECT_EQ(test, fixture_counters(f)->vertical_scrolls, 80);
}

static void the_start_line_returns_to_a_page_boundary(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	unsigned int edits, bytes = 0;

	fixture_shift_up(f, 3);
	redraw(f);

	/* Each edit wastes 32 bytes, and the return takes a whole frame. */
	for (edits = 0; f->socket->emu.regs.start_line % 8 && edits < 100; edits++) {
		fixture_scribble(f, 16, 8, 32, 8);
		bytes = redraw(f);
	}
	KUNIT_EXPECT_GE(test, edits, 25);
	KUNIT_EXPECT_LE(test, edits, 40);
	KUNIT_EXPECT_LE(test, bytes, 1024 + 11);

	fixture_scribble(f, 16, 8, 32, 8);
	KUNIT_EXPECT_LE(test, redraw(f), 32 + 10);
}

static void start_line_scrolling_can_be_turned_off(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f = fixture_probe(test, &wiring, "solomon,no-start-line-scroll");

	fixture_draw_noise(f);
	fixture_shift_up(f, 8);
	KUNIT_EXPECT_EQ(test, redraw(f), 1026);

	fixture_set(f, "start_line_scroll", "1");
	fixture_shift_up(f, 8);
	redraw(f);
	KUNIT_EXPECT_EQ(test, f->socket->emu.regs.start_line, 8);

	fixture_set(f, "start_line_scroll", "0");
	KUNIT_EXPECT_EQ(test, f->socket->emu.regs.start_line, 0);
	fixture_expect(f);
}

static void the_newest_frame_wins(struct kunit *test)
{
	struct fixture *f = dark_panel(test);
	unsigned int i;

	WRITE_ONCE(rig.controllers.i2c_stalled, true);
	for (i = 1; i <= 20; i++) {
		memset(f->info->screen_buffer, 0xff, i * f->info->fix.line_length);
		memset(f->picture[i - 1], true, 128);
		fixture_commit(f);
	}
	WRITE_ONCE(rig.controllers.i2c_stalled, false);

	fixture_settle(f);
	fixture_expect(f);
	KUNIT_EXPECT_LE(test, fixture_counters(f)->frames, 2);
}

/* If the node is @misnamed, an SSD1309 or SSD1315 is driven as an SSD1306. */
static struct fixture *random_panel(struct kunit *test, struct rnd_state *random, bool misnamed)
{
	static const u8 views[] = { UPRIGHT, TRANSPOSED | MIRROR_X, MIRROR_X | MIRROR_Y,
				    TRANSPOSED | MIRROR_Y };
	struct rig_wiring wiring = fixture_wiring(prandom_u32_state(random) % EMU_CHIPS, RIG_I2C);
	unsigned int columns = emu_sheets[wiring.module.chip].columns;
	unsigned int turns = prandom_u32_state(random) % 4;
	struct emu_module *module = &wiring.module;
	char properties[200];
	struct fixture *f;

	module->column_scroll = prandom_u32_state(random) % 2 ? EMU_SCROLL_BY_SEGMENT :
								EMU_SCROLL_BY_COLUMN;
	module->width = columns - prandom_u32_state(random) % columns;
	module->height = 64 - prandom_u32_state(random) % 64;
	module->first_column = prandom_u32_state(random) % (columns - module->width + 1);
	module->first_line = prandom_u32_state(random) % 64;
	snprintf(properties, sizeof(properties),
		 "solomon,width=%u solomon,height=%u solomon,col-offset=%u solomon,com-offset=%u solomon,com-alt rotation=%u",
		 module->width, module->height, module->first_column, module->first_line,
		 90 * turns);

	module->has_lock = module->chip == EMU_SSD1309 || (columns == 128 && turns % 2);
	f = fixture_plug(test, &wiring);
	fixture_bind_as(f, misnamed && columns == 128 ? EMU_SSD1306 : module->chip, properties);
	f->view = views[turns];
	prandom_seed_state(&f->random, prandom_u32_state(random));

	return f;
}

/* Along the controller's columns, which on a turned panel are the picture's rows. */
static void random_slide(struct fixture *f)
{
	struct ssdoled_rect block = { fixture_random(f, f->width / 2 + 1),
				      fixture_random(f, f->height / 2 + 1) };

	block.x2 = f->width - fixture_random(f, (f->width - block.x1 + 1) / 2);
	block.y2 = f->height - fixture_random(f, (f->height - block.y1 + 1) / 2);
	fixture_slide(f, block, fixture_random(f, 2) ? 1 : -1, f->view & TRANSPOSED);
}

static void random_edit(struct fixture *f)
{
	unsigned int count = fixture_random(f, 4);

	if (fixture_random(f, 2))
		fixture_shift_up(f, (int)fixture_random(f, f->height) - (int)f->height / 2);
	if (!fixture_random(f, 10))
		fixture_scribble(f, 0, 0, f->width, f->height);
	while (count--)
		fixture_scribble(f, fixture_random(f, f->width), fixture_random(f, f->height),
				 1 + fixture_random(f, 40), 1 + fixture_random(f, 20));
}

static void random_edits_on_random_glass_stay_right(struct kunit *test)
{
	unsigned int panel, edit, scrolls = 0;
	struct rnd_state random;

	prandom_seed_state(&random, 3);
	for (panel = 0; panel < 80; panel++) {
		struct fixture *f = random_panel(test, &random, false);
		const struct emu_module *module = &f->socket->wiring.module;
		unsigned int pages = DIV_ROUND_UP(module->height, 8);
		/* A start line, and every page in one window or, in page mode, a window each. */
		unsigned int frame = 1 + module->width * pages +
				     (module->chip == EMU_SH1106 ? 7 * pages : 10);

		for (edit = 0; edit < 50; edit++) {
			random_edit(f);
			KUNIT_ASSERT_LE_MSG(test, redraw(f), frame, "%u, edit %u", panel, edit);
		}
		scrolls += fixture_counters(f)->vertical_scrolls;
		fixture_remove(f);
	}
	KUNIT_EXPECT_GT(test, scrolls, 500);
}

static void break_a_frame_to_a_locked_chip(struct fixture *f)
{
	fixture_lock_chip(f);
	f->picture[0][0] = !f->picture[0][0];
	f->socket->break_at = 1;
	fixture_draw(f);
}

static const u32 seeds[] = { 4, 5, 6, 7 };

KUNIT_ARRAY_PARAM(seed, seeds, NULL);

/* In every second edit the stream breaks, a byte later each time, and the chip may be locked. */
static void random_slides_with_faults_stay_right(struct kunit *test)
{
	unsigned int panel, edit, scrolls = 0, faults = 0, locks = 0;
	struct rnd_state random;

	if (!fixture_has_exact_time())
		kunit_skip(test, "it would sleep for a minute; boot with time-travel=inf-cpu");

	prandom_seed_state(&random, *(const u32 *)test->param_value);
	for (panel = 0; panel < 12; panel++) {
		struct fixture *f = random_panel(test, &random, panel % 2);
		const struct emu *emu = &f->socket->emu;
		bool reversed = emu->module.column_scroll == EMU_SCROLL_BY_SEGMENT &&
				!emu->regs.remapped;
		/* An SSD1309 lacks some of the SSD1306's opcodes, and has another column scroll. */
		bool lacks_opcodes = panel % 2 && emu->module.chip == EMU_SSD1309;

		KUNIT_EXPECT_EQ(test, fixture_store(f, "sideways_scroll", lacks_opcodes ? "off" :
						    reversed ? "reversed" : "on") > 0,
				emu_argument_count(emu, 0x2c) > 0);
		fixture_draw_noise(f);

		for (edit = 0; edit < 120; edit++) {
			msleep(30);
			random_slide(f);
			if (!fixture_random(f, 3))
				random_edit(f);
			f->socket->break_at = (edit + panel) % 2 ? 0 : 1 + edit / 2;
			fixture_draw(f);
			if (emu->module.has_lock && !fixture_random(f, 10)) {
				break_a_frame_to_a_locked_chip(f);
				locks++;
			}
			if (!lacks_opcodes)
				fixture_expect_no_fault(f);
			KUNIT_ASSERT_EQ_MSG(test, fixture_wrong_pixels(f), 0, "%u, edit %u",
					    panel, edit);
		}
		scrolls += fixture_counters(f)->column_scrolls;
		faults += fixture_counters(f)->errors;
		fixture_remove(f);
	}
	kunit_info(test, "%u scrolls, %u faults, %u locks\n", scrolls, faults, locks);
	KUNIT_EXPECT_GT(test, locks, 10);
	KUNIT_EXPECT_GT(test, scrolls, 100);
	KUNIT_EXPECT_GT(test, faults, 300);
}

/* As in mainline, the picture lies that many pages further down, scrolled or not. */
static void a_page_offset_shifts_the_picture(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	unsigned int edit, x, y;
	struct fixture *f;

	wiring.module.height = 48;
	f = fixture_probe(test, &wiring, "solomon,height=48 solomon,page-offset=1");
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "pushes the last 8 rows off"), 1);

	for (edit = 0; edit < 50; edit++) {
		random_edit(f);
		fixture_draw(f);
		for (y = 0; y < 48; y++)
			for (x = 0; x < 128; x++)
				KUNIT_ASSERT_EQ(test, emu_lit(&f->socket->emu, x, y),
						y >= 8 && f->picture[y - 8][x]);
	}
	KUNIT_EXPECT_GT(test, fixture_counters(f)->vertical_scrolls, 0);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(ranges_are_sent_only_when_they_change),
	KUNIT_CASE(only_damage_is_converted),
	KUNIT_CASE(a_scroll_by_any_number_of_rows_is_found),
	KUNIT_CASE(the_start_line_returns_to_a_page_boundary),
	KUNIT_CASE(start_line_scrolling_can_be_turned_off),
	KUNIT_CASE(the_newest_frame_wins),
	KUNIT_CASE_SLOW(random_edits_on_random_glass_stay_right),
	KUNIT_CASE_PARAM_ATTR(random_slides_with_faults_stay_right, seed_gen_params,
			      { .speed = KUNIT_SPEED_SLOW }),
	KUNIT_CASE(a_page_offset_shifts_the_picture),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_update", .init = fixture_init, .test_cases = cases,
};

kunit_test_suite(suite);
