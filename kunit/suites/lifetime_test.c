// SPDX-License-Identifier: GPL-2.0-only
/* Power, unbinding, sleep and shutdown. The rig checks the order and timing of the pins. */

#include <drm/drm_drv.h>

#include "fixture.h"

#define SUPPLIES	"vdd-supply=vdd vcc-supply=vcc "

static const struct board {
	const char *name;
	enum emu_chip chip;
	enum rig_bus bus;
} boards[] = {
	{ "I2C", EMU_SSD1306, RIG_I2C },
	{ "SPI", EMU_SSD1309, RIG_SPI_4_WIRE },
	{ "8080", EMU_SSD1315, RIG_8080 },
};

KUNIT_ARRAY_PARAM_DESC(board, boards, name);

static struct fixture *with_supplies(struct kunit *test)
{
	const struct board *board = test->param_value;
	struct rig_wiring wiring = fixture_wiring(board->chip, board->bus);
	struct fixture *f;

	wiring.vdd_pin = PIN_VDD;
	wiring.vcc_pin = PIN_VCC;
	f = fixture_probe(test, &wiring, SUPPLIES);
	fixture_draw_noise(f);
	fixture_expect(f);

	return f;
}

static void expect_unpowered(struct fixture *f)
{
	fixture_expect_no_fault(f);
	KUNIT_EXPECT_FALSE(f->test, test_bit(PIN_VDD, &rig.levels));
	KUNIT_EXPECT_FALSE(f->test, test_bit(PIN_VCC, &rig.levels));
}

static void expect_released(struct fixture *f)
{
	expect_unpowered(f);
	KUNIT_EXPECT_EQ(f->test, rig.requested & GENMASK(PIN_READ, 0), 0);
}

static void blanking_cuts_the_panel_supply_only(struct kunit *test)
{
	struct fixture *f = with_supplies(test);

	fixture_blank(f, true);
	KUNIT_EXPECT_FALSE(test, test_bit(PIN_VCC, &rig.levels));
	KUNIT_EXPECT_TRUE(test, test_bit(PIN_VDD, &rig.levels));
	fixture_blank(f, false);
	fixture_expect(f);
}

static void unbinding_switches_off_and_rebinding_works(struct kunit *test)
{
	struct fixture *f = with_supplies(test);
	struct ssdoled_device *old = f->oled;

	/* As an open file does. */
	drm_dev_get(&old->drm);
	device_release_driver(f->dev);
	expect_released(f);

	/* A commit that was under way at the unbind may still change what is pending. */
	rig_clear_counts(f->socket);
	KUNIT_EXPECT_EQ(test, ssdoled_panel_set(old->panel, SSDOLED_SETTING(dither), 1), 0);
	msleep(50);
	KUNIT_EXPECT_EQ(test, f->socket->attempts, 0);

	KUNIT_EXPECT_EQ(test, device_attach(f->dev), 1);
	drm_dev_put(&old->drm);
	fixture_find(f, get_device(f->dev));
	fixture_draw_noise(f);
	fixture_expect(f);
}

static void unbinding_switches_the_pump_off(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

	f->socket->break_at = 2;
	device_release_driver(f->dev);
	KUNIT_EXPECT_FALSE(test, f->socket->emu.regs.on || f->socket->emu.regs.pump);
}

static void sleep_and_wake(struct fixture *f)
{
	KUNIT_ASSERT_EQ(f->test, f->dev->driver->pm->suspend(f->dev), 0);
	expect_unpowered(f);

	/* A reset pin that stayed high would back-power the chip. */
	if (f->socket->wiring.reset_pin)
		KUNIT_EXPECT_FALSE(f->test, test_bit(PIN_RESET, &rig.levels));

	rig_clear_counts(f->socket);
	msleep(300);
	KUNIT_EXPECT_EQ(f->test, f->socket->attempts, 0);

	KUNIT_ASSERT_EQ(f->test, f->dev->driver->pm->resume(f->dev), 0);
	fixture_settle(f);
}

static void resume_restores_picture_and_settings(struct kunit *test)
{
	struct fixture *f = with_supplies(test);

	fixture_set(f, "refresh_ms", "100");
	fixture_set(f, "inverse", "1");
	fixture_set(f, "direction", "left");
	sleep_and_wake(f);
	KUNIT_EXPECT_EQ(test, fixture_wrong_pixels(f), 128 * 64);
	KUNIT_EXPECT_TRUE(test, f->socket->emu.regs.scroll.running);

	fixture_blank(f, true);
	sleep_and_wake(f);
	KUNIT_EXPECT_FALSE(test, f->socket->emu.regs.on);
	fixture_expect_no_fault(f);
}

static void shut_down(struct fixture *f)
{
	fixture_set(f, "refresh_ms", "100");
	f->dev->bus->shutdown(f->dev);

	rig_clear_counts(f->socket);
	fixture_set(f, "inverse", "1");
	msleep(300);
	KUNIT_EXPECT_EQ(f->test, f->socket->attempts, 0);
}

static void shutdown_switches_off_and_leaves_the_bus(struct kunit *test)
{
	struct fixture *f = with_supplies(test);

	shut_down(f);
	expect_unpowered(f);
	fixture_draw_noise(f);
	device_release_driver(f->dev);
	KUNIT_EXPECT_EQ(test, f->socket->attempts, 0);
}

static void the_picture_can_stay_at_halt(struct kunit *test)
{
	struct fixture *f = with_supplies(test);

	fixture_set(f, "keep_lit_at_halt", "1");
	shut_down(f);
	fixture_expect(f);
}

static const struct failure {
	const char *name, *properties;
	u32 broken_pin;
} failures[] = {
	{ "deferred", SUPPLIES "dc-gpios=24H reset-gpios=late" },
	{ "no such pin", SUPPLIES "dc-gpios=24H reset-gpios=0L" },
	{ "bad size", SUPPLIES "dc-gpios=24H reset-gpios=25L solomon,width=999" },
	{ "reset cannot be driven", SUPPLIES "dc-gpios=24H reset-gpios=25L", PIN_RESET },
	{ "supply deferred", "vdd-supply=vdd vcc-supply=late dc-gpios=24H" },
};

KUNIT_ARRAY_PARAM_DESC(failure, failures, name);

static void a_failed_probe_leaves_nothing_behind(struct kunit *test)
{
	const struct failure *failure = test->param_value;
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_SPI_4_WIRE);
	struct fixture *f = fixture_plug(test, &wiring);

	rig.controllers.broken_pin = failure->broken_pin;
	fixture_add_node(f, SSD1306, failure->properties);

	KUNIT_EXPECT_NULL(test, f->oled);
	KUNIT_EXPECT_EQ(test, f->socket->attempts, 0);
	expect_released(f);
}

/* The last frame is still in the shadow buffer, and the bus is either idle or busy with another. */
static void the_last_frame_before_halt_is_sent(struct kunit *test)
{
	const struct fb_copyarea everything = { .width = 128, .height = 64 };
	unsigned int busy;

	for (busy = 0; busy < 2; busy++) {
		struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

		fixture_set(f, "keep_lit_at_halt", "1");
		rig.controllers.i2c_hz = 100000;
		if (busy) {
			fixture_scribble(f, 0, 0, 128, 64);
			fixture_paint(f);
			fixture_commit(f);
			fsleep(5000);
		}

		fixture_scribble(f, 0, 0, 128, 64);
		fixture_paint(f);
		f->info->fbops->fb_copyarea(f->info, &everything);
		f->dev->bus->shutdown(f->dev);
		fixture_expect(f);
		fixture_remove(f);
	}
}

/* The PM core does not resume a device whose suspend has failed. */
static void a_failed_suspend_leaves_the_panel_working(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_SPI_4_WIRE);
	struct fixture *f;

	wiring.vdd_pin = PIN_VDD;
	wiring.vcc_pin = PIN_VCC;
	f = fixture_probe(test, &wiring, SUPPLIES);

	rig.controllers.broken_pin = PIN_RESET;
	rig.controllers.broken_once = true;
	KUNIT_EXPECT_EQ(test, f->dev->driver->pm->suspend(f->dev), -EIO);

	fixture_draw_noise(f);
	fixture_expect(f);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(blanking_cuts_the_panel_supply_only, board_gen_params),
	KUNIT_CASE_PARAM(unbinding_switches_off_and_rebinding_works, board_gen_params),
	KUNIT_CASE(unbinding_switches_the_pump_off),
	KUNIT_CASE_PARAM(resume_restores_picture_and_settings, board_gen_params),
	KUNIT_CASE_PARAM(shutdown_switches_off_and_leaves_the_bus, board_gen_params),
	KUNIT_CASE_PARAM(the_picture_can_stay_at_halt, board_gen_params),
	KUNIT_CASE_PARAM(a_failed_probe_leaves_nothing_behind, failure_gen_params),
	KUNIT_CASE(the_last_frame_before_halt_is_sent),
	KUNIT_CASE(a_failed_suspend_leaves_the_panel_working),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_lifetime", .init = fixture_init, .test_cases = cases,
	FIXTURE_SLOW_SUITE
};

kunit_test_suite(suite);
