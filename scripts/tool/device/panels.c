// SPDX-License-Identifier: GPL-2.0-only
/* Lists the panels that the kernel knows of, whether or not the driver is bound to them. */

#include <glob.h>
#include <string.h>

#include "device/panels.h"
#include "emulator.h"
#include "util/files.h"

int panels_chip_named(const char *name)
{
	for (enum emu_chip chip = 0; chip < EMU_CHIPS; chip++)
		if (!strcasecmp(name, emu_sheets[chip].name))
			return chip;

	return -1;
}

/*
 * Returns whether the modalias of @device names a supported chip. The modalias comes from the
 * device's name or compatible, so a panel is found even if another driver, or none, is bound.
 */
static bool is_panel(const char *device)
{
	char alias[256];

	read_file(alias, sizeof(alias), "%s/modalias", device);
	for (enum emu_chip chip = 0; chip < EMU_CHIPS; chip++)
		if (strstr(alias, emu_sheets[chip].name))
			return true;

	return false;
}

void panels_for_each(void (*visit)(void *context, const char *device, const char *bus),
		     void *context)
{
	static const char * const buses[][2] = {
		{ "i2c", "/sys/bus/i2c/devices/*" },
		{ "spi", "/sys/bus/spi/devices/*" },
		{ "parallel", "/sys/bus/platform/devices/*" },
	};

	for (size_t bus = 0; bus < sizeof(buses) / sizeof(buses[0]); bus++) {
		glob_t found;

		if (glob(buses[bus][1], 0, NULL, &found))
			continue;
		for (size_t i = 0; i < found.gl_pathc; i++)
			if (is_panel(found.gl_pathv[i]))
				visit(context, found.gl_pathv[i], buses[bus][0]);
		globfree(&found);
	}
}
