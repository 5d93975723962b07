// SPDX-License-Identifier: GPL-2.0-only
/* Plugs a panel into the rig and gives it a device-tree node. */

#include <linux/module.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include <drm/clients/drm_fbdev_helper.h>

#include "fixture.h"

const char * const fixture_compatibles[EMU_CHIPS] = {
	[EMU_SSD1306] = SSD1306,
	[EMU_SSD1309] = SSD1309,
	[EMU_SSD1315] = SSD1315,
	[EMU_SH1106] = "sinowealth,sh1106-oled",
	[EMU_SSD1305] = "solomon,ssd1305-oled",
};

const struct victim fixture_victims[] = {
	{ "SSD1306 I2C", EMU_SSD1306, RIG_I2C },
	{ "SSD1309 4-wire", EMU_SSD1309, RIG_SPI_4_WIRE },
	{ "SSD1306 3-wire", EMU_SSD1306, RIG_SPI_3_WIRE },
	{ "SH1106 I2C", EMU_SH1106, RIG_I2C },
	{ "SH1106 4-wire", EMU_SH1106, RIG_SPI_4_WIRE },
	{ "SSD1305 I2C", EMU_SSD1305, RIG_I2C },
};

#define PARALLEL "data-gpios=1H2H3H4H5H6H7H8H cs-gpios=22L dc-gpios=24H reset-gpios=25L "

static const char * const bus_properties[] = {
	[RIG_I2C] = "",
	[RIG_SPI_4_WIRE] = "spi-max-frequency=10000000 dc-gpios=24H reset-gpios=25L",
	[RIG_SPI_3_WIRE] = "spi-max-frequency=10000000 reset-gpios=25L",
	[RIG_8080] = PARALLEL "wr-gpios=23L rd-gpios=26L",
	[RIG_6800] = PARALLEL "enable-gpios=23H rw-gpios=26H",
};

/* The common 128x64 module. On I2C it has no reset pin. */
struct rig_wiring fixture_wiring(enum emu_chip chip, enum rig_bus bus)
{
	static const u8 first_columns[EMU_CHIPS] = { [EMU_SH1106] = 2 };
	bool parallel = bus == RIG_8080 || bus == RIG_6800;

	return (struct rig_wiring){
		.module = { chip, 128, 64, first_columns[chip], .com_pins = 0x12 },
		.bus = bus,
		.controller = bus == RIG_I2C,
		.address = bus == RIG_I2C ? 0x3c : 2,
		.reset_pin = bus == RIG_I2C ? 0 : PIN_RESET,
		.dc_pin = PIN_DC,
		.strobe_pin = parallel ? PIN_STROBE : 0,
		.select_pin = PIN_CS,
		.read_pin = PIN_READ,
		.data_pins = { 1, 2, 3, 4, 5, 6, 7, 8 },
	};
}

static void unplug(void *fixture)
{
	struct fixture *f = fixture;

	put_device(f->dev);
	if (!list_empty(&f->changeset.entries))
		KUNIT_EXPECT_EQ(f->test, of_changeset_revert(&f->changeset), 0);
	of_changeset_destroy(&f->changeset);
	rig_plug(f->socket, &(struct rig_wiring){});
}

/* For a test that goes through many panels; otherwise its end does this. */
void fixture_remove(struct fixture *f)
{
	struct kunit *test = f->test;

	kunit_release_action(test, unplug, f);
	kunit_kfree(test, f);
}

struct fixture *fixture_plug(struct kunit *test, const struct rig_wiring *wiring)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, f);
	f->test = test;
	f->socket = &rig.sockets[rig.sockets[0].wiring.bus != RIG_UNPLUGGED];
	prandom_seed_state(&f->random, 1306);
	of_changeset_init(&f->changeset);

	/* The module's pull-up, whatever the last test left. */
	if (!test_bit(wiring->reset_pin, &rig.requested))
		__set_bit(wiring->reset_pin, &rig.levels);
	rig_plug(f->socket, wiring);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, unplug, f), 0);

	return f;
}

static u32 phandle_of(const char *name)
{
	char path[32];

	snprintf(path, sizeof(path), "/rig/%s", name);
	struct device_node *node __free(device_node) = of_find_node_by_path(path);

	return node ? node->phandle : 0;
}

/*
 * A property is "flag", "name=NUMBER", "name-supply=NODE", or "name-gpios=PINS" with each pin's
 * number followed by H or L for its active level. The pin "late" never arrives.
 */
static int add_property(struct of_changeset *changeset, struct device_node *node, char *value)
{
	const char *name = strsep(&value, "=");
	unsigned int count = 0;
	u32 cells[3 * 9];
	int used;

	if (!value)
		return of_changeset_add_prop_u32_array(changeset, node, name, NULL, 0);

	if (!strcmp(value, "late")) {
		cells[count++] = phandle_of(value);
		cells[count++] = 1;
		cells[count++] = 1;
	} else if (strstr(name, "-gpios")) {
		while (sscanf(value, "%u%n", &cells[count + 1], &used) == 1) {
			cells[count] = phandle_of("gpio");
			cells[count + 2] = value[used] == 'L';
			count += 3;
			value += used + 1;
		}
	} else if (kstrtou32(value, 0, &cells[count++])) {
		cells[0] = phandle_of(value);
	}

	return of_changeset_add_prop_u32_array(changeset, node, name, cells, count);
}

static struct device_node *parent_of(const struct rig_wiring *wiring)
{
	char path[32] = "/rig";

	if (wiring->mux_pin)
		snprintf(path, sizeof(path), "/rig/mux/i2c@%u", wiring->mux_level);
	else if (wiring->bus != RIG_8080 && wiring->bus != RIG_6800)
		snprintf(path, sizeof(path), "/rig/%s-%u", wiring->bus == RIG_I2C ? "i2c" : "spi",
			 wiring->controller);

	return of_find_node_by_path(path);
}

/* Take over the reference to @dev, and look at what has been bound to it. */
void fixture_find(struct fixture *f, struct device *dev)
{
	KUNIT_ASSERT_NOT_NULL(f->test, dev);
	put_device(f->dev);
	f->dev = dev;
	f->oled = dev->driver ? dev_get_drvdata(dev) : NULL;
	if (!f->oled)
		return;

	f->info = f->oled->drm.fb_helper->info;
	f->width = f->info->var.xres;
	f->height = f->info->var.yres;
	fixture_settle(f);
}

/* With exactly these properties, which are separated by spaces. The probe may fail. */
void fixture_add_node(struct fixture *f, const char *compatible, const char *properties)
{
	const struct rig_wiring *wiring = &f->socket->wiring;
	struct of_changeset *changeset = &f->changeset;
	struct device_node *parent, *node;
	struct kunit *test = f->test;
	char text[400], *rest = text;
	int ret;

	snprintf(text, sizeof(text), "oled@%x", wiring->address);
	parent = parent_of(wiring);
	KUNIT_ASSERT_NOT_NULL(test, parent);
	node = of_changeset_create_node(changeset, parent, text);
	of_node_put(parent);
	KUNIT_ASSERT_NOT_NULL(test, node);
	of_node_put(node);

	ret = of_changeset_add_prop_string(changeset, node, "compatible", compatible);
	KUNIT_ASSERT_EQ(test, ret, 0);
	ret = of_changeset_add_prop_u32_array(changeset, node, "reg", &wiring->address, 1);
	KUNIT_ASSERT_EQ(test, ret, 0);
	KUNIT_ASSERT_GE(test, strscpy(text, properties), 0);
	while (rest) {
		char *property = strsep(&rest, " ");

		if (*property)
			KUNIT_ASSERT_EQ(test, add_property(changeset, node, property), 0);
	}

	KUNIT_ASSERT_EQ(test, of_changeset_apply(changeset), 0);
	fixture_find(f, bus_find_device_by_of_node(&i2c_bus_type, node) ?:
			bus_find_device_by_of_node(&spi_bus_type, node) ?:
			bus_find_device_by_of_node(&platform_bus_type, node));
}

/* Under the @named chip's compatible, with what the bus needs and these @properties. Must bind. */
void fixture_bind_as(struct fixture *f, enum emu_chip named, const char *properties)
{
	const struct rig_wiring *wiring = &f->socket->wiring;
	char all[400];

	snprintf(all, sizeof(all), "%s %s", bus_properties[wiring->bus], properties);
	fixture_add_node(f, fixture_compatibles[named], all);
	KUNIT_ASSERT_NOT_NULL_MSG(f->test, f->oled, "not bound with: %s", all);
}

void fixture_bind(struct fixture *f, const char *properties)
{
	fixture_bind_as(f, f->socket->wiring.module.chip, properties);
}

struct fixture *fixture_probe(struct kunit *test, const struct rig_wiring *wiring,
			      const char *properties)
{
	struct fixture *f = fixture_plug(test, wiring);

	fixture_bind(f, properties);

	return f;
}

/* The common module, showing noise, with its counts cleared. */
struct fixture *fixture_default(struct kunit *test, enum emu_chip chip, enum rig_bus bus)
{
	struct rig_wiring wiring = fixture_wiring(chip, bus);
	struct fixture *f = fixture_probe(test, &wiring, "");

	fixture_draw_noise(f);
	fixture_expect(f);
	fixture_start_counting(f);

	return f;
}

MODULE_DESCRIPTION("KUnit suites for ssdoled");
MODULE_INFO(import_ns, "EXPORTED_FOR_KUNIT_TESTING");
MODULE_LICENSE("GPL");
