/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A model of the controllers, written from their datasheets. It shares nothing with the driver,
 * so that a mistake cannot pass on both sides, and "ssdoled run" uses it in user space.
 */

#ifndef EMULATOR_H
#define EMULATOR_H

#ifdef __KERNEL__
#include <linux/export.h>
#include <linux/string.h>
#include <linux/types.h>
#else
#include "emulator_host.h"
#endif

#define EMU_SEGMENTS		132
#define EMU_LINES		64
#define EMU_MOST_ARGUMENTS	7

enum emu_chip { EMU_SSD1306, EMU_SSD1309, EMU_SSD1315, EMU_SH1106, EMU_SSD1305, EMU_CHIPS };
enum emu_addressing { EMU_HORIZONTAL, EMU_VERTICAL, EMU_PAGE };

/* No sheet says which way the one-column scroll goes under A0h, nor what enters the area. */
enum emu_column_scroll {
	EMU_SCROLL_BY_COLUMN,
	EMU_SCROLL_BY_SEGMENT,
	EMU_SCROLL_WRAPS,
	EMU_SCROLL_MISSING,
};

/**
 * struct emu_sheet - one chip's datasheet
 * @name: in lower case
 * @columns: of RAM
 * @has_pump: it can make its own panel voltage
 * @has_fr: it has that pin
 * @drive_clocks: in a row, at reset
 * @slowest_khz: of its oscillator
 * @typical_khz: likewise
 * @spi_hz: the fastest clock
 * @clock: D5h at reset
 * @vcomh: DBh at reset
 * @contrast: 81h at reset
 * @scroll_frames: frames a step, by code; 0 is invalid
 * @opcodes: by their number of arguments, without the bare ones that all chips have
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
 * struct emu_module - a chip, and how a glass is bonded to it
 * @chip: an &enum emu_chip
 * @width: in pixels
 * @height: in pixels
 * @first_column: the column at the left edge under A1h
 * @first_line: the COM line at the bottom edge
 * @com_pins: the DAh setting under which the lines are in order
 * @external_vcc: the board, not a charge pump, makes the panel voltage
 * @oscillator_khz: this chip's, or 0 for the typical figure
 * @column_scroll: an &enum emu_column_scroll
 * @no_start_line: a clone that ignores it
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
};

struct emu_area {
	u8 first_page, last_page;
	u8 first_column, last_column;
};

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

struct emu_registers {
	enum emu_addressing addressing;
	u8 column, first_column, last_column;
	u8 page, first_page, last_page;
	u8 start_line, rows, offset, com_pins;
	u8 contrast, clock, precharge, vcomh, iref, drive_clocks, colour_mode;
	bool remapped, reversed, all_lit, inverse, on, pump, locked, fading, zoomed;
	bool dummy_read;
	struct emu_scroll scroll;
};

/**
 * struct emu - one controller
 * @module: what it is
 * @regs: its registers
 * @ram: by page and segment
 * @unwritten: bytes that hold noise, or that a scroll has moved
 * @command: the command so far
 * @command_length: how many bytes of it have come
 * @faults: how often something happened that the datasheet forbids
 * @first_fault: what it was the first time
 * @fillers: commands whose arguments were taken by no-ops, which is no fault
 * @blackouts: how often the display went from on to off
 * @blinks: commands that may have made an SH1106 blink
 * @column_scrolls: one-column scrolls
 * @i2c_data: the last control byte was for data, so that is what a read gets
 * @begins_at_us: the time of the current transfer, which the caller sets if it cares
 * @ends_at_us: likewise
 * @scroll_delay_ends_us: when the last step will be over
 */
struct emu {
	struct emu_module module;
	struct emu_registers regs;
	u8 ram[8][EMU_SEGMENTS];
	bool unwritten[8][EMU_SEGMENTS];
	u8 command[1 + EMU_MOST_ARGUMENTS];
	unsigned int command_length;
	unsigned int faults;
	const char *first_fault;
	unsigned int fillers;
	unsigned int blackouts;
	unsigned int blinks;
	unsigned int column_scrolls;
	bool i2c_data;
	long long begins_at_us, ends_at_us, scroll_delay_ends_us;
};

/* emulator.c: the controller */
void emu_init(struct emu *emu, const struct emu_module *module);
void emu_power_cycle(struct emu *emu);
void emu_reset(struct emu *emu);
void emu_write(struct emu *emu, bool data, u8 byte);
u8 emu_read(struct emu *emu, bool data);
void emu_i2c_message(struct emu *emu, const u8 *bytes, unsigned int length);
void emu_3_wire_message(struct emu *emu, const u8 *bytes, unsigned int length);
void emu_fault(struct emu *emu, const char *what);
void emu_check_ram_written(struct emu *emu, const char *what);

/* emulator_chips.c: how they differ */
extern const struct emu_sheet emu_sheets[EMU_CHIPS];

int emu_argument_count(const struct emu *emu, u8 opcode);
bool emu_vcomh_valid(const struct emu *emu, u8 level);
unsigned int emu_frame_us_at(const struct emu *emu, unsigned int khz);
unsigned int emu_frame_us(const struct emu *emu);
unsigned int emu_fr_pulse_us(const struct emu *emu);

/* emulator_scroll.c: what moves by itself */
void emu_run_scroll(struct emu *emu, u8 opcode, const u8 *arg);
void emu_run_frames(struct emu *emu, unsigned int frames);

/* emulator_glass.c: what a person sees */
int emu_line_shows(const struct emu *emu, unsigned int line);
bool emu_lit(const struct emu *emu, unsigned int x, unsigned int y);

static inline const struct emu_sheet *emu_sheet(const struct emu *emu)
{
	return &emu_sheets[emu->module.chip];
}

static inline void emu_forbid(struct emu *emu, bool happened, const char *what)
{
	if (happened)
		emu_fault(emu, what);
}

/* A broken-off command can only be ended by filling its arguments, so E3h is let through. */
static inline void emu_require(struct emu *emu, bool valid, const char *what)
{
	emu_forbid(emu, !valid && emu->command[emu->command_length - 1] != 0xe3, what);
}

static inline bool emu_in_scroll_delay(const struct emu *emu)
{
	return emu->begins_at_us < emu->scroll_delay_ends_us;
}

static inline unsigned int emu_columns(const struct emu *emu)
{
	return emu_sheet(emu)->columns;
}

static inline unsigned int emu_segment(const struct emu *emu, unsigned int column)
{
	return emu->regs.remapped ? emu_columns(emu) - 1 - column : column;
}

/* For telling pictures apart: start from 0 and add each pixel in reading order. */
static inline u32 emu_hash_pixel(u32 hash, bool lit)
{
	return (hash ^ (lit ? 0x9e3779b9 : 1)) * 0x01000193 + (hash >> 15);
}

#endif
