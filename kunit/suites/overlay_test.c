// SPDX-License-Identifier: GPL-2.0-only
/* The Raspberry Pi overlays, which need the labels and aliases of board.dtsi. */

#include <kunit/of.h>
#include <linux/spi/spi.h>

#include "fixture.h"

static void probe_from_overlay(struct fixture *f, const char *path, const struct bus_type *bus)
{
	struct device_node *node __free(device_node) = of_find_node_by_path(path);

	KUNIT_ASSERT_NOT_NULL(f->test, node);
	fixture_find(f, bus_find_device_by_of_node(bus, node));
	KUNIT_ASSERT_NOT_NULL(f->test, f->oled);
	fixture_draw_noise(f);
	fixture_expect(f);

	/* The overlay goes before the fixture does. */
	put_device(f->dev);
	f->dev = NULL;
}

static void the_i2c_overlay_gives_an_upright_picture(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);

	KUNIT_ASSERT_EQ(test, of_overlay_apply_kunit(test, ssdoled_i2c), 0);
	probe_from_overlay(f, "i2c1/oled@3c", &i2c_bus_type);
}

static void the_spi_overlay_gives_an_upright_picture(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_SPI_4_WIRE);
	struct fixture *f;

	wiring.address = 0;
	f = fixture_plug(test, &wiring);
	KUNIT_ASSERT_EQ(test, of_overlay_apply_kunit(test, ssdoled_spi), 0);
	probe_from_overlay(f, "spi0/oled@0", &spi_bus_type);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_i2c_overlay_gives_an_upright_picture),
	KUNIT_CASE(the_spi_overlay_gives_an_upright_picture),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_overlay", .init = fixture_init, .test_cases = cases,
};

kunit_test_suite(suite);
