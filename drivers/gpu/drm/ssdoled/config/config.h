/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_CONFIG_H
#define SSDOLED_CONFIG_H

#include "chip/chips.h"

#define SSDOLED_COMMON_WIDTH	128

struct device;

/* Whether to use the one-column scroll, which cannot be detected, and which way it goes. */
enum ssdoled_sideways {
	SSDOLED_SIDEWAYS_OFF,
	SSDOLED_SIDEWAYS_ON,
	SSDOLED_SIDEWAYS_REVERSED,
};

/* The wiring and mounting as the node gives them or leaves them to be assumed, for sysfs. */
struct ssdoled_glass {
	u32 col_offset;
	u32 com_offset;
	u32 sequential;
	u32 remapped;
	u32 rotation;
	u32 flip_x;
	u32 flip_y;
};

/**
 * struct ssdoled_config - the firmware's description of a panel, validated
 * @chip: the controller
 * @regs: its fixed settings, with rotation and mirroring worked in
 * @glass: what those were made from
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
 * @sideways_scroll: at probe
 * @stock: the node has the compatible of another driver
 * @fbtft: the node was written for fbtft
 */
struct ssdoled_config {
	const struct ssdoled_chip *chip;
	struct ssdoled_registers regs;
	struct ssdoled_glass glass;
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
	enum ssdoled_sideways sideways_scroll;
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
int ssdoled_property_read(struct device *dev, const char *name, u32 *value, u32 min, u32 max);
void ssdoled_defaults_assume(struct ssdoled_config *config);

#endif
