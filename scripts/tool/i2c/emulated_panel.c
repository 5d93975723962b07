// SPDX-License-Identifier: GPL-2.0-only
/*
 * Feeds a program's I2C messages to the emulator, and decides when a picture is finished. The
 * controller's protocol does not mark the end of a picture, so the end has to be inferred.
 */

#include <sys/param.h>

#include "i2c/emulated_panel.h"

/* The status byte's "display off" bit. */
#define STATUS_OFF	0x40

/* Arguments of the COM pins command, DAh. */
#define SEQUENTIAL	0x02
#define ALTERNATING	0x12

/*
 * Returns whether the framebuffer is taller than the controller's 64 rows, which means that the
 * driver rotates it by 90 or 270 degrees. The program knows nothing of that and draws for the
 * unrotated glass, so show_glass() turns its picture clockwise.
 */
static bool is_portrait(const struct emulated_panel *panel)
{
	return panel->height > EMU_LINES;
}

/*
 * Sets up the emulator as the most common module of the real panel's size. The module has an
 * external supply, so that it lights up whether or not the program enables the charge pump. The
 * caller must have set @panel's width, height and show.
 */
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
 * Wires the emulated glass the way that the program seems to expect.
 *
 * If the program's column window is exactly as wide as the glass, the glass is placed at that
 * window. If the program drives no more rows than the glass has, its COM pin setting is taken as
 * right, and its rows start at the top. If it drives more rows, it gets what the most common glass
 * of this size would show of them.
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

/* Shows the glass as it is now, even if the picture is not finished. */
void emulated_panel_flush(struct emulated_panel *panel)
{
	show_glass(panel, &panel->emu);
}

static unsigned int left_segment(const struct emu *emu)
{
	return emu_columns(emu) - 1 - emu->module.first_column;
}

/* Returns whether every visible RAM byte has been written since the last picture was shown. */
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

/* Compares the registers that change what the glass shows without any write to the RAM. */
static bool appearance_differs(const struct emu_registers *a, const struct emu_registers *b)
{
	return a->on != b->on || a->inverse != b->inverse || a->all_lit != b->all_lit ||
	       a->reversed != b->reversed || a->start_line != b->start_line || a->rows != b->rows ||
	       a->offset != b->offset || a->com_pins != b->com_pins ||
	       a->zoomed != b->zoomed || a->scroll.rows_moved != b->scroll.rows_moved;
}

/*
 * Returns whether the latest message starts a new picture before the pending picture has filled the
 * glass. The sign of this is that the message writes a pending byte again.
 *
 * That rewrite can come in the middle of a full frame, and all later pictures would then be cut in
 * the middle too. So after a picture has been cut short, a write to the glass's first column in
 * page 0 also starts a new picture.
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

/* Runs one I2C write message, and shows any picture that it ends. Returns whether it wrote RAM. */
bool emulated_panel_write(struct emulated_panel *panel, const u8 *bytes, unsigned int length)
{
	struct emu *emu = &panel->emu, before = *emu;
	bool wrote;

	/*
	 * The emulator clears a flag for each byte written, which tells us what this message wrote.
	 */
	memset(emu->unwritten, true, sizeof(emu->unwritten));
	emu_i2c_message(emu, bytes, length);
	infer_wiring(emu);
	/*
	 * Ignore fading. The emulator has no gradual fade, and would turn the glass dark at once.
	 */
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
