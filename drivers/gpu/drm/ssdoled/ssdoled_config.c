// SPDX-License-Identifier: GPL-2.0-only
/* Firmware properties to one validated struct. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/moduleparam.h>
#include <linux/property.h>

#include "ssdoled_config.h"
#include "ssdoled_node.h"
#include "ssdoled_property.h"

static unsigned int bpp = 32;
module_param(bpp, uint, 0644);
MODULE_PARM_DESC(bpp, "fbdev depth, 1, 8, 16 or 32, if the node gives none (default: 32)");

#define COMMON_WIDTH	128
#define MAX_MM		1000

/* The usual wiring of a glass, where it is not that of the 128x64. */
struct glass {
	u8 width;
	u8 height;
	u8 first_column;
	bool com_sequential;
	bool needs_iref;
};

static const struct glass glasses[] = {
	{ 128, 32, .com_sequential = true },
	{ 96, 16, .com_sequential = true },
	{ 72, 40, .first_column = 28, .needs_iref = true },
	{ 64, 48, .first_column = 32 },
	{ 64, 32, .first_column = 32 },
};

/* A number that the node may give, and the range that it must lie in. */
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

static int ssdoled_config_read_size(struct ssdoled_config *config, struct device *dev, bool stock)
{
	const struct ssdoled_chip *chip = config->chip;
	const struct number pixels[] = {
		{ config->fbtft ? "width" : "solomon,width", &config->width, 1, chip->columns },
		{ config->fbtft ? "height" : "solomon,height", &config->height, 1, SSDOLED_ROWS },
	};
	const struct number millimetres[] = {
		{ "width-mm", &config->width_mm, 1, MAX_MM },
		{ "height-mm", &config->height_mm, 1, MAX_MM },
	};
	int ret;

	config->width = stock && !config->fbtft ? chip->columns : COMMON_WIDTH;
	config->height = SSDOLED_ROWS;
	ret = ssdoled_config_read_numbers(dev, pixels, ARRAY_SIZE(pixels));
	if (ret)
		return ret;

	config->width_mm = max(DIV_ROUND_CLOSEST(config->width * chip->pixel_um, 1000), 1);
	config->height_mm = max(DIV_ROUND_CLOSEST(config->height * chip->pixel_um, 1000), 1);

	return ssdoled_config_read_numbers(dev, millimetres, ARRAY_SIZE(millimetres));
}

/* The SH1106 has two spare columns on each side of the common glass. */
static unsigned int left_margin(const struct ssdoled_config *config)
{
	unsigned int columns = config->chip->columns;

	return min((columns - COMMON_WIDTH) / 2, columns - config->width);
}

/* Own compatibles: upright, and wired like the usual glass of this size. */
static void assume_usual(struct ssdoled_config *config, bool mirrored)
{
	const struct ssdoled_chip *chip = config->chip;
	const struct glass *glass;

	config->regs.com_reversed = true;
	config->first_column = left_margin(config);

	for (glass = glasses; glass < glasses + ARRAY_SIZE(glasses); glass++) {
		if (glass->width != config->width || glass->height != config->height)
			continue;
		config->first_column += glass->first_column;
		config->regs.com_sequential = glass->com_sequential;
		if (glass->needs_iref && chip->has_iref)
			config->regs.iref = 0x30;
	}

	if (mirrored)
		config->first_column = chip->columns - config->width - config->first_column;
}

/* Stock compatibles: the defaults that existing boards rely on. */
static void assume_stock(struct ssdoled_config *config)
{
	config->contrast = 0x7f;
	config->regs.precharge2 = 2;
	if (!config->fbtft)
		return;

	config->bits_per_pixel = 16;
	config->regs.com_reversed = true;
	config->regs.com_sequential = config->height != 64 && config->height != 48;
	config->first_column = left_margin(config);
	if (config->width == 64 && config->height == 48)
		config->first_column += 32;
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

	if (sequential && alternating)
		return dev_err_probe(dev, -EINVAL,
				     "solomon,com-seq and solomon,com-alt exclude each other\n");
	if (sequential || alternating)
		regs->com_sequential = sequential;
	regs->com_swapped = device_property_read_bool(dev, "solomon,com-lrremap");
	regs->com_reversed |= device_property_read_bool(dev, "solomon,com-invdir");

	ret = ssdoled_config_read_numbers(dev, offsets, ARRAY_SIZE(offsets));
	if (ret)
		return ret;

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

	ret = ssdoled_property_choose(dev, "solomon,vcomh", &regs->vcomh, chip->vcomh_levels, 4);
	if (ret)
		return ret;

	return ssdoled_config_read_numbers(dev, numbers, ARRAY_SIZE(numbers));
}

/* The controller mirrors either axis for free. With a transposition, that makes every turn. */
static int ssdoled_config_read_orientation(struct ssdoled_config *config, struct device *dev)
{
	bool mirror_columns = device_property_read_bool(dev, "flip-horizontal");
	bool mirror_rows = device_property_read_bool(dev, "flip-vertical");
	struct ssdoled_registers *regs = &config->regs;
	u32 rotation = 0;
	int ret;

	ret = ssdoled_property_choose(dev, "rotation", &rotation, GENMASK(3, 0), 90);
	if (ret)
		return ret;

	config->transposed = rotation % 180;
	if (config->transposed)
		swap(mirror_columns, mirror_rows);

	if (mirror_columns != (rotation == 90 || rotation == 180)) {
		regs->segments_reversed = !regs->segments_reversed;
		config->first_column = config->chip->columns - config->width - config->first_column;
	}
	if (mirror_rows != (rotation == 180 || rotation == 270)) {
		regs->com_reversed = !regs->com_reversed;
		regs->com_offset = -regs->com_offset;
	}

	/* A reversed scan starts at the last driven row, which a very low glass does not have. */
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

/**
 * ssdoled_config_read() - read the panel's node, and fill in what it leaves out
 * @config: the result
 * @dev: the panel
 * @model: the match data
 *
 * Return: 0, or an error after logging which property is at fault.
 */
int ssdoled_config_read(struct ssdoled_config *config, struct device *dev,
			const struct ssdoled_model *model)
{
	bool no_remap = device_property_read_bool(dev, "solomon,segment-no-remap");
	int ret;

	*config = (struct ssdoled_config){
		.chip = model->chip,
		.regs = model->chip->usual,
		.contrast = model->chip->contrast,
		.bits_per_pixel = READ_ONCE(bpp),
		.fbtft = model->stock && ssdoled_node_is_fbtft(dev),
	};
	config->start_line_scroll = !device_property_read_bool(dev, "solomon,no-start-line-scroll");
	config->regs.segments_reversed = !no_remap;
	ssdoled_node_check_names(dev, config->fbtft);

	ret = ssdoled_config_read_size(config, dev, model->stock);
	if (ret)
		return ret;

	if (model->stock)
		assume_stock(config);
	else
		assume_usual(config, no_remap);

	ret = ssdoled_config_read_wiring(config, dev);
	if (ret)
		return ret;

	ret = ssdoled_config_read_electrical(config, dev);
	if (ret)
		return ret;

	ret = ssdoled_config_read_orientation(config, dev);
	if (ret)
		return ret;

	return ssdoled_property_choose(dev, "bits-per-pixel", &config->bits_per_pixel,
				       BIT_ULL(1) | BIT_ULL(8) | BIT_ULL(16) | BIT_ULL(32), 1);
}
