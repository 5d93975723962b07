// SPDX-License-Identifier: GPL-2.0-only
/* Modules whose chip is not what the label says: another chip, or one with other features. */

#include "fixture.h"

#define SH1106		"sinowealth,sh1106-oled"
#define SWITCHED	"driving it as an SH1106"
#define PUMP_8_VOLTS	0x32

static void draw_and_scroll(struct fixture *f)
{
	fixture_draw_noise(f);
	fixture_expect(f);
	fixture_shift_up(f, 5);
	fixture_scribble(f, 3, 3, 10, 10);
	fixture_draw(f);
	fixture_expect(f);
}

/* Before the test for the chip, an SH1106 gets two opcodes that it does not know: 2Eh and 20h. */
static void expect_switched(struct fixture *f)
{
	KUNIT_EXPECT_EQ(f->test, f->socket->emu.faults, 2);
	fixture_forgive(f);
	KUNIT_EXPECT_STREQ(f->test, fixture_show(f, "chip"), "SH1106");
	KUNIT_EXPECT_EQ(f->test, fixture_log_lines(f->test, SWITCHED), 1);
}

static const struct disguise {
	const char *name, *compatible, *properties;
	unsigned int width, height, first_column, view;
	u32 i2c_lacks;
} disguises[] = {
	{ "no property", SSD1306, "", 128, 64, 2 },
	{ "as an SSD1315", SSD1315, "", 128, 64, 2 },
	{ "mainline", "solomon,ssd1306", "solomon,com-invdir", 128, 64, 2 },
	{ "SMBus", SSD1306, "", 128, 64, 2, UPRIGHT, ALL_BUT_SMBUS },
	{ "turned", SSD1306, "rotation=90", 128, 64, 2, TRANSPOSED | MIRROR_X },
	{ "64x32", SSD1306, "solomon,width=64 solomon,height=32", 64, 32, 32 },
	{ "64x32 upside down", SSD1306, "solomon,width=64 solomon,height=32 rotation=180",
	  64, 32, 32, MIRROR_X | MIRROR_Y },
	{ "a given offset", SSD1306, "solomon,width=100 solomon,col-offset=7 flip-horizontal",
	  100, 64, 9, MIRROR_X },
	{ "what an SH1106 lacks", SSD1306,
	  "solomon,iref=0x30 solomon,sideways-scroll solomon,com-lrremap", 128, 64, 2 },
};

KUNIT_ARRAY_PARAM_DESC(disguise, disguises, name);

static void an_sh1106_is_driven_as_what_it_is(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SH1106, RIG_I2C);
	const struct disguise *disguise = test->param_value;
	struct fixture *f;

	wiring.module.width = disguise->width;
	wiring.module.height = disguise->height;
	wiring.module.first_column = disguise->first_column;
	rig.controllers.i2c_lacks = disguise->i2c_lacks;
	f = fixture_plug(test, &wiring);
	f->view = disguise->view;
	fixture_add_node(f, disguise->compatible, disguise->properties);
	expect_switched(f);

	draw_and_scroll(f);
	KUNIT_EXPECT_EQ(test, f->socket->emu.regs.clock, 0x50);
	KUNIT_EXPECT_NULL(test, fixture_attribute(f, "direction"));
	KUNIT_EXPECT_NULL(test, fixture_attribute(f, "sideways_scroll"));
}

static void what_was_drawn_and_set_before_the_sh1106_answered_is_kept(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SH1106, RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);

	f->socket->absent = true;
	fixture_add_node(f, SSD1306, "default-brightness=9 solomon,vcomh=0x20");
	fixture_set(f, "pixel_shift", "1");
	fixture_set(f, "direction", "left");
	fixture_draw_noise(f);
	f->socket->absent = false;
	msleep(1100);

	expect_switched(f);
	fixture_expect(f);
	KUNIT_EXPECT_EQ(test, f->socket->emu.regs.contrast, 9);
	KUNIT_EXPECT_EQ(test, f->socket->emu.regs.vcomh, 0x20);
	fixture_set(f, "pixel_shift", "0");
	fixture_expect(f);
}

static void a_glitch_does_not_hide_an_sh1106(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SH1106, RIG_I2C);
	unsigned int position;

	for (position = 0; position < 110; position++) {
		struct fixture *f = fixture_plug(test, &wiring);

		/* First fail each pair of reads, and then each written byte. */
		f->socket->failed_reads = position < 7 ? 3 << position : 0;
		f->socket->break_at = position < 7 ? 0 : position - 6;
		f->socket->emu.regs.pump_voltage = 0x33;
		fixture_add_node(f, SSD1306, "");
		fixture_forgive(f);
		draw_and_scroll(f);
		KUNIT_ASSERT_EQ(test, f->socket->emu.regs.pump_voltage, PUMP_8_VOLTS);
		fixture_remove(f);
	}
}

static void contact_bounce_does_not_hide_an_sh1106(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SH1106, RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);

	/* "Display off" gets through, and then every read and the next write fail. */
	rig.controllers.i2c_failures = GENMASK(5, 2);
	fixture_add_node(f, SSD1306, "");
	expect_switched(f);
	draw_and_scroll(f);
}

static const struct identity {
	const char *name;
	enum emu_chip real;
	const char *compatible, *properties, *chip, *detected;
	enum rig_reading read_as;
	u32 ram_columns, warnings;
} identities[] = {
	{ "SSD1306", EMU_SSD1306, SSD1306, "", "SSD1306", "unknown" },
	{ "SSD1315", EMU_SSD1315, SSD1306, "", "SSD1306", "unknown" },
	{ "SH1106", EMU_SH1106, SH1106, "", "SH1106", "SH1106" },
	{ "SH1106 without an echo", EMU_SH1106, SH1106, "", "SH1106", "unknown", RIG_READS_STATUS },
	{ "an echo of 128 columns", EMU_SH1106, SSD1306, "", "SSD1306", "unknown",
	  .ram_columns = 128 },
	{ "detection off", EMU_SH1106, SSD1306, "solomon,no-chip-detection", "SSD1306", "unknown" },
	{ "SH1106 as SSD1309", EMU_SH1106, SSD1309, "", "SSD1309", "SH1106", .warnings = 1 },
	{ "SH1106 with external VCC", EMU_SH1106, SSD1306, "solomon,external-vcc", "SSD1306",
	  "SH1106", .warnings = 1 },
};

KUNIT_ARRAY_PARAM_DESC(identity, identities, name);

static void any_other_module_is_driven_as_its_node_says(struct kunit *test)
{
	const struct identity *identity = test->param_value;
	struct rig_wiring wiring = fixture_wiring(identity->real, RIG_I2C);
	struct fixture *f;

	wiring.module.ram_columns = identity->ram_columns;
	if (identity->ram_columns)
		wiring.module.first_column = 0;
	f = fixture_plug(test, &wiring);
	f->socket->read_as = identity->read_as;
	fixture_add_node(f, identity->compatible, identity->properties);
	fixture_blank(f, true);
	fixture_blank(f, false);

	KUNIT_EXPECT_STREQ(test, fixture_show(f, "chip"), identity->chip);
	KUNIT_EXPECT_STREQ(test, fixture_show(f, "detected"), identity->detected);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, SWITCHED), 0);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "overlay parameter"), identity->warnings);
	if (identity->real != EMU_SH1106 || !strcmp(identity->compatible, SH1106))
		draw_and_scroll(f);
}

/* An SSD1306's arguments, such as the last column of a window, can have set the voltage. */
static void the_sh1106_pump_voltage_is_set_while_it_is_off(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SH1106, RIG_SPI_4_WIRE);
	struct fixture *f;

	wiring.reset_pin = 0;
	f = fixture_plug(test, &wiring);
	f->socket->emu.regs.pump_voltage = 0x30;
	f->socket->emu.regs.on = true;
	fixture_add_node(f, SH1106, "dc-gpios=24H");
	fixture_set(f, "refresh_ms", "100");
	msleep(500);
	fixture_expect(f);
	KUNIT_EXPECT_EQ(test, f->socket->emu.regs.pump_voltage, PUMP_8_VOLTS);
}

static const struct revision {
	const char *name, *properties;
	u32 height, ram_columns, view;
} revisions[] = {
	{ "128x64", "", 64 },
	{ "128x64 upside down", "rotation=180", 64, 0, MIRROR_X | MIRROR_Y },
	{ "128 columns", "solomon,height=32 solomon,col-offset=0", 32, 128 },
	{ "128 columns, upside down", "solomon,height=32 solomon,col-offset=0 rotation=180",
	  32, 128, MIRROR_X | MIRROR_Y },
	{ "128 columns, turned", "solomon,height=32 solomon,col-offset=0 rotation=90", 32, 128,
	  TRANSPOSED | MIRROR_X },
};

KUNIT_ARRAY_PARAM_DESC(revision, revisions, name);

static void an_ssd1305_glass_at_column_0_is_right_with_either_ram(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1305, RIG_I2C);
	const struct revision *revision = test->param_value;
	struct fixture *f;

	wiring.module.height = revision->height;
	wiring.module.ram_columns = revision->ram_columns;
	f = fixture_probe(test, &wiring, revision->properties);
	f->view = revision->view;
	fixture_set(f, "refresh_ms", "100");
	draw_and_scroll(f);
	msleep(500);
	fixture_expect(f);
}

/* After one increment, every pixel has moved left by one, as the user sees it. */
static void a_marquee_on_a_mirrored_ssd1305_moves_left(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1305, RIG_I2C);
	struct fixture *f = fixture_probe(test, &wiring, "rotation=180");

	f->view = MIRROR_X | MIRROR_Y;
	f->picture[5][50] = true;
	fixture_draw(f);
	fixture_set(f, "direction", "left");
	emu_run_frames(&f->socket->emu, 6);
	swap(f->picture[5][50], f->picture[5][49]);
	fixture_expect(f);
}

/* A module with an SSD1309 makes its own panel voltage, so it lights up under any name. */
static const struct misnamed {
	const char *name;
	enum emu_chip real, named;
	enum rig_bus bus;
	const char *properties;
} misnamed[] = {
	{ "SSD1309 as SSD1306, I2C", EMU_SSD1309, EMU_SSD1306, RIG_I2C, "" },
	{ "SSD1309 as SSD1306, SPI", EMU_SSD1309, EMU_SSD1306, RIG_SPI_4_WIRE, "" },
	{ "SSD1309 as SSD1315", EMU_SSD1309, EMU_SSD1315, RIG_SPI_3_WIRE, "solomon,external-vcc" },
	{ "SSD1309 as SSD1305", EMU_SSD1309, EMU_SSD1305, RIG_SPI_4_WIRE, "" },
	{ "SSD1306 as SSD1315", EMU_SSD1306, EMU_SSD1315, RIG_SPI_4_WIRE, "" },
	{ "SSD1315 as SSD1306", EMU_SSD1315, EMU_SSD1306, RIG_SPI_4_WIRE, "" },
};

KUNIT_ARRAY_PARAM_DESC(misnamed, misnamed, name);

static void expect_frames_are_right(struct fixture *f, unsigned int rows)
{
	unsigned int i;

	for (i = 0; i < 3; i++) {
		fixture_scribble(f, 0, 64 - rows, 128, rows);
		fixture_draw(f);
		KUNIT_EXPECT_EQ(f->test, fixture_wrong_pixels(f), 0);
	}
}

/* Each frame has the same window as the last write before "display on". */
static void a_misnamed_chip_is_right_from_the_first_frame(struct kunit *test)
{
	const struct misnamed *module = test->param_value;
	struct rig_wiring wiring = fixture_wiring(module->real, module->bus);
	struct fixture *f = fixture_plug(test, &wiring);

	fixture_bind_as(f, module->named, module->properties);
	expect_frames_are_right(f, 64);

	fixture_blank(f, true);
	fixture_blank(f, false);
	expect_frames_are_right(f, 64);

	f->socket->break_at = 9;
	expect_frames_are_right(f, 64);

	fixture_set(f, "refresh_ms", "100");
	msleep(150);
	fixture_set(f, "refresh_ms", "0");
	msleep(300);
	expect_frames_are_right(f, 8);
}

static const struct victim lockable[] = {
	{ "SSD1306 I2C", EMU_SSD1306, RIG_I2C },
	{ "SSD1306 SPI", EMU_SSD1306, RIG_SPI_4_WIRE },
	{ "SSD1315 I2C", EMU_SSD1315, RIG_I2C },
};

KUNIT_ARRAY_PARAM_DESC(lockable, lockable, name);

static void a_chip_with_an_undocumented_lock_is_unlocked(struct kunit *test)
{
	const struct victim *victim = test->param_value;
	struct rig_wiring wiring = fixture_wiring(victim->chip, victim->bus);
	struct fixture *f;

	wiring.module.has_lock = true;
	f = fixture_plug(test, &wiring);
	fixture_lock_chip(f);
	fixture_bind(f, "");
	draw_and_scroll(f);

	fixture_lock_chip(f);
	fixture_draw_noise(f);
	KUNIT_EXPECT_GT(test, fixture_wrong_pixels(f), 0);
	fixture_set(f, "refresh_ms", "200");
	msleep(500);
	fixture_set(f, "refresh_ms", "0");
	msleep(300);
	fixture_expect(f);

	fixture_lock_chip(f);
	f->socket->break_at = 9;
	draw_and_scroll(f);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(an_sh1106_is_driven_as_what_it_is, disguise_gen_params),
	KUNIT_CASE(what_was_drawn_and_set_before_the_sh1106_answered_is_kept),
	KUNIT_CASE(a_glitch_does_not_hide_an_sh1106),
	KUNIT_CASE(contact_bounce_does_not_hide_an_sh1106),
	KUNIT_CASE_PARAM(any_other_module_is_driven_as_its_node_says, identity_gen_params),
	KUNIT_CASE(the_sh1106_pump_voltage_is_set_while_it_is_off),
	KUNIT_CASE_PARAM(an_ssd1305_glass_at_column_0_is_right_with_either_ram,
			 revision_gen_params),
	KUNIT_CASE(a_marquee_on_a_mirrored_ssd1305_moves_left),
	KUNIT_CASE_PARAM(a_misnamed_chip_is_right_from_the_first_frame, misnamed_gen_params),
	KUNIT_CASE_PARAM(a_chip_with_an_undocumented_lock_is_unlocked, lockable_gen_params),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_detect", .init = fixture_init, .test_cases = cases,
	FIXTURE_SLOW_SUITE
};

kunit_test_suite(suite);
