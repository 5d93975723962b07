/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_CONFIG_H
#define SSDOLED_CONFIG_H

#include "ssdoled_chip.h"
#include "ssdoled_model.h"

struct device;

/**
 * struct ssdoled_config - the firmware's description of a panel, validated
 * @chip: the controller
 * @regs: its fixed settings, with rotation and mirroring worked in
 * @width: of the picture that programs see
 * @height: of that picture
 * @width_mm: its true width
 * @height_mm: its true height
 * @transposed: the picture's rows are the RAM's columns
 * @first_column: where the picture starts in the RAM
 * @first_page: likewise
 * @contrast: at probe
 * @bits_per_pixel: of the fbdev device
 * @start_line_scroll: the start line may be moved
 * @stock: the node has the compatible of another driver
 * @fbtft: the node was written for fbtft
 */
struct ssdoled_config {
	const struct ssdoled_chip *chip;
	struct ssdoled_registers regs;
	u32 width;
	u32 height;
	u32 width_mm;
	u32 height_mm;
	bool transposed;
	u32 first_column;
	u32 first_page;
	u32 contrast;
	u32 bits_per_pixel;
	bool start_line_scroll;
	bool stock;
	bool fbtft;
};

static inline unsigned int ssdoled_glass_columns(const struct ssdoled_config *config)
{
	return config->transposed ? config->height : config->width;
}

static inline unsigned int ssdoled_glass_rows(const struct ssdoled_config *config)
{
	return config->transposed ? config->width : config->height;
}

int ssdoled_config_read(struct ssdoled_config *config, struct device *dev,
			const struct ssdoled_model *model);

#endif
