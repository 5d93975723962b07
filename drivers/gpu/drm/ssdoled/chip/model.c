// SPDX-License-Identifier: GPL-2.0-only
/* The match data of the bus drivers. */

#include <linux/export.h>

#include "chip/chips.h"
#include "chip/model.h"

const struct ssdoled_model ssdoled_models[] = {
	[SSDOLED_SSD1305] = { &ssdoled_ssd1305 },
	[SSDOLED_SSD1306] = { &ssdoled_ssd1306 },
	[SSDOLED_SSD1309] = { &ssdoled_ssd1309 },
	[SSDOLED_SSD1315] = { &ssdoled_ssd1315 },
	[SSDOLED_SH1106] = { &ssdoled_sh1106 },
	[SSDOLED_STOCK_SSD1305] = { &ssdoled_ssd1305, .stock = true },
	[SSDOLED_STOCK_SSD1306] = { &ssdoled_ssd1306, .stock = true },
	[SSDOLED_STOCK_SSD1309] = { &ssdoled_ssd1309, .stock = true },
	[SSDOLED_STOCK_SH1106] = { &ssdoled_sh1106, .stock = true },
};
EXPORT_SYMBOL_GPL(ssdoled_models);
