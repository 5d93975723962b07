// SPDX-License-Identifier: GPL-2.0-only
/* The whole driver on every bus, behind the real bus cores, and on awkward adapters. */

#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "fixture.h"

static const struct pairing {
	const char *name;
	enum emu_chip chip;
	enum rig_bus bus;
	bool nine_bits;
} pairings[] = {
	{ "SSD1306 I2C", EMU_SSD1306, RIG_I2C },
	{ "SSD1306 4-wire", EMU_SSD1306, RIG_SPI_4_WIRE },
	{ "SSD1306 3-wire packed", EMU_SSD1306, RIG_SPI_3_WIRE },
	{ "SSD1306 3-wire 9-bit", EMU_SSD1306, RIG_SPI_3_WIRE, true },
	{ "SSD1306 8080", EMU_SSD1306, RIG_8080 },
	{ "SSD1306 6800", EMU_SSD1306, RIG_6800 },
	{ "SSD1309 I2C", EMU_SSD1309, RIG_I2C },
	{ "SSD1309 4-wire", EMU_SSD1309, RIG_SPI_4_WIRE },
	{ "SSD1309 3-wire packed", EMU_SSD1309, RIG_SPI_3_WIRE },
	{ "SSD1309 3-wire 9-bit", EMU_SSD1309, RIG_SPI_3_WIRE, true },
	{ "SSD1309 8080", EMU_SSD1309, RIG_8080 },
	{ "SSD1309 6800", EMU_SSD1309, RIG_6800 },
	{ "SSD1315 I2C", EMU_SSD1315, RIG_I2C },
	{ "SSD1315 4-wire", EMU_SSD1315, RIG_SPI_4_WIRE },
	{ "SSD1315 3-wire packed", EMU_SSD1315, RIG_SPI_3_WIRE },
	{ "SSD1315 3-wire 9-bit", EMU_SSD1315, RIG_SPI_3_WIRE, true },
	{ "SSD1315 8080", EMU_SSD1315, RIG_8080 },
	{ "SSD1315 6800", EMU_SSD1315, RIG_6800 },
	{ "SH1106 I2C", EMU_SH1106, RIG_I2C },
	{ "SH1106 4-wire", EMU_SH1106, RIG_SPI_4_WIRE },
	{ "SH1106 3-wire packed", EMU_SH1106, RIG_SPI_3_WIRE },
	{ "SH1106 3-wire 9-bit", EMU_SH1106, RIG_SPI_3_WIRE, true },
	{ "SH1106 8080", EMU_SH1106, RIG_8080 },
	{ "SH1106 6800", EMU_SH1106, RIG_6800 },
	{ "SSD1305 I2C", EMU_SSD1305, RIG_I2C },
	{ "SSD1305 4-wire", EMU_SSD1305, RIG_SPI_4_WIRE },
	{ "SSD1305 3-wire packed", EMU_SSD1305, RIG_SPI_3_WIRE },
	{ "SSD1305 3-wire 9-bit", EMU_SSD1305, RIG_SPI_3_WIRE, true },
	{ "SSD1305 8080", EMU_SSD1305, RIG_8080 },
	{ "SSD1305 6800", EMU_SSD1305, RIG_6800 },
};

KUNIT_ARRAY_PARAM_DESC(pairing, pairings, name);

static void exercise(struct fixture *f)
{
	unsigned int i;

	fixture_expect(f);
	fixture_draw_noise(f);
	fixture_expect(f);

	for (i = 0; i < 8; i++) {
		fixture_shift_up(f, i % 2 * i);
		fixture_scribble(f, fixture_random(f, 128), fixture_random(f, 64), 20, 10);
		fixture_draw(f);
		fixture_expect(f);
	}
}

static void every_chip_works_on_every_bus(struct kunit *test)
{
	const struct pairing *pairing = test->param_value;
	struct fixture *f;

	if (pairing->nine_bits)
		rig.first_spi->bits_per_word_mask |= SPI_BPW_MASK(9);
	f = fixture_default(test, pairing->chip, pairing->bus);
	exercise(f);

	/* On a slow machine, the status check of every second could fall into the next frame. */
	fixture_set(f, "refresh_ms", "0");
	rig_clear_counts(f->socket);
	fixture_draw(f);
	KUNIT_EXPECT_EQ(test, f->socket->transfers, 0);

	fixture_blank(f, true);
	KUNIT_EXPECT_EQ(test, fixture_lit_pixels(f), 0);
	fixture_blank(f, false);
	fixture_expect(f);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "inverter"), 0);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "ignored"), 0);
}

static void init_is_spelled_out(struct kunit *test)
{
	static const u8 before_ram[] = {
		0x00, 0xe3,
		0x00, 0xe3, 0xe3, 0xe3, 0xe3, 0xe3, 0xe3, 0xe3, 0xfd, 0x12, 0xae,
		/* The status is read, and then what was written to the RAM. */
		0x00,
		0x00, 0x2e, 0x20, 0x02,
		0x00, 0xb0, 0x02, 0x10,
		0x40, 0xa5, 0x3c,
		0x00, 0xb0, 0x02, 0x10,
		0xc0,
		0x00, 0xe3, 0xe3, 0xe3, 0xe3, 0xe3, 0xe3, 0xe3, 0xfd, 0x12, 0x2e, 0xa3, 0x00, 0x40,
		0xd5, 0x80, 0xa8, 0x3f, 0xd3, 0x00, 0xa1, 0xc8, 0xda, 0x12, 0x23, 0x00, 0xd6, 0x00,
		0x20, 0x00, 0xd9, 0x22, 0xdb, 0x20, 0x81, 0x7f, 0xa6, 0xa4, 0x40,
		0x21, 0x00, 0x7f, 0x22, 0x00, 0x07,
		0x40,
	};
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f = fixture_probe(test, &wiring, "");
	const u8 *ram = f->socket->log + sizeof(before_ram);

	KUNIT_EXPECT_EQ(test, f->socket->reads, 3);
	KUNIT_EXPECT_EQ(test, f->socket->logged, sizeof(before_ram) + 1 + 1024 + 5);
	KUNIT_EXPECT_MEMEQ(test, f->socket->log, before_ram, sizeof(before_ram));
	KUNIT_EXPECT_NULL(test, memchr_inv(ram, 0, 254));
	KUNIT_EXPECT_EQ(test, ram[254], 0x40);
	KUNIT_EXPECT_NULL(test, memchr_inv(ram + 255, 0, 1024 - 254));
	KUNIT_EXPECT_MEMEQ(test, ram + 1025, ((u8[]){ 0x00, 0x8d, 0x14, 0xaf, 0x00 }), 5);
}

/* Lit, inverted, scrolling, in vertical mode, locked, and in the middle of a command. */
static void nothing_is_inherited_from_a_boot_loader(struct kunit *test)
{
	static const u8 boot_loader[] = {
		0x00, 0x20, 0x01, 0xa8, 0x1f, 0xd3, 0x05, 0xda, 0x22, 0xa7, 0xa5, 0xa3, 0x02, 0x10,
		0x45, 0x29, 1, 0, 0, 7, 1, 0, 127, 0x2f, 0xaf, 0xfd, 0x16, 0xfd,
	};
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1309, RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);

	emu_i2c_message(&f->socket->emu, boot_loader, sizeof(boot_loader));
	fixture_forgive(f);

	fixture_add_node(f, SSD1309, "");
	exercise(f);
	KUNIT_EXPECT_FALSE(test, f->socket->emu.regs.scroll.running);
}

static void three_wire_words_are_packed_and_padded(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_SPI_3_WIRE);

	/* 0A7h, and 0E3h seven times. */
	fixture_set(f, "inverse", "1");
	fixture_expect_sent(f, 0x53, 0xb8, 0xdc, 0x6e, 0x37, 0x1b, 0x8d, 0xc6, 0xe3);
}

static const struct adapter {
	const char *name;
	enum rig_bus bus;
	struct rig_controllers how;
	const char *properties;
	unsigned int longest;
} adapters[] = {
	{ "declared limit", RIG_I2C, { .i2c_quirks.max_write_len = 32 }, "", 32 },
	{ "two bytes", RIG_I2C, { .i2c_quirks.max_write_len = 2 }, "", 2 },
	{ "undeclared limit", RIG_I2C, { .i2c_secret_limit = 25 },
	  "solomon,max-message-length=25", 25 },
	{ "SMBus blocks", RIG_I2C, { .i2c_lacks = ALL_BUT_SMBUS }, "", 33 },
	{ "SMBus bytes", RIG_I2C, { .i2c_lacks = ALL_BUT_SMBUS | I2C_FUNC_SMBUS_WRITE_I2C_BLOCK },
	  "", 2 },
	{ "short SPI", RIG_SPI_4_WIRE, { .spi_longest = 5 }, "", 5 },
	{ "short 3-wire SPI", RIG_SPI_3_WIRE, { .spi_longest = 20 }, "", 18 },
};

KUNIT_ARRAY_PARAM_DESC(adapter, adapters, name);

static void adapter_limits_are_obeyed(struct kunit *test)
{
	const struct adapter *adapter = test->param_value;
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1309, adapter->bus);
	struct fixture *f;

	rig.controllers = adapter->how;
	f = fixture_probe(test, &wiring, adapter->properties);
	exercise(f);

	KUNIT_EXPECT_EQ(test, f->socket->longest, adapter->longest);
	KUNIT_EXPECT_EQ(test, fixture_counters(f)->errors, 0);
	KUNIT_EXPECT_EQ(test, fixture_counters(f)->bytes, f->socket->bytes);
	/* The rig counts a read's control byte as a transfer of its own. */
	KUNIT_EXPECT_EQ(test, fixture_counters(f)->transfers,
			f->socket->transfers - f->socket->reads);
}

#define REFUSES(length, error)	{ .i2c_secret_limit = length, .i2c_refusal = error }

static const struct adapter secretive_adapters[] = {
	{ "CP2112", .how = { .i2c_secret_limit = 61, .i2c_refusal = -EINVAL,
			     .i2c_8_bit_length = true } },
	{ "64 bytes", .how = REFUSES(64, -EOPNOTSUPP) },
	{ "25 bytes, as if unanswered", .how = REFUSES(25, -ENXIO) },
	{ "2 bytes", .how = REFUSES(2, -EIO) },
	{ "255 bytes", .how = REFUSES(255, -EMSGSIZE) },
	{ "1000 bytes, by a timeout", .how = REFUSES(1000, -ETIMEDOUT) },
};

KUNIT_ARRAY_PARAM_DESC(secretive, secretive_adapters, name);

static void an_undeclared_limit_is_found_and_logged_once(struct kunit *test)
{
	const struct adapter *adapter = test->param_value;
	unsigned int limit = adapter->how.i2c_secret_limit;
	enum emu_chip chip;
	char message[40];

	rig.controllers = adapter->how;
	snprintf(message, sizeof(message), "messages of at most %u bytes", limit);

	for (chip = 0; chip < EMU_CHIPS; chip++) {
		unsigned int lines = fixture_log_lines(test, message);
		struct fixture *f = fixture_default(test, chip, RIG_I2C);
		bool too_long = chip != EMU_SH1106 || limit < 133;

		exercise(f);
		KUNIT_EXPECT_EQ(test, f->socket->longest, too_long ? limit : 129);
		KUNIT_EXPECT_EQ(test, fixture_log_lines(test, message), lines + too_long);
		KUNIT_EXPECT_EQ(test, fixture_counters(f)->errors, too_long);
		fixture_remove(f);
	}
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "is lost"), 0);
}

static void a_glitch_is_not_taken_for_a_limit(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	unsigned int position;

	for (position = 1; position < 1100; position += position < 100 ? 1 : 100) {
		struct fixture *f = fixture_plug(test, &wiring);

		f->socket->break_at = position;
		fixture_add_node(f, SSD1306, "");
		rig_clear_counts(f->socket);
		fixture_draw_noise(f);
		fixture_expect(f);
		KUNIT_ASSERT_EQ_MSG(test, f->socket->longest, 1025, "at byte %u", position);
		fixture_remove(f);
	}
}

static const struct adapter useless_adapters[] = {
	{ "cannot write a message of two bytes", RIG_I2C, { .i2c_lacks = ~0 }, "" },
	{ "ignore-nak needs an adapter", RIG_I2C, { .i2c_lacks = I2C_FUNC_PROTOCOL_MANGLING },
	  "solomon,ignore-nak" },
	{ "transfers are too short", RIG_SPI_3_WIRE, { .spi_longest = 8 }, "" },
};

KUNIT_ARRAY_PARAM_DESC(useless, useless_adapters, name);

static void a_useless_adapter_is_named(struct kunit *test)
{
	const struct adapter *adapter = test->param_value;
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, adapter->bus);
	struct fixture *f = fixture_plug(test, &wiring);

	rig.controllers = adapter->how;
	fixture_add_node(f, SSD1306, adapter->properties);
	KUNIT_EXPECT_NULL(test, f->oled);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, adapter->name), 1);
}

static void a_module_that_never_acknowledges_works(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1309, RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);

	f->socket->never_acks = true;
	fixture_add_node(f, SSD1309, "solomon,ignore-nak");
	exercise(f);
}

/* To the driver, an adapter that stops all the same is no different from an empty socket. */
static void ignoring_in_vain_is_logged_once(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1309, RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);

	f->socket->absent = true;
	fixture_add_node(f, SSD1309, "solomon,ignore-nak");
	msleep(2000);
	KUNIT_EXPECT_STREQ(test, fixture_show(f, "state"), "lost");
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "use i2c-gpio"), 1);
}

static void alternate_between(struct fixture *first, struct fixture *second)
{
	unsigned int i;

	fixture_random(second, 2);
	for (i = 0; i < 3; i++) {
		exercise(first);
		exercise(second);
	}
	fixture_expect(first);
}

static void two_panels_share_a_bus(struct kunit *test)
{
	struct rig_wiring other = fixture_wiring(EMU_SH1106, RIG_I2C);
	struct fixture *first = fixture_default(test, EMU_SSD1306, RIG_I2C);

	other.address = 0x3d;
	alternate_between(first, fixture_probe(test, &other, ""));
}

static void two_panels_share_an_address_behind_a_mux(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *first;

	wiring.controller = 3;
	wiring.mux_pin = 29;
	first = fixture_probe(test, &wiring, "");
	wiring.mux_level = 1;
	alternate_between(first, fixture_probe(test, &wiring, ""));
}

static void unregister_client(void *client)
{
	i2c_unregister_device(client);
}

/* As writing to the adapter's new_device does. */
static void a_panel_needs_no_device_tree(struct kunit *test)
{
	const struct i2c_board_info board = { I2C_BOARD_INFO("sh1106-oled", 0x3c) };
	struct rig_wiring wiring = fixture_wiring(EMU_SH1106, RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);
	struct i2c_client *client = i2c_new_client_device(rig.first_i2c, &board);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, client);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, unregister_client, client), 0);
	fixture_find(f, get_device(&client->dev));
	KUNIT_ASSERT_NOT_NULL(test, f->oled);
	exercise(f);
}

/* The wire drops the longest message so far, passes the next, and then drops @lost messages. */
static void a_loose_wire_is_not_taken_for_a_limit(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	unsigned int lost;

	for (lost = 1; lost <= 10; lost++) {
		struct fixture *f = fixture_probe(test, &wiring, "");

		rig.controllers.i2c_failures = BIT(0) | GENMASK(lost + 1, 2);
		fixture_draw_noise(f);
		KUNIT_ASSERT_GE(test, fixture_counters(f)->errors, 1);

		/* Writing a setting causes a retry at once. */
		rig.controllers.i2c_failures = 0;
		fixture_set(f, "inverse", "0");
		fixture_settle(f);

		rig_clear_counts(f->socket);
		fixture_draw_noise(f);
		fixture_expect(f);
		KUNIT_ASSERT_EQ_MSG(test, f->socket->longest, 1025, "%u messages lost", lost);
		fixture_remove(f);
	}
}

static unsigned int bytes_for_scribbles(struct kunit *test, const char *properties)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f = fixture_probe(test, &wiring, properties);
	unsigned int i, bytes;

	/* Stop the status polls too. On a slow machine, these frames outlast the poll interval. */
	fixture_set(f, "refresh_ms", "0");
	rig_clear_counts(f->socket);
	for (i = 0; i < 60; i++) {
		fixture_scribble(f, fixture_random(f, 128), fixture_random(f, 64), 40, 12);
		if (i % 3 == 2)
			fixture_draw(f);
	}
	fixture_expect(f);
	bytes = f->socket->bytes;
	fixture_remove(f);

	return bytes;
}

static void a_limit_that_was_found_is_planned_for_like_a_declared_one(struct kunit *test)
{
	unsigned int declared = bytes_for_scribbles(test, "solomon,max-message-length=4");

	rig.controllers.i2c_secret_limit = 4;
	KUNIT_EXPECT_EQ(test, bytes_for_scribbles(test, ""), declared);
}

/* At 5 kHz, a message of more than 555 bytes takes longer than the adapter's timeout. */
static void a_bus_that_slows_down_gets_shorter_messages(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

	fixture_skip_if_sleep_is_slow(test);

	rig.controllers.i2c_timeout_ms = 1000;
	rig.controllers.i2c_hz = 5000;
	fixture_set(f, "refresh_ms", "0");
	fixture_draw_noise(f);
	msleep(30000);
	fixture_expect(f);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "messages of at most 555 bytes"), 1);

	/* Now even the commands that set the controller up are too long for one message. */
	rig.controllers.i2c_timeout_ms = 50;
	fixture_draw_noise(f);
	msleep(30000);
	fixture_expect(f);
	KUNIT_EXPECT_STREQ(test, fixture_show(f, "state"), "on");
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "messages of at most 27 bytes"), 1);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(every_chip_works_on_every_bus, pairing_gen_params),
	KUNIT_CASE(init_is_spelled_out),
	KUNIT_CASE(nothing_is_inherited_from_a_boot_loader),
	KUNIT_CASE(three_wire_words_are_packed_and_padded),
	KUNIT_CASE_PARAM(adapter_limits_are_obeyed, adapter_gen_params),
	KUNIT_CASE_PARAM(an_undeclared_limit_is_found_and_logged_once, secretive_gen_params),
	KUNIT_CASE_SLOW(a_glitch_is_not_taken_for_a_limit),
	KUNIT_CASE_PARAM(a_useless_adapter_is_named, useless_gen_params),
	KUNIT_CASE(a_module_that_never_acknowledges_works),
	KUNIT_CASE_SLOW(ignoring_in_vain_is_logged_once),
	KUNIT_CASE(two_panels_share_a_bus),
	KUNIT_CASE(two_panels_share_an_address_behind_a_mux),
	KUNIT_CASE(a_panel_needs_no_device_tree),
	KUNIT_CASE(a_loose_wire_is_not_taken_for_a_limit),
	KUNIT_CASE_SLOW(a_bus_that_slows_down_gets_shorter_messages),
	KUNIT_CASE(a_limit_that_was_found_is_planned_for_like_a_declared_one),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_bus", .init = fixture_init, .test_cases = cases,
};

kunit_test_suite(suite);
