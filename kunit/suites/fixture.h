/* SPDX-License-Identifier: GPL-2.0-only */
/* An emulated panel with the whole driver bound to it, for the length of one test. */

#ifndef FIXTURE_H
#define FIXTURE_H

#include <kunit/test.h>
#include <linux/delay.h>
#include <linux/fb.h>
#include <linux/of.h>
#include <linux/prandom.h>

#include "fbdev/fbdev.h"
#include "kms/device.h"
#include "rig/rig.h"

#define SSD1306		"solomon,ssd1306-oled"
#define SSD1309		"solomon,ssd1309-oled"
#define SSD1315		"solomon,ssd1315-oled"
#define ALL_BUT_SMBUS	(I2C_FUNC_I2C | I2C_FUNC_PROTOCOL_MANGLING)

/* For the initialiser of a suite that the runs in QEMU leave out. */
#ifndef FIXTURE_SLOW_SUITE
#define FIXTURE_SLOW_SUITE	.attr.speed = KUNIT_SPEED_SLOW,
#endif

/* The pins that fixture_wiring() uses, and those of the board's two regulators. */
enum { PIN_CS = 22, PIN_STROBE, PIN_DC, PIN_RESET, PIN_READ, PIN_FR, PIN_VDD = 30, PIN_VCC };

/* How the picture lies on the upright glass. The mirrors apply after the transposition. */
enum { UPRIGHT, MIRROR_X = 1, MIRROR_Y = 2, TRANSPOSED = 4 };

/**
 * struct fixture - one panel under test
 * @test: the test
 * @socket: the emulated panel
 * @changeset: that added its node
 * @dev: the node's device
 * @oled: the driver's state, or NULL if it is not bound
 * @info: its fbdev device
 * @width: of the picture
 * @height: of the picture
 * @view: how the picture is expected on the glass
 * @early_refresh: keep the refresh that follows soon after "display on". By default it is
 *	cancelled, so that it does not disturb the tests that count bytes.
 * @random: seeded alike in every test
 * @picture: what fixture_draw() draws and fixture_expect() expects, as [y][x]
 */
struct fixture {
	struct kunit *test;
	struct rig_socket *socket;
	struct of_changeset changeset;
	struct device *dev;
	struct ssdoled_device *oled;
	struct fb_info *info;
	unsigned int width, height;
	unsigned int view;
	bool early_refresh;
	struct rnd_state random;
	bool picture[EMU_SEGMENTS][EMU_SEGMENTS];
};

/* ssdoled_board.dtso */
extern u8 __dtbo_ssdoled_board_begin[], __dtbo_ssdoled_board_end[];

extern const char * const fixture_compatibles[EMU_CHIPS];

/* The chips and buses on which faults are injected. */
struct victim {
	const char *name;
	enum emu_chip chip;
	enum rig_bus bus;
};

extern const struct victim fixture_victims[6];

int fixture_init(struct kunit *test);
bool fixture_has_exact_time(void);
void fixture_skip_if_sleep_is_slow(struct kunit *test);
struct rig_wiring fixture_wiring(enum emu_chip chip, enum rig_bus bus);
struct fixture *fixture_plug(struct kunit *test, const struct rig_wiring *wiring);
void fixture_add_node(struct fixture *f, const char *compatible, const char *properties);
void fixture_find(struct fixture *f, struct device *dev);
void fixture_bind_as(struct fixture *f, enum emu_chip named, const char *properties);
void fixture_bind(struct fixture *f, const char *properties);
struct fixture *fixture_probe(struct kunit *test, const struct rig_wiring *wiring,
			      const char *properties);
struct fixture *fixture_default(struct kunit *test, enum emu_chip chip, enum rig_bus bus);
void fixture_remove(struct fixture *f);

u32 fixture_random(struct fixture *f, u32 below);
void fixture_scribble(struct fixture *f, unsigned int x, unsigned int y, unsigned int width,
		      unsigned int height);
void fixture_shift_up(struct fixture *f, int rows);
void fixture_slide(struct fixture *f, struct ssdoled_rect block, int direction, bool across);
void fixture_settle(struct fixture *f);
void fixture_start_counting(struct fixture *f);
void fixture_paint(struct fixture *f);
void fixture_commit(struct fixture *f);
void fixture_draw(struct fixture *f);
void fixture_draw_noise(struct fixture *f);
void fixture_blank(struct fixture *f, bool blank);
struct device_attribute *fixture_attribute(struct fixture *f, const char *name);
ssize_t fixture_store(struct fixture *f, const char *name, const char *value);
const char *fixture_show(struct fixture *f, const char *name);

void fixture_brown_out(struct fixture *f);
void fixture_lock_chip(struct fixture *f);
void fixture_forgive(struct fixture *f);

unsigned int fixture_wrong_pixels(struct fixture *f);
unsigned int fixture_lit_pixels(struct fixture *f);
unsigned int fixture_log_lines(struct kunit *test, const char *text);

static inline const struct ssdoled_counters *fixture_counters(const struct fixture *f)
{
	return &f->oled->panel->ctrl.transport.counters;
}

/* These are macros so that a failure names the line in the test. */
#define fixture_set(of, name, value) do {					\
	struct fixture *f_ = (of);						\
	KUNIT_ASSERT_GT(f_->test, fixture_store(f_, name, value), 0);		\
} while (0)

#define fixture_expect_no_fault(of) do {					\
	const struct fixture *f__ = (of);					\
	KUNIT_ASSERT_STREQ(f__->test, f__->socket->emu.first_fault ?: "", "");	\
} while (0)

/* The glass shows the picture, and nothing forbidden has happened. */
#define fixture_expect(of) do {							\
	struct fixture *f_ = (of);						\
	fixture_expect_no_fault(f_);						\
	KUNIT_ASSERT_EQ(f_->test, fixture_wrong_pixels(f_), 0);			\
} while (0)

/* Exactly these bytes were sent since the counts were cleared. */
#define fixture_expect_sent(of, ...) do {					\
	static const u8 sent[] = { __VA_ARGS__ };				\
	const struct fixture *f_ = (of);					\
	KUNIT_EXPECT_EQ(f_->test, f_->socket->logged, sizeof(sent));		\
	KUNIT_EXPECT_MEMEQ(f_->test, f_->socket->log, sent, sizeof(sent));	\
} while (0)

#endif
