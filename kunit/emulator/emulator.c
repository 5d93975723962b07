// SPDX-License-Identifier: GPL-2.0-only
/* The emulated controller: bus framing, the command parser and RAM access. */

#include "emulator.h"

/* Count a fault. For the first fault the pointer @what is kept, so pass a string literal. */
void emu_fault(struct emu *emu, const char *what)
{
	if (!emu->faults++)
		emu->first_fault = what;
}

/* Reset the registers and drop any unfinished command, as the reset pin does. The RAM is kept. */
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
		.contrast = emu_sheet(emu)->contrast,
		.clock = emu_sheet(emu)->clock,
		.precharge = 0x22,
		.vcomh = emu_sheet(emu)->vcomh,
		.pump_voltage = 0x32,
		.drive_clocks = emu_sheet(emu)->drive_clocks,
		.pump = emu->module.chip == EMU_SH1106,
		.scroll.moving_rows = 64,
	};
}

/* Reset the chip and fill its RAM with noise, as a loss of power does. The noise is repeatable. */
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

/*
 * Advance the column or page address at @pointer. Return true if the address wrapped from @last to
 * @first. An address beyond @last runs on to @size - 1 and continues from 0.
 */
static bool advance(u8 *pointer, u8 first, u8 last, unsigned int size)
{
	bool wraps = *pointer == last;

	*pointer = wraps ? first : (*pointer + 1) % size;

	return wraps;
}

/* Store one byte in the RAM, then advance the address as the addressing mode prescribes. */
static void write_data(struct emu *emu, u8 byte)
{
	struct emu_registers *regs = &emu->regs;
	unsigned int columns = emu_columns(emu);
	unsigned int segment = emu_segment(emu, regs->column % columns);

	emu_forbid(emu, emu->command_length, "data while a command waits for arguments");
	emu_forbid(emu, regs->scroll.running, "RAM written while scrolling");
	emu_forbid(emu, regs->column >= columns, "data beyond the last column");
	emu_forbid(emu, emu_in_scroll_delay(emu), "RAM written during the scroll delay");
	emu_forbid(emu, regs->column_unsure || regs->page_unsure,
		   "RAM written after a status read, without a new address");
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

/*
 * Run a command that sets the addressing mode (20h), the address window (21h, 22h) or the page mode
 * address (00h-1Fh, B0h-B7h). @first and @last are the command's first two arguments, if any.
 */
static void run_addressing(struct emu *emu, u8 opcode, u8 first, u8 last)
{
	struct emu_registers *regs = &emu->regs;
	bool is_range = opcode == 0x21 || opcode == 0x22;

	if (opcode == 0x20) {
		emu_require(emu, first <= EMU_PAGE, "no such addressing mode");
		/*
		 * The chip uses only the low two bits. Some programs send 10h to select horizontal
		 * mode.
		 */
		if ((first & 3) <= EMU_PAGE)
			regs->addressing = first & 3;
		return;
	}

	/*
	 * 21h and 22h are invalid in page mode; the other commands are valid only in page mode. The
	 * exception is the argument of "unlock" (FDh 12h) on a chip that has no lock. A seller
	 * sends that to every chip without harm, but the 12h does move the column address.
	 */
	emu_forbid(emu, is_range == (regs->addressing == EMU_PAGE) &&
		   !(emu->previous_opcode == 0xfd && opcode == 0x12),
		   "wrong addressing mode for this");
	if (is_range)
		emu_require(emu, first <= last && last < (opcode == 0x21 ? emu_columns(emu) : 8),
			    "bad range");

	regs->dummy_read = false;
	if (opcode == 0x22 || opcode >= 0xb0)
		regs->page_unsure = false;
	else
		regs->column_unsure = false;

	if (opcode == 0x21) {
		regs->first_column = first % emu_columns(emu);
		regs->last_column = last % emu_columns(emu);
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

/* Record the fault @what for each page that has undefined bytes in @count segments from @first. */
void emu_check_ram_written(struct emu *emu, unsigned int first, unsigned int count,
			   const char *what)
{
	unsigned int page;

	for (page = 0; page < 8; page++)
		emu_forbid(emu, memchr(&emu->unwritten[page][first], true, count), what);
}

/*
 * Run AEh (display off), AFh (display on), 8Dh (charge pump) or ADh. ADh switches the DC-DC
 * converter on the SH1106, is the master configuration on the SSD1305, and selects the current
 * reference on the SSD1306 and SSD1315.
 */
static void run_power(struct emu *emu, u8 opcode, u8 arg)
{
	const struct emu_module *module = &emu->module;
	struct emu_registers *regs = &emu->regs;

	if (opcode == 0xae) {
		emu->blackouts += regs->on;
		regs->on = false;
	} else if (opcode == 0xaf) {
		if (emu_sheet(emu)->has_pump)
			emu_forbid(emu, regs->pump == !!emu->module.external_vcc,
				   "display on with the wrong pump setting");
		emu_check_ram_written(emu, emu_columns(emu) - module->first_column - module->width,
				      module->width, "display on with noise in the RAM");
		regs->on = true;
	} else if (opcode == 0x8d) {
		emu_require(emu, arg == 0x10 || (arg & ~0x81) == 0x14, "bad pump setting");
		regs->pump = arg & 4;
	} else if (emu->module.chip == EMU_SH1106) {
		emu_forbid(emu, regs->on, "converter switched while the display is on");
		emu_require(emu, arg == 0x8a || arg == 0x8b, "bad converter setting");
		regs->pump = arg & 1;
	} else if (emu->module.chip == EMU_SSD1305) {
		emu_require(emu, arg == 0x8e, "bad master configuration");
	} else {
		emu_require(emu, !arg || arg == 0x10 || arg == 0x30, "bad current reference");
		regs->iref = arg;
	}
}

/* Run a command that only sets a register. Opcodes that are not listed here have no effect. */
static void run_register(struct emu *emu, u8 opcode, u8 arg)
{
	struct emu_registers *regs = &emu->regs;

	switch (opcode) {
	case 0x23:
		regs->fading = arg & 0x20;
		break;
	case 0x30 ... 0x33:
		emu_forbid(emu, regs->on, "pump voltage changed while the display is on");
		regs->pump_voltage = opcode;
		break;
	case 0x40 ... 0x7f:
		regs->start_line = opcode & 63;
		emu_forbid(emu, regs->start_line >= regs->scroll.moving_rows,
			   "start line beyond the scroll area");
		break;
	case 0x81:
		emu_require(emu, arg || emu->module.chip != EMU_SSD1315, "a contrast of 0");
		regs->contrast = arg;
		break;
	case 0x91:
		emu_require(emu, arg >= 31 && arg <= 63, "bad pulse width");
		regs->drive_clocks = (arg & 63) + 1;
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
		emu_require(emu, arg >= 15 && arg <= 63, "bad number of rows");
		regs->rows = (arg & 63) + 1;
		break;
	case 0xc0: case 0xc8:
		regs->reversed = opcode & 8;
		break;
	case 0xd3:
		emu_require(emu, arg < 64, "bad COM offset");
		regs->offset = arg & 63;
		break;
	case 0xd5:
		regs->clock = arg;
		break;
	case 0xd6:
		regs->zoomed = arg & 1;
		break;
	case 0xd8:
		emu_require(emu, !arg || arg == 0x05 || arg == 0x30 || arg == 0x35,
			    "bad colour mode");
		regs->colour_mode = arg;
		break;
	case 0xd9:
		emu_require(emu, arg & 0x0f && arg & 0xf0, "a precharge phase of 0");
		regs->precharge = arg;
		break;
	case 0xda:
		regs->com_pins = arg & (emu->module.chip == EMU_SH1106 ? 0x12 : 0x32);
		emu_require(emu, arg == (regs->com_pins | 0x02), "bad COM pin setting");
		break;
	case 0xdb:
		emu_require(emu, emu_vcomh_valid(emu, arg), "bad VCOMH level");
		regs->vcomh = arg;
		break;
	case 0xfd:
		emu_require(emu, arg == 0x12 || arg == 0x16, "bad lock setting");
		regs->locked = arg & 4;
		break;
	}
}

/*
 * Return true if this command may make an SH1106 blink. Users report a blink when D9h, 81h, DBh,
 * A4h, A6h and AFh are repeated with unchanged values while the display is on. Nobody knows which
 * of these commands is the cause, so each of them counts.
 */
static bool may_blink(const struct emu *emu, u8 opcode, u8 arg)
{
	const struct emu_registers *regs = &emu->regs;

	if (emu->module.chip != EMU_SH1106 || !regs->on)
		return false;

	return (opcode == 0xd9 && arg == regs->precharge) || (opcode == 0xa4 && !regs->all_lit) ||
	       (opcode == 0x81 && arg == regs->contrast) || (opcode == 0xa6 && !regs->inverse) ||
	       (opcode == 0xdb && arg == regs->vcomh) || opcode == 0xaf;
}

static void run_command(struct emu *emu, u8 opcode, const u8 *arg)
{
	emu->blinks += may_blink(emu, opcode, arg[0]);

	switch (opcode) {
	case 0x00 ... 0x22:
	case 0xb0 ... 0xb7:
		run_addressing(emu, opcode, arg[0], arg[1]);
		break;
	case 0x26 ... 0x2f:
	case 0xa3:
		emu_run_scroll(emu, opcode, arg);
		break;
	case 0x8d:
	case 0xad ... 0xaf:
		run_power(emu, opcode, arg[0]);
		break;
	default:
		run_register(emu, opcode, arg[0]);
	}
}

/*
 * Receive one byte: RAM data if @data is true (D/C high), and otherwise an opcode or an argument. A
 * command runs when its last argument arrives. An opcode that the chip lacks is ignored, so its
 * arguments run as commands. That is a fault, except for FDh; see run_addressing().
 */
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
	arguments = emu_argument_count(emu, emu->command[0]);
	if ((int)emu->command_length <= arguments)
		return;

	if (arguments < 0)
		emu_forbid(emu, byte != 0xfd, "no such command");
	else
		run_command(emu, emu->command[0], emu->command + 1);
	emu->previous_opcode = emu->command[0];
	emu->fillers += arguments > 0 && byte == 0xe3;
	emu->command_length = 0;
}
EXPORT_SYMBOL_GPL(emu_write);

/*
 * Read one byte: from the RAM if @data is true, and otherwise the status. Only the SH1106 returns
 * its RAM, after one dummy byte. The dummy byte, and every RAM read on the other chips, is FFh.
 */
u8 emu_read(struct emu *emu, bool data)
{
	struct emu_registers *regs = &emu->regs;
	bool is_dummy = !regs->dummy_read;
	u8 column = regs->column;

	/*
	 * Bit 6 is set while the display is off. The other bits are not dependable on real chips,
	 * so their values here are chosen to mislead a driver that relies on them.
	 */
	if (!data) {
		regs->column_unsure = true;
		regs->page_unsure = true;
		return regs->on ? 0x87 : 0x43;
	}

	regs->dummy_read = true;
	if (emu->module.chip != EMU_SH1106 || is_dummy || column >= emu_columns(emu))
		return 0xff;
	regs->column++;

	return emu->ram[regs->page][emu_segment(emu, column)];
}
EXPORT_SYMBOL_GPL(emu_read);

/*
 * Receive one I2C write message, without its address byte. The message starts with a control byte,
 * in which bit 6 (D/C) selects data or commands. If bit 7 (Co) is set, the control byte applies to
 * one byte and another control byte follows. Otherwise the control byte applies to the rest of the
 * message.
 */
void emu_i2c_message(struct emu *emu, const u8 *bytes, unsigned int length)
{
	const u8 *end = bytes + length;

	while (bytes < end) {
		u8 control = *bytes++;

		emu_forbid(emu, control & 0x3f, "bad control byte");
		emu->i2c_control = control;
		while (bytes < end) {
			emu_write(emu, control & 0x40, *bytes++);
			if (control & 0x80)
				break;
		}
	}
}
EXPORT_SYMBOL_GPL(emu_i2c_message);

/*
 * Receive the bits of one 3-wire SPI transfer, packed into @bytes with the high bit first. Each
 * 9-bit word is the D/C bit followed by one byte. An incomplete word at the end is dropped.
 */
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
