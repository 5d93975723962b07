// SPDX-License-Identifier: GPL-2.0-only
/* Pixel shift, idle timers that drawing does not restart, and the backlight's power. */

#include <linux/backlight.h>

#include "fixture.h"

#define DISTANCE	2
#define SIDE		(2 * DISTANCE + 1)

/* Whether the glass shows the picture moved by this much, with nothing coming round. */
static bool shows_moved(struct fixture *f, int right, int down)
{
	unsigned int x, y;

	for (y = 0; y < f->height; y++) {
		for (x = 0; x < f->width; x++) {
			bool inside = x - right < f->width && y - down < f->height;
			bool lit = f->view & TRANSPOSED ?
				   emu_lit(&f->socket->emu, f->height - 1 - y, x) :
				   emu_lit(&f->socket->emu, x, y);

			if (lit != (inside && f->picture[y - down][x - right]))
				return false;
		}
	}

	return true;
}

/* A place in the square, in reading order. */
static unsigned int find_picture(struct fixture *f)
{
	int place;

	for (place = 0; place < SIDE * SIDE; place++)
		if (shows_moved(f, place % SIDE - DISTANCE, place / SIDE - DISTANCE))
			break;
	KUNIT_ASSERT_LT(f->test, place, SIDE * SIDE);

	return place;
}

static const struct glass {
	const char *properties;
	struct emu_module module;
	unsigned int view;
} glasses[] = {
	{ "rotation=0", { EMU_SSD1306, 128, 64, 0, 0, 0x12 } },
	{ "solomon,width=72 solomon,height=40", { EMU_SSD1306, 72, 40, 28, 0, 0x12 } },
	{ "rotation=90", { EMU_SH1106, 128, 64, 2, 0, 0x12 }, TRANSPOSED | MIRROR_X },
};

KUNIT_ARRAY_PARAM_DESC(glass, glasses, properties);

static void pixel_shift_visits_every_offset_in_reach(struct kunit *test)
{
	const struct glass *glass = test->param_value;
	struct rig_wiring wiring = fixture_wiring(glass->module.chip, RIG_I2C);
	unsigned long visited = 0;
	struct fixture *f;
	unsigned int i;

	wiring.module = glass->module;
	f = fixture_probe(test, &wiring, glass->properties);
	f->view = glass->view;
	fixture_draw_noise(f);
	KUNIT_EXPECT_STREQ(test, fixture_show(f, "pixel_shift_ms"), "60000");
	fixture_set(f, "pixel_shift", "2");
	fixture_expect(f);

	fixture_set(f, "pixel_shift_ms", "100");
	for (i = 0; i < 6 * SIDE * SIDE; i++) {
		msleep(40);
		if (i % 7 == 0)
			fixture_draw_noise(f);
		fixture_settle(f);
		visited |= BIT(find_picture(f));
	}
	KUNIT_EXPECT_EQ(test, visited, GENMASK(SIDE * SIDE - 1, 0));

	fixture_set(f, "pixel_shift", "0");
	fixture_expect(f);
}

static void pixel_shift_does_not_keep_the_panel_awake(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	unsigned int i;

	fixture_set(f, "pixel_shift", "4");
	fixture_set(f, "pixel_shift_ms", "100");
	fixture_set(f, "idle_off_ms", "1000");
	for (i = 0; i < 30; i++) {
		msleep(50);
		fixture_draw(f);
	}
	KUNIT_EXPECT_FALSE(test, f->socket->emu.regs.on);

	fixture_draw_noise(f);
	KUNIT_EXPECT_TRUE(test, f->socket->emu.regs.on);
}

static void on_request_a_ticking_clock_goes_dark(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	unsigned int i;

	KUNIT_EXPECT_STREQ(test, fixture_show(f, "idle_wake"), "change");
	fixture_set(f, "idle_wake", "request");
	fixture_set(f, "idle_off_ms", "1000");
	for (i = 0; i < 15; i++) {
		msleep(100);
		fixture_draw_noise(f);
	}
	KUNIT_EXPECT_FALSE(test, f->socket->emu.regs.on);

	fixture_blank(f, true);
	fixture_blank(f, false);
	KUNIT_EXPECT_FALSE(test, f->socket->emu.regs.on);

	fixture_set(f, "inverse", "0");
	fixture_expect(f);
}

static void set_power(struct fixture *f, int power)
{
	struct backlight_device *backlight = backlight_device_get_by_name(dev_name(f->dev));

	KUNIT_ASSERT_NOT_NULL(f->test, backlight);
	backlight->props.power = power;
	KUNIT_EXPECT_EQ(f->test, backlight_update_status(backlight), 0);
	put_device(&backlight->dev);
}

static void bl_power_keeps_the_panel_off(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	const struct emu_registers *regs = &f->socket->emu.regs;

	set_power(f, BACKLIGHT_POWER_OFF);
	KUNIT_EXPECT_FALSE(test, regs->on || regs->pump);

	rig_clear_counts(f->socket);
	fixture_draw_noise(f);
	fixture_blank(f, true);
	fixture_blank(f, false);
	fixture_set(f, "inverse", "0");
	KUNIT_EXPECT_EQ(test, f->socket->transfers, 0);
	KUNIT_EXPECT_STREQ(test, fixture_show(f, "state"), "off");

	set_power(f, BACKLIGHT_POWER_ON);
	fixture_expect(f);
	KUNIT_EXPECT_EQ(test, regs->contrast, 0x7f);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(pixel_shift_visits_every_offset_in_reach, glass_gen_params),
	KUNIT_CASE(pixel_shift_does_not_keep_the_panel_awake),
	KUNIT_CASE(on_request_a_ticking_clock_goes_dark),
	KUNIT_CASE(bl_power_keeps_the_panel_off),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_burn_in", .init = fixture_init, .test_cases = cases,
	FIXTURE_SLOW_SUITE
};

kunit_test_suite(suite);
