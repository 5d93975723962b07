// SPDX-License-Identifier: GPL-2.0-only
/* What the driver makes of reading the controller, and of modules that cannot be read. */

#include "fixture.h"

static const struct reader {
	const char *name;
	enum emu_chip chip;
	enum rig_bus bus;
	u32 i2c_lacks;
} readers[] = {
	{ "I2C", EMU_SSD1306, RIG_I2C },
	{ "SMBus", EMU_SSD1309, RIG_I2C, ALL_BUT_SMBUS },
	{ "SH1106", EMU_SH1106, RIG_I2C },
	{ "8080", EMU_SSD1315, RIG_8080 },
	{ "6800", EMU_SSD1305, RIG_6800 },
};

KUNIT_ARRAY_PARAM_DESC(reader, readers, name);

static void a_brown_out_is_repaired_in_a_second(struct kunit *test)
{
	const struct reader *reader = test->param_value;
	struct fixture *f;
	unsigned int i;

	rig.controllers.i2c_lacks = reader->i2c_lacks;
	f = fixture_default(test, reader->chip, reader->bus);

	msleep(3500);
	KUNIT_EXPECT_EQ(test, f->socket->reads, 3);
	KUNIT_EXPECT_LE(test, f->socket->bytes, 3 * 4);

	for (i = 1; i <= 3; i++) {
		fixture_brown_out(f);
		msleep(1100);
		fixture_expect(f);
		KUNIT_EXPECT_EQ(test, fixture_counters(f)->recoveries, i);

		/* Let the refresh and the poll pass that follow each start. */
		msleep(1100);
	}
	KUNIT_EXPECT_EQ(test, fixture_counters(f)->errors, 0);
}

static void drawing_does_not_put_the_repair_off(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	ktime_t start = ktime_get();

	fixture_brown_out(f);
	while (ktime_ms_delta(ktime_get(), start) < 1100) {
		msleep(20);
		fixture_scribble(f, 0, 0, 20, 20);
		fixture_draw(f);
	}
	KUNIT_EXPECT_EQ(test, fixture_wrong_pixels(f), 0);
}

static void a_marquee_starts_again(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

	fixture_set(f, "direction", "left");
	fixture_brown_out(f);
	msleep(1100);
	fixture_expect(f);
	KUNIT_EXPECT_TRUE(test, f->socket->emu.regs.scroll.running);
}

static void a_still_panel_is_missed_when_unplugged(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

	f->socket->absent = true;
	msleep(1500);
	KUNIT_EXPECT_STREQ(test, fixture_show(f, "state"), "lost");

	fixture_brown_out(f);
	f->socket->absent = false;
	msleep(1100);
	fixture_brown_out(f);
	msleep(1100);
	fixture_expect(f);
}

static void nothing_is_read_when_off_or_told_not_to(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

	fixture_blank(f, true);
	msleep(2500);
	fixture_set(f, "refresh_ms", "0");
	fixture_blank(f, false);
	msleep(2500);
	KUNIT_EXPECT_EQ(test, f->socket->reads, 0);
}

static const struct mute {
	const char *name;
	enum rig_bus bus;
	enum rig_reading read_as;
} mutes[] = {
	{ "00", RIG_I2C, RIG_READS_00 },
	{ "FF", RIG_I2C, RIG_READS_FF },
	{ "fails", RIG_I2C, RIG_READS_FAIL },
	{ "FF on the 8080 bus", RIG_8080, RIG_READS_FF },
};

KUNIT_ARRAY_PARAM_DESC(mute, mutes, name);

static void expect_left_alone(struct fixture *f)
{
	rig_clear_counts(f->socket);
	msleep(3000);
	KUNIT_EXPECT_EQ(f->test, f->socket->attempts, 0);

	fixture_blank(f, true);
	fixture_blank(f, false);
	fixture_draw_noise(f);
	fixture_expect(f);
	KUNIT_EXPECT_EQ(f->test, f->socket->reads, 0);
}

static void a_mute_module_is_left_alone(struct kunit *test)
{
	const struct mute *mute = test->param_value;
	struct rig_wiring wiring = fixture_wiring(EMU_SH1106, mute->bus);
	struct fixture *f = fixture_plug(test, &wiring);

	f->socket->read_as = mute->read_as;
	fixture_bind(f, "");
	expect_left_alone(f);
	KUNIT_EXPECT_EQ(test, fixture_counters(f)->errors, 0);
	KUNIT_EXPECT_STREQ(test, fixture_show(f, "detected"), "unknown");
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "overlay parameter"), 0);
}

static void a_mute_module_can_replace_a_readable_module(struct kunit *test)
{
	enum rig_reading read_as;

	fixture_skip_if_sleep_is_slow(test);

	for (read_as = RIG_READS_FF; read_as <= RIG_READS_FAIL; read_as++) {
		struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

		f->socket->read_as = read_as;
		fixture_brown_out(f);
		msleep(2000);
		fixture_expect(f);

		/* The status is still tried, but the picture is not sent again and again. */
		rig_clear_counts(f->socket);
		msleep(3000);
		KUNIT_EXPECT_LT(test, f->socket->bytes, 20);
		KUNIT_EXPECT_STREQ(test, fixture_show(f, "state"), "on");
		fixture_remove(f);
	}
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "can no longer be read"), 2);
}

static void failed_reads_do_not_end_the_repairs(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	unsigned int failures;

	fixture_skip_if_sleep_is_slow(test);

	for (failures = 1; failures <= 4; failures++) {
		f->socket->failed_reads = BIT(failures) - 1;
		msleep(1050 * failures);
		KUNIT_ASSERT_EQ(test, f->socket->failed_reads, 0);
		fixture_brown_out(f);
		msleep(1100);
		KUNIT_EXPECT_EQ(test, fixture_wrong_pixels(f), 0);
	}
}

static void a_module_that_resets_at_display_on_is_started_again(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);

	fixture_skip_if_sleep_is_slow(test);

	f->socket->weak_starts = 1;
	fixture_bind(f, "");
	msleep(2200);
	fixture_draw_noise(f);
	fixture_expect(f);

	f->socket->weak_starts = 1;
	fixture_brown_out(f);
	msleep(3300);
	KUNIT_EXPECT_EQ(test, fixture_wrong_pixels(f), 0);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "check its power supply"), 2);

	fixture_brown_out(f);
	msleep(1100);
	KUNIT_EXPECT_EQ(test, fixture_wrong_pixels(f), 0);
}

static void the_starts_of_a_module_that_always_resets_slow_down(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

	fixture_skip_if_sleep_is_slow(test);

	f->socket->weak_starts = 1000;
	fixture_brown_out(f);
	ssleep(120);
	KUNIT_EXPECT_GT(test, f->socket->weak_starts, 1000 - 25);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "check its power supply"), 1);

	f->socket->weak_starts = 0;
	ssleep(31);
	KUNIT_EXPECT_EQ(test, fixture_wrong_pixels(f), 0);
}

static void a_reset_that_comes_when_the_glass_lights_counts_too(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	unsigned int i;

	fixture_skip_if_sleep_is_slow(test);

	for (i = 0; i < 600; i++) {
		fixture_brown_out(f);
		msleep(200);
	}
	KUNIT_EXPECT_LT(test, fixture_counters(f)->recoveries, 25);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "check its power supply"), 1);
}

/* The emulator records a fault for a write that relies on the pointer after a status read. */
static void a_write_after_a_status_read_addresses_again(struct kunit *test)
{
	const struct reader *reader = test->param_value;
	struct fixture *f = fixture_default(test, reader->chip, reader->bus);
	unsigned int i;

	fixture_skip_if_sleep_is_slow(test);

	for (i = 0; i < 3; i++) {
		f->picture[9][9] = !f->picture[9][9];
		fixture_draw(f);
		fixture_expect(f);
		msleep(1100);
	}
	KUNIT_EXPECT_GE(test, f->socket->reads, 3);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(a_brown_out_is_repaired_in_a_second, reader_gen_params),
	KUNIT_CASE(drawing_does_not_put_the_repair_off),
	KUNIT_CASE(a_marquee_starts_again),
	KUNIT_CASE(a_still_panel_is_missed_when_unplugged),
	KUNIT_CASE(nothing_is_read_when_off_or_told_not_to),
	KUNIT_CASE_PARAM(a_mute_module_is_left_alone, mute_gen_params),
	KUNIT_CASE(a_mute_module_can_replace_a_readable_module),
	KUNIT_CASE(failed_reads_do_not_end_the_repairs),
	KUNIT_CASE(a_module_that_resets_at_display_on_is_started_again),
	KUNIT_CASE(the_starts_of_a_module_that_always_resets_slow_down),
	KUNIT_CASE(a_reset_that_comes_when_the_glass_lights_counts_too),
	KUNIT_CASE_PARAM(a_write_after_a_status_read_addresses_again, reader_gen_params),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_readback", .init = fixture_init, .test_cases = cases,
	FIXTURE_SLOW_SUITE
};

kunit_test_suite(suite);
