// SPDX-License-Identifier: GPL-2.0-only
/* The column scroll: what it sends, what it combines with, and when it is worth its delay. */

#include <linux/string_choices.h>

#include "fixture.h"

#define SIDEWAYS	"solomon,sideways-scroll "
#define NO_SIDEWAYS	"solomon,no-sideways-scroll"
#define WHOLE		((struct ssdoled_rect){ 0, 0, 128, 64 })

static struct fixture *noisy(struct kunit *test, const struct rig_wiring *wiring,
			     const char *properties)
{
	struct fixture *f = fixture_probe(test, wiring, properties);

	fixture_set(f, "refresh_ms", "0");
	fixture_draw_noise(f);

	return f;
}

static struct fixture *ssd1306(struct kunit *test, const char *properties)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);

	return noisy(test, &wiring, properties);
}

/* At leisure. Returns the bytes that it took. */
static unsigned int redraw(struct fixture *f)
{
	msleep(100);
	rig_clear_counts(f->socket);
	fixture_draw(f);
	fixture_expect(f);

	return f->socket->bytes;
}

static const struct description {
	const char *name, *compatible, *properties;
	enum emu_chip chip;
	bool scrolls;
} descriptions[] = {
	{ "SSD1306", SSD1306, "", EMU_SSD1306, false },
	{ "SSD1309", SSD1309, "", EMU_SSD1309, true },
	{ "SSD1315", SSD1315, "", EMU_SSD1315, true },
	{ "SSD1309, off", SSD1309, NO_SIDEWAYS, EMU_SSD1309, false },
	{ "SSD1315, off", SSD1315, NO_SIDEWAYS, EMU_SSD1315, false },
	{ "mainline", "solomon,ssd1309", "solomon,com-invdir", EMU_SSD1309, false },
	{ "ssd1307fb", "solomon,ssd1309fb-i2c", "solomon,com-invdir", EMU_SSD1309, false },
};

KUNIT_ARRAY_PARAM_DESC(description, descriptions, name);

static void it_is_on_by_default_where_the_datasheet_has_it(struct kunit *test)
{
	const struct description *node = test->param_value;
	struct rig_wiring wiring = fixture_wiring(node->chip, RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);

	fixture_add_node(f, node->compatible, node->properties);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "ignored"), 0);
	KUNIT_EXPECT_STREQ(test, fixture_show(f, "sideways_scroll"), str_on_off(node->scrolls));
	fixture_set(f, "refresh_ms", "0");
	fixture_draw_noise(f);

	fixture_slide(f, WHOLE, -1, false);
	if (node->scrolls)
		KUNIT_EXPECT_LE(test, redraw(f), 28);
	else
		KUNIT_EXPECT_EQ(test, redraw(f), 1026);

	fixture_set(f, "sideways_scroll", "off");
	fixture_slide(f, WHOLE, -1, false);
	KUNIT_EXPECT_GE(test, redraw(f), 1026);
}

static const struct spelling {
	const char *name;
	enum emu_chip chip;
	int direction;
	u8 length, bytes[18];
} spellings[] = {
	{ "left", EMU_SSD1306, -1, 17,
	  { 0x00, 0x2d, 0, 2, 1, 2, 19, 100, 0x00, 0x21, 100, 100, 0x22, 2, 2, 0x40, 0x00 } },
	{ "right", EMU_SSD1315, 1, 17,
	  { 0x00, 0x2c, 0, 2, 1, 2, 19, 100, 0x00, 0x21, 19, 19, 0x22, 2, 2, 0x40, 0x00 } },
	{ "SSD1309", EMU_SSD1309, 1, 18,
	  { 0x00, 0x2c, 0, 2, 1, 2, 0, 19, 100, 0x00, 0x21, 19, 19, 0x22, 2, 2, 0x40, 0x00 } },
};

KUNIT_ARRAY_PARAM_DESC(spelling, spellings, name);

static void a_column_scroll_is_spelled_out(struct kunit *test)
{
	const struct spelling *spelling = test->param_value;
	struct rig_wiring wiring = fixture_wiring(spelling->chip, RIG_I2C);
	struct fixture *f = fixture_probe(test, &wiring, SIDEWAYS);
	unsigned int x;

	fixture_set(f, "refresh_ms", "0");
	for (x = 20; x < 100; x++)
		f->picture[16 + x % 8][x] = true;
	redraw(f);

	memset(f->picture, false, sizeof(f->picture));
	for (x = 20; x < 100; x++)
		f->picture[16 + x % 8][x + spelling->direction] = true;
	redraw(f);
	KUNIT_EXPECT_EQ(test, f->socket->logged, spelling->length);
	KUNIT_EXPECT_MEMEQ(test, f->socket->log, spelling->bytes, spelling->length);
}

static const struct mounting {
	const char *properties;
	struct emu_module module;
	unsigned int view;
} mountings[] = {
	{ SIDEWAYS "rotation=180", { EMU_SSD1306, 128, 64, 0, 0, 0x12 }, MIRROR_X | MIRROR_Y },
	{ "solomon,sideways-reversed rotation=180",
	  { EMU_SSD1306, 128, 64, 0, 0, 0x12, .column_scroll = EMU_SCROLL_BY_SEGMENT },
	  MIRROR_X | MIRROR_Y },
	{ SIDEWAYS "rotation=90", { EMU_SSD1309, 128, 64, 0, 0, 0x12 }, TRANSPOSED | MIRROR_X },
	{ SIDEWAYS "solomon,height=32", { EMU_SSD1306, 128, 32, 0, 0, 0x02 } },
	{ SIDEWAYS "solomon,width=72 solomon,height=40", { EMU_SSD1315, 72, 40, 28, 0, 0x12 } },
	{ SIDEWAYS "solomon,dclk-div=2 solomon,com-offset=9",
	  { EMU_SSD1306, 128, 64, 0, 9, 0x12 } },
};

KUNIT_ARRAY_PARAM_DESC(mounting, mountings, properties);

/* A column scroll takes 20 bytes and one column, or two if the vacated column is off the glass. */
static void it_works_on_any_glass_at_any_start_line(struct kunit *test)
{
	const struct mounting *mounting = test->param_value;
	struct rig_wiring wiring = fixture_wiring(mounting->module.chip, RIG_I2C);
	bool across = mounting->view & TRANSPOSED;
	struct ssdoled_rect whole;
	struct fixture *f;
	unsigned int i, j;

	wiring.module = mounting->module;
	f = noisy(test, &wiring, mounting->properties);
	f->view = mounting->view;
	whole = (struct ssdoled_rect){ 0, 0, f->width, f->height };

	for (i = 0; i < 12; i++) {
		fixture_slide(f, whole, i % 2 ? 1 : -1, across);
		KUNIT_EXPECT_LE_MSG(test, redraw(f), 20 + 16, "round %u", i);

		for (j = 0; j < 7; j++)
			fixture_slide(f, whole, -1, !across);
		redraw(f);
	}
	KUNIT_EXPECT_GE(test, fixture_counters(f)->vertical_scrolls, 10);
}

static void a_band_is_found_whatever_else_changes(struct kunit *test)
{
	struct fixture *f = ssd1306(test, SIDEWAYS);

	fixture_slide(f, (struct ssdoled_rect){ 37, 16, 91, 32 }, 1, false);
	fixture_scribble(f, 0, 40, 100, 8);
	KUNIT_EXPECT_LE(test, redraw(f), 20 + 2 + 10 + 100);
}

static void a_diagonal_uses_both_scrolls(struct kunit *test)
{
	struct fixture *f = ssd1306(test, SIDEWAYS);
	unsigned int i;

	for (i = 0; i < 4; i++) {
		fixture_slide(f, WHOLE, i % 2 ? 1 : -1, false);
		fixture_slide(f, WHOLE, -1, true);
		KUNIT_EXPECT_LE(test, redraw(f), 128 + 50);
	}
}

static void a_marquee_gets_no_column_scrolls(struct kunit *test)
{
	struct fixture *f = ssd1306(test, SIDEWAYS);

	fixture_set(f, "direction", "left");
	fixture_slide(f, WHOLE, -1, false);
	redraw(f);
	KUNIT_EXPECT_EQ(test, f->socket->emu.column_scrolls, 0);
}

#define PICTURES	40

/* The rig's SPI takes no time, so a scroll delay can gain nothing there. */
static const struct speed {
	const char *name;
	enum emu_chip chip;
	enum rig_bus bus;
	u32 i2c_hz;
} speeds[] = {
	{ "SSD1306 at 100 kHz", EMU_SSD1306, RIG_I2C, 100000 },
	{ "SSD1315 at 400 kHz", EMU_SSD1315, RIG_I2C, 400000 },
	{ "SSD1309 at 400 kHz", EMU_SSD1309, RIG_I2C, 400000 },
	{ "SSD1315 on SPI", EMU_SSD1315, RIG_SPI_4_WIRE },
	{ "SSD1309 on SPI", EMU_SSD1309, RIG_SPI_4_WIRE },
};

KUNIT_ARRAY_PARAM_DESC(speed, speeds, name);

/* @rows of noise slide, at a @period_us from start to start. Returns how many were sent. */
static unsigned int play(struct kunit *test, const char *properties, unsigned int rows,
			 unsigned int period_us, unsigned int *scrolls)
{
	const struct speed *speed = test->param_value;
	struct rig_wiring wiring = fixture_wiring(speed->chip, speed->bus);
	struct fixture *f = noisy(test, &wiring, properties);
	unsigned int i, frames;
	ktime_t due;

	/* The first comes after a pause, and nothing can tell that others will follow closely. */
	msleep(500);
	frames = fixture_counters(f)->frames;
	fixture_scribble(f, 0, 0, 4, 4);

	for (i = 0, due = ktime_get(); i < PICTURES; i++) {
		fixture_paint(f);
		fixture_commit(f);
		fixture_slide(f, (struct ssdoled_rect){ 0, 0, 128, rows }, -1, false);
		due = ktime_add_us(due, period_us);
		ssdoled_sleep_until(due);
	}

	fixture_settle(f);
	fixture_expect_no_fault(f);
	frames = fixture_counters(f)->frames - frames;
	*scrolls = f->socket->emu.column_scrolls;
	fixture_remove(f);

	return frames;
}

static void no_rate_gets_fewer_pictures(struct kunit *test)
{
	static const unsigned int rates[] = { 10, 30, 33, 36, 40, 44, 47, 50, 60, 100, 300 };
	unsigned int i, rows, scrolls, without;

	if (!fixture_has_exact_time())
		kunit_skip(test, "this clock counts the host's delays");

	rig.controllers.i2c_hz = ((const struct speed *)test->param_value)->i2c_hz;
	for (i = 0; i < ARRAY_SIZE(rates); i++) {
		for (rows = 8; rows <= 64; rows *= 2) {
			unsigned int period_us = USEC_PER_SEC / rates[i];

			without = play(test, NO_SIDEWAYS, rows, period_us, &scrolls);
			KUNIT_EXPECT_GE_MSG(test, play(test, SIDEWAYS, rows, period_us, &scrolls),
					    without, "%u rows, %u a second", rows, rates[i]);
			if (rates[i] <= 10)
				KUNIT_EXPECT_EQ(test, scrolls, PICTURES - 1);
		}
	}
}

/* On a slow bus a column scroll would be the faster update, but this bus was only held up once. */
static void one_slow_transfer_does_not_make_a_slow_bus(struct kunit *test)
{
	struct fixture *f;

	if (!fixture_has_exact_time())
		kunit_skip(test, "this clock counts the host's delays");

	/* Frames in quick succession leave no time budget. */
	f = ssd1306(test, SIDEWAYS);
	fixture_draw_noise(f);
	fixture_draw_noise(f);

	rig.controllers.i2c_hz = 100000;
	fixture_draw_noise(f);
	rig.controllers.i2c_hz = 0;

	fixture_slide(f, WHOLE, -1, false);
	KUNIT_EXPECT_EQ(test, redraw(f), 1026);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(it_is_on_by_default_where_the_datasheet_has_it,
			 description_gen_params),
	KUNIT_CASE_PARAM(a_column_scroll_is_spelled_out, spelling_gen_params),
	KUNIT_CASE_PARAM(it_works_on_any_glass_at_any_start_line, mounting_gen_params),
	KUNIT_CASE(a_band_is_found_whatever_else_changes),
	KUNIT_CASE(a_diagonal_uses_both_scrolls),
	KUNIT_CASE(a_marquee_gets_no_column_scrolls),
	KUNIT_CASE_PARAM(no_rate_gets_fewer_pictures, speed_gen_params),
	KUNIT_CASE(one_slow_transfer_does_not_make_a_slow_bus),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_sideways", .init = fixture_init, .test_cases = cases,
	FIXTURE_SLOW_SUITE
};

kunit_test_suite(suite);
