// SPDX-License-Identifier: GPL-2.0-only
/* Feeds a program's messages to the emulator, and finds where its pictures end. */

#include <sys/param.h>

#include "i2c/emulated_panel.h"

#define STATUS_OFF	0x40
#define SEQUENTIAL	0x02
#define ALTERNATING	0x12

/* A turned panel is upright for its own programs. This one expects the glass as it was made. */
static bool is_portrait(const struct emulated_panel *panel)
{
	return panel->height > EMU_LINES;
}

/* The usual module of the real panel's size. Its own supply saves caring about the pump. */
void emulated_panel_init(struct emulated_panel *panel, enum emu_chip chip)
{
	unsigned int columns = emu_sheets[chip].columns;
	unsigned int width = MIN((unsigned int)(is_portrait(panel) ? panel->height : panel->width),
				 columns);
	const struct emu_module module = {
		.chip = chip,
		.width = width,
		.height = is_portrait(panel) ? panel->width : panel->height,
		.first_column = width == 128 ? (columns - width) / 2 :
				width == 64 || width == 72 ? (128 - width) / 2 : 0,
		.external_vcc = true,
		.column_scroll = EMU_SCROLL_WRAPS,
	};

	emu_init(&panel->emu, &module);
	memset(panel->emu.ram, 0, sizeof(panel->emu.ram));
}

/*
 * A program that drives no more rows than the glass has knows how they are wired, and gets them
 * from the top. One that drives more gets what the usual glass of this size would show of them.
 * Likewise, a window of just the glass's width says where that lies.
 */
static void infer_wiring(struct emu *emu)
{
	const struct emu_registers *regs = &emu->regs;
	struct emu_module *module = &emu->module;

	if (regs->last_column - regs->first_column + 1U == module->width)
		module->first_column = regs->remapped ? regs->first_column :
				       emu_columns(emu) - 1 - regs->last_column;

	if (regs->rows <= module->height) {
		module->com_pins = regs->com_pins;
		module->first_line = (regs->rows - module->height) % EMU_LINES;
	} else {
		module->com_pins = module->height <= 32 && module->width > 64 ?
				   SEQUENTIAL : ALTERNATING;
		module->first_line = 0;
	}
}

static void show_glass(struct emulated_panel *panel, const struct emu *emu)
{
	struct canvas canvas = { panel->width, panel->height };
	unsigned int changed = 0;

	for (unsigned int y = 0; y < emu->module.height; y++) {
		for (unsigned int x = 0; x < emu->module.width; x++) {
			uint32_t rgb = emu_lit(emu, x, y) ? WHITE : BLACK;

			if (is_portrait(panel))
				canvas.rgb[x][panel->width - 1 - y] = rgb;
			else
				canvas.rgb[y][x] = rgb;
		}
	}

	for (unsigned int page = 0; page < 8; page++)
		for (unsigned int segment = 0; segment < EMU_SEGMENTS; segment++)
			changed += panel->shown[page][segment] != emu->ram[page][segment];
	memcpy(panel->shown, emu->ram, sizeof(panel->shown));
	memset(panel->pending, false, sizeof(panel->pending));
	panel->any_pending = false;
	panel->cut_short = false;

	panel->show(panel, &canvas, changed);
}

/* Show the glass as it is now. */
void emulated_panel_flush(struct emulated_panel *panel)
{
	show_glass(panel, &panel->emu);
}

static unsigned int left_segment(const struct emu *emu)
{
	return emu_columns(emu) - 1 - emu->module.first_column;
}

static bool glass_is_full(const struct emulated_panel *panel)
{
	const struct emu *emu = &panel->emu;
	unsigned int width = emu->module.width, first = left_segment(emu) + 1 - width;

	for (unsigned int line = 0; line < EMU_LINES; line++) {
		int row = emu_line_shows(emu, line);

		if (row >= 0 && memchr(&panel->pending[row / 8][first], false, width))
			return false;
	}

	return true;
}

static bool appearance_differs(const struct emu_registers *a, const struct emu_registers *b)
{
	return a->on != b->on || a->inverse != b->inverse || a->all_lit != b->all_lit ||
	       a->reversed != b->reversed || a->start_line != b->start_line || a->rows != b->rows ||
	       a->offset != b->offset || a->com_pins != b->com_pins ||
	       a->zoomed != b->zoomed || a->scroll.rows_moved != b->scroll.rows_moved;
}

/*
 * A picture ends when it fills the glass, or else before a byte of it is written again. That may
 * be in the middle of the next whole frame, so the one after is then found by its first column.
 */
static bool starts_a_picture(const struct emulated_panel *panel)
{
	const struct emu *emu = &panel->emu;
	unsigned int first = emu_segment(emu, emu->module.first_column);

	for (unsigned int page = 0; page < 8; page++)
		for (unsigned int segment = 0; segment < EMU_SEGMENTS; segment++)
			if (panel->pending[page][segment] && !emu->unwritten[page][segment])
				return true;

	return panel->cut_short && panel->any_pending && !emu->unwritten[0][first];
}

/* One I2C message. Returns whether it wrote to the RAM. */
bool emulated_panel_write(struct emulated_panel *panel, const u8 *bytes, unsigned int length)
{
	struct emu *emu = &panel->emu, before = *emu;
	bool wrote;

	memset(emu->unwritten, true, sizeof(emu->unwritten));
	emu_i2c_message(emu, bytes, length);
	infer_wiring(emu);
	/* The emulator does not fade by degrees, and a picture is better than none. */
	emu->regs.fading = false;
	wrote = memchr(emu->unwritten, false, sizeof(emu->unwritten));

	if (wrote && starts_a_picture(panel)) {
		show_glass(panel, &before);
		panel->cut_short = true;
	}

	for (unsigned int page = 0; wrote && page < 8; page++)
		for (unsigned int segment = 0; segment < EMU_SEGMENTS; segment++)
			panel->pending[page][segment] |= !emu->unwritten[page][segment];
	panel->any_pending |= wrote;

	if (panel->any_pending ? glass_is_full(panel) :
	    appearance_differs(&before.regs, &emu->regs) ||
	    emu->column_scrolls != before.column_scrolls)
		emulated_panel_flush(panel);

	return wrote;
}

u8 emulated_panel_status(const struct emulated_panel *panel)
{
	return panel->emu.regs.on ? 0 : STATUS_OFF;
}
