// SPDX-License-Identifier: GPL-2.0-only
/* Vblank from the timer and from the FR pin, and writes that are timed by the pin. */

#include <drm/drm_vblank.h>

#include "fixture.h"

#define TE		"te-gpios=27H"

/* 370 kHz / (54 clocks * 64 rows) */
#define FRAME_US	9340

/* With the oscillator at the slow end of its range, so that the pin and the timer disagree. */
static struct fixture *with_fr(struct kunit *test, enum emu_chip chip, const char *properties)
{
	struct rig_wiring wiring = fixture_wiring(chip, RIG_I2C);

	wiring.fr_pin = PIN_FR;
	wiring.module.oscillator_khz = 333;

	return fixture_probe(test, &wiring, properties);
}

static void wait_for_vsync(struct fixture *f, unsigned int frames)
{
	struct fb_info *info = f->info;
	int ret;

	while (frames--) {
		lock_fb_info(info);
		ret = info->fbops->fb_ioctl(info, FBIO_WAITFORVSYNC, 0);
		unlock_fb_info(info);
		KUNIT_ASSERT_EQ(f->test, ret, 0);
	}
}

/* By DRM's own counter and timestamps. */
static s64 mean_frame_us(struct fixture *f)
{
	ktime_t start, end;
	u64 first, last;

	wait_for_vsync(f, 1);
	first = drm_crtc_vblank_count_and_time(&f->oled->crtc, &start);
	wait_for_vsync(f, 20);
	last = drm_crtc_vblank_count_and_time(&f->oled->crtc, &end);
	KUNIT_ASSERT_GE(f->test, last - first, 20);

	return div_u64(ktime_us_delta(end, start), last - first);
}

static void expect_the_timer(struct fixture *f)
{
	KUNIT_EXPECT_LE(f->test, abs(mean_frame_us(f) - FRAME_US), 5);
}

static void expect_the_pin(struct fixture *f)
{
	u32 pulses;
	s64 us;

	msleep(30);
	pulses = f->socket->fr_pulses;
	us = mean_frame_us(f);
	KUNIT_EXPECT_GE(f->test, f->socket->fr_pulses - pulses, 21);

	/*
	 * Check the period only with an exact clock. On a real clock, a busy host can delay the
	 * first pulse, which makes the period look too short.
	 */
	if (fixture_has_exact_time())
		KUNIT_EXPECT_GE(f->test, us, FRAME_US * 370 / 333 - 5);
}

static void the_timer_runs_only_while_someone_waits(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	const struct drm_vblank_crtc *vblank = drm_crtc_vblank_crtc(&f->oled->crtc);
	u64 count;

	KUNIT_EXPECT_FALSE(test, vblank->enabled);
	expect_the_timer(f);

	msleep(300);
	count = drm_crtc_vblank_count(&f->oled->crtc);
	fixture_draw_noise(f);
	msleep(300);
	KUNIT_EXPECT_FALSE(test, vblank->enabled);
	KUNIT_EXPECT_EQ(test, drm_crtc_vblank_count(&f->oled->crtc), count);

	/* The frames that went by meanwhile are counted all the same. */
	wait_for_vsync(f, 1);
	KUNIT_EXPECT_GE(test, drm_crtc_vblank_count(&f->oled->crtc) - count, 300000 / FRAME_US);
}

static void the_slowest_clock_has_its_vblank(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	struct fixture *f = fixture_probe(test, &wiring, "solomon,dclk-div=16");
	u64 count;

	wait_for_vsync(f, 1);
	count = drm_crtc_vblank_count(&f->oled->crtc);
	wait_for_vsync(f, 2);
	KUNIT_EXPECT_GE(test, drm_crtc_vblank_count(&f->oled->crtc), count + 2);
}

static void the_pin_is_the_source_while_it_pulses(struct kunit *test)
{
	struct fixture *f = with_fr(test, EMU_SSD1306, TE);

	expect_the_pin(f);

	/* A panel that has gone off by itself has no pulses, and that is no fault. */
	fixture_set(f, "idle_off_ms", "1");
	msleep(1000);
	expect_the_timer(f);
	fixture_set(f, "idle_off_ms", "0");
	msleep(1000);
	expect_the_pin(f);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "te-gpios"), 0);
}

static void a_silent_pin_leaves_the_timer_and_one_warning(struct kunit *test)
{
	struct fixture *f = with_fr(test, EMU_SSD1306, TE);
	unsigned int i;

	/* Whoever is waiting as the pulses stop is not left hanging. */
	wait_for_vsync(f, 3);
	f->socket->fr_cut = true;
	wait_for_vsync(f, 2);
	expect_the_timer(f);

	msleep(1000);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "te-gpios is silent"), 1);
	for (i = 0; i < 3; i++) {
		fixture_draw_noise(f);
		fixture_expect(f);
	}
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "te-gpios is silent"), 1);

	f->socket->fr_cut = false;
	expect_the_pin(f);
}

static const struct useless_pin {
	const char *message, *properties;
	enum emu_chip chip;
} useless_pins[] = {
	{ "the SSD1309 has no FR pin", TE, EMU_SSD1309 },
	{ "cannot get its interrupt", "te-gpios=28H", EMU_SSD1306 },
};

KUNIT_ARRAY_PARAM_DESC(useless_pin, useless_pins, message);

static void a_useless_pin_is_named(struct kunit *test)
{
	const struct useless_pin *pin = test->param_value;
	struct fixture *f = with_fr(test, pin->chip, pin->properties);

	fixture_draw_noise(f);
	fixture_expect(f);
	wait_for_vsync(f, 2);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, pin->message), 1);
}

/* At 400 kHz a page takes 2.9 ms, and the whole picture 23. */
static const struct write {
	const char *name;
	unsigned int pages;
	bool in_pulse;
} writes[] = {
	{ "shorter than a frame, on the rising edge", 2, true },
	{ "up to two frames, on the falling edge", 5, false },
};

KUNIT_ARRAY_PARAM_DESC(write, writes, name);

static void a_write_starts_on_its_edge(struct kunit *test)
{
	const struct write *write = test->param_value;
	unsigned int i, on_the_edge = 0;
	struct fixture *f;

	rig.controllers.i2c_hz = 400000;
	f = with_fr(test, EMU_SSD1306, TE);

	for (i = 0; i < 10; i++) {
		fsleep(20000 + fixture_random(f, FRAME_US));
		fixture_start_counting(f);
		fixture_scribble(f, 0, 0, 128, 8 * write->pages);
		fixture_draw(f);
		fixture_expect(f);
		on_the_edge += f->socket->began_in_pulse == write->in_pulse &&
			       f->socket->began_after_edge_us < 100;
	}

	if (!fixture_has_exact_time())
		kunit_skip(test, "%u of 10 on the edge, but this clock counts the host's delays",
			   on_the_edge);
	KUNIT_EXPECT_EQ(test, on_the_edge, 10);
}

/* No edge keeps a write of more than two frame periods from tearing, so waiting would be futile. */
static void a_long_write_does_not_wait_for_an_edge(struct kunit *test)
{
	unsigned int i, on_an_edge = 0;
	struct fixture *f;

	rig.controllers.i2c_hz = 400000;
	f = with_fr(test, EMU_SSD1306, TE);

	for (i = 0; i < 10; i++) {
		fsleep(1000 + fixture_random(f, FRAME_US));
		fixture_start_counting(f);
		fixture_draw_noise(f);
		fixture_expect(f);
		on_an_edge += f->socket->began_after_edge_us < 100;
	}

	KUNIT_EXPECT_LT(test, on_an_edge, 5);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_timer_runs_only_while_someone_waits),
	KUNIT_CASE(the_slowest_clock_has_its_vblank),
	KUNIT_CASE(the_pin_is_the_source_while_it_pulses),
	KUNIT_CASE(a_silent_pin_leaves_the_timer_and_one_warning),
	KUNIT_CASE_PARAM(a_useless_pin_is_named, useless_pin_gen_params),
	KUNIT_CASE_PARAM(a_write_starts_on_its_edge, write_gen_params),
	KUNIT_CASE(a_long_write_does_not_wait_for_an_edge),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_vblank", .init = fixture_init, .test_cases = cases,
	FIXTURE_SLOW_SUITE
};

kunit_test_suite(suite);
