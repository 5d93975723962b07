/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_COMMANDS_H
#define SSDOLED_COMMANDS_H

#include <linux/string.h>

#include "chip/chips.h"
#include "chip/ram_layout.h"

#define SSDOLED_NOP	0xe3

/* The fundamental commands, which say how the RAM is shown. */
struct ssdoled_controls {
	u32 contrast;
	u32 inverse;
	u32 all_lit;
};

/* The speed that every chip accepts, and starts with. */
#define SSDOLED_DEFAULT_SCROLL_FRAMES	5

enum ssdoled_direction {
	SSDOLED_SCROLL_OFF,
	SSDOLED_SCROLL_LEFT,
	SSDOLED_SCROLL_RIGHT,
	SSDOLED_SCROLL_VERTICAL,
};

/* The controller's continuous scroll. @rows of 0 means all below @fixed_rows. */
struct ssdoled_scroll {
	u32 direction;
	u32 first_page;
	u32 last_page;
	u32 first_column;
	u32 last_column;
	u32 frames;
	u32 vertical_step;
	u32 fixed_rows;
	u32 rows;
};

static inline bool ssdoled_scroll_has_columns(const struct ssdoled_chip *chip)
{
	return chip->scroll == SSDOLED_SCROLL_AS_SSD1309 ||
	       chip->scroll == SSDOLED_SCROLL_AS_SSD1315;
}

/* Commands that go out together. The longest sequence, a full initialisation, is under 60. */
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
void ssdoled_encode_drive(struct ssdoled_commands *out, const struct ssdoled_registers *regs);
void ssdoled_encode_controls(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			     const struct ssdoled_controls *from,
			     const struct ssdoled_controls *to);
void ssdoled_encode_on(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
		       const struct ssdoled_registers *regs, bool known_off);
void ssdoled_encode_off(struct ssdoled_commands *out, const struct ssdoled_chip *chip);
void ssdoled_encode_start_line(struct ssdoled_commands *out, unsigned int start_line);
void ssdoled_encode_home(struct ssdoled_commands *out, const struct ssdoled_chip *chip);
void ssdoled_encode_window(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			   const struct ssdoled_window *previous,
			   const struct ssdoled_window *window);

bool ssdoled_scroll_valid(const struct ssdoled_chip *chip, const struct ssdoled_registers *regs,
			  const struct ssdoled_scroll *scroll);
void ssdoled_encode_scroll_start(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
				 const struct ssdoled_registers *regs,
				 const struct ssdoled_scroll *scroll);
void ssdoled_encode_scroll_stop(struct ssdoled_commands *out, const struct ssdoled_chip *chip);
void ssdoled_encode_step(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			 const struct ssdoled_step *step, bool reversed);

#endif
