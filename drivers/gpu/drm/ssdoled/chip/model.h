/* SPDX-License-Identifier: GPL-2.0-only */
/* The match data of the bus drivers. */

#ifndef SSDOLED_MODEL_H
#define SSDOLED_MODEL_H

#include <linux/types.h>

struct ssdoled_chip;

/**
 * struct ssdoled_model - what a compatible stands for
 * @chip: the controller
 * @stock: other drivers have this compatible, and the node's properties keep their meaning
 */
struct ssdoled_model {
	const struct ssdoled_chip *chip;
	bool stock;
};

enum ssdoled_model_id {
	SSDOLED_SSD1305,
	SSDOLED_SSD1306,
	SSDOLED_SSD1309,
	SSDOLED_SSD1315,
	SSDOLED_SH1106,
	SSDOLED_STOCK_SSD1305,
	SSDOLED_STOCK_SSD1306,
	SSDOLED_STOCK_SSD1309,
	SSDOLED_STOCK_SH1106,
};

extern const struct ssdoled_model ssdoled_models[];

#define SSDOLED_DRIVER_DATA(model)	((kernel_ulong_t)&ssdoled_models[SSDOLED_##model])

#endif
