/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_SCROLL_H
#define SSDOLED_SCROLL_H

#include "chip/commands.h"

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

bool ssdoled_scroll_valid(const struct ssdoled_chip *chip, const struct ssdoled_registers *regs,
			  const struct ssdoled_scroll *scroll);
void ssdoled_encode_scroll_start(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
				 const struct ssdoled_registers *regs,
				 const struct ssdoled_scroll *scroll);
void ssdoled_encode_scroll_stop(struct ssdoled_commands *out, const struct ssdoled_chip *chip);
void ssdoled_encode_step(struct ssdoled_commands *out, const struct ssdoled_chip *chip,
			 const struct ssdoled_step *step, bool reversed);

#endif
