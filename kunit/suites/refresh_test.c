// SPDX-License-Identifier: GPL-2.0-only
/* The background refresh, which repairs damage that caused no error. */

#include "fixture.h"

KUNIT_ARRAY_PARAM_DESC(victim, fixture_victims, name);

static void the_refresh_repairs_silent_damage(struct kunit *test)
{
	const struct victim *victim = test->param_value;
	struct fixture *f = fixture_default(test, victim->chip, victim->bus);
	/* To undo an inverse, A6h would have to be repeated, which may make an SH1106 blink. */
	u8 flip = victim->chip == EMU_SH1106 ? 0xa0 : 0xa7;
	unsigned int resets = f->socket->resets;
	struct emu *emu = &f->socket->emu;

	KUNIT_EXPECT_STREQ(test, fixture_show(f, "refresh_ms"), "30000");
	fixture_shift_up(f, 3);
	fixture_draw(f);

	fixture_brown_out(f);
	fixture_set(f, "refresh_ms", "200");
	msleep(500);
	fixture_expect(f);

	/* Let a refresh that is under way end. */
	fixture_set(f, "refresh_ms", "0");
	msleep(300);

	/* Noise that is taken for commands, the last of which waits for its argument. */
	scoped_guard(mutex, &rig.lock)
		emu_i2c_message(emu, (u8[]){ 0x00, flip, 0xc0, 0x55, 0xd3 }, 5);
	fixture_set(f, "refresh_ms", "200");
	msleep(500);
	fixture_expect(f);
	KUNIT_EXPECT_EQ(test, f->socket->resets, resets);
}

static void the_refresh_is_invisible_and_knows_when_to_stop(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	unsigned int i;

	fixture_shift_up(f, 3);
	fixture_draw(f);
	rig_clear_counts(f->socket);
	f->socket->record = true;
	fixture_set(f, "refresh_ms", "100");
	msleep(500);
	fixture_blank(f, true);
	KUNIT_ASSERT_GE(test, f->socket->recorded, 7);
	for (i = 1; i < f->socket->recorded - 1; i++)
		KUNIT_EXPECT_EQ(test, f->socket->history[i], f->socket->history[0]);

	rig_clear_counts(f->socket);
	msleep(300);
	KUNIT_EXPECT_EQ(test, f->socket->transfers, 0);

	fixture_set(f, "refresh_ms", "0");
	fixture_blank(f, false);
	rig_clear_counts(f->socket);
	msleep(300);
	KUNIT_EXPECT_EQ(test, f->socket->transfers, 0);
}

static void a_lit_sh1106_gets_nothing_twice(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SH1106, RIG_I2C);

	fixture_set(f, "refresh_ms", "100");
	fixture_set(f, "idle_contrast", "9");
	fixture_set(f, "idle_dim_ms", "300");
	msleep(1500);

	fixture_expect(f);
	KUNIT_EXPECT_GT(test, f->socket->bytes, 5 * 1056);
	KUNIT_EXPECT_EQ(test, f->socket->emu.regs.contrast, 9);
	KUNIT_EXPECT_EQ(test, f->socket->emu.blinks, 0);
}

/* Nothing else could light it after a brown-out. */
static void an_sh1106_that_cannot_be_read_gets_only_afh_again(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SH1106, RIG_SPI_4_WIRE);

	fixture_set(f, "inverse", "1");
	fixture_set(f, "refresh_ms", "1000");
	msleep(1500);
	KUNIT_EXPECT_EQ(test, f->socket->emu.blinks, 1);

	fixture_brown_out(f);
	msleep(1000);
	fixture_expect_no_fault(f);
	KUNIT_EXPECT_EQ(test, fixture_wrong_pixels(f), 128 * 64);
}

static void the_refresh_leaves_a_marquee_running(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	struct emu *emu = &f->socket->emu;

	fixture_set(f, "direction", "left");
	emu_run_frames(emu, 50);
	emu->regs.contrast = 1;
	fixture_set(f, "refresh_ms", "100");
	msleep(400);

	fixture_expect_no_fault(f);
	KUNIT_EXPECT_EQ(test, emu->regs.scroll.frames, 50);
	KUNIT_EXPECT_EQ(test, emu->regs.contrast, 0x7f);
}

static void frames_go_between_the_pages_of_a_refresh(struct kunit *test)
{
	const struct victim *victim = test->param_value;
	struct fixture *f = fixture_default(test, victim->chip, victim->bus);
	unsigned int i, bytes;

	rig.controllers.i2c_hz = 100000;
	fixture_set(f, "refresh_ms", "1");
	for (i = 0; i < 60; i++) {
		fixture_shift_up(f, i % 7 == 0);
		fixture_scribble(f, fixture_random(f, 120), fixture_random(f, 56), 8, 8);
		fixture_paint(f);
		bytes = f->socket->bytes;
		fixture_commit(f);
		ssdoled_panel_wait(f->oled->panel);
		if (fixture_has_exact_time() && i % 7)
			KUNIT_EXPECT_LE(test, f->socket->bytes - bytes, 3 * 150);
		fixture_expect(f);
	}

	KUNIT_EXPECT_GT(test, f->socket->bytes, 2 * 1024);
	/* The longest message is one page, with a control byte or packed into 9-bit words. */
	KUNIT_EXPECT_LE(test, f->socket->longest, victim->bus == RIG_SPI_3_WIRE ? 144 : 133);
}

static void a_refresh_does_not_hide_a_brown_out_from_the_status_check(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

	rig.controllers.i2c_hz = 100000;
	fixture_set(f, "refresh_ms", "1");
	msleep(60);
	fixture_set(f, "refresh_ms", "30000");
	fixture_brown_out(f);
	msleep(1300);
	KUNIT_EXPECT_EQ(test, fixture_wrong_pixels(f), 0);
}

static void a_marquee_can_start_during_a_refresh(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_SPI_4_WIRE);

	fixture_brown_out(f);
	msleep(20);
	fixture_set(f, "refresh_ms", "1");
	fixture_set(f, "direction", "left");
	msleep(200);
	fixture_expect(f);
	KUNIT_EXPECT_TRUE(test, f->socket->emu.regs.scroll.running);
}

static void one_early_refresh_repairs_a_dropped_first_frame(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);

	f->early_refresh = true;
	f->socket->dropped_data = 1024;
	fixture_bind(f, "");
	KUNIT_EXPECT_STREQ(test, f->socket->emu.first_fault ?: "",
			   "display on with noise in the RAM");
	fixture_forgive(f);

	msleep(900);
	fixture_expect(f);
	rig_clear_counts(f->socket);
	msleep(3000);
	KUNIT_EXPECT_LT(test, f->socket->bytes, 20);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(the_refresh_repairs_silent_damage, victim_gen_params),
	KUNIT_CASE(the_refresh_is_invisible_and_knows_when_to_stop),
	KUNIT_CASE(a_lit_sh1106_gets_nothing_twice),
	KUNIT_CASE(an_sh1106_that_cannot_be_read_gets_only_afh_again),
	KUNIT_CASE(the_refresh_leaves_a_marquee_running),
	KUNIT_CASE_PARAM(frames_go_between_the_pages_of_a_refresh, victim_gen_params),
	KUNIT_CASE(a_refresh_does_not_hide_a_brown_out_from_the_status_check),
	KUNIT_CASE(a_marquee_can_start_during_a_refresh),
	KUNIT_CASE(one_early_refresh_repairs_a_dropped_first_frame),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_refresh", .init = fixture_init, .test_cases = cases,
	FIXTURE_SLOW_SUITE
};

kunit_test_suite(suite);
