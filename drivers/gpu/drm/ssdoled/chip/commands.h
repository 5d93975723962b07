/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Encoders for the controllers' commands. Each ssdoled_encode_*() function appends bytes to @out
 * and sends nothing.
 */

#ifndef SSDOLED_COMMANDS_H
#define SSDOLED_COMMANDS_H

#include <linux/string.h>

#include "chip/chips.h"
#include "chip/ram_layout.h"

#define SSDOLED_NOP	0xe3

/* The settings that change how the RAM is shown: contrast (81h), inverse (A7h), all lit (A5h). */
struct ssdoled_controls {
	u32 contrast;
	u32 inverse;
	u32 all_lit;
};

enum ssdoled_direction {
	SSDOLED_SCROLL_OFF,
	SSDOLED_SCROLL_LEFT,
	SSDOLED_SCROLL_RIGHT,
	SSDOLED_SCROLL_VERTICAL,
};

/**
 * struct ssdoled_scroll - the continuous scroll, which the controller runs by itself
 * @direction: an &enum ssdoled_direction
 * @first_page: the top of the area that moves horizontally
 * @last_page: the bottom of that area
 * @first_column: the left edge of that area, if ssdoled_scroll_has_columns()
 * @last_column: the right edge of that area, if ssdoled_scroll_has_columns()
 * @frames: the number of frame periods between two increments
 * @row_increment: how many rows the frame moves up at each increment
 * @fixed_rows: how many rows at the top do not move up
 * @rows: how many rows below the fixed rows move up, or 0 for all
 */
struct ssdoled_scroll {
	u32 direction;
	u32 first_page;
	u32 last_page;
	u32 first_column;
	u32 last_column;
	u32 frames;
	u32 row_increment;
	u32 fixed_rows;
	u32 rows;
};

static inline bool ssdoled_scroll_has_columns(const struct ssdoled_chip *chip)
{
	return chip->scroll == SSDOLED_SCROLL_AS_SSD1309 ||
	       chip->scroll == SSDOLED_SCROLL_AS_SSD1315;
}

/* Commands to send together. The longest sequence, initialisation, is under 60 bytes. */
struct ssdoled_commands {
	unsigned int length;
	u8 bytes[64];
};

static inline void ssdoled_append(struct ssdoled_commands *out, const u8 *bytes, size_t length)
{
	memcpy(out->bytes + out->length, bytes, length);
	out->length += length;
}

#define ssdoled_emit(out, ...) \
	ssdoled_append(out, (const u8[]){ __VA_ARGS__ }, sizeof((const u8[]){ __VA_ARGS__ }))

void ssdoled_encode_resync(struct ssdoled_commands *out, const struct ssdoled_chip *chip);
void ssdoled_encode_registers(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			      const struct ssdoled_registers *regs);
void ssdoled_encode_precharge_vcomh(struct ssdoled_commands *out,
				    const struct ssdoled_registers *regs);
void ssdoled_encode_controls(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			     const struct ssdoled_controls *from,
			     const struct ssdoled_controls *to);
void ssdoled_encode_pump_on(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			    const struct ssdoled_registers *regs, bool known_off);
void ssdoled_encode_display(struct ssdoled_commands *out, bool on);
void ssdoled_encode_pump_off(struct ssdoled_commands *out, const struct ssdoled_chip *chip);
void ssdoled_encode_start_line(struct ssdoled_commands *out, unsigned int start_line);
void ssdoled_encode_page_mode(struct ssdoled_commands *out, const struct ssdoled_chip *chip);
void ssdoled_encode_column(struct ssdoled_commands *out, unsigned int column);
void ssdoled_encode_window(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			   const struct ssdoled_window *previous,
			   const struct ssdoled_window *window);

bool ssdoled_scroll_valid(const struct ssdoled_chip *chip, const struct ssdoled_registers *regs,
			  const struct ssdoled_scroll *scroll);
void ssdoled_encode_scroll_start(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
				 const struct ssdoled_registers *regs,
				 const struct ssdoled_scroll *scroll);
void ssdoled_encode_scroll_stop(struct ssdoled_commands *out, const struct ssdoled_chip *chip);
void ssdoled_encode_whole_scroll_area(struct ssdoled_commands *out,
				      const struct ssdoled_chip *chip);
void ssdoled_encode_column_scroll(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
				  const struct ssdoled_column_scroll *scroll, bool reversed);

#endif
