// SPDX-License-Identifier: GPL-2.0-only
/* The emulated controller: bus framing, the command parser and the RAM pointer. */

#include "emulator.h"

#define NO_SUCH_COMMAND	(-1)

void emu_fault(struct emu *emu, const char *what)
{
	if (!emu->faults++)
		emu->first_fault = what;
}

static void forbid(struct emu *emu, bool happened, const char *what)
{
	if (happened)
		emu_fault(emu, what);
}

/* A broken-off command can only be ended by filling its arguments, so E3h is let through. */
static void check_arguments(struct emu *emu, bool valid, const char *what)
{
	forbid(emu, !valid && emu->command[emu->command_length - 1] != 0xe3, what);
}

void emu_reset(struct emu *emu)
{
	emu->blackouts += emu->regs.on;
	emu->command_length = 0;
	emu->regs = (struct emu_registers){
		.addressing = EMU_PAGE,
		.last_column = emu_columns(emu) - 1,
		.last_page = 7,
		.rows = 64,
		.com_pins = 0x12,
		.contrast = 0x7f,
		.clock = 0x80,
		.precharge = 0x22,
		.vcomh = emu->module.chip == EMU_SSD1309 ? 0x34 : 0x20,
		.pump = emu->module.chip == EMU_SH1106,
		.scroll.moving_rows = 64,
	};
}

void emu_power_cycle(struct emu *emu)
{
	unsigned int page, segment;
	u32 noise = 1306;

	emu_reset(emu);
	memset(emu->unwritten, true, sizeof(emu->unwritten));
	for (page = 0; page < 8; page++) {
		for (segment = 0; segment < EMU_SEGMENTS; segment++) {
			noise = noise * 1664525 + 1013904223;
			emu->ram[page][segment] = noise >> 24;
		}
	}
}
EXPORT_SYMBOL_GPL(emu_power_cycle);

void emu_init(struct emu *emu, const struct emu_module *module)
{
	memset(emu, 0, sizeof(*emu));
	emu->module = *module;
	emu_power_cycle(emu);
}
EXPORT_SYMBOL_GPL(emu_init);

/* Move @pointer on within its range, and say whether it wrapped. */
static bool advance(u8 *pointer, u8 first, u8 last, unsigned int size)
{
	bool wraps = *pointer == last;

	*pointer = wraps ? first : (*pointer + 1) % size;

	return wraps;
}

static void write_data(struct emu *emu, u8 byte)
{
	struct emu_registers *regs = &emu->regs;
	unsigned int columns = emu_columns(emu);
	unsigned int segment = emu_segment(emu, regs->column % columns);

	forbid(emu, emu->command_length, "data while a command waits for arguments");
	forbid(emu, regs->scroll.running, "RAM written while scrolling");
	forbid(emu, regs->column >= columns, "data beyond the last column");
	emu->ram[regs->page][segment] = byte;
	emu->unwritten[regs->page][segment] = false;

	switch (regs->addressing) {
	case EMU_HORIZONTAL:
		if (advance(&regs->column, regs->first_column, regs->last_column, columns))
			advance(&regs->page, regs->first_page, regs->last_page, 8);
		break;
	case EMU_VERTICAL:
		if (advance(&regs->page, regs->first_page, regs->last_page, 8))
			advance(&regs->column, regs->first_column, regs->last_column, columns);
		break;
	case EMU_PAGE:
		advance(&regs->column, 0, columns - 1, columns);
		break;
	}
}

static int argument_count(enum emu_chip chip, u8 opcode)
{
	bool sh1106 = chip == EMU_SH1106, ssd1309 = chip == EMU_SSD1309;

	switch (opcode) {
	case 0x00 ... 0x1f:
	case 0x40 ... 0x7f:
	case 0xa0 ... 0xa1:
	case 0xa4 ... 0xa7:
	case 0xae ... 0xb7:
	case 0xc0: case 0xc8: case 0xe3:
		return 0;
	case 0x81: case 0xa8: case 0xd3: case 0xd5:
	case 0xd9 ... 0xdb:
		return 1;
	case 0x20:
		return sh1106 ? NO_SUCH_COMMAND : 1;
	case 0x21: case 0x22: case 0xa3:
		return sh1106 ? NO_SUCH_COMMAND : 2;
	case 0x26: case 0x27:
		return sh1106 ? NO_SUCH_COMMAND : ssd1309 ? 7 : 6;
	case 0x29: case 0x2a:
		return sh1106 ? NO_SUCH_COMMAND : ssd1309 ? 7 : 5;
	case 0x2e: case 0x2f:
		return sh1106 ? NO_SUCH_COMMAND : 0;
	case 0x8d:
		return sh1106 || ssd1309 ? NO_SUCH_COMMAND : 1;
	case 0xad:
		return ssd1309 ? NO_SUCH_COMMAND : 1;
	case 0xdc: case 0xfd:
		return ssd1309 ? 1 : NO_SUCH_COMMAND;
	default:
		return NO_SUCH_COMMAND;
	}
}

static void run_addressing(struct emu *emu, u8 opcode, u8 first, u8 last)
{
	struct emu_registers *regs = &emu->regs;
	bool is_range = opcode == 0x21 || opcode == 0x22;

	if (opcode == 0x20) {
		check_arguments(emu, first <= EMU_PAGE, "no such addressing mode");
		/* Only two bits count, and some programs send 10h for horizontal. */
		if ((first & 3) <= EMU_PAGE)
			regs->addressing = first & 3;
		return;
	}

	forbid(emu, is_range == (regs->addressing == EMU_PAGE), "wrong addressing mode for this");
	if (is_range)
		check_arguments(emu, first <= last && last <= (opcode == 0x21 ? 127 : 7),
				"bad range");

	if (opcode == 0x21) {
		regs->first_column = first & 127;
		regs->last_column = last & 127;
		regs->column = regs->first_column;
	} else if (opcode == 0x22) {
		regs->first_page = first & 7;
		regs->last_page = last & 7;
		regs->page = regs->first_page;
	} else if (opcode >= 0xb0) {
		regs->page = opcode & 7;
	} else if (opcode >= 0x10) {
		regs->column = (opcode & 15) << 4 | (regs->column & 15);
	} else {
		regs->column = (regs->column & 0xf0) | opcode;
	}
}

static void set_up_scroll(struct emu *emu, u8 opcode, const u8 *arg)
{
	static const u16 frames[2][8] = {
		{ 5, 64, 128, 256, 3, 4, 25, 2 }, { 5, 64, 128, 256, 2, 3, 4, 1 },
	};
	bool ssd1309 = emu->module.chip == EMU_SSD1309, diagonal = opcode >= 0x29;
	struct emu_scroll *scroll = &emu->regs.scroll;

	forbid(emu, scroll->running, "scroll set up while it runs");
	check_arguments(emu, arg[0] <= (ssd1309 && diagonal) && arg[1] <= arg[3] && arg[3] < 8 &&
			arg[2] < 8 && arg[4] < (diagonal ? 64 : 1) &&
			(ssd1309 ? arg[5] <= arg[6] && arg[6] < 128 : diagonal || arg[5] == 0xff),
			"bad scroll arguments");

	scroll->set_up = true;
	scroll->columns_a_step = opcode == 0x26 || opcode == 0x29 ? 1 : -1;
	if (ssd1309 && diagonal && !arg[0])
		scroll->columns_a_step = 0;
	scroll->first_page = arg[1] & 7;
	scroll->frames_a_step = frames[ssd1309][arg[2] & 7];
	scroll->last_page = arg[3] & 7;
	scroll->rows_a_step = diagonal ? arg[4] & 63 : 0;
	scroll->first_column = ssd1309 ? arg[5] & 127 : 0;
	scroll->last_column = ssd1309 ? arg[6] & 127 : 127;
}

static void check_ram_written(struct emu *emu, const char *what)
{
	unsigned int page;

	for (page = 0; page < 8; page++)
		forbid(emu, memchr(emu->unwritten[page], true, emu_columns(emu)), what);
}

static void run_scroll(struct emu *emu, u8 opcode, const u8 *arg)
{
	struct emu_registers *regs = &emu->regs;
	struct emu_scroll *scroll = &regs->scroll;

	switch (opcode) {
	case 0x2e:
		if (scroll->running)
			memset(emu->unwritten, true, sizeof(emu->unwritten));
		scroll->running = false;
		scroll->frames = 0;
		scroll->rows_moved = 0;
		break;
	case 0x2f:
		forbid(emu, !scroll->set_up, "scroll started before it was set up");
		forbid(emu, scroll->rows_a_step >= scroll->moving_rows, "scroll step too large");
		forbid(emu, scroll->rows_a_step &&
		       scroll->fixed_rows + scroll->moving_rows > regs->rows,
		       "scroll area beyond the last row");
		check_ram_written(emu, "scroll started on RAM that was not rewritten");
		scroll->running = true;
		break;
	case 0xa3:
		/* The reset value holds whatever the number of rows, so it may be restored. */
		forbid(emu, scroll->running, "scroll area changed while scrolling");
		check_arguments(emu, (arg[0] + arg[1] <= regs->rows || (!arg[0] && arg[1] == 64)) &&
				regs->start_line < arg[1], "bad scroll area");
		scroll->fixed_rows = arg[0] & 63;
		scroll->moving_rows = arg[1] & 127;
		break;
	default:
		set_up_scroll(emu, opcode, arg);
	}
}

static void run_power(struct emu *emu, u8 opcode, u8 arg)
{
	struct emu_registers *regs = &emu->regs;

	if (opcode == 0xae) {
		emu->blackouts += regs->on;
		regs->on = false;
	} else if (opcode == 0xaf) {
		if (emu->module.chip != EMU_SSD1309)
			forbid(emu, regs->pump == !!emu->module.external_vcc,
			       "display on with the wrong pump setting");
		check_ram_written(emu, "display on with noise in the RAM");
		regs->on = true;
	} else if (opcode == 0x8d) {
		check_arguments(emu, arg == 0x10 || (arg & ~0x81) == 0x14, "bad pump setting");
		regs->pump = arg & 4;
	} else if (emu->module.chip == EMU_SH1106) {
		check_arguments(emu, arg == 0x8b, "bad converter setting");
		regs->pump = arg == 0x8b;
	} else {
		check_arguments(emu, !arg || arg == 0x10 || arg == 0x30, "bad current reference");
		regs->iref = arg;
	}
}

static void run_register(struct emu *emu, u8 opcode, u8 arg)
{
	struct emu_registers *regs = &emu->regs;

	switch (opcode) {
	case 0x40 ... 0x7f:
		regs->start_line = opcode & 63;
		forbid(emu, regs->start_line >= regs->scroll.moving_rows,
		       "start line beyond the scroll area");
		break;
	case 0x81:
		regs->contrast = arg;
		break;
	case 0xa0: case 0xa1:
		regs->remapped = opcode & 1;
		break;
	case 0xa4: case 0xa5:
		regs->all_lit = opcode & 1;
		break;
	case 0xa6: case 0xa7:
		regs->inverse = opcode & 1;
		break;
	case 0xa8:
		check_arguments(emu, arg >= 15 && arg <= 63, "bad number of rows");
		regs->rows = (arg & 63) + 1;
		break;
	case 0xc0: case 0xc8:
		regs->reversed = opcode & 8;
		break;
	case 0xd3:
		check_arguments(emu, arg < 64, "bad COM offset");
		regs->offset = arg & 63;
		break;
	case 0xd5:
		regs->clock = arg;
		break;
	case 0xd9:
		check_arguments(emu, arg & 0x0f && arg & 0xf0, "a precharge phase of 0");
		regs->precharge = arg;
		break;
	case 0xda:
		check_arguments(emu, (arg & ~0x30) == 0x02, "bad COM pin setting");
		regs->com_pins = arg;
		break;
	case 0xdb:
		check_arguments(emu, emu->module.chip == EMU_SSD1309 ? !(arg & ~0x3c) :
				!arg || arg == 0x20 || arg == 0x30, "bad VCOMH level");
		regs->vcomh = arg;
		break;
	case 0xfd:
		check_arguments(emu, arg == 0x12 || arg == 0x16, "bad lock setting");
		regs->locked = arg & 4;
		break;
	}
}

static void run_command(struct emu *emu, u8 opcode, const u8 *arg)
{
	switch (opcode) {
	case 0x00 ... 0x22:
	case 0xb0 ... 0xb7:
		run_addressing(emu, opcode, arg[0], arg[1]);
		break;
	case 0x26 ... 0x2f:
	case 0xa3:
		run_scroll(emu, opcode, arg);
		break;
	case 0x8d:
	case 0xad ... 0xaf:
		run_power(emu, opcode, arg[0]);
		break;
	default:
		run_register(emu, opcode, arg[0]);
	}
}

void emu_write(struct emu *emu, bool data, u8 byte)
{
	int arguments;

	if (emu->regs.locked && (data || (!emu->command_length && byte != 0xfd)))
		return;
	if (data) {
		write_data(emu, byte);
		return;
	}

	emu->command[emu->command_length++] = byte;
	arguments = argument_count(emu->module.chip, emu->command[0]);
	if ((int)emu->command_length <= arguments)
		return;

	if (arguments == NO_SUCH_COMMAND)
		emu_fault(emu, "no such command");
	else
		run_command(emu, emu->command[0], emu->command + 1);
	emu->fillers += arguments > 0 && byte == 0xe3;
	emu->command_length = 0;
}
EXPORT_SYMBOL_GPL(emu_write);

/* All that follows the address. */
void emu_i2c_message(struct emu *emu, const u8 *bytes, unsigned int length)
{
	const u8 *end = bytes + length;

	while (bytes < end) {
		u8 control = *bytes++;

		forbid(emu, control & 0x3f, "bad control byte");
		while (bytes < end) {
			emu_write(emu, control & 0x40, *bytes++);
			if (control & 0x80)
				break;
		}
	}
}
EXPORT_SYMBOL_GPL(emu_i2c_message);

/* The bits on the wire while the chip is selected. An unfinished word is lost. */
void emu_3_wire_message(struct emu *emu, const u8 *bytes, unsigned int length)
{
	unsigned int bit, word = 0;

	for (bit = 0; bit < 8 * length; bit++) {
		word = word << 1 | (bytes[bit / 8] >> (7 - bit % 8) & 1);
		if (bit % 9 == 8)
			emu_write(emu, word & 0x100, word);
	}
}
EXPORT_SYMBOL_GPL(emu_3_wire_message);
