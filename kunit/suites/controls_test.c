// SPDX-License-Identifier: GPL-2.0-only
/* The sysfs attributes and the backlight. */

#include <linux/backlight.h>

#include <drm/drm_damage_helper.h>

#include "fixture.h"

static struct fixture *ssd1306(struct kunit *test)
{
	return fixture_default(test, EMU_SSD1306, RIG_I2C);
}

static void set_contrast(struct fixture *f, unsigned int contrast)
{
	struct backlight_device *backlight = backlight_device_get_by_name(dev_name(f->dev));

	KUNIT_ASSERT_NOT_NULL(f->test, backlight);
	KUNIT_EXPECT_EQ(f->test, backlight_device_set_brightness(backlight, contrast), 0);
	put_device(&backlight->dev);
}

static void contrast_inverse_and_all_lit_survive_blanking(struct kunit *test)
{
	struct fixture *f = ssd1306(test);

	set_contrast(f, 0x33);
	fixture_expect_sent(f, 0x00, 0x81, 0x33);
	fixture_set(f, "all_lit", "1\n");
	KUNIT_EXPECT_EQ(test, fixture_lit_pixels(f), 128 * 64);
	fixture_set(f, "all_lit", "0");

	fixture_blank(f, true);
	KUNIT_EXPECT_STREQ(test, fixture_show(f, "state"), "off");
	KUNIT_EXPECT_FALSE(test, f->socket->emu.regs.pump);
	rig_clear_counts(f->socket);
	fixture_set(f, "inverse", "1");
	fixture_draw_noise(f);
	KUNIT_EXPECT_EQ(test, f->socket->transfers, 0);

	fixture_blank(f, false);
	KUNIT_EXPECT_EQ(test, fixture_wrong_pixels(f), 128 * 64);
	KUNIT_EXPECT_EQ(test, f->socket->emu.regs.contrast, 0x33);
	KUNIT_EXPECT_STREQ(test, fixture_show(f, "inverse"), "1");
	KUNIT_EXPECT_STREQ(test, fixture_show(f, "state"), "on");
	KUNIT_EXPECT_STREQ(test, fixture_show(f, "chip"), "SSD1306");
}

static void reinitialise_repairs_a_reset_that_the_driver_cannot_see(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_SPI_4_WIRE);

	fixture_draw_noise(f);
	emu_power_cycle(&f->socket->emu);
	KUNIT_EXPECT_EQ(test, fixture_store(f, "reinitialise", "0"), -EINVAL);
	KUNIT_EXPECT_EQ(test, fixture_lit_pixels(f), 0);

	fixture_set(f, "reinitialise", "1\n");
	fixture_settle(f);
	fixture_expect(f);

	/* The request is served once, so the next change is small again. */
	fixture_start_counting(f);
	set_contrast(f, 0x33);
	fixture_expect_sent(f, 0x81, 0x33);
}

static void threshold_and_dithering_apply_to_the_picture_on_show(struct kunit *test)
{
	struct drm_clip_rect clip = { 3, 5, 104, 55 };
	struct fixture *f = ssd1306(test);

	memset(f->info->screen_buffer, 64, f->info->screen_size);
	fixture_commit(f);
	fixture_settle(f);
	KUNIT_EXPECT_EQ(test, fixture_lit_pixels(f), 0);

	fixture_set(f, "threshold", "64");
	KUNIT_EXPECT_EQ(test, fixture_lit_pixels(f), 128 * 64);
	fixture_set(f, "threshold", "128");
	fixture_set(f, "dither", "1");
	KUNIT_EXPECT_EQ(test, fixture_lit_pixels(f), 128 * 64 / 4);

	/* The pattern is fixed to the picture, not to the damage. */
	fixture_start_counting(f);
	KUNIT_ASSERT_EQ(test, drm_atomic_helper_dirtyfb(f->oled->plane.state->fb, NULL, 0, 0,
							&clip, 1), 0);
	fixture_settle(f);
	KUNIT_EXPECT_EQ(test, f->socket->transfers, 0);
}

static const char * const bad_values[][2] = {
	{ "inverse", "2" }, { "inverse", "" }, { "all_lit", "yes" }, { "threshold", "0" },
	{ "threshold", "256" }, { "dither", "-1" }, { "refresh_ms", "86400001" },
	{ "refresh_ms", "99999999999999999999" }, { "idle_dim_ms", "1.5" },
	{ "idle_off_ms", "1 2" },
	{ "idle_contrast", "256" }, { "keep_lit_at_halt", "2" }, { "start_line_scroll", "2" },
	{ "direction", "up" }, { "direction", "vertical" }, { "first_page", "8" },
	{ "last_page", "8" }, { "frames", "25" }, { "vertical_step", "64" }, { "fixed_rows", "64" },
	{ "fixed_rows", "4294967295" }, { "rows", "65" }, { "first_column", "128" },
	{ "last_column", "128" }, { "pixel_shift", "5" }, { "pixel_shift_ms", "99" },
	{ "idle_wake", "1" }, { "sideways_scroll", "left" },
};

static void a_bad_value_changes_nothing(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1309, RIG_I2C);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bad_values); i++) {
		const char *name = bad_values[i][0], *before = fixture_show(f, name);

		KUNIT_EXPECT_EQ_MSG(test, fixture_store(f, name, bad_values[i][1]), -EINVAL,
				    "%s", name);
		KUNIT_EXPECT_STREQ(test, fixture_show(f, name), before);
	}
	KUNIT_EXPECT_EQ(test, f->socket->transfers, 0);
}

static void a_chip_has_only_its_own_scroll_attributes(struct kunit *test)
{
	struct fixture *f = ssd1306(test);

	KUNIT_EXPECT_EQ(test, fixture_store(f, "first_column", "1"), -ENOENT);
	fixture_remove(f);

	f = fixture_default(test, EMU_SH1106, RIG_I2C);
	KUNIT_EXPECT_EQ(test, fixture_store(f, "direction", "left"), -ENOENT);
	fixture_set(f, "inverse", "1");
}

/* Move a block of the expected picture round, by @right columns and @up rows. */
static void expect_moved(struct fixture *f, struct ssdoled_rect block, int right, int up)
{
	typeof(f->picture) *old = kunit_kmalloc(f->test, sizeof(*old), GFP_KERNEL);
	int x, y, width = block.x2 - block.x1, height = block.y2 - block.y1;

	KUNIT_ASSERT_NOT_NULL(f->test, old);
	memcpy(old, f->picture, sizeof(*old));
	for (y = 0; y < height; y++)
		for (x = 0; x < width; x++)
			f->picture[block.y1 + y][block.x1 + (x + right + width) % width] =
				(*old)[block.y1 + (y + up) % height][block.x1 + x];
}

static void a_marquee_moves_with_no_bus_traffic(struct kunit *test)
{
	struct fixture *f = ssd1306(test);
	struct emu *emu = &f->socket->emu;

	/* Its pages are the picture's, wherever the start line was. */
	fixture_shift_up(f, 3);
	fixture_draw(f);
	fixture_set(f, "first_page", "2");
	fixture_set(f, "last_page", "3");
	fixture_set(f, "frames", "25");
	fixture_set(f, "direction", "left\n");

	fixture_start_counting(f);
	emu_run_frames(emu, 7 * 25);
	fixture_draw(f);
	expect_moved(f, (struct ssdoled_rect){ 0, 16, 128, 32 }, -7, 0);
	fixture_expect(f);
	KUNIT_EXPECT_EQ(test, f->socket->transfers, 0);

	fixture_draw_noise(f);
	fixture_expect(f);
	fixture_blank(f, true);
	fixture_blank(f, false);
	KUNIT_EXPECT_TRUE(test, emu->regs.scroll.running);

	emu_run_frames(emu, 100);
	fixture_set(f, "direction", "off");
	emu_run_frames(emu, 100);
	fixture_expect(f);
}

static void a_diagonal_scroll_keeps_its_fixed_area(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f;
	unsigned int i;

	wiring.module.height = 32;
	wiring.module.com_pins = 0x02;
	f = fixture_probe(test, &wiring, "solomon,height=32");
	fixture_draw_noise(f);
	fixture_set(f, "first_page", "1");
	fixture_set(f, "fixed_rows", "8");
	fixture_set(f, "vertical_step", "2");
	fixture_set(f, "direction", "right");

	emu_run_frames(&f->socket->emu, 3 * 5);
	expect_moved(f, (struct ssdoled_rect){ 0, 8, 128, 32 }, 3, 6);
	fixture_expect(f);

	/* The start line can only go round the whole ring once the area has been given back. */
	fixture_set(f, "direction", "off");
	KUNIT_EXPECT_EQ(test, f->socket->emu.regs.scroll.fixed_rows, 0);
	KUNIT_EXPECT_EQ(test, f->socket->emu.regs.scroll.moving_rows, 64);
	fixture_draw_noise(f);
	for (i = 0; i < 7; i++) {
		fixture_shift_up(f, 8);
		fixture_scribble(f, 0, 24, 128, 8);
		fixture_draw(f);
		fixture_expect(f);
	}
	KUNIT_EXPECT_EQ(test, f->socket->emu.regs.start_line, 56);
}

static void the_ssd1309_scrolls_columns_or_straight_up(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1309, RIG_SPI_4_WIRE);

	fixture_set(f, "first_column", "10");
	fixture_set(f, "last_column", "49");
	fixture_set(f, "frames", "1");
	fixture_set(f, "direction", "right");
	emu_run_frames(&f->socket->emu, 9);
	expect_moved(f, (struct ssdoled_rect){ 10, 0, 50, 64 }, 9, 0);
	fixture_expect(f);

	fixture_draw_noise(f);
	fixture_set(f, "vertical_step", "1");
	fixture_set(f, "rows", "40");
	fixture_set(f, "direction", "vertical");
	emu_run_frames(&f->socket->emu, 9);
	expect_moved(f, (struct ssdoled_rect){ 0, 0, 128, 40 }, 0, 9);
	fixture_expect(f);
}

static const struct variant {
	const char *name;
	enum emu_chip chip;
	const char *frames;
	unsigned int nearest;
} variants[] = {
	{ "SSD1315, 5", EMU_SSD1315, "5", 5 }, { "SSD1315, 6", EMU_SSD1315, "6", 6 },
	{ "SSD1315, 25", EMU_SSD1315, "25", 32 }, { "SSD1315, 64", EMU_SSD1315, "64", 64 },
	{ "SSD1315, 256", EMU_SSD1315, "256", 128 }, { "SSD1305, 2", EMU_SSD1305, "2", 2 },
	{ "SSD1305, 5", EMU_SSD1305, "5", 6 },
};

KUNIT_ARRAY_PARAM_DESC(variant, variants, name);

static void each_chip_scrolls_at_its_nearest_speed(struct kunit *test)
{
	const struct variant *variant = test->param_value;
	struct fixture *f = fixture_default(test, variant->chip, RIG_I2C);
	unsigned int rows;

	fixture_set(f, "frames", variant->frames);
	fixture_set(f, "direction", "left");
	for (rows = 0; rows < 2; rows++) {
		unsigned int y;

		fixture_set(f, "vertical_step", rows ? "1" : "0");
		fixture_draw_noise(f);
		emu_run_frames(&f->socket->emu, 3 * variant->nearest - 1);
		expect_moved(f, (struct ssdoled_rect){ 0, 0, 128, 64 }, -2, 2 * rows);
		/* Its spare columns come into view. */
		for (y = 0; y < 64 && variant->chip == EMU_SSD1305; y++)
			memset(&f->picture[y][126], false, 2);
		fixture_expect(f);
	}
}

static void a_contrast_of_0_is_valid_on_every_chip(struct kunit *test)
{
	enum emu_chip chip;

	for (chip = 0; chip < EMU_CHIPS; chip++) {
		struct fixture *f = fixture_default(test, chip, RIG_I2C);

		set_contrast(f, 0);
		fixture_expect(f);
		KUNIT_EXPECT_EQ(test, f->socket->emu.regs.contrast, chip == EMU_SSD1315);
		fixture_remove(f);
	}
}

static void an_idle_panel_dims_goes_off_and_wakes(struct kunit *test)
{
	struct fixture *f = ssd1306(test);
	const struct emu_registers *regs = &f->socket->emu.regs;

	fixture_set(f, "idle_contrast", "5");
	fixture_set(f, "idle_dim_ms", "1000");
	fixture_set(f, "idle_off_ms", "2000");

	/* Drawing the same picture again is no change. */
	msleep(600);
	fixture_draw(f);
	KUNIT_EXPECT_EQ(test, regs->contrast, 0x7f);
	msleep(800);
	KUNIT_EXPECT_EQ(test, regs->contrast, 5);
	fixture_expect(f);

	msleep(1000);
	fixture_draw(f);
	KUNIT_EXPECT_FALSE(test, regs->on || regs->pump);

	f->picture[0][0] = !f->picture[0][0];
	fixture_draw(f);
	fixture_expect(f);
	KUNIT_EXPECT_EQ(test, regs->contrast, 0x7f);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(contrast_inverse_and_all_lit_survive_blanking),
	KUNIT_CASE(reinitialise_repairs_a_reset_that_the_driver_cannot_see),
	KUNIT_CASE(threshold_and_dithering_apply_to_the_picture_on_show),
	KUNIT_CASE(a_bad_value_changes_nothing),
	KUNIT_CASE(a_chip_has_only_its_own_scroll_attributes),
	KUNIT_CASE(a_marquee_moves_with_no_bus_traffic),
	KUNIT_CASE(a_diagonal_scroll_keeps_its_fixed_area),
	KUNIT_CASE(the_ssd1309_scrolls_columns_or_straight_up),
	KUNIT_CASE_PARAM(each_chip_scrolls_at_its_nearest_speed, variant_gen_params),
	KUNIT_CASE(a_contrast_of_0_is_valid_on_every_chip),
	KUNIT_CASE_SLOW(an_idle_panel_dims_goes_off_and_wakes),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_controls", .init = fixture_init, .test_cases = cases,
};

kunit_test_suite(suite);
