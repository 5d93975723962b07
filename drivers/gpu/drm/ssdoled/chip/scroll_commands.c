// SPDX-License-Identifier: GPL-2.0-only
/* The bytes of the continuous scroll and the column scroll, whose arguments differ by chip. */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math.h>

#include "chip/commands.h"

enum {
	CMD_SCROLL_RIGHT	= 0x26,
	CMD_SCROLL_LEFT		= 0x27,
	CMD_DIAGONAL_RIGHT	= 0x29,
	CMD_DIAGONAL_LEFT	= 0x2a,
	CMD_COLUMN_SCROLL_RIGHT	= 0x2c,
	CMD_COLUMN_SCROLL_LEFT	= 0x2d,
	CMD_SCROLL_STOP		= 0x2e,
	CMD_SCROLL_START	= 0x2f,
	CMD_SCROLL_AREA		= 0xa3,
};

/* Find the chip's speed code that comes closest to one increment every @frames frame periods. */
static unsigned int speed_code(const struct ssdoled_chip *chip, u32 frames)
{
	const u16 *speeds = chip->scroll_frames;
	unsigned int code, best = 0;

	for (code = 1; code < SSDOLED_SCROLL_SPEEDS && speeds[code]; code++)
		if (abs_diff((u32)speeds[code], frames) < abs_diff((u32)speeds[best], frames))
			best = code;

	return best;
}

static bool has_speed(const struct ssdoled_chip *chip, u32 frames)
{
	return chip->scroll_frames[speed_code(chip, frames)] == frames;
}

/*
 * The SSD1305 and SSD1315 also accept the SSD1306's speeds, and run at their own nearest speed.
 * Settings written for an SSD1306 then work unchanged.
 */
static bool takes_speed(const struct ssdoled_chip *chip, u32 frames)
{
	return has_speed(chip, frames) ||
	       (chip->scroll != SSDOLED_SCROLL_AS_SSD1309 && has_speed(&ssdoled_ssd1306, frames));
}

static u32 moving_rows(const struct ssdoled_registers *regs, const struct ssdoled_scroll *scroll)
{
	return scroll->rows ?: regs->rows - scroll->fixed_rows;
}

/* Check that the chip can do this continuous scroll, and that its area lies on the glass. */
bool ssdoled_scroll_valid(const struct ssdoled_chip *chip, const struct ssdoled_registers *regs,
			  const struct ssdoled_scroll *scroll)
{
	if (chip->scroll == SSDOLED_SCROLL_MISSING)
		return scroll->direction == SSDOLED_SCROLL_OFF;
	if (scroll->direction == SSDOLED_SCROLL_VERTICAL &&
	    (chip->scroll == SSDOLED_SCROLL_AS_SSD1306 || !scroll->row_increment))
		return false;

	return scroll->first_page <= scroll->last_page &&
	       scroll->last_page <= (regs->rows - 1) / 8 &&
	       scroll->first_column <= scroll->last_column && scroll->last_column < chip->columns &&
	       takes_speed(chip, scroll->frames) &&
	       scroll->fixed_rows < regs->rows && scroll->rows <= regs->rows - scroll->fixed_rows &&
	       scroll->row_increment < moving_rows(regs, scroll);
}

/*
 * Set up a valid continuous scroll and start it. No scroll may be running, and the start line must
 * be 0.
 */
void ssdoled_encode_scroll_start(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
				 const struct ssdoled_registers *regs,
				 const struct ssdoled_scroll *scroll)
{
	bool left = scroll->direction == SSDOLED_SCROLL_LEFT;
	bool sideways = scroll->direction != SSDOLED_SCROLL_VERTICAL;

	/*
	 * The first argument of 26h, 27h, 29h and 2Ah is the number of columns to move at each
	 * increment. Where the chip has a dummy byte in that place, it must be 0.
	 */
	if (scroll->row_increment) {
		ssdoled_emit(out, CMD_SCROLL_AREA, scroll->fixed_rows, moving_rows(regs, scroll));
		ssdoled_emit(out, left ? CMD_DIAGONAL_LEFT : CMD_DIAGONAL_RIGHT,
			     sideways && chip->scroll != SSDOLED_SCROLL_AS_SSD1306);
	} else {
		ssdoled_emit(out, left ? CMD_SCROLL_LEFT : CMD_SCROLL_RIGHT,
			     chip->scroll == SSDOLED_SCROLL_AS_SSD1305);
	}

	ssdoled_emit(out, scroll->first_page, speed_code(chip, scroll->frames), scroll->last_page);

	if (scroll->row_increment || chip->scroll == SSDOLED_SCROLL_AS_SSD1309)
		ssdoled_emit(out, scroll->row_increment);
	else if (chip->scroll == SSDOLED_SCROLL_AS_SSD1306)
		ssdoled_emit(out, 0x00, 0xff);
	if (ssdoled_scroll_has_columns(chip))
		ssdoled_emit(out, scroll->first_column, scroll->last_column);

	ssdoled_emit(out, CMD_SCROLL_START);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_encode_scroll_start);

void ssdoled_encode_scroll_stop(struct ssdoled_commands *out, const struct ssdoled_chip *chip)
{
	if (chip->scroll != SSDOLED_SCROLL_MISSING)
		ssdoled_emit(out, CMD_SCROLL_STOP);
}

/* Set the vertical scroll area back to the whole RAM, because the start line must lie within it. */
void ssdoled_encode_whole_scroll_area(struct ssdoled_commands *out,
				      const struct ssdoled_chip *chip)
{
	if (chip->scroll != SSDOLED_SCROLL_MISSING)
		ssdoled_emit(out, CMD_SCROLL_AREA, 0, SSDOLED_ROWS);
}

/*
 * Move an area of the RAM, at least two columns wide, by one column. 2Dh normally moves towards
 * lower columns; @reversed is for modules on which it moves towards higher columns.
 */
void ssdoled_encode_column_scroll(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
				  const struct ssdoled_column_scroll *scroll, bool reversed)
{
	const struct ssdoled_window *area = &scroll->area;
	bool left = (scroll->direction < 0) != reversed;

	ssdoled_emit(out, left ? CMD_COLUMN_SCROLL_LEFT : CMD_COLUMN_SCROLL_RIGHT,
		     0, area->first_page, 1, area->last_page);
	if (chip->scroll == SSDOLED_SCROLL_AS_SSD1309)
		ssdoled_emit(out, 0);
	ssdoled_emit(out, area->first_column, area->last_column);
}
