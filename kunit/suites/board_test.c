// SPDX-License-Identifier: GPL-2.0-only
/* Modules and boards as they really are: slow, on one rail, sharing lines, or used before. */

#include "fixture.h"

#define SPI	"spi-max-frequency=4000000 dc-gpios=24H "

static const struct rail {
	const char *name;
	enum rig_bus bus;
	const char *compatible, *properties;
} rails[] = {
	{ "vcc", RIG_I2C, "solomon,ssd1306", "solomon,com-invdir vcc-supply=vcc" },
	{ "vbat", RIG_I2C, "solomon,ssd1306fb-i2c", "solomon,com-invdir vbat-supply=vcc" },
	{ "vcc and reset", RIG_SPI_4_WIRE, "solomon,ssd1306",
	  SPI "solomon,com-invdir vcc-supply=vcc reset-gpios=25L" },
	{ "vcc, own compatible", RIG_I2C, SSD1306, "vcc-supply=vcc" },
};

KUNIT_ARRAY_PARAM_DESC(rail, rails, name);

static void one_rail_may_power_the_whole_module(struct kunit *test)
{
	const struct rail *rail = test->param_value;
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, rail->bus);
	struct fixture *f;

	wiring.vdd_pin = PIN_VCC;
	wiring.deaf_ms = 100;
	f = fixture_plug(test, &wiring);
	fixture_add_node(f, rail->compatible, rail->properties);
	KUNIT_ASSERT_NOT_NULL(test, f->oled);
	fixture_draw_noise(f);
	fixture_expect(f);

	fixture_blank(f, true);
	KUNIT_EXPECT_FALSE(test, test_bit(PIN_VCC, &rig.levels));
	fixture_blank(f, false);
	fixture_expect(f);
	KUNIT_EXPECT_EQ(test, f->socket->resets, wiring.reset_pin ? 2 : 0);
	KUNIT_EXPECT_EQ(test, fixture_counters(f)->errors, 0);
}

/* The rig knows the order, and the times. */
static void the_pump_is_supplied_in_order(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1315, RIG_SPI_4_WIRE);
	struct fixture *f;

	wiring.vdd_pin = PIN_VDD;
	wiring.vbat_pin = PIN_VCC;
	f = fixture_probe(test, &wiring, "vdd-supply=vdd vbat-supply=vcc");
	fixture_draw_noise(f);
	fixture_blank(f, true);
	KUNIT_EXPECT_FALSE(test, test_bit(PIN_VCC, &rig.levels));
	fixture_blank(f, false);
	fixture_expect(f);

	device_release_driver(f->dev);
	fixture_expect_no_fault(f);
	KUNIT_EXPECT_EQ(test, rig.levels & (BIT(PIN_VDD) | BIT(PIN_VCC)), 0);
}

static void a_slow_module_lights_and_the_probe_does_not_wait(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_SPI_4_WIRE);
	struct fixture *f;

	wiring.deaf_ms = 119;
	f = fixture_probe(test, &wiring, "");
	fixture_draw_noise(f);
	fixture_expect(f);

	device_release_driver(f->dev);
	rig_clear_counts(f->socket);
	KUNIT_ASSERT_EQ(test, device_attach(f->dev), 1);

	/* On a real clock, a busy host can hold up the probe for longer than the reset takes. */
	if (fixture_has_exact_time())
		KUNIT_EXPECT_EQ(test, f->socket->attempts, 0);
}

static void two_spi_panels_share_dc_and_reset(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SH1106, RIG_SPI_4_WIRE);
	struct fixture *first, *second;
	unsigned int i;

	first = fixture_plug(test, &wiring);
	wiring = fixture_wiring(EMU_SSD1306, RIG_SPI_4_WIRE);
	wiring.address = 1;
	second = fixture_plug(test, &wiring);
	fixture_add_node(first, "sinowealth,sh1106-oled", SPI "reset-gpios=25L");
	fixture_add_node(second, SSD1306, SPI "reset-gpios=25L");
	KUNIT_ASSERT_NOT_NULL(test, second->oled);

	/* Each one's work runs while the other's transfer sleeps. */
	rig.controllers.spi_us = 2000;
	for (i = 0; i < 10; i++) {
		fixture_scribble(first, 0, 0, 128, 64);
		fixture_paint(first);
		fixture_commit(first);
		fixture_draw_noise(second);
		fixture_settle(first);
		fixture_expect(first);
		fixture_expect(second);
	}

	/* The lines outlive the one that asked first, and it comes back without a pulse. */
	device_release_driver(first->dev);
	fixture_draw_noise(second);
	KUNIT_ASSERT_EQ(test, device_attach(first->dev), 1);
	fixture_find(first, get_device(first->dev));
	fixture_draw_noise(first);
	fixture_expect(first);
	fixture_expect(second);
	KUNIT_EXPECT_EQ(test, second->socket->resets, 1);

	device_release_driver(second->dev);
	device_release_driver(first->dev);
	KUNIT_EXPECT_EQ(test, rig.requested & (BIT(PIN_DC) | BIT(PIN_RESET)), 0);
}

static const struct leftover {
	const char *name;
	enum emu_chip chip;
	u8 commands[7];
} leftovers[] = {
	{ "fade and zoom", EMU_SSD1306, { 0x23, 0x20, 0xd6, 0x01 } },
	{ "blink and zoom", EMU_SSD1315, { 0x23, 0x30, 0xd6, 0x01 } },
	{ "converter off", EMU_SH1106, { 0xad, 0x8a } },
	{ "colours", EMU_SSD1305, { 0xd8, 0x35, 0x91, 0x3f, 0x3f, 0x3f, 0x3f } },
};

KUNIT_ARRAY_PARAM_DESC(leftover, leftovers, name);

static void what_another_program_left_on_is_turned_off(struct kunit *test)
{
	const struct leftover *leftover = test->param_value;
	struct rig_wiring wiring = fixture_wiring(leftover->chip, RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);
	struct emu *emu = &f->socket->emu;
	unsigned int i;

	for (i = 0; i < sizeof(leftover->commands); i++)
		emu_write(emu, false, leftover->commands[i]);
	fixture_bind(f, "");
	fixture_draw_noise(f);

	fixture_expect(f);
	KUNIT_EXPECT_EQ(test, emu->regs.colour_mode, 0);
	KUNIT_EXPECT_EQ(test, emu->regs.drive_clocks, emu_sheet(emu)->drive_clocks);
}

/* The rig checks that the SSD1315 has had power for 20 ms when its reset ends. */
static void the_reset_outlasts_a_slow_supply(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1315, RIG_SPI_4_WIRE);
	struct fixture *f;

	wiring.vdd_pin = PIN_VCC;
	rig.controllers.slow_pin = PIN_VCC;
	f = fixture_plug(test, &wiring);
	fixture_add_node(f, "solomon,ssd1306",
			 SPI "solomon,com-invdir vcc-supply=vcc reset-gpios=25L");
	KUNIT_ASSERT_NOT_NULL(test, f->oled);
	fixture_draw_noise(f);

	fixture_blank(f, true);
	fixture_blank(f, false);
	fixture_expect(f);
	KUNIT_EXPECT_EQ(test, f->socket->resets, 2);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(one_rail_may_power_the_whole_module, rail_gen_params),
	KUNIT_CASE(the_pump_is_supplied_in_order),
	KUNIT_CASE(a_slow_module_lights_and_the_probe_does_not_wait),
	KUNIT_CASE(two_spi_panels_share_dc_and_reset),
	KUNIT_CASE_PARAM(what_another_program_left_on_is_turned_off, leftover_gen_params),
	KUNIT_CASE(the_reset_outlasts_a_slow_supply),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_board", .init = fixture_init, .test_cases = cases,
	FIXTURE_SLOW_SUITE
};

kunit_test_suite(suite);
