/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The emulator: a model of the controller chips, written from their datasheets. The caller feeds in
 * the bytes from the bus and can then ask which pixels are lit. Anything that the datasheet forbids
 * is recorded as a fault, and the emulation carries on.
 *
 * The emulator shares no code or table with the driver, so that one mistake cannot pass on both
 * sides. These files are also compiled in user space, for the ssdoled command and for development.
 */

#ifndef EMULATOR_H
#define EMULATOR_H

#ifdef __KERNEL__
#include <linux/export.h>
#include <linux/string.h>
#include <linux/types.h>
#else
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* User-space replacements for what the emulator takes from the kernel's headers. */
#define EXPORT_SYMBOL_GPL(...)
typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
#endif

/* The most segments (column outputs), COM lines (row outputs) and arguments of any chip. */
#define EMU_SEGMENTS		132
#define EMU_LINES		64
#define EMU_MOST_ARGUMENTS	7

enum emu_chip { EMU_SSD1306, EMU_SSD1309, EMU_SSD1315, EMU_SH1106, EMU_SSD1305, EMU_CHIPS };

/* The addressing modes, with the values that 20h takes as its argument. */
enum emu_addressing { EMU_HORIZONTAL, EMU_VERTICAL, EMU_PAGE };

/**
 * enum emu_column_scroll - how a chip carries out the column scroll (2Ch/2Dh)
 * @EMU_SCROLL_BY_COLUMN: 2Ch moves data to higher column addresses, with the segments in normal
 *     order (A0h) or reversed (A1h). The vacated column is filled with garbage.
 * @EMU_SCROLL_BY_SEGMENT: 2Ch moves data to higher column addresses under A1h, and to lower column
 *     addresses under A0h. The vacated column is filled with garbage.
 * @EMU_SCROLL_WRAPS: 2Ch moves data to higher column addresses under both A0h and A1h. The vacated
 *     column receives the column that was pushed out at the other end.
 * @EMU_SCROLL_MISSING: 2Ch and 2Dh are unknown opcodes, so their arguments run as commands.
 *
 * No datasheet says which way the column scroll goes under A0h, or what the vacated column holds
 * afterwards, so the emulator offers several behaviours.
 */
enum emu_column_scroll {
	EMU_SCROLL_BY_COLUMN,
	EMU_SCROLL_BY_SEGMENT,
	EMU_SCROLL_WRAPS,
	EMU_SCROLL_MISSING,
};

/**
 * struct emu_sheet - the facts from one chip's datasheet
 * @name: the chip's name, in lower case
 * @columns: number of RAM columns
 * @has_pump: the chip has a charge pump that can make the panel voltage
 * @has_fr: the chip has an FR pin, which pulses once per frame
 * @drive_clocks: display clocks in the current drive phase of each row, after reset
 * @slowest_khz: lowest oscillator frequency at the reset value of D5h
 * @typical_khz: typical oscillator frequency at the reset value of D5h
 * @spi_hz: highest SPI clock frequency allowed
 * @clock: reset value of D5h (oscillator setting and clock divider)
 * @vcomh: reset value of DBh (VCOMH level)
 * @contrast: reset value of 81h (contrast)
 * @scroll_frames: frames between two scroll increments, indexed by the interval code of the
 *     continuous scroll. An entry of 0 marks an invalid code.
 * @opcodes: strings of opcodes, indexed by the number of arguments that the opcodes take. The
 *     opcodes without arguments that every chip has are in emu_argument_count() instead.
 */
struct emu_sheet {
	const char *name;
	unsigned int columns;
	bool has_pump, has_fr;
	unsigned int drive_clocks, slowest_khz, typical_khz, spi_hz;
	u8 clock, vcomh, contrast;
	u16 scroll_frames[8];
	const char *opcodes[EMU_MOST_ARGUMENTS + 1];
};

/**
 * struct emu_module - a display module: a chip, and the glass that is bonded to the chip
 * @chip: the controller chip, an &enum emu_chip
 * @width: width of the glass in pixels
 * @height: height of the glass in pixels
 * @first_column: the column address that appears at the left edge of the glass under A1h
 * @first_line: the COM line that drives the bottom row of the glass
 * @com_pins: the DAh argument that matches the wiring of the glass, so that its rows are in order
 * @external_vcc: non-zero if the board supplies the panel voltage, so the charge pump must stay off
 * @oscillator_khz: oscillator frequency at the reset value of D5h, or 0 for the typical frequency
 * @column_scroll: how the chip carries out 2Ch/2Dh, an &enum emu_column_scroll
 * @no_start_line: non-zero for a clone chip that ignores the start line (40h-7Fh)
 * @ram_columns: the number of RAM columns, if that differs from the datasheet; otherwise 0
 * @has_lock: non-zero for a chip that has the command lock (FDh) although its datasheet does not
 *
 * The "glass" is the visible OLED panel, as opposed to the controller chip that drives the panel.
 * Every member is a u32, so that the rig can expose members with debugfs_create_u32().
 */
struct emu_module {
	u32 chip;
	u32 width;
	u32 height;
	u32 first_column;
	u32 first_line;
	u32 com_pins;
	u32 external_vcc;
	u32 oscillator_khz;
	u32 column_scroll;
	u32 no_start_line;
	u32 ram_columns;
	u32 has_lock;
};

/* A rectangle of the RAM. The last page and the last column are included. */
struct emu_area {
	u8 first_page, last_page;
	u8 first_column, last_column;
};

/**
 * struct emu_scroll - the state of the continuous scroll
 * @set_up: the last set-up command (26h, 27h, 29h or 2Ah) had a valid interval code
 * @running: the scroll has been started (2Fh) and not yet stopped (2Eh)
 * @column_increment: columns moved per scroll increment, positive towards higher column addresses
 * @row_increment: rows moved per scroll increment
 * @area: the part of the RAM that moves horizontally
 * @interval_frames: frames between two scroll increments
 * @fixed_rows: number of rows at the top that do not scroll vertically (first argument of A3h)
 * @moving_rows: number of rows that scroll vertically (second argument of A3h)
 * @frames: frames that have passed since the scroll was started
 * @rows_moved: total vertical movement since the scroll was started, in rows
 *
 * A "scroll increment" is one move of the continuous scroll.
 */
struct emu_scroll {
	bool set_up;
	bool running;
	int column_increment;
	u8 row_increment;
	struct emu_area area;
	u16 interval_frames;
	u8 fixed_rows, moving_rows;
	unsigned int frames;
	unsigned int rows_moved;
};

/**
 * struct emu_registers - the state that a reset returns to its defaults
 * @addressing: addressing mode (20h)
 * @column: column address of the next RAM access
 * @first_column: first column of the address window (21h)
 * @last_column: last column of the address window (21h)
 * @page: page address of the next RAM access
 * @first_page: first page of the address window (22h)
 * @last_page: last page of the address window (22h)
 * @start_line: display start line (40h-7Fh)
 * @rows: number of rows scanned, which is the argument of A8h plus 1
 * @offset: COM offset (D3h)
 * @com_pins: COM pin configuration (DAh)
 * @contrast: contrast (81h)
 * @clock: oscillator setting in the high nibble, clock divider minus 1 in the low nibble (D5h)
 * @precharge: lengths of the two precharge phases, one in each nibble (D9h)
 * @vcomh: VCOMH level (DBh)
 * @iref: current reference (ADh on the SSD1306 and SSD1315)
 * @pump_voltage: the last of the commands 30h-33h, which set the SH1106's pump voltage
 * @drive_clocks: display clocks in the current drive phase of each row (91h on the SSD1305)
 * @colour_mode: area colour and low power mode (D8h on the SSD1305)
 * @remapped: column addresses map to segments in reverse order (A1h)
 * @reversed: the COM lines are scanned in reverse order (C8h)
 * @all_lit: every pixel is lit, whatever the RAM holds (A5h)
 * @inverse: a pixel is lit where its RAM bit is 0 (A7h)
 * @on: the display is on (AFh)
 * @pump: the charge pump is enabled (8Dh, or ADh on the SH1106)
 * @locked: the chip ignores data, and all commands except FDh (FDh 16h)
 * @fading: fade-out or blinking is enabled (23h)
 * @zoomed: each RAM row is shown on two COM lines (D6h)
 * @dummy_read: the dummy byte has been read since the column or page address was last set
 * @column_unsure: the status has been read since the column address was last set
 * @page_unsure: the status has been read since the page address was last set
 * @scroll: the state of the continuous scroll
 */
struct emu_registers {
	enum emu_addressing addressing;
	u8 column, first_column, last_column;
	u8 page, first_page, last_page;
	u8 start_line, rows, offset, com_pins;
	u8 contrast, clock, precharge, vcomh, iref, pump_voltage, drive_clocks, colour_mode;
	bool remapped, reversed, all_lit, inverse, on, pump, locked, fading, zoomed;
	bool dummy_read, column_unsure, page_unsure;
	struct emu_scroll scroll;
};

/**
 * struct emu - one emulated controller
 * @module: the chip and the glass that are being emulated
 * @regs: the chip's registers
 * @ram: the display RAM, indexed by page and by segment; see emu_segment()
 * @unwritten: true for each byte of @ram that is undefined until it is next written. Power-up and
 *     stopping a continuous scroll mark all bytes; a column scroll marks the vacated column.
 * @command: the opcode and arguments received so far for the current command
 * @command_length: number of bytes in @command
 * @previous_opcode: the opcode before the current command, even if the chip lacks that opcode
 * @faults: number of times that something forbidden has happened
 * @first_fault: description of the first fault, or NULL if there has been no fault
 * @fillers: number of commands whose last argument was E3h (no-op); see emu_require()
 * @blackouts: number of times that the display has gone from on to off
 * @blinks: number of commands that may have made an SH1106 blink
 * @column_scrolls: number of column scrolls (2Ch/2Dh) carried out
 * @i2c_control: the last I2C control byte, which selects whether a read returns RAM or the status
 * @begins_at_us: time at which the current transfer began. The emulator has no clock, so the caller
 *     sets this time in order to have the scroll delay checked.
 * @ends_at_us: time at which the current transfer ends, set by the caller
 * @scroll_delay_ends_us: time at which the latest scroll delay ends; see emu_in_scroll_delay()
 */
struct emu {
	struct emu_module module;
	struct emu_registers regs;
	u8 ram[8][EMU_SEGMENTS];
	bool unwritten[8][EMU_SEGMENTS];
	u8 command[1 + EMU_MOST_ARGUMENTS];
	unsigned int command_length;
	u8 previous_opcode;
	unsigned int faults;
	const char *first_fault;
	unsigned int fillers;
	unsigned int blackouts;
	unsigned int blinks;
	unsigned int column_scrolls;
	u8 i2c_control;
	long long begins_at_us, ends_at_us, scroll_delay_ends_us;
};

/* emulator.c: bus framing, commands and RAM access */
void emu_init(struct emu *emu, const struct emu_module *module);
void emu_power_cycle(struct emu *emu);
void emu_reset(struct emu *emu);
void emu_write(struct emu *emu, bool data, u8 byte);
u8 emu_read(struct emu *emu, bool data);
void emu_i2c_message(struct emu *emu, const u8 *bytes, unsigned int length);
void emu_3_wire_message(struct emu *emu, const u8 *bytes, unsigned int length);
void emu_fault(struct emu *emu, const char *what);
void emu_check_ram_written(struct emu *emu, unsigned int first, unsigned int count,
			   const char *what);

/* chips.c: the differences between the chips, and frame timing */
extern const struct emu_sheet emu_sheets[EMU_CHIPS];

int emu_argument_count(const struct emu *emu, u8 opcode);
bool emu_vcomh_valid(const struct emu *emu, u8 level);
unsigned int emu_frame_us_at(const struct emu *emu, unsigned int khz);
unsigned int emu_frame_us(const struct emu *emu);
unsigned int emu_fr_pulse_us(const struct emu *emu);

/* scroll.c: the continuous scroll and the column scroll */
void emu_run_scroll(struct emu *emu, u8 opcode, const u8 *arg);
void emu_run_frames(struct emu *emu, unsigned int frames);

/* glass.c: which pixels are lit */
int emu_line_shows(const struct emu *emu, unsigned int line);
int emu_row_at(const struct emu *emu, unsigned int y);
bool emu_lit(const struct emu *emu, unsigned int x, unsigned int y);

static inline const struct emu_sheet *emu_sheet(const struct emu *emu)
{
	return &emu_sheets[emu->module.chip];
}

/* Record the fault @what if @happened is true. */
static inline void emu_forbid(struct emu *emu, bool happened, const char *what)
{
	if (happened)
		emu_fault(emu, what);
}

/*
 * Record the fault @what if the current command's arguments are not @valid, unless the command's
 * last byte is E3h (no-op). After a transfer breaks off in the middle of a command, a driver can
 * only end the command by sending filler bytes as the missing arguments, so E3h is tolerated.
 */
static inline void emu_require(struct emu *emu, bool valid, const char *what)
{
	emu_forbid(emu, !valid && emu->command[emu->command_length - 1] != 0xe3, what);
}

/*
 * Return true if the current transfer began during the scroll delay: the two frames after a column
 * scroll, in which RAM writes and further column scrolls are forbidden.
 */
static inline bool emu_in_scroll_delay(const struct emu *emu)
{
	return emu->begins_at_us < emu->scroll_delay_ends_us;
}

static inline unsigned int emu_columns(const struct emu *emu)
{
	return emu->module.ram_columns ?: emu_sheet(emu)->columns;
}

/* Return the segment that column address @column selects under the current remap (A0h/A1h). */
static inline unsigned int emu_segment(const struct emu *emu, unsigned int column)
{
	return emu->regs.remapped ? emu_columns(emu) - 1 - column : column;
}

/*
 * Add one pixel to a hash that tells frames apart. Start with a @hash of 0, and add the pixels row
 * by row from the top left corner.
 */
static inline u32 emu_hash_pixel(u32 hash, bool lit)
{
	return (hash ^ (lit ? 0x9e3779b9 : 1)) * 0x01000193 + (hash >> 15);
}

#endif
