// SPDX-License-Identifier: GPL-2.0-only
/* Command encoding, with the bytes spelled out. */

#include <kunit/test.h>

#include "chip/commands.h"

#define BYTES(...)	{ sizeof((u8[]){ __VA_ARGS__ }), { __VA_ARGS__ } }

static void expect_commands(struct kunit *test, const struct ssdoled_commands *got,
			    const struct ssdoled_commands *expected)
{
	KUNIT_EXPECT_EQ(test, got->length, expected->length);
	KUNIT_EXPECT_MEMEQ(test, got->bytes, expected->bytes, expected->length);
}

/* Each follows the window { 8, 15, 2, 2 }. */
static const struct window_case {
	const char *name;
	const struct ssdoled_chip *chip;
	struct ssdoled_window window;
	struct ssdoled_commands expected;
} window_cases[] = {
	{ "the same", &ssdoled_ssd1306, { 8, 15, 2, 2 } },
	{ "other columns", &ssdoled_ssd1306, { 8, 16, 2, 2 }, BYTES(0x21, 8, 16) },
	{ "other pages", &ssdoled_ssd1306, { 8, 15, 2, 7 }, BYTES(0x22, 2, 7) },
	{ "both", &ssdoled_ssd1309, { 0, 127, 0, 7 }, BYTES(0x21, 0, 127, 0x22, 0, 7) },
	{ "page mode, the same", &ssdoled_sh1106, { 8, 15, 2, 2 }, BYTES(0x08, 0x10) },
	{ "page mode", &ssdoled_sh1106, { 131, 131, 5, 5 }, BYTES(0x03, 0x18, 0xb5) },
};

KUNIT_ARRAY_PARAM_DESC(window, window_cases, name);

static void windows_send_only_what_differs(struct kunit *test)
{
	const struct window_case *param = test->param_value;
	struct ssdoled_commands got = {};

	ssdoled_encode_window(&got, param->chip, &(struct ssdoled_window){ 8, 15, 2, 2 },
			      &param->window);
	expect_commands(test, &got, &param->expected);
}

/* Each has pages 1 to 3, columns 10 to 99, an increment every 4 frames and 8 fixed rows of 32. */
static const struct scroll_case {
	const char *name;
	const struct ssdoled_chip *chip;
	enum ssdoled_direction direction;
	u32 vertical_step;
	struct ssdoled_commands expected;
} scroll_cases[] = {
	{ "SSD1306 right", &ssdoled_ssd1306, SSDOLED_SCROLL_RIGHT, 0,
	  BYTES(0x26, 0, 1, 5, 3, 0, 0xff, 0x2f) },
	{ "SSD1306 diagonal", &ssdoled_ssd1306, SSDOLED_SCROLL_LEFT, 2,
	  BYTES(0xa3, 8, 24, 0x2a, 0, 1, 5, 3, 2, 0x2f) },
	{ "SSD1309 left", &ssdoled_ssd1309, SSDOLED_SCROLL_LEFT, 0,
	  BYTES(0x27, 0, 1, 6, 3, 0, 10, 99, 0x2f) },
	{ "SSD1309 diagonal", &ssdoled_ssd1309, SSDOLED_SCROLL_RIGHT, 2,
	  BYTES(0xa3, 8, 24, 0x29, 1, 1, 6, 3, 2, 10, 99, 0x2f) },
	{ "SSD1309 vertical", &ssdoled_ssd1309, SSDOLED_SCROLL_VERTICAL, 2,
	  BYTES(0xa3, 8, 24, 0x29, 0, 1, 6, 3, 2, 10, 99, 0x2f) },
	{ "SSD1315 right", &ssdoled_ssd1315, SSDOLED_SCROLL_RIGHT, 0,
	  BYTES(0x26, 0, 1, 5, 3, 10, 99, 0x2f) },
	{ "SSD1315 diagonal", &ssdoled_ssd1315, SSDOLED_SCROLL_LEFT, 2,
	  BYTES(0xa3, 8, 24, 0x2a, 1, 1, 5, 3, 2, 10, 99, 0x2f) },
	{ "SSD1305 left", &ssdoled_ssd1305, SSDOLED_SCROLL_LEFT, 0,
	  BYTES(0x27, 1, 1, 5, 3, 0x2f) },
	{ "SSD1305 vertical", &ssdoled_ssd1305, SSDOLED_SCROLL_VERTICAL, 2,
	  BYTES(0xa3, 8, 24, 0x29, 0, 1, 5, 3, 2, 0x2f) },
};

KUNIT_ARRAY_PARAM_DESC(scroll, scroll_cases, name);

static void each_chip_has_its_own_scroll_arguments(struct kunit *test)
{
	const struct scroll_case *param = test->param_value;
	const struct ssdoled_scroll scroll = {
		param->direction, 1, 3, 10, 99, 4, param->vertical_step, 8
	};
	struct ssdoled_commands got = {};

	ssdoled_encode_scroll_start(&got, param->chip, &(struct ssdoled_registers){ .rows = 32 },
				    &scroll);
	expect_commands(test, &got, &param->expected);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(windows_send_only_what_differs, window_gen_params),
	KUNIT_CASE_PARAM(each_chip_has_its_own_scroll_arguments, scroll_gen_params),
	{ }
};

static struct kunit_suite suite = { .name = "ssdoled_chip", .test_cases = cases };

kunit_test_suite(suite);
