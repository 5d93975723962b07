// SPDX-License-Identifier: GPL-2.0-only
/*
 * Hands a program's continuous scroll to the real chip, which needs no bus traffic for it. If the
 * real chip cannot do the same scroll, the caller emulates the scroll and sends every step.
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include "device/controls.h"
#include "i2c/real_scroll.h"

/* Returns whether the RAM's rows appear in order from the top, or from the bottom if @upwards. */
static bool rows_are_in_order(const struct emu *emu, struct placement placement, bool upwards)
{
	unsigned int height = emu->module.height;

	for (unsigned int y = 0; y < height; y++)
		if (emu_row_at(emu, y) != (int)(placement.mirror_y != upwards ? height - 1 - y : y))
			return false;

	return true;
}

/* Converts the scroll for a framebuffer that shows the RAM's columns from right to left. */
static void mirror_columns(struct scroll_settings *scroll, unsigned int width)
{
	unsigned int first = scroll->first_column;

	if (scroll->direction != SCROLL_VERTICAL)
		scroll->direction = scroll->direction == SCROLL_LEFT ? SCROLL_RIGHT : SCROLL_LEFT;
	scroll->first_column = width - 1 - scroll->last_column;
	scroll->last_column = width - 1 - first;
}

/* The chips move only upwards, so a step down becomes a step up by all of the other rows. */
static void mirror_rows(struct scroll_settings *scroll, unsigned int height)
{
	unsigned int first = scroll->first_page;

	scroll->first_page = height / 8 - 1 - scroll->last_page;
	scroll->last_page = height / 8 - 1 - first;
	if (scroll->vertical_step) {
		scroll->fixed_rows = height - scroll->fixed_rows - scroll->rows;
		scroll->vertical_step = scroll->rows - scroll->vertical_step;
	}
}

/* A chip rotates its whole RAM, so two chips scroll alike only if each shows all of its columns. */
static bool ram_lines_up(const struct emu *emu, const struct glass *glass)
{
	return emu->module.width == emu_columns(emu) &&
	       emu->module.width == emu_sheets[glass->module.chip].columns &&
	       emu->module.height % 8 == 0 && !glass->transposed && !glass->page_offset;
}

/*
 * Returns the settings with which the real chip would scroll like @emu. The direction is SCROLL_OFF
 * if @emu does not scroll, or if there are no such settings.
 */
struct scroll_settings real_scroll_translate(const struct emu *emu, const struct glass *glass,
					     struct placement placement)
{
	const struct emu_scroll *scroll = &emu->regs.scroll;
	unsigned int height = emu->module.height;
	const struct scroll_settings none = { };
	struct scroll_settings settings = {
		.direction = scroll->column_increment < 0 ? SCROLL_LEFT :
			     scroll->column_increment > 0 ? SCROLL_RIGHT : SCROLL_VERTICAL,
		.frames = scroll->interval_frames,
		.first_page = scroll->area.first_page,
		.last_page = MIN(scroll->area.last_page, height / 8 - 1),
		.first_column = scroll->area.first_column,
		.last_column = scroll->area.last_column,
		.vertical_step = scroll->row_increment,
	};

	if (!scroll->running || !scroll->set_up || !emu->regs.on || !ram_lines_up(emu, glass) ||
	    abs(scroll->column_increment) > 1 || settings.first_page > settings.last_page)
		return none;

	if (settings.vertical_step) {
		settings.fixed_rows = scroll->fixed_rows;
		settings.rows = scroll->moving_rows;
		if (settings.fixed_rows + settings.rows > height ||
		    settings.vertical_step >= settings.rows)
			return none;
	}

	if (emu->regs.remapped == placement.mirror_x)
		mirror_columns(&settings, emu->module.width);
	if (rows_are_in_order(emu, placement, true))
		mirror_rows(&settings, height);
	else if (!rows_are_in_order(emu, placement, false))
		return none;

	return settings;
}

static bool set_number(const struct framebuffer *fb, const char *name, unsigned int number)
{
	char value[16];

	snprintf(value, sizeof(value), "%u", number);

	return !control_set(fb, name, value);
}

/* The SSD1306 has no column range, and always scrolls all of its columns. */
static bool set_columns(const struct framebuffer *fb, const struct scroll_settings *wanted)
{
	if (!*framebuffer_attribute(fb, "scroll/first_column"))
		return !wanted->first_column && (int)wanted->last_column == fb->width - 1;

	return set_number(fb, "scroll/first_column", 0) &&
	       set_number(fb, "scroll/last_column", wanted->last_column) &&
	       set_number(fb, "scroll/first_column", wanted->first_column);
}

/*
 * Returns whether the driver has accepted the scroll. The driver checks each setting against the
 * others, so those that could conflict are set to 0 first.
 */
static bool start(const struct framebuffer *fb, const struct scroll_settings *wanted)
{
	static const char * const directions[] = { "off", "left", "right", "vertical" };
	bool all_pages = 8 * (int)(wanted->last_page - wanted->first_page + 1) == fb->height;

	/* The pixel shift would move part of the picture out of the pages that scroll. */
	if (!all_pages && atoi(framebuffer_attribute(fb, "pixel_shift")))
		return false;

	return !control_set(fb, "scroll/direction", "off") &&
	       set_number(fb, "scroll/first_page", 0) &&
	       set_number(fb, "scroll/vertical_step", 0) &&
	       set_number(fb, "scroll/rows", 0) &&
	       set_number(fb, "scroll/fixed_rows", wanted->fixed_rows) &&
	       set_number(fb, "scroll/rows", wanted->rows) &&
	       set_number(fb, "scroll/vertical_step", wanted->vertical_step) &&
	       set_number(fb, "scroll/last_page", wanted->last_page) &&
	       set_number(fb, "scroll/first_page", wanted->first_page) &&
	       set_number(fb, "scroll/frames", wanted->frames) &&
	       set_columns(fb, wanted) &&
	       !control_set(fb, "scroll/direction", directions[wanted->direction]);
}

/* Starts, changes or stops the real chip's scroll. scroll->running then says whether it runs. */
void real_scroll_set(struct real_scroll *scroll, const struct framebuffer *fb,
		     const struct scroll_settings *wanted)
{
	const char *problem;

	if (!memcmp(wanted, &scroll->asked, sizeof(*wanted)))
		return;

	/* If the driver has just been unbound, the file is gone and the scroll has stopped. */
	problem = scroll->running ? control_set(fb, "scroll/direction", "off") : NULL;
	if (problem && *framebuffer_attribute(fb, "scroll/direction"))
		warnx("cannot stop the scroll: %s", problem);

	scroll->asked = *wanted;
	scroll->running = wanted->direction != SCROLL_OFF && start(fb, wanted);
}
