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

#define EMU_SEGMENTS	132
#define EMU_LINES	64

enum emu_chip { EMU_SSD1306, EMU_SSD1309, EMU_SSD1315, EMU_SH1106 };
enum emu_addressing { EMU_HORIZONTAL, EMU_VERTICAL, EMU_PAGE };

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
};

struct emu_scroll {
	bool set_up;
	bool running;
	int columns_a_step;
	u8 rows_a_step;
	u8 first_page, last_page;
	u8 first_column, last_column;
	u16 frames_a_step;
	u8 fixed_rows, moving_rows;
	unsigned int frames;
	unsigned int rows_moved;
};

struct emu_registers {
	enum emu_addressing addressing;
	u8 column, first_column, last_column;
	u8 page, first_page, last_page;
	u8 start_line, rows, offset, com_pins;
	u8 contrast, clock, precharge, vcomh, iref;
	bool remapped, reversed, all_lit, inverse, on, pump, locked;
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
 */
struct emu {
	struct emu_module module;
	struct emu_registers regs;
	u8 ram[8][EMU_SEGMENTS];
	bool unwritten[8][EMU_SEGMENTS];
	u8 command[8];
	unsigned int command_length;
	unsigned int faults;
	const char *first_fault;
	unsigned int fillers;
	unsigned int blackouts;
};

/* emulator.c: the controller */
void emu_init(struct emu *emu, const struct emu_module *module);
void emu_power_cycle(struct emu *emu);
void emu_reset(struct emu *emu);
void emu_write(struct emu *emu, bool data, u8 byte);
void emu_i2c_message(struct emu *emu, const u8 *bytes, unsigned int length);
void emu_3_wire_message(struct emu *emu, const u8 *bytes, unsigned int length);
void emu_fault(struct emu *emu, const char *what);

/* emulator_glass.c: what a person sees */
int emu_line_shows(const struct emu *emu, unsigned int line);
bool emu_lit(const struct emu *emu, unsigned int x, unsigned int y);
void emu_run_frames(struct emu *emu, unsigned int frames);
unsigned int emu_frame_us(const struct emu *emu);
unsigned int emu_fr_pulse_us(const struct emu *emu);

static inline unsigned int emu_columns(const struct emu *emu)
{
	return emu->module.chip == EMU_SH1106 ? 132 : 128;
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
