// SPDX-License-Identifier: GPL-2.0-only
/* Broken transfers, missing panels and silent damage. */

#include "fixture.h"

static const struct victim {
	const char *name;
	enum emu_chip chip;
	enum rig_bus bus;
} victims[] = {
	{ "SSD1306 I2C", EMU_SSD1306, RIG_I2C },
	{ "SSD1309 4-wire", EMU_SSD1309, RIG_SPI_4_WIRE },
	{ "SSD1306 3-wire", EMU_SSD1306, RIG_SPI_3_WIRE },
	{ "SH1106 I2C", EMU_SH1106, RIG_I2C },
	{ "SH1106 4-wire", EMU_SH1106, RIG_SPI_4_WIRE },
	{ "SSD1305 I2C", EMU_SSD1305, RIG_I2C },
};

KUNIT_ARRAY_PARAM_DESC(victim, victims, name);

/* Repeat @action with its stream broken at each byte in turn, until it ends before the break. */
static void break_everywhere(struct fixture *f, void (*action)(struct fixture *f, u32 position),
			     unsigned int shortest)
{
	const struct ssdoled_counters *counters = fixture_counters(f);
	unsigned int position, resets = f->socket->resets;

	for (position = 1; ; position++) {
		action(f, position);
		if (f->socket->break_at)
			break;
		fixture_expect_no_fault(f);
		KUNIT_ASSERT_EQ_MSG(f->test, fixture_wrong_pixels(f), 0, "at byte %u", position);
	}
	f->socket->break_at = 0;

	KUNIT_EXPECT_GT(f->test, position, shortest);
	KUNIT_EXPECT_EQ(f->test, counters->errors, position - 1);
	KUNIT_EXPECT_EQ(f->test, counters->recoveries, position - 1);
	KUNIT_EXPECT_EQ(f->test, f->socket->resets, resets);
	KUNIT_EXPECT_EQ(f->test, fixture_log_lines(f->test, "is lost"), 0);
}

static void initialise(struct fixture *f, u32 position)
{
	fixture_blank(f, true);
	emu_power_cycle(&f->socket->emu);
	f->socket->break_at = position;
	fixture_blank(f, false);
}

static void an_init_may_break_at_any_byte(struct kunit *test)
{
	const struct victim *victim = test->param_value;

	break_everywhere(fixture_default(test, victim->chip, victim->bus), initialise, 1060);
}

/* A scroll and two windows, the same size each time. */
static void update(struct fixture *f, u32 position)
{
	fixture_shift_up(f, 8);
	fixture_scribble(f, 0, 56, 128, 8);
	fixture_scribble(f, 30, 16, 20, 16);
	f->socket->break_at = position;
	fixture_draw(f);
}

static void an_update_may_break_at_any_byte(struct kunit *test)
{
	const struct victim *victim = test->param_value;
	struct fixture *f = fixture_default(test, victim->chip, victim->bus);

	break_everywhere(f, update, 170);

	/* Page mode addresses with commands that have no arguments to cut off. */
	KUNIT_EXPECT_EQ(test, f->socket->emu.fillers > 0, victim->chip != EMU_SH1106);
	KUNIT_EXPECT_EQ(test, f->socket->emu.blackouts, 0);
}

/* A column scroll, its vacated column and another window. */
static void slide(struct fixture *f, u32 position)
{
	msleep(50);
	fixture_slide(f, (struct ssdoled_rect){ 10, 8, 110, 40 }, -1, false);
	fixture_scribble(f, 30, 48, 20, 16);
	f->socket->break_at = position;
	fixture_draw(f);
}

static void a_column_scroll_may_break_at_any_byte(struct kunit *test)
{
	const struct victim *victim = test->param_value;
	struct fixture *f = fixture_default(test, victim->chip, victim->bus);
	bool can_scroll = emu_argument_count(&f->socket->emu, 0x2d) > 0;

	KUNIT_ASSERT_EQ(test, fixture_store(f, "sideways_scroll", "on"),
			can_scroll ? 2 : -ENOENT);
	if (!can_scroll)
		return;

	fixture_set(f, "refresh_ms", "0");
	break_everywhere(f, slide, 60);
	KUNIT_EXPECT_GT(test, f->socket->emu.column_scrolls, 60);
}

static void start_marquee(struct fixture *f, u32 position)
{
	fixture_set(f, "direction", "off");
	f->socket->break_at = position;
	fixture_set(f, "direction", "left");
	KUNIT_ASSERT_TRUE(f->test, f->socket->emu.regs.scroll.running);
}

/* These are the commands with the most arguments. */
static void a_scroll_command_may_break_at_any_byte(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1309, RIG_I2C);

	fixture_set(f, "vertical_step", "1");
	break_everywhere(f, start_marquee, 12);
}

static void a_broken_blank_is_repeated(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

	f->socket->break_at = 3;
	fixture_blank(f, true);
	KUNIT_EXPECT_FALSE(test, f->socket->emu.regs.on || f->socket->emu.regs.pump);
}

static void plug_back_in(struct fixture *f)
{
	scoped_guard(mutex, &rig.lock) {
		emu_power_cycle(&f->socket->emu);
		f->socket->absent = false;
	}
	msleep(1900);
	fixture_expect(f);

	KUNIT_EXPECT_EQ(f->test, fixture_log_lines(f->test, "at 0x3c is lost"), 1);
	KUNIT_EXPECT_EQ(f->test, fixture_log_lines(f->test, "no answer"), 1);
	KUNIT_EXPECT_EQ(f->test, fixture_log_lines(f->test, "at 0x3c is back"), 1);
	KUNIT_EXPECT_EQ(f->test, fixture_counters(f)->recoveries, 1);
}

static void a_panel_absent_at_boot_appears(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);

	f->socket->absent = true;
	fixture_add_node(f, SSD1306, "");
	KUNIT_ASSERT_NOT_NULL(test, f->oled);
	fixture_draw_noise(f);
	msleep(3000);
	KUNIT_EXPECT_STREQ(test, fixture_show(f, "state"), "lost");

	plug_back_in(f);
}

static void an_unplugged_panel_is_retried_once_a_second(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	ktime_t start;

	f->socket->absent = true;
	fixture_draw_noise(f);
	KUNIT_EXPECT_GE(test, f->socket->attempts, 2);
	msleep(2000);

	/* However much is drawn meanwhile. */
	rig_clear_counts(f->socket);
	for (start = ktime_get(); ktime_ms_delta(ktime_get(), start) < 3500; msleep(50))
		fixture_draw_noise(f);
	KUNIT_EXPECT_GE(test, f->socket->attempts, 3);
	KUNIT_EXPECT_LE(test, f->socket->attempts, 4);

	plug_back_in(f);
}

static const struct cause {
	const char *text;
	int error;
} causes[] = {
	{ "the bus is stuck", -ETIMEDOUT },
	{ "the adapter refuses the message", -EOPNOTSUPP },
	{ "the transfer broke off", -EIO },
};

KUNIT_ARRAY_PARAM_DESC(cause, causes, text);

/* On a console on this panel, each line logged would cause the next. */
static void a_flapping_panel_does_not_flood_the_log(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	const struct cause *cause = test->param_value;
	unsigned int i;

	for (i = 0; i < 10; i++) {
		rig.controllers.i2c_error = cause->error;
		fixture_draw_noise(f);
		rig.controllers.i2c_error = 0;
		fixture_set(f, "inverse", "0");
		fixture_settle(f);
		fixture_expect(f);
	}

	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, cause->text), 5);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "is back"), 5);
}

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
	fixture_set(f, "refresh_ms", "200");

	scoped_guard(mutex, &rig.lock)
		emu_power_cycle(emu);
	msleep(500);
	fixture_expect(f);

	/* Noise that is taken for commands, the last of which waits for its argument. */
	scoped_guard(mutex, &rig.lock)
		emu_i2c_message(emu, (u8[]){ 0x00, flip, 0xc0, 0x55, 0xd3 }, 5);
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
	msleep(1000);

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

	scoped_guard(mutex, &rig.lock)
		emu_power_cycle(&f->socket->emu);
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

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(an_init_may_break_at_any_byte, victim_gen_params),
	KUNIT_CASE_PARAM(an_update_may_break_at_any_byte, victim_gen_params),
	KUNIT_CASE_PARAM(a_column_scroll_may_break_at_any_byte, victim_gen_params),
	KUNIT_CASE(a_scroll_command_may_break_at_any_byte),
	KUNIT_CASE(a_broken_blank_is_repeated),
	KUNIT_CASE(a_panel_absent_at_boot_appears),
	KUNIT_CASE(an_unplugged_panel_is_retried_once_a_second),
	KUNIT_CASE_PARAM(a_flapping_panel_does_not_flood_the_log, cause_gen_params),
	KUNIT_CASE_PARAM(the_refresh_repairs_silent_damage, victim_gen_params),
	KUNIT_CASE(the_refresh_is_invisible_and_knows_when_to_stop),
	KUNIT_CASE(a_lit_sh1106_gets_nothing_twice),
	KUNIT_CASE(an_sh1106_that_cannot_be_read_gets_only_afh_again),
	KUNIT_CASE(the_refresh_leaves_a_marquee_running),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_fault", .init = fixture_init, .test_cases = cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(suite);
