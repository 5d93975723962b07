/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANELS_H
#define PANELS_H

/* Calls @visit with the sysfs folder of each panel, and its bus: "i2c", "spi" or "parallel". */
void panels_for_each(void (*visit)(void *context, const char *device, const char *bus),
		     void *context);

#endif
