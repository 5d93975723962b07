// SPDX-License-Identifier: GPL-2.0-only
/* Device-tree nodes: every glass and orientation, the nodes that people have, and bad ones. */

#include "fixture.h"

static const struct glass {
	const char *name;
	struct emu_module module;
} glasses[] = {
	{ "128x64", { EMU_SSD1306, 128, 64, 0, 0, 0x12 } },
	{ "128x32", { EMU_SSD1306, 128, 32, 0, 0, 0x02 } },
	{ "96x16", { EMU_SSD1306, 96, 16, 0, 0, 0x02 } },
	{ "72x40", { EMU_SSD1306, 72, 40, 28, 0, 0x12 } },
	{ "64x48", { EMU_SSD1306, 64, 48, 32, 0, 0x12 } },
	{ "64x32", { EMU_SSD1306, 64, 32, 32, 0, 0x12 } },
	{ "SSD1309", { EMU_SSD1309, 128, 64, 0, 0, 0x12 } },
	{ "SSD1315", { EMU_SSD1315, 128, 64, 0, 0, 0x12 } },
	{ "SH1106", { EMU_SH1106, 128, 64, 2, 0, 0x12 } },
	{ "SH1106 64x32", { EMU_SH1106, 64, 32, 32, 0, 0x12 } },
	{ "SSD1305 128x32", { EMU_SSD1305, 128, 32, 4, 0, 0x12 } },
};

KUNIT_ARRAY_PARAM_DESC(glass, glasses, name);

/* A panel turned a quarter anticlockwise has its right edge on top. */
static const struct {
	const char *properties;
	unsigned int view;
} orientations[] = {
	{ "", UPRIGHT },
	{ "rotation=90", TRANSPOSED | MIRROR_X },
	{ "rotation=180", MIRROR_X | MIRROR_Y },
	{ "rotation=270", TRANSPOSED | MIRROR_Y },
	{ "flip-horizontal", MIRROR_X },
	{ "flip-vertical", MIRROR_Y },
	{ "rotation=90 flip-horizontal", TRANSPOSED | MIRROR_X | MIRROR_Y },
	{ "rotation=90 flip-vertical", TRANSPOSED },
	{ "solomon,segment-no-remap", MIRROR_X },
	{ "solomon,com-invdir", UPRIGHT },
};

static void draw_and_scroll(struct fixture *f)
{
	fixture_draw_noise(f);
	fixture_expect(f);
	fixture_shift_up(f, 5);
	fixture_draw(f);
	fixture_expect(f);
}

static void every_glass_works_every_way_up_from_its_size(struct kunit *test)
{
	const struct glass *glass = test->param_value;
	struct rig_wiring wiring = fixture_wiring(glass->module.chip, RIG_I2C);
	char properties[100];
	unsigned int i;

	wiring.module = glass->module;
	for (i = 0; i < ARRAY_SIZE(orientations); i++) {
		struct fixture *f;

		snprintf(properties, sizeof(properties), "solomon,width=%u solomon,height=%u %s",
			 glass->module.width, glass->module.height, orientations[i].properties);
		f = fixture_probe(test, &wiring, properties);
		f->view = orientations[i].view;
		draw_and_scroll(f);
		KUNIT_EXPECT_EQ(test, f->info->fix.line_length, 4 * f->width);
		fixture_remove(f);
	}
}

#define PI_SIZE		"solomon,width=128 solomon,page-offset=0 solomon,height="
#define PI_SPI		"spi-max-frequency=10000000 dc-gpios=24H buswidth=8 fps=25 bgr debug=0 "

static const struct known_node {
	const char *name;
	enum rig_bus bus;
	struct emu_module module;
	const char *compatible, *properties;
	unsigned int view, bits_per_pixel;
} known_nodes[] = {
	{ "Pi I2C", RIG_I2C, { EMU_SSD1306, 128, 64, 0, 0, 0x12 }, "solomon,ssd1306",
	  PI_SIZE "64 solomon,com-invdir", UPRIGHT, 32 },
	{ "Pi I2C, not inverted", RIG_I2C, { EMU_SSD1306, 128, 64, 0, 0, 0x12 }, "solomon,ssd1306",
	  PI_SIZE "64", MIRROR_Y, 32 },
	{ "Pi I2C, older, 128x32", RIG_I2C, { EMU_SSD1306, 128, 32, 0, 0, 0x02 },
	  "solomon,ssd1306fb-i2c", PI_SIZE "32 solomon,com-invdir solomon,com-seq", UPRIGHT, 32 },
	{ "Pi SPI", RIG_SPI_4_WIRE, { EMU_SSD1306, 128, 64, 0, 0, 0x12 }, "solomon,ssd1306",
	  PI_SPI "reset-gpios=25L rotate=0 bpp=1 " PI_SIZE "64", MIRROR_Y, 32 },
	{ "fbtft", RIG_SPI_4_WIRE, { EMU_SSD1306, 128, 64, 0, 0, 0x12 }, "solomon,ssd1306",
	  PI_SPI "reset-gpios=25L", UPRIGHT, 16 },
	{ "fbtft, older, 128x32", RIG_SPI_4_WIRE, { EMU_SSD1306, 128, 32, 0, 0, 0x02 },
	  "solomon,ssd1306", PI_SPI "reset-gpios=25H width=128 height=32", UPRIGHT, 16 },
	{ "fbtft, 64x48", RIG_SPI_4_WIRE, { EMU_SSD1306, 64, 48, 32, 0, 0x12 },
	  "solomon,ssd1306", PI_SPI "reset-gpios=25L width=64 height=48", UPRIGHT, 16 },
	{ "fbtft, SH1106", RIG_SPI_4_WIRE, { EMU_SH1106, 128, 64, 2, 0, 0x12 },
	  "sinowealth,sh1106", PI_SPI "reset-gpios=25L", UPRIGHT, 16 },
	{ "Pi sh1106-spi", RIG_SPI_4_WIRE, { EMU_SH1106, 128, 64, 2, 0, 0x12 }, "sinowealth,sh1106",
	  "spi-max-frequency=4000000 dc-gpios=24H reset-gpios=25L buswidth=8 bgr=0 bpp=1 rotate=0 fps=25 debug=0 sinowealth,width=128 sinowealth,height=64 sinowealth,page-offset=0",
	  UPRIGHT, 16 },
	{ "reset on an expander", RIG_I2C, { EMU_SSD1306, 96, 16, 0, 0, 0x02 },
	  "solomon,ssd1306fb-i2c",
	  "solomon,width=96 solomon,height=16 solomon,com-seq solomon,com-invdir solomon,prechargep2=13 vbat-supply=vcc reset-gpios=25L",
	  UPRIGHT, 32 },
	{ "swapped COM pins, offset", RIG_I2C, { EMU_SSD1309, 128, 32, 0, 32, 0x32 },
	  "solomon,ssd1309",
	  "solomon,height=32 solomon,com-lrremap solomon,com-invdir solomon,com-offset=32",
	  UPRIGHT, 32 },
	{ "SH1106", RIG_I2C, { EMU_SH1106, 128, 64, 2, 0, 0x12 }, "sinowealth,sh1106",
	  "solomon,width=128 solomon,col-offset=2 solomon,com-invdir bits-per-pixel=16",
	  UPRIGHT, 16 },
	{ "SSD1305", RIG_I2C, { EMU_SSD1305, 132, 64, 0, 0, 0x12 }, "solomon,ssd1305",
	  "solomon,com-invdir", UPRIGHT, 32 },
	{ "SSD1305, older", RIG_I2C, { EMU_SSD1305, 128, 32, 4, 0, 0x12 }, "solomon,ssd1305fb-i2c",
	  PI_SIZE "32 solomon,col-offset=4 solomon,com-invdir", UPRIGHT, 32 },
	{ "fbtft, SSD1305", RIG_SPI_4_WIRE, { EMU_SSD1305, 128, 64, 4, 0, 0x12 },
	  "solomon,ssd1305", PI_SPI "reset-gpios=25L", MIRROR_Y, 16 },
};

KUNIT_ARRAY_PARAM_DESC(known_node, known_nodes, name);

static void existing_boards_keep_their_picture(struct kunit *test)
{
	const struct known_node *node = test->param_value;
	struct rig_wiring wiring = fixture_wiring(node->module.chip, node->bus);
	struct fixture *f;

	wiring.module = node->module;
	wiring.reset_pin = strstr(node->properties, "reset-gpios") ? PIN_RESET : 0;
	wiring.vbat_pin = strstr(node->properties, "vbat-supply") ? PIN_VCC : 0;
	rig.controllers.gpio_on_i2c = true;
	f = fixture_plug(test, &wiring);
	fixture_add_node(f, node->compatible, node->properties);
	KUNIT_ASSERT_NOT_NULL(test, f->oled);

	f->view = node->view;
	draw_and_scroll(f);
	KUNIT_EXPECT_EQ(test, f->info->var.bits_per_pixel, node->bits_per_pixel);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, "is ignored"), 0);
}

/* The absent one probes first and pulses the line. Its retries must not reset the other. */
static void two_nodes_share_a_reset_line_with_one_panel_fitted(struct kunit *test)
{
	static const char properties[] =
		"solomon,segment-no-remap solomon,prechargep2=15 reset-gpios=25L";
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1309, RIG_I2C);
	struct fixture *fitted, *absent;

	wiring.reset_pin = PIN_RESET;
	fitted = fixture_plug(test, &wiring);
	wiring.address = 0x3d;
	absent = fixture_plug(test, &wiring);
	absent->socket->absent = true;

	fixture_add_node(absent, "solomon,ssd1309fb-i2c", properties);
	fixture_add_node(fitted, "solomon,ssd1309fb-i2c", properties);
	KUNIT_ASSERT_NOT_NULL(test, fitted->oled);
	fitted->view = MIRROR_X | MIRROR_Y;
	fixture_draw_noise(fitted);
	fixture_blank(absent, true);
	fixture_blank(absent, false);
	msleep(1500);

	fixture_expect(fitted);
	KUNIT_EXPECT_EQ(test, fitted->socket->emu.regs.precharge, 0xf2);
}

static const struct electrical {
	const char *name;
	enum emu_chip chip;
	const char *properties;
	u8 clock, precharge, vcomh, iref, contrast, pump;
	unsigned int hz, width_mm, height_mm;
} electricals[] = {
	{ "SSD1306", EMU_SSD1306, "", 0x80, 0x22, 0x20, 0x00, 0x7f, 1, 107, 22, 11 },
	{ "SSD1309", EMU_SSD1309, "", 0xa0, 0x82, 0x34, 0x00, 0xdf, 0, 94, 55, 28 },
	{ "SSD1315", EMU_SSD1315, "", 0x90, 0x22, 0x30, 0x10, 0x7f, 1, 100, 22, 11 },
	{ "SH1106", EMU_SH1106, "", 0x50, 0x22, 0x30, 0x00, 0x7f, 1, 104, 29, 15 },
	{ "SSD1305", EMU_SSD1305, "", 0x70, 0x22, 0x34, 0x00, 0x7f, 0, 104, 55, 28 },
	{ "VCOMH as in libraries", EMU_SSD1306, "solomon,vcomh=0x40",
	  0x80, 0x22, 0x40, 0x00, 0x7f, 1, 107, 22, 11 },
	{ "VCOMH as vendors have it", EMU_SSD1309, "solomon,vcomh=0x40",
	  0xa0, 0x82, 0x40, 0x00, 0xdf, 0, 94, 55, 28 },
	{ "VCOMH of the SSD1315", EMU_SSD1315, "solomon,vcomh=0x10",
	  0x90, 0x22, 0x10, 0x10, 0x7f, 1, 100, 22, 11 },
	{ "SH1106, all given", EMU_SH1106, "solomon,vcomh=0x35 solomon,dclk-frq=15",
	  0xf0, 0x22, 0x35, 0x00, 0x7f, 1, 156, 29, 15 },
	{ "SSD1305, all given", EMU_SSD1305, "solomon,lookup-table=0x3f3f3f3f",
	  0x70, 0x22, 0x34, 0x00, 0x7f, 0, 83, 55, 28 },
	{ "72x40", EMU_SSD1306, "solomon,width=72 solomon,height=40 rotation=90",
	  0x80, 0x22, 0x20, 0x30, 0x7f, 1, 171, 7, 12 },
	{ "all given", EMU_SSD1306,
	  "solomon,dclk-div=2 solomon,dclk-frq=15 solomon,prechargep1=1 solomon,prechargep2=15 solomon,vcomh=0 solomon,iref=0x10 default-brightness=9 solomon,external-vcc width-mm=30 height-mm=15",
	  0xf1, 0xf1, 0x00, 0x10, 9, 0, 44, 30, 15 },
};

KUNIT_ARRAY_PARAM_DESC(electrical, electricals, name);

static void registers_and_mode_follow_the_node(struct kunit *test)
{
	const struct electrical *expected = test->param_value;
	struct rig_wiring wiring = fixture_wiring(expected->chip, RIG_I2C);
	const struct emu_registers *regs;
	struct fixture *f;

	wiring.module.external_vcc = !expected->pump;
	f = fixture_probe(test, &wiring, expected->properties);
	regs = &f->socket->emu.regs;

	fixture_expect_no_fault(f);
	KUNIT_EXPECT_TRUE(test, regs->on);
	KUNIT_EXPECT_EQ(test, regs->clock, expected->clock);
	KUNIT_EXPECT_EQ(test, regs->precharge, expected->precharge);
	KUNIT_EXPECT_EQ(test, regs->vcomh, expected->vcomh);
	KUNIT_EXPECT_EQ(test, regs->iref, expected->iref);
	KUNIT_EXPECT_EQ(test, regs->contrast, expected->contrast);
	KUNIT_EXPECT_EQ(test, regs->pump, expected->pump);
	KUNIT_EXPECT_EQ(test, drm_mode_vrefresh(&f->oled->crtc.state->mode), expected->hz);
	KUNIT_EXPECT_EQ(test, DIV_ROUND_CLOSEST(1000000, emu_frame_us(&f->socket->emu)),
			expected->hz);
	KUNIT_EXPECT_EQ(test, f->info->var.width, expected->width_mm);
	KUNIT_EXPECT_EQ(test, f->info->var.height, expected->height_mm);
}

static const struct brightness {
	const char *name;
	enum emu_chip chip;
	const char *compatible, *properties;
	u8 contrast, precharge, vcomh, colour_mode;
} brightnesses[] = {
	{ "fbtft", EMU_SSD1306, "solomon,ssd1306", "buswidth=8", 0xcf, 0xf1, 0x40 },
	{ "fbtft, 128x32", EMU_SSD1306, "solomon,ssd1306", "buswidth=8 height=32",
	  0x8f, 0xf1, 0x40 },
	{ "fbtft, SH1106", EMU_SH1106, "sinowealth,sh1106", "buswidth=8", 0xcd, 0xf1, 0x40 },
	{ "fbtft, SSD1305", EMU_SSD1305, "solomon,ssd1305", "buswidth=8", 0xcf, 0xf1, 0x34 },
	{ "mainline", EMU_SSD1306, "solomon,ssd1306", "", 0x7f, 0x22, 0x20 },
	{ "mainline, SH1106", EMU_SH1106, "sinowealth,sh1106", "", 0x7f, 0x22, 0x40 },
	{ "mainline, SSD1305", EMU_SSD1305, "solomon,ssd1305",
	  "solomon,low-power solomon,area-color-enable", 0x7f, 0x22, 0x34, 0x35 },
};

KUNIT_ARRAY_PARAM_DESC(brightness, brightnesses, name);

static void existing_boards_keep_their_brightness(struct kunit *test)
{
	const struct brightness *expected = test->param_value;
	struct rig_wiring wiring = fixture_wiring(expected->chip, RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);
	const struct emu_registers *regs = &f->socket->emu.regs;

	fixture_add_node(f, expected->compatible, expected->properties);
	fixture_expect_no_fault(f);
	KUNIT_EXPECT_EQ(test, regs->contrast, expected->contrast);
	KUNIT_EXPECT_EQ(test, regs->precharge, expected->precharge);
	KUNIT_EXPECT_EQ(test, regs->vcomh, expected->vcomh);
	KUNIT_EXPECT_EQ(test, regs->colour_mode, expected->colour_mode);
}

#define DATA	"data-gpios=1H2H3H4H5H6H7H8H "

struct mistake {
	const char *message, *properties, *compatible;
	enum rig_bus bus;
};

static const struct mistake refusals[] = {
	{ "solomon,width is 132, but must be from 1 to 128", "solomon,width=132" },
	{ "solomon,width is 0,", "solomon,width=0" },
	{ "solomon,height is 128, but must be from 1 to 64",
	  "solomon,width=64 solomon,height=128" },
	{ "solomon,height must be one 32-bit number", "solomon,height" },
	{ "solomon,col-offset is 33, but must be from 0 to 32",
	  "solomon,width=96 solomon,col-offset=33" },
	{ "solomon,page-offset is 1, but must be from 0 to 0", "solomon,page-offset=1" },
	{ "solomon,com-offset is 4294967295,", "solomon,com-offset=0xffffffff" },
	{ "solomon,dclk-div is 0, but must be from 1 to 16", "solomon,dclk-div=0" },
	{ "solomon,dclk-frq is 16,", "solomon,dclk-frq=16" },
	{ "solomon,prechargep1 is 0,", "solomon,prechargep1=0" },
	{ "solomon,prechargep2 is 16,", "solomon,prechargep2=16" },
	{ "solomon,vcomh is 52, but must be one of 0 32 48 64", "solomon,vcomh=0x34" },
	{ "solomon,vcomh is 256,", "solomon,vcomh=256", "sinowealth,sh1106" },
	{ "lookup-table must be four bytes", "solomon,lookup-table", "solomon,ssd1305" },
	{ "solomon,iref is 32, but must be one of 0 16 48", "solomon,iref=0x20" },
	{ "solomon,iref is not supported on the SSD1309", "solomon,iref=0", SSD1309 },
	{ "solomon,external-vcc is not supported", "solomon,external-vcc", "sinowealth,sh1106" },
	{ "exclude each other", "solomon,com-seq solomon,com-alt" },
	{ "rotation is 45, but must be one of 0 90 180 270", "rotation=45" },
	{ "bits-per-pixel is 24, but must be one of 1 8 16 32", "bits-per-pixel=24" },
	{ "default-brightness is 256,", "default-brightness=256" },
	{ "width-mm is 0,", "width-mm=0" },
	{ "solomon,max-message-length is 1,", "solomon,max-message-length=1" },
	{ "cannot get reset-gpios", "reset-gpios=0L" },
	{ "cannot get dc-gpios", "dc-gpios=0H", .bus = RIG_SPI_4_WIRE },
	{ "needs either wr-gpios", DATA "dc-gpios=24H", .bus = RIG_8080 },
	{ "dc-gpios is missing", DATA "wr-gpios=23L", .bus = RIG_8080 },
	{ "cannot get cs-gpios", "wr-gpios=23L cs-gpios=0L", .bus = RIG_8080 },
	{ "cannot get data-gpios", "wr-gpios=23L dc-gpios=24H", .bus = RIG_8080 },
	{ "data-gpios has 2 lines", "data-gpios=1H2H wr-gpios=23L dc-gpios=24H", .bus = RIG_8080 },
};

KUNIT_ARRAY_PARAM_DESC(refusal, refusals, message);

static struct fixture *probe_mistake(struct kunit *test)
{
	const struct mistake *mistake = test->param_value;
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, mistake->bus ?: RIG_I2C);
	struct fixture *f = fixture_plug(test, &wiring);

	fixture_add_node(f, mistake->compatible ?: SSD1306, mistake->properties);
	KUNIT_EXPECT_EQ(test, fixture_log_lines(test, mistake->message), 1);

	return f;
}

static void a_node_that_cannot_work_is_refused(struct kunit *test)
{
	struct fixture *f = probe_mistake(test);

	KUNIT_EXPECT_NULL(test, f->oled);
	KUNIT_EXPECT_EQ(test, f->socket->transfers, 0);
}

static const struct mistake warnings[] = {
	{ "property solomon,heigth is ignored", "solomon,heigth=32" },
	{ "property supply-vcc is ignored", "supply-vcc=vcc" },
	{ "property height is ignored: it needs the prefix", "height=32" },
	{ "property com-invdir is ignored: it needs the prefix", "com-invdir", "solomon,ssd1306" },
	{ "sinowealth,height is ignored: it needs the prefix", "sinowealth,height=32" },
	{ "property rotate is ignored: use rotation", "rotate=180" },
	{ "com-lrremap is ignored: the SH1106 cannot", "solomon,com-lrremap", "sinowealth,sh1106" },
	{ "low-power is ignored: the SSD1306 cannot", "solomon,low-power" },
	{ "has 64, which is taken as 63", "solomon,lookup-table=0x403f3f3f", "solomon,ssd1305" },
	{ "beyond the SH1106; using 4000000", "spi-max-frequency=10000000", "sinowealth,sh1106",
	  RIG_SPI_3_WIRE },
	{ "reset-gpios is flagged active high", "reset-gpios=25H" },
	{ "dc-gpios is flagged active low", "dc-gpios=24L", .bus = RIG_SPI_4_WIRE },
	{ "spi-max-frequency is beyond", "spi-max-frequency=32000000", .bus = RIG_SPI_3_WIRE },
	{ "wr-gpios should be flagged active low", DATA "dc-gpios=24H wr-gpios=23H",
	  .bus = RIG_8080 },
};

KUNIT_ARRAY_PARAM_DESC(warning, warnings, message);

static void a_suspicious_node_gets_one_warning(struct kunit *test)
{
	KUNIT_EXPECT_NOT_NULL(test, probe_mistake(test)->oled);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(every_glass_works_every_way_up_from_its_size, glass_gen_params),
	KUNIT_CASE_PARAM(existing_boards_keep_their_picture, known_node_gen_params),
	KUNIT_CASE_SLOW(two_nodes_share_a_reset_line_with_one_panel_fitted),
	KUNIT_CASE_PARAM(registers_and_mode_follow_the_node, electrical_gen_params),
	KUNIT_CASE_PARAM(existing_boards_keep_their_brightness, brightness_gen_params),
	KUNIT_CASE_PARAM(a_node_that_cannot_work_is_refused, refusal_gen_params),
	KUNIT_CASE_PARAM(a_suspicious_node_gets_one_warning, warning_gen_params),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_node", .init = fixture_init, .test_cases = cases,
};

kunit_test_suite(suite);
