// SPDX-License-Identifier: GPL-2.0-only
/* Firmware properties to one validated struct. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/moduleparam.h>
#include <linux/property.h>
#include <linux/seq_buf.h>

#include "ssdoled_config.h"

static unsigned int bpp = 32;
module_param(bpp, uint, 0644);
MODULE_PARM_DESC(bpp, "fbdev depth, 32 or 16, of panels whose node gives none (default: 32)");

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

/* An optional number: @value is left alone if the property is absent. */
static int read_optional(struct device *dev, const char *name, u32 *value)
{
	int ret;

	if (!device_property_present(dev, name))
		return 0;

	ret = device_property_read_u32(dev, name, value);
	if (ret)
		return dev_err_probe(dev, -EINVAL, "%s must be one 32-bit number\n", name);

	return 0;
}

/**
 * ssdoled_read_property() - read an optional number and check its range
 * @dev: the panel
 * @name: the property
 * @value: the default on entry, which is checked too; the result on return
 * @min: the least allowed value
 * @max: the greatest
 *
 * Return: 0, or -EINVAL after logging what is allowed.
 */
int ssdoled_read_property(struct device *dev, const char *name, u32 *value, u32 min, u32 max)
{
	int ret = read_optional(dev, name, value);

	if (!ret && (*value < min || *value > max))
		return dev_err_probe(dev, -EINVAL, "%s is %u, but must be from %u to %u\n",
				     name, *value, min, max);

	return ret;
}
EXPORT_SYMBOL_GPL(ssdoled_read_property);

/* The same for a choice of values: bit n of @allowed stands for n * @step. */
static int read_choice(struct device *dev, const char *name, u32 *value, unsigned long allowed,
		       u32 step)
{
	DECLARE_SEQ_BUF(list, 80);
	unsigned int n;
	int ret;

	ret = read_optional(dev, name, value);
	if (ret)
		return ret;

	for_each_set_bit(n, &allowed, BITS_PER_LONG) {
		if (*value == n * step)
			return 0;
		seq_buf_printf(&list, " %u", n * step);
	}

	return dev_err_probe(dev, -EINVAL, "%s is %u, but must be one of%s\n",
			     name, *value, seq_buf_str(&list));
}

static int read_size(struct ssdoled_config *config, struct device *dev, bool stock)
{
	const struct ssdoled_chip *chip = config->chip;
	int ret;

	config->width = stock && !config->fbtft ? chip->columns : COMMON_WIDTH;
	config->height = SSDOLED_ROWS;
	ret = ssdoled_read_property(dev, config->fbtft ? "width" : "solomon,width",
				    &config->width, 1, chip->columns) ?:
	      ssdoled_read_property(dev, config->fbtft ? "height" : "solomon,height",
				    &config->height, 1, SSDOLED_ROWS);
	if (ret)
		return ret;

	config->width_mm = DIV_ROUND_CLOSEST(config->width * chip->pixel_um, 1000) ?: 1;
	config->height_mm = DIV_ROUND_CLOSEST(config->height * chip->pixel_um, 1000) ?: 1;

	return ssdoled_read_property(dev, "width-mm", &config->width_mm, 1, MAX_MM) ?:
	       ssdoled_read_property(dev, "height-mm", &config->height_mm, 1, MAX_MM);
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

static int read_wiring(struct ssdoled_config *config, struct device *dev)
{
	struct ssdoled_registers *regs = &config->regs;
	bool sequential = device_property_read_bool(dev, "solomon,com-seq");
	bool alternating = device_property_read_bool(dev, "solomon,com-alt");
	int ret;

	if (sequential && alternating)
		return dev_err_probe(dev, -EINVAL,
				     "solomon,com-seq and solomon,com-alt exclude each other\n");
	if (sequential || alternating)
		regs->com_sequential = sequential;
	regs->com_swapped = device_property_read_bool(dev, "solomon,com-lrremap");
	regs->com_reversed |= device_property_read_bool(dev, "solomon,com-invdir");

	ret = ssdoled_read_property(dev, "solomon,col-offset", &config->first_column,
				    0, config->chip->columns - config->width) ?:
	      ssdoled_read_property(dev, "solomon,page-offset", &config->first_page,
				    0, (SSDOLED_ROWS - config->height) / 8) ?:
	      ssdoled_read_property(dev, "solomon,com-offset", &regs->com_offset,
				    0, SSDOLED_ROWS - 1);
	if (!ret && config->first_page)
		dev_warn(dev, "solomon,page-offset pushes the last %u rows off the glass\n",
			 8 * config->first_page);

	return ret;
}

static int read_electrical(struct ssdoled_config *config, struct device *dev)
{
	const struct ssdoled_chip *chip = config->chip;
	struct ssdoled_registers *regs = &config->regs;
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
		ret = read_choice(dev, "solomon,iref", &regs->iref, BIT(0) | BIT(1) | BIT(3), 0x10);
		if (ret)
			return ret;
	}

	return read_choice(dev, "solomon,vcomh", &regs->vcomh, chip->vcomh_levels, 4) ?:
	       ssdoled_read_property(dev, "solomon,dclk-div", &regs->clock_divider, 1, 16) ?:
	       ssdoled_read_property(dev, "solomon,dclk-frq", &regs->clock_frequency, 0, 15) ?:
	       ssdoled_read_property(dev, "solomon,prechargep1", &regs->precharge1, 1, 15) ?:
	       ssdoled_read_property(dev, "solomon,prechargep2", &regs->precharge2, 1, 15) ?:
	       ssdoled_read_property(dev, "default-brightness", &config->contrast, 0, U8_MAX);
}

/* The controller mirrors either axis for free. With a transposition, that makes every turn. */
static int read_orientation(struct ssdoled_config *config, struct device *dev)
{
	bool mirror_columns = device_property_read_bool(dev, "flip-horizontal");
	bool mirror_rows = device_property_read_bool(dev, "flip-vertical");
	struct ssdoled_registers *regs = &config->regs;
	u32 rotation = 0;
	int ret;

	ret = read_choice(dev, "rotation", &rotation, GENMASK(3, 0), 90);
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

	ret = read_size(config, dev, model->stock);
	if (ret)
		return ret;

	if (model->stock)
		assume_stock(config);
	else
		assume_usual(config, no_remap);

	return read_wiring(config, dev) ?:
	       read_electrical(config, dev) ?:
	       read_orientation(config, dev) ?:
	       read_choice(dev, "bits-per-pixel", &config->bits_per_pixel, BIT(1) | BIT(2), 16);
}
