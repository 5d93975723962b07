/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANELS_H
#define PANELS_H

#define CHIP_NAMES	"ssd1305, ssd1306, ssd1309, ssd1315 or sh1106"

/* Returns the enum emu_chip with the @name, in any case, or -1 if there is no such chip. */
int panels_chip_named(const char *name);

/* Calls @visit with the sysfs folder of each panel, and its bus: "i2c", "spi" or "parallel". */
void panels_for_each(void (*visit)(void *context, const char *device, const char *bus),
		     void *context);

#endif
