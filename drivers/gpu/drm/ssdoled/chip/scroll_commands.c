// SPDX-License-Identifier: GPL-2.0-only
/* The commands that scroll, in each controller's dialect. */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math.h>

#include "chip/commands.h"

enum {
	CMD_SCROLL_RIGHT	= 0x26,
	CMD_SCROLL_LEFT		= 0x27,
	CMD_DIAGONAL_RIGHT	= 0x29,
	CMD_DIAGONAL_LEFT	= 0x2a,
	CMD_STEP_RIGHT		= 0x2c,
	CMD_STEP_LEFT		= 0x2d,
	CMD_SCROLL_STOP		= 0x2e,
	CMD_SCROLL_START	= 0x2f,
	CMD_SCROLL_AREA		= 0xa3,
};

/* The code of the speed that is nearest to a step every @frames. */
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

/* The chips that stand in for an SSD1306 also take its speeds, as nearly as they can. */
static bool takes_speed(const struct ssdoled_chip *chip, u32 frames)
{
	return has_speed(chip, frames) ||
	       (chip->scroll != SSDOLED_SCROLL_AS_SSD1309 && has_speed(&ssdoled_ssd1306, frames));
}

static u32 moving_rows(const struct ssdoled_registers *regs, const struct ssdoled_scroll *scroll)
{
	return scroll->rows ?: regs->rows - scroll->fixed_rows;
}

/**
 * ssdoled_scroll_valid() - check a continuous scroll against the chip and the glass
 * @chip: the controller
 * @regs: its fixed settings
 * @scroll: the scroll
 *
 * Return: whether it can be set up.
 */
bool ssdoled_scroll_valid(const struct ssdoled_chip *chip, const struct ssdoled_registers *regs,
			  const struct ssdoled_scroll *scroll)
{
	if (chip->scroll == SSDOLED_SCROLL_MISSING)
		return scroll->direction == SSDOLED_SCROLL_OFF;
	if (scroll->direction == SSDOLED_SCROLL_VERTICAL &&
	    (chip->scroll == SSDOLED_SCROLL_AS_SSD1306 || !scroll->vertical_step))
		return false;

	return scroll->first_page <= scroll->last_page &&
	       scroll->last_page <= (regs->rows - 1) / 8 &&
	       scroll->first_column <= scroll->last_column && scroll->last_column < chip->columns &&
	       takes_speed(chip, scroll->frames) &&
	       scroll->fixed_rows < regs->rows && scroll->rows <= regs->rows - scroll->fixed_rows &&
	       scroll->vertical_step < moving_rows(regs, scroll);
}

/**
 * ssdoled_encode_scroll_start() - set up the continuous scroll and start it
 * @out: the sequence to add to
 * @chip: the controller
 * @regs: its fixed settings
 * @scroll: a valid one
 *
 * The scroll must be stopped, and the start line 0.
 */
void ssdoled_encode_scroll_start(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
				 const struct ssdoled_registers *regs,
				 const struct ssdoled_scroll *scroll)
{
	bool left = scroll->direction == SSDOLED_SCROLL_LEFT;
	bool sideways = scroll->direction != SSDOLED_SCROLL_VERTICAL;

	/* The first argument is a number of columns where the chip has a choice, and else 0. */
	if (scroll->vertical_step) {
		ssdoled_emit(out, CMD_SCROLL_AREA, scroll->fixed_rows, moving_rows(regs, scroll));
		ssdoled_emit(out, left ? CMD_DIAGONAL_LEFT : CMD_DIAGONAL_RIGHT,
			     sideways && chip->scroll != SSDOLED_SCROLL_AS_SSD1306);
	} else {
		ssdoled_emit(out, left ? CMD_SCROLL_LEFT : CMD_SCROLL_RIGHT,
			     chip->scroll == SSDOLED_SCROLL_AS_SSD1305);
	}

	ssdoled_emit(out, scroll->first_page, speed_code(chip, scroll->frames), scroll->last_page);

	if (scroll->vertical_step || chip->scroll == SSDOLED_SCROLL_AS_SSD1309)
		ssdoled_emit(out, scroll->vertical_step);
	else if (chip->scroll == SSDOLED_SCROLL_AS_SSD1306)
		ssdoled_emit(out, 0x00, 0xff);
	if (ssdoled_scroll_has_columns(chip))
		ssdoled_emit(out, scroll->first_column, scroll->last_column);

	ssdoled_emit(out, CMD_SCROLL_START);
}
EXPORT_SYMBOL_IF_KUNIT(ssdoled_encode_scroll_start);

/**
 * ssdoled_encode_scroll_stop() - stop the continuous scroll
 * @out: the sequence to add to
 * @chip: the controller
 *
 * The start line must lie within the scroll area, so that goes back to the whole RAM.
 */
void ssdoled_encode_scroll_stop(struct ssdoled_commands *out, const struct ssdoled_chip *chip)
{
	if (chip->scroll != SSDOLED_SCROLL_MISSING)
		ssdoled_emit(out, CMD_SCROLL_STOP, CMD_SCROLL_AREA, 0, SSDOLED_ROWS);
}

/**
 * ssdoled_encode_step() - move a rectangle of the RAM by one column
 * @out: the sequence to add to
 * @chip: a controller that can
 * @step: at least two columns wide
 * @reversed: "left" is towards higher columns on this module, with its segment remap
 */
void ssdoled_encode_step(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			 const struct ssdoled_step *step, bool reversed)
{
	const struct ssdoled_window *area = &step->area;

	ssdoled_emit(out, (step->direction < 0) != reversed ? CMD_STEP_LEFT : CMD_STEP_RIGHT,
		     0, area->first_page, 1, area->last_page);
	if (chip->scroll == SSDOLED_SCROLL_AS_SSD1309)
		ssdoled_emit(out, 0);
	ssdoled_emit(out, area->first_column, area->last_column);
}
