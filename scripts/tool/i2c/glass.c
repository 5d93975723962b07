// SPDX-License-Identifier: GPL-2.0-only
/* Reads how the real glass is wired and mounted, and places an emulated picture on that glass. */

#include <stdlib.h>
#include <sys/param.h>

#include "device/panels.h"
#include "i2c/glass.h"

/* The bits in the argument of the COM pins command, DAh. */
#define COM_PINS_BASE		0x02
#define COM_PINS_ALTERNATING	0x10
#define COM_PINS_SWAPPED	0x20

/* Returns a number from sysfs, or @otherwise if the driver is an older version or is not ours. */
static unsigned int attribute(const struct framebuffer *fb, const char *name,
			      unsigned int otherwise)
{
	const char *value = framebuffer_attribute(fb, name);

	return *value ? strtoul(value, NULL, 10) : otherwise;
}

/* Rotation and flips toggle the mirroring as in the driver's ssdoled_config_read_orientation(). */
static void read_orientation(struct glass *glass, const struct framebuffer *fb)
{
	unsigned int angle = attribute(fb, "glass/rotation", fb->height > EMU_LINES ? 90 : 0);
	bool flip_x = attribute(fb, "glass/flip_x", 0), flip_y = attribute(fb, "glass/flip_y", 0);

	glass->transposed = angle == 90 || angle == 270;
	glass->mirrors_columns ^= (glass->transposed ? flip_y : flip_x) ^
				  (angle == 90 || angle == 180);
	glass->mirrors_rows ^= (glass->transposed ? flip_x : flip_y) ^
			       (angle == 180 || angle == 270);
}

struct glass glass_read(const struct framebuffer *fb)
{
	struct glass glass = {
		.page_offset = attribute(fb, "glass/page_offset", 0),
		.mirrors_columns = !attribute(fb, "glass/segments_reversed", 1),
		.mirrors_rows = !attribute(fb, "glass/com_reversed", 1),
	};
	unsigned int com_offset = attribute(fb, "glass/com_offset", 0), spare_columns, column;
	int chip = panels_chip_named(framebuffer_attribute(fb, "chip"));
	bool counted_from_right = glass.mirrors_columns;
	struct emu_module *module = &glass.module;
	bool sequential;

	module->chip = chip < 0 ? EMU_SSD1306 : chip;
	module->first_line = (glass.mirrors_rows ? -com_offset : com_offset) % EMU_LINES;

	read_orientation(&glass, fb);
	module->width = glass.transposed ? fb->height : fb->width;
	module->width = MIN(module->width, emu_sheets[module->chip].columns);
	module->height = MIN(glass.transposed ? fb->width : fb->height, EMU_LINES);

	spare_columns = emu_sheets[module->chip].columns - module->width;
	column = attribute(fb, "glass/col_offset", 0);
	column = MIN(column, spare_columns);
	module->first_column = counted_from_right ? spare_columns - column : column;

	sequential = attribute(fb, "glass/sequential", module->height <= 32 && module->width > 64);
	module->com_pins = COM_PINS_BASE | (sequential ? 0 : COM_PINS_ALTERNATING) |
			   (attribute(fb, "glass/remapped", 0) ? COM_PINS_SWAPPED : 0);

	return glass;
}

/*
 * Normally the program's picture is put into the framebuffer as it is, so that the driver's
 * rotation applies to it. If the framebuffer is transposed, the picture is turned clockwise to fit.
 *
 * With @keep_orientation, the placement undoes whatever the driver does. The picture then lies on
 * the glass as it would without the driver.
 */
struct placement glass_placement(const struct glass *glass, bool keep_orientation)
{
	return (struct placement){
		.mirror_x = keep_orientation && glass->mirrors_columns,
		.mirror_y = keep_orientation ? glass->mirrors_rows : glass->transposed,
		.transpose = glass->transposed,
	};
}

/* Draws what @emu shows on @canvas, which the caller has cleared. */
void glass_draw(const struct glass *glass, struct placement placement, const struct emu *emu,
		struct canvas *canvas)
{
	for (unsigned int y = 0; y < emu->module.height; y++) {
		unsigned int row = placement.mirror_y ? glass->module.height - 1 - y : y;

		for (unsigned int x = 0; x < emu->module.width; x++) {
			unsigned int column = placement.mirror_x ? glass->module.width - 1 - x : x;
			uint32_t rgb = emu_lit(emu, x, y) ? WHITE : BLACK;

			if (placement.transpose)
				canvas->rgb[column][row] = rgb;
			else
				canvas->rgb[row][column] = rgb;
		}
	}
}
