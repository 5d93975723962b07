// SPDX-License-Identifier: GPL-2.0-only
/* The differences between the chips, taken from their datasheets, and the frame timing. */

#include "emulator.h"

/* The opcodes that take one argument on every chip. */
#define COMMON	"\x81\xa8\xd3\xd5\xd9\xda\xdb"

const struct emu_sheet emu_sheets[EMU_CHIPS] = {
	[EMU_SSD1306] = {
		.name = "ssd1306", .columns = 128, .has_pump = true, .has_fr = true,
		.drive_clocks = 50, .slowest_khz = 333, .typical_khz = 370, .spi_hz = 10000000,
		.clock = 0x80, .vcomh = 0x20, .contrast = 0x7f,
		.scroll_frames = { 5, 64, 128, 256, 3, 4, 25, 2 },
		.opcodes = {
			[0] = "\x2e\x2f", [1] = COMMON "\x20\x23\x8d\xad\xd6",
			[2] = "\x21\x22\xa3", [5] = "\x29\x2a", [6] = "\x26\x27\x2c\x2d",
		},
	},
	[EMU_SSD1309] = {
		.name = "ssd1309", .columns = 128,
		.drive_clocks = 65, .slowest_khz = 360, .typical_khz = 450, .spi_hz = 10000000,
		.clock = 0x70, .vcomh = 0x34, .contrast = 0x7f,
		.scroll_frames = { 5, 64, 128, 256, 2, 3, 4, 1 },
		.opcodes = {
			[0] = "\x2e\x2f", [1] = COMMON "\x20\xdc\xfd", [2] = "\x21\x22\xa3",
			[7] = "\x26\x27\x29\x2a\x2c\x2d",
		},
	},
	[EMU_SSD1315] = {
		.name = "ssd1315", .columns = 128, .has_pump = true, .has_fr = true,
		.drive_clocks = 99, .slowest_khz = 620, .typical_khz = 688, .spi_hz = 10000000,
		.clock = 0x80, .vcomh = 0x20, .contrast = 0x7f,
		.scroll_frames = { 6, 32, 64, 128, 3, 4, 5, 2 },
		.opcodes = {
			[0] = "\x2e\x2f", [1] = COMMON "\x20\x23\x8d\xad\xd6",
			[2] = "\x21\x22\xa3", [6] = "\x26\x27\x2c\x2d", [7] = "\x29\x2a",
		},
	},
	[EMU_SH1106] = {
		.name = "sh1106", .columns = 132, .has_pump = true,
		.drive_clocks = 50, .slowest_khz = 315, .typical_khz = 360, .spi_hz = 4000000,
		.clock = 0x50, .vcomh = 0x35, .contrast = 0x80,
		.opcodes = { [0] = "\x30\x31\x32\x33", [1] = COMMON "\xad" },
	},
	[EMU_SSD1305] = {
		.name = "ssd1305", .columns = 132, .has_fr = true,
		.drive_clocks = 50, .slowest_khz = 324, .typical_khz = 360, .spi_hz = 4000000,
		.clock = 0x70, .vcomh = 0x34, .contrast = 0x80,
		.scroll_frames = { 6, 32, 64, 128, 3, 4, 2 },
		.opcodes = {
			[0] = "\x2e\x2f", [1] = COMMON "\x20\x82\xad\xd8", [2] = "\x21\x22\xa3",
			[3] = "\xab", [4] = "\x26\x27\x91\x92\x93", [5] = "\x29\x2a",
		},
	},
};
EXPORT_SYMBOL_GPL(emu_sheets);

/* Return the number of arguments that @opcode takes, or -1 if the chip has no such command. */
int emu_argument_count(const struct emu *emu, u8 opcode)
{
	int count;

	switch (opcode) {
	case 0x18 ... 0x1f:
		/* An SH1107 is like an SH1106 with 128 columns, and has no higher addresses. */
		return emu->module.chip == EMU_SH1106 && emu_columns(emu) == 128 ? -1 : 0;
	case 0x00 ... 0x17:
	case 0x40 ... 0x7f:
	case 0xa0 ... 0xa1:
	case 0xa4 ... 0xa7:
	case 0xae ... 0xb7:
	case 0xc0: case 0xc8: case 0xe3:
		return 0;
	case 0x2c: case 0x2d:
		if (emu->module.column_scroll == EMU_SCROLL_MISSING)
			return -1;
		break;
	case 0xfd:
		if (emu->module.has_lock)
			return 1;
	}

	for (count = 0; count <= EMU_MOST_ARGUMENTS; count++)
		if (strchr(emu_sheet(emu)->opcodes[count] ?: "", opcode))
			return count;

	return -1;
}
EXPORT_SYMBOL_GPL(emu_argument_count);

/*
 * Return true if the chip accepts @level as the argument of DBh. 40h is accepted although no
 * Solomon datasheet lists that level, because most libraries send 40h.
 */
bool emu_vcomh_valid(const struct emu *emu, u8 level)
{
	switch (emu->module.chip) {
	case EMU_SSD1306:
		return !level || level == 0x20 || level == 0x30 || level == 0x40;
	case EMU_SSD1315:
		return level % 16 == 0 && level <= 0x40;
	case EMU_SH1106:
		return true;
	default:
		return level % 4 == 0 && level <= 0x40;
	}
}

/*
 * Return the length of a frame in microseconds, for a chip whose oscillator runs at @khz when D5h
 * has its reset value. The oscillator setting in D5h is applied only on the SH1106, because the
 * other datasheets give a frequency only for the reset value.
 */
unsigned int emu_frame_us_at(const struct emu *emu, unsigned int khz)
{
	const struct emu_registers *regs = &emu->regs;
	unsigned int phases = (regs->precharge & 15) + (regs->precharge >> 4);

	if (emu->module.chip == EMU_SSD1315)
		phases *= 2;
	if (emu->module.chip == EMU_SH1106)
		khz = khz * (75 + 5 * (regs->clock >> 4)) / 100;

	return 1000 * ((regs->clock & 15) + 1) * (phases + regs->drive_clocks) * regs->rows / khz;
}

/* Return the length of a frame in microseconds, at this module's oscillator frequency. */
unsigned int emu_frame_us(const struct emu *emu)
{
	return emu_frame_us_at(emu, emu->module.oscillator_khz ?: emu_sheet(emu)->typical_khz);
}
EXPORT_SYMBOL_GPL(emu_frame_us);

/*
 * Return how many microseconds the FR pin is high in each frame, or 0 if FR does not pulse. No
 * datasheet gives the pulse width, so the emulator uses the time of one row.
 */
unsigned int emu_fr_pulse_us(const struct emu *emu)
{
	return emu->regs.on && emu_sheet(emu)->has_fr ? emu_frame_us(emu) / emu->regs.rows : 0;
}
