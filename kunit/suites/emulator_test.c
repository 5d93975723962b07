// SPDX-License-Identifier: GPL-2.0-only
/* The emulator against the datasheets. Sections are those of the SSD1306's, revision 1.0. */

#include <kunit/test.h>

#include "emulator/emulator.h"

#define DARK	(-1)

#define commands(emu, ...) \
	emu_i2c_message(emu, (const u8[]){ 0, __VA_ARGS__ }, sizeof((const u8[]){ 0, __VA_ARGS__ }))

static struct emu *new_emu(struct kunit *test, enum emu_chip chip)
{
	struct emu *emu = kunit_kzalloc(test, sizeof(*emu), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, emu);
	emu_init(emu, &(struct emu_module){ chip, 128, 64, .com_pins = 0x12 });

	return emu;
}

static void fill(struct emu *emu, unsigned int count, u8 byte)
{
	while (count--)
		emu_write(emu, true, byte);
}

/* A column of table 10-1 or 10-2, as runs of COM lines: the first line, its RAM row, the last. */
static const struct table_column {
	const char *name;
	u8 scan, rows, offset, start_line;
	struct { int first, row, last; } runs[3];
} table_columns[] = {
	{ "10-1 a", 0xc0, 64, 0, 0, { { 0, 0, 63 } } },
	{ "10-1 b", 0xc0, 64, 8, 0, { { 0, 8, 55 }, { 56, 0, 63 } } },
	{ "10-1 c", 0xc0, 64, 0, 8, { { 0, 8, 55 }, { 56, 0, 63 } } },
	{ "10-1 d", 0xc0, 56, 0, 0, { { 0, 0, 55 }, { 56, DARK, 63 } } },
	{ "10-1 e", 0xc0, 56, 8, 0, { { 0, 8, 47 }, { 48, DARK, 55 }, { 56, 0, 63 } } },
	{ "10-1 f", 0xc0, 56, 0, 8, { { 0, 8, 55 }, { 56, DARK, 63 } } },
	{ "10-2 a", 0xc8, 64, 0, 0, { { 0, 63, 63 } } },
	{ "10-2 b", 0xc8, 64, 8, 0, { { 0, 7, 7 }, { 8, 63, 63 } } },
	{ "10-2 c", 0xc8, 64, 0, 8, { { 0, 7, 7 }, { 8, 63, 63 } } },
	{ "10-2 d", 0xc8, 48, 0, 0, { { 0, 47, 47 }, { 48, DARK, 63 } } },
	{ "10-2 e", 0xc8, 48, 8, 0, { { 0, DARK, 7 }, { 8, 47, 55 }, { 56, DARK, 63 } } },
	/* Printed with COM0 to COM7 wrapped at 48, against column g and table 10-1 f. */
	{ "10-2 f", 0xc8, 48, 0, 8, { { 0, 55, 47 }, { 48, DARK, 63 } } },
	{ "10-2 g", 0xc8, 48, 8, 16, { { 0, DARK, 7 }, { 8, 63, 55 }, { 56, DARK, 63 } } },
};

KUNIT_ARRAY_PARAM_DESC(table_column, table_columns, name);

static void com_lines_follow_the_tables(struct kunit *test)
{
	const struct table_column *column = test->param_value;
	struct emu *emu = new_emu(test, EMU_SSD1306);
	int line, run = 0, stride = column->scan == 0xc0 ? 1 : -1;

	commands(emu, column->scan, 0xa8, column->rows - 1, 0xd3, column->offset,
		 0x40 | column->start_line);

	for (line = 0; line < 64; line++) {
		int row;

		run += line > column->runs[run].last;
		row = column->runs[run].row;
		if (row != DARK)
			row += stride * (line - column->runs[run].first);
		KUNIT_EXPECT_EQ_MSG(test, emu_line_shows(emu, line), row, "COM%d", line);
	}
}

/* Section 10.1.5: columns 2 to 125 of pages 1 to 6. */
static void horizontal_mode_wraps_in_its_window(struct kunit *test)
{
	struct emu *emu = new_emu(test, EMU_SSD1306);
	unsigned int page, column;

	commands(emu, 0x20, 0x00, 0x21, 2, 125, 0x22, 1, 6);
	for (page = 1; page <= 6; page++)
		fill(emu, 124, page);
	fill(emu, 1, 0xaa);

	for (page = 0; page < 8; page++) {
		for (column = 0; column < 128; column++) {
			bool inside = page >= 1 && page <= 6 && column >= 2 && column <= 125;

			KUNIT_ASSERT_EQ(test, emu->unwritten[page][column], !inside);
			if (inside)
				KUNIT_ASSERT_EQ(test, emu->ram[page][column],
						page == 1 && column == 2 ? 0xaa : page);
		}
	}
	KUNIT_EXPECT_EQ(test, emu->faults, 0);
}

static void vertical_mode_goes_down_first(struct kunit *test)
{
	struct emu *emu = new_emu(test, EMU_SSD1306);
	unsigned int i;

	commands(emu, 0x20, 0x01, 0x21, 10, 11, 0x22, 3, 4);
	for (i = 1; i <= 5; i++)
		fill(emu, 1, i);

	KUNIT_EXPECT_MEMEQ(test, &emu->ram[3][10], ((u8[]){ 5, 3 }), 2);
	KUNIT_EXPECT_MEMEQ(test, &emu->ram[4][10], ((u8[]){ 2, 4 }), 2);
}

/* Section 10.1.3: B2h, 03h, 10h is SEG3 of page 2. */
static void page_mode_stays_in_its_page(struct kunit *test)
{
	struct emu *emu = new_emu(test, EMU_SSD1306);

	commands(emu, 0xb2, 0x03, 0x10);
	fill(emu, 125, 1);
	fill(emu, 1, 2);

	KUNIT_EXPECT_EQ(test, emu->ram[2][3], 1);
	KUNIT_EXPECT_EQ(test, emu->ram[2][0], 2);
	KUNIT_EXPECT_TRUE(test, emu->unwritten[2][2]);
	KUNIT_EXPECT_TRUE(test, emu->unwritten[3][0]);
}

static void glass_follows_remap_scan_and_com_layout(struct kunit *test)
{
	struct emu *emu = new_emu(test, EMU_SSD1306);

	commands(emu, 0x20, 0x00, 0xa1, 0xc8);
	fill(emu, 1, 0x02);
	fill(emu, 1023, 0);
	KUNIT_EXPECT_FALSE(test, emu_lit(emu, 0, 1));
	commands(emu, 0x8d, 0x14, 0xaf);
	KUNIT_EXPECT_TRUE(test, emu_lit(emu, 0, 1));

	/* The remap applies to later writes only, the scan direction at once. */
	commands(emu, 0xa0, 0xc0);
	KUNIT_EXPECT_TRUE(test, emu_lit(emu, 0, 62));
	fill(emu, 1, 0x01);
	KUNIT_EXPECT_TRUE(test, emu_lit(emu, 127, 63));

	/* Sequential pins on an alternating glass spread neighbouring rows apart. */
	commands(emu, 0xda, 0x02);
	KUNIT_EXPECT_TRUE(test, emu_lit(emu, 0, 61));
	commands(emu, 0xda, 0x32);
	KUNIT_EXPECT_TRUE(test, emu_lit(emu, 0, 63));

	commands(emu, 0x8d, 0x10);
	KUNIT_EXPECT_FALSE(test, emu_lit(emu, 0, 63));
	KUNIT_EXPECT_EQ(test, emu->faults, 0);
}

static void control_bytes_and_9_bit_words_are_decoded(struct kunit *test)
{
	struct emu *emu = new_emu(test, EMU_SSD1306);

	emu_i2c_message(emu, (u8[]){ 0x80, 0x81, 0x80, 0x33, 0xc0, 0x11, 0x40, 0x22, 0x80 }, 9);
	KUNIT_EXPECT_EQ(test, emu->regs.contrast, 0x33);

	/* 0 10100111, 1 01010101, and six bits of a word that never ends. */
	emu_3_wire_message(emu, (u8[]){ 0x53, 0xd5, 0x7f }, 3);
	KUNIT_EXPECT_TRUE(test, emu->regs.inverse);
	KUNIT_EXPECT_MEMEQ(test, emu->ram[0], ((u8[]){ 0x11, 0x22, 0x80, 0x55 }), 4);
	KUNIT_EXPECT_TRUE(test, emu->unwritten[0][4]);
}

static const struct offence {
	const char *fault;
	enum emu_chip chip;
	u8 length, bytes[16];
} offences[] = {
	{ "no such command", EMU_SSD1309, 2, { 0, 0x8d } },
	{ "no such command", EMU_SH1106, 2, { 0, 0x21 } },
	{ "no such command", EMU_SSD1306, 2, { 0, 0xdc } },
	{ "bad control byte", EMU_SSD1306, 2, { 0x41, 0 } },
	{ "wrong addressing mode for this", EMU_SSD1306, 4, { 0, 0x21, 0, 127 } },
	{ "wrong addressing mode for this", EMU_SSD1306, 4, { 0, 0x20, 0, 0xb0 } },
	{ "bad range", EMU_SSD1306, 6, { 0, 0x20, 0, 0x22, 1, 8 } },
	{ "bad number of rows", EMU_SSD1306, 3, { 0, 0xa8, 14 } },
	{ "a precharge phase of 0", EMU_SSD1306, 3, { 0, 0xd9, 0x20 } },
	{ "bad VCOMH level", EMU_SSD1306, 3, { 0, 0xdb, 0x34 } },
	{ "data while a command waits for arguments", EMU_SSD1306, 4, { 0x80, 0x81, 0x40, 0 } },
	{ "display on with the wrong pump setting", EMU_SSD1306, 2, { 0, 0xaf } },
	{ "display on with noise in the RAM", EMU_SSD1309, 2, { 0, 0xaf } },
	{ "scroll started before it was set up", EMU_SSD1306, 2, { 0, 0x2f } },
	{ "bad scroll arguments", EMU_SSD1306, 8, { 0, 0x26, 0, 0, 0, 7, 0, 0 } },
	{ "bad scroll arguments", EMU_SSD1305, 6, { 0, 0x26, 1, 0, 7, 7 } },
	{ "bad column scroll arguments", EMU_SSD1315, 8, { 0, 0x2c, 0, 0, 1, 7, 9, 9 } },
	{ "a contrast of 0", EMU_SSD1315, 3, { 0, 0x81, 0 } },
	{ "bad COM pin setting", EMU_SH1106, 3, { 0, 0xda, 0x32 } },
	{ "no such command", EMU_SSD1309, 2, { 0, 0x23 } },
	{ "no such command", EMU_SSD1305, 2, { 0, 0x2d } },
	{ "start line beyond the scroll area", EMU_SSD1306, 5, { 0, 0xa3, 0, 32, 0x60 } },
};

KUNIT_ARRAY_PARAM_DESC(offence, offences, fault);

static void forbidden_things_are_recorded(struct kunit *test)
{
	const struct offence *offence = test->param_value;
	struct emu *emu = new_emu(test, offence->chip);

	emu_i2c_message(emu, offence->bytes, offence->length);
	KUNIT_ASSERT_GT(test, emu->faults, 0);
	KUNIT_EXPECT_STREQ(test, emu->first_fault, offence->fault);
}

static void scrolling_ram_must_not_be_written(struct kunit *test)
{
	struct emu *emu = new_emu(test, EMU_SSD1306);

	commands(emu, 0x20, 0x00);
	fill(emu, 1, 1);
	fill(emu, 1023, 0);
	commands(emu, 0x26, 0, 0, 0, 7, 0, 0xff, 0x2f);
	emu_run_frames(emu, 5);
	KUNIT_EXPECT_EQ(test, emu->ram[0][1], 1);
	KUNIT_EXPECT_EQ(test, emu->faults, 0);

	fill(emu, 1, 0);
	KUNIT_EXPECT_STREQ(test, emu->first_fault ?: "", "RAM written while scrolling");
}

static void a_lit_sh1106_is_touchy(struct kunit *test)
{
	struct emu *emu = new_emu(test, EMU_SH1106);

	memset(emu->unwritten, false, sizeof(emu->unwritten));
	commands(emu, 0xad, 0x8b, 0xaf, 0x81, 0x10, 0xa7);
	KUNIT_EXPECT_EQ(test, emu->blinks + emu->faults, 0);

	commands(emu, 0x81, 0x10, 0xaf, 0xad, 0x8b);
	KUNIT_EXPECT_EQ(test, emu->blinks, 2);
	KUNIT_EXPECT_STREQ(test, emu->first_fault ?: "",
			   "converter switched while the display is on");
}

/* Table 10-4 of the SSD1309's: pages 2 to 5 and columns 8 to 120, to the left. */
static void a_column_scroll_leaves_noise_and_needs_its_delay(struct kunit *test)
{
	struct emu *emu = new_emu(test, EMU_SSD1309);
	unsigned int i;

	commands(emu, 0x20, 0x00);
	for (i = 0; i < 1024; i++)
		fill(emu, 1, i % 128);
	commands(emu, 0x2d, 0x00, 0x02, 0x01, 0x05, 0x00, 0x08, 0x78);

	KUNIT_EXPECT_MEMEQ(test, &emu->ram[2][7], ((u8[]){ 7, 9, 10 }), 3);
	KUNIT_EXPECT_EQ(test, emu->ram[5][119], 120);
	KUNIT_EXPECT_EQ(test, emu->ram[6][119], 119);
	KUNIT_EXPECT_TRUE(test, emu->ram[5][120] != 8 && emu->ram[5][120] != 120);

	/* Two frames of 64 rows and 69 clocks, at 360 kHz. */
	emu->begins_at_us = 24540;
	fill(emu, 1, 0);
	KUNIT_EXPECT_EQ(test, emu->faults, 0);
	emu->begins_at_us = 24520;
	fill(emu, 1, 0);
	KUNIT_EXPECT_STREQ(test, emu->first_fault ?: "", "RAM written during the scroll delay");
}

static void a_chip_without_the_lock_takes_its_argument_as_a_column(struct kunit *test)
{
	struct emu *emu = new_emu(test, EMU_SSD1306);

	commands(emu, 0x20, 0x00, 0x21, 3, 127, 0xfd, 0x12);
	KUNIT_EXPECT_EQ(test, emu->regs.column, 0x23);

	emu->module.has_lock = true;
	commands(emu, 0x21, 3, 127, 0xfd, 0x16, 0xa7, 0xfd, 0x12);
	KUNIT_EXPECT_EQ(test, emu->regs.column, 3);
	KUNIT_EXPECT_FALSE(test, emu->regs.inverse);
	KUNIT_EXPECT_EQ(test, emu->faults, 0);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(com_lines_follow_the_tables, table_column_gen_params),
	KUNIT_CASE(horizontal_mode_wraps_in_its_window),
	KUNIT_CASE(vertical_mode_goes_down_first),
	KUNIT_CASE(page_mode_stays_in_its_page),
	KUNIT_CASE(glass_follows_remap_scan_and_com_layout),
	KUNIT_CASE(control_bytes_and_9_bit_words_are_decoded),
	KUNIT_CASE_PARAM(forbidden_things_are_recorded, offence_gen_params),
	KUNIT_CASE(a_chip_without_the_lock_takes_its_argument_as_a_column),
	KUNIT_CASE(scrolling_ram_must_not_be_written),
	KUNIT_CASE(a_lit_sh1106_is_touchy),
	KUNIT_CASE(a_column_scroll_leaves_noise_and_needs_its_delay),
	{ }
};

static struct kunit_suite suite = { .name = "ssdoled_emulator", .test_cases = cases };

kunit_test_suite(suite);
