// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the panel's properties and the module parameters into &struct ssdoled_config.
 *
 * To add a property, list its name in names.c, and read it in one of the ssdoled_config_read_*()
 * functions.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/moduleparam.h>
#include <linux/property.h>
#include <linux/seq_buf.h>
#include <linux/string.h>

#include "chip/ram_layout.h"
#include "config/config.h"

static unsigned int bpp = 32;
module_param(bpp, uint, 0644);
MODULE_PARM_DESC(bpp, "fbdev depth, 1, 8, 16 or 32, if the node gives none (default: 32)");

static unsigned int width;
module_param(width, uint, 0644);
MODULE_PARM_DESC(width, "Columns of the glass, if the node gives none (default: 0, automatic)");

static unsigned int height;
module_param(height, uint, 0644);
MODULE_PARM_DESC(height, "Rows of the glass, if the node gives none (default: 0, automatic)");

static unsigned int rotation;
module_param(rotation, uint, 0644);
MODULE_PARM_DESC(rotation, "0, 90, 180 or 270, if the node gives none (default: 0)");

#define MAX_MM		1000
#define MIN_PULSE_WIDTH	31
#define MAX_PULSE_WIDTH	63

/*
 * Where a bad value came from, for the error message. The built-in defaults are valid, so without
 * the property, the value is a module parameter's.
 */
static const char *origin(struct device *dev, const char *name)
{
	return device_property_present(dev, name) ? "" : "the module parameter for ";
}

static int ssdoled_property_read_optional(struct device *dev, const char *name, u32 *value)
{
	int ret;

	if (!device_property_present(dev, name))
		return 0;

	ret = device_property_read_u32(dev, name, value);
	if (ret)
		return dev_err_probe(dev, -EINVAL, "%s must be one 32-bit number\n", name);

	return 0;
}

/*
 * Read the optional number @name into @value, which holds the default on entry. Unless the result
 * is from @min to @max, log that range and return -EINVAL. The default is checked too, because it
 * may come from a module parameter.
 */
int ssdoled_property_read(struct device *dev, const char *name, u32 *value, u32 min, u32 max)
{
	int ret;

	ret = ssdoled_property_read_optional(dev, name, value);
	if (ret)
		return ret;

	if (*value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s%s is %u, but must be from %u to %u\n",
				     origin(dev, name), name, *value, min, max);

	return 0;
}
EXPORT_SYMBOL_GPL(ssdoled_property_read);

/*
 * Like ssdoled_property_read(), for a number that has only a few valid values. Bit n of @allowed is
 * set if n * @stride is valid.
 */
static int ssdoled_property_choose(struct device *dev, const char *name, u32 *value, u64 allowed,
				   u32 stride)
{
	DECLARE_SEQ_BUF(list, 80);
	unsigned int n;
	int ret;

	ret = ssdoled_property_read_optional(dev, name, value);
	if (ret)
		return ret;

	for (n = 0; n < BITS_PER_LONG_LONG; n++) {
		if (!(allowed & BIT_ULL(n)))
			continue;
		if (*value == n * stride)
			return 0;
		seq_buf_printf(&list, " %u", n * stride);
	}

	return dev_err_probe(dev, -EINVAL, "%s%s is %u, but must be one of%s\n",
			     origin(dev, name), name, *value, seq_buf_str(&list));
}

/* An optional numeric property, where to store it, and its valid range. */
struct number {
	const char *name;
	u32 *value;
	u32 min;
	u32 max;
};

static int ssdoled_config_read_numbers(struct device *dev, const struct number *number,
				       size_t count)
{
	int ret;

	for (; count--; number++) {
		ret = ssdoled_property_read(dev, number->name, number->value, number->min,
					    number->max);
		if (ret)
			return ret;
	}

	return 0;
}

/* Test for a property that needs a chip feature. If that is not @supported, warn and ignore it. */
static bool ssdoled_config_flag(const struct ssdoled_config *config, struct device *dev,
				const char *name, bool supported)
{
	bool present = device_property_present(dev, name);

	if (present && !supported)
		dev_warn(dev, "property %s is ignored: the %s cannot do that\n", name,
			 config->chip->name);

	return present && supported;
}

static int ssdoled_config_read_size(struct ssdoled_config *config, struct device *dev)
{
	const struct ssdoled_chip *chip = config->chip;
	bool whole_ram = config->mainline_binding && !config->fbtft;
	u32 default_width = whole_ram ? chip->columns : SSDOLED_COMMON_WIDTH;
	const struct number pixels[] = {
		{ config->fbtft ? "width" : "solomon,width", &config->width, 1, chip->columns },
		{ config->fbtft ? "height" : "solomon,height", &config->height, 1, SSDOLED_ROWS },
	};
	const struct number millimetres[] = {
		{ "width-mm", &config->width_mm, 1, MAX_MM },
		{ "height-mm", &config->height_mm, 1, MAX_MM },
	};
	int ret;

	config->width = READ_ONCE(width) ?: default_width;
	config->height = READ_ONCE(height) ?: SSDOLED_ROWS;
	ret = ssdoled_config_read_numbers(dev, pixels, ARRAY_SIZE(pixels));
	if (ret)
		return ret;

	config->width_mm = max(DIV_ROUND_CLOSEST(config->width * chip->pixel_um, 1000), 1);
	config->height_mm = max(DIV_ROUND_CLOSEST(config->height * chip->pixel_um, 1000), 1);

	return ssdoled_config_read_numbers(dev, millimetres, ARRAY_SIZE(millimetres));
}

static int ssdoled_config_read_wiring(struct ssdoled_config *config, struct device *dev)
{
	struct ssdoled_registers *regs = &config->regs;
	bool sequential = device_property_read_bool(dev, "solomon,com-seq");
	bool alternating = device_property_read_bool(dev, "solomon,com-alt");
	const struct number offsets[] = {
		{ "solomon,col-offset", &config->first_column,
		  0, config->chip->columns - config->width },
		{ "solomon,page-offset", &config->first_page,
		  0, (SSDOLED_ROWS - config->height) / 8 },
		{ "solomon,com-offset", &regs->com_offset, 0, SSDOLED_ROWS - 1 },
	};
	int ret;

	/* Set all defaults now, since they depend on the size and the order of the segments. */
	regs->segments_reversed = !device_property_read_bool(dev, "solomon,segment-no-remap");
	ssdoled_config_set_defaults(config);

	if (sequential && alternating)
		return dev_err_probe(dev, -EINVAL,
				     "solomon,com-seq and solomon,com-alt exclude each other\n");
	if (sequential || alternating)
		regs->com_sequential = sequential;
	regs->com_swapped = ssdoled_config_flag(config, dev, "solomon,com-lrremap",
						!config->chip->no_com_swap);
	regs->com_reversed |= device_property_read_bool(dev, "solomon,com-invdir");

	ret = ssdoled_config_read_numbers(dev, offsets, ARRAY_SIZE(offsets));
	if (ret)
		return ret;

	config->ram_columns = config->chip->columns;
	if (config->chip->may_have_128_columns &&
	    config->first_column + config->width <= SSDOLED_COMMON_WIDTH)
		config->ram_columns = SSDOLED_COMMON_WIDTH;

	if (config->first_page)
		dev_warn(dev, "solomon,page-offset pushes the last %u rows off the glass\n",
			 8 * config->first_page);

	return 0;
}

static int ssdoled_config_read_electrical(struct ssdoled_config *config, struct device *dev)
{
	const struct ssdoled_chip *chip = config->chip;
	struct ssdoled_registers *regs = &config->regs;
	const struct number numbers[] = {
		{ "solomon,dclk-div", &regs->clock_divider, 1, 16 },
		{ "solomon,dclk-frq", &regs->clock_frequency, 0, 15 },
		{ "solomon,prechargep1", &regs->precharge1, 1, 15 },
		{ "solomon,prechargep2", &regs->precharge2, 1, 15 },
		{ "default-brightness", &config->contrast, 0, U8_MAX },
	};
	int ret;

	regs->external_vcc = device_property_read_bool(dev, "solomon,external-vcc");
	if (regs->external_vcc && chip->pump == SSDOLED_PUMP_SH1106)
		return dev_err_probe(dev, -EINVAL,
				     "solomon,external-vcc is not supported on the %s\n",
				     chip->name);

	if (device_property_present(dev, "solomon,iref")) {
		if (!chip->has_iref)
			return dev_err_probe(dev, -EINVAL,
					     "solomon,iref is not supported on the %s\n",
					     chip->name);
		ret = ssdoled_property_choose(dev, "solomon,iref", &regs->iref,
					      BIT(0) | BIT(1) | BIT(3), 0x10);
		if (ret)
			return ret;
	}

	if (chip->vcomh_levels)
		ret = ssdoled_property_choose(dev, "solomon,vcomh", &regs->vcomh,
					      chip->vcomh_levels, 4);
	else
		ret = ssdoled_property_read(dev, "solomon,vcomh", &regs->vcomh, 0, U8_MAX);
	if (ret)
		return ret;

	return ssdoled_config_read_numbers(dev, numbers, ARRAY_SIZE(numbers));
}

static int ssdoled_config_read_area_colour(struct ssdoled_config *config, struct device *dev)
{
	struct ssdoled_registers *regs = &config->regs;
	bool supported = config->chip->has_area_colour;
	u8 *widths = regs->pulse_widths;
	unsigned int i;
	int ret;

	regs->area_colour = ssdoled_config_flag(config, dev, "solomon,area-color-enable",
						supported);
	regs->low_power = ssdoled_config_flag(config, dev, "solomon,low-power", supported);
	if (!ssdoled_config_flag(config, dev, "solomon,lookup-table", supported))
		return 0;

	ret = device_property_read_u8_array(dev, "solomon,lookup-table", widths,
					    sizeof(regs->pulse_widths));
	if (ret)
		return dev_err_probe(dev, -EINVAL, "solomon,lookup-table must be four bytes\n");

	/* Clamp bad values instead of failing: ssd130x accepts them, so boards may have them. */
	for (i = 0; i < sizeof(regs->pulse_widths); i++) {
		u8 nearest = clamp_t(u8, widths[i], MIN_PULSE_WIDTH, MAX_PULSE_WIDTH);

		if (nearest != widths[i])
			dev_warn(dev, "solomon,lookup-table has %u, which is taken as %u\n",
				 widths[i], nearest);
		widths[i] = nearest;
	}

	return 0;
}

static void ssdoled_config_read_scrolls(struct ssdoled_config *config, struct device *dev)
{
	bool supported = config->chip->has_column_scroll;

	config->start_line_scroll = !device_property_read_bool(dev, "solomon,no-start-line-scroll");
	if (ssdoled_config_flag(config, dev, "solomon,sideways-scroll", supported) ||
	    (config->chip->column_scroll_documented && !config->mainline_binding &&
	     !device_property_read_bool(dev, "solomon,no-sideways-scroll")))
		config->sideways_scroll = SSDOLED_SIDEWAYS_ON;
	if (ssdoled_config_flag(config, dev, "solomon,sideways-reversed", supported))
		config->sideways_scroll = SSDOLED_SIDEWAYS_REVERSED;
}

/*
 * The controller can mirror the columns and the rows, which together give a rotation by 180
 * degrees. For 90 and 270 degrees, the conversion transposes the frame and the controller mirrors
 * one axis.
 */
static int ssdoled_config_read_orientation(struct ssdoled_config *config, struct device *dev)
{
	bool mirror_columns = device_property_read_bool(dev, "flip-horizontal");
	bool mirror_rows = device_property_read_bool(dev, "flip-vertical");
	struct ssdoled_registers *regs = &config->regs;
	u32 angle = READ_ONCE(rotation);
	int ret;

	ret = ssdoled_property_choose(dev, "rotation", &angle, GENMASK(3, 0), 90);
	if (ret)
		return ret;

	config->glass = (struct ssdoled_glass){
		.col_offset = config->first_column, .com_offset = regs->com_offset,
		.page_offset = config->first_page, .segments_reversed = regs->segments_reversed,
		.com_reversed = regs->com_reversed,
		.sequential = regs->com_sequential, .remapped = regs->com_swapped,
		.rotation = angle, .flip_x = mirror_columns, .flip_y = mirror_rows,
	};

	config->transposed = angle % 180;
	if (config->transposed)
		swap(mirror_columns, mirror_rows);

	/* The controller mirrors the whole width of its RAM, so that width has to be known. */
	mirror_columns ^= angle == 90 || angle == 180;
	if (config->ram_columns != config->chip->columns) {
		config->mirror_in_software = mirror_columns;
	} else if (mirror_columns) {
		regs->segments_reversed = !regs->segments_reversed;
		config->first_column = config->chip->columns - config->width - config->first_column;
	}
	if (mirror_rows != (angle == 180 || angle == 270)) {
		regs->com_reversed = !regs->com_reversed;
		regs->com_offset = -regs->com_offset;
	}

	/*
	 * The controller drives at least 16 rows, even if the glass has fewer. A reversed scan
	 * starts at the last driven row, so move the frame back by the rows that the glass lacks.
	 */
	regs->rows = max(config->height, SSDOLED_MIN_ROWS);
	if (regs->com_reversed)
		regs->com_offset -= regs->rows - config->height;
	regs->com_offset %= SSDOLED_ROWS;

	if (config->transposed) {
		swap(config->width, config->height);
		swap(config->width_mm, config->height_mm);
	}

	return 0;
}

/*
 * Fill in @config from the node, the module parameters and the defaults. On an error, the log names
 * the property at fault.
 */
int ssdoled_config_read(struct ssdoled_config *config, struct device *dev,
			const struct ssdoled_match *match)
{
	static int (* const steps[])(struct ssdoled_config *config, struct device *dev) = {
		ssdoled_config_read_size, ssdoled_config_read_wiring,
		ssdoled_config_read_electrical, ssdoled_config_read_area_colour,
		ssdoled_config_read_orientation,
	};
	unsigned int i;
	int ret;

	*config = (struct ssdoled_config){
		.chip = match->chip,
		.detect_chip = !device_property_read_bool(dev, "solomon,no-chip-detection"),
		.regs = match->chip->default_regs,
		.contrast = match->chip->contrast,
		.bits_per_pixel = READ_ONCE(bpp),
		.mainline_binding = match->mainline_binding,
		.fbtft = match->mainline_binding && ssdoled_node_is_fbtft(dev),
	};
	ssdoled_config_read_scrolls(config, dev);
	ssdoled_node_check_names(dev, config->fbtft);

	for (i = 0; i < ARRAY_SIZE(steps); i++) {
		ret = steps[i](config, dev);
		if (ret)
			return ret;
	}

	config->frame_us = ssdoled_frame_us(config->chip, &config->regs);
	config->scroll_delay_us = ssdoled_scroll_delay_us(config->chip, &config->regs);

	return ssdoled_property_choose(dev, "bits-per-pixel", &config->bits_per_pixel,
				       BIT_ULL(1) | BIT_ULL(8) | BIT_ULL(16) | BIT_ULL(32), 1);
}
