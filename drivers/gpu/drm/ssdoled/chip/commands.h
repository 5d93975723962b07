/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_COMMAND_H
#define SSDOLED_COMMAND_H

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

#endif
