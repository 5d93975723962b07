/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_POWER_H
#define SSDOLED_POWER_H

#include "ssdoled_config.h"

struct gpio_desc;
struct regulator;

struct ssdoled_supply {
	struct regulator *regulator;
	const char *name;
	bool on;
};

/* Any of the supplies, and the reset line, may be absent. */
struct ssdoled_power {
	struct device *dev;
	struct ssdoled_supply logic;
	struct ssdoled_supply vbat;
	struct ssdoled_supply vcc;
	struct gpio_desc *reset;
	unsigned int reset_us;
};

int ssdoled_power_get(struct ssdoled_power *power, struct device *dev,
		      const struct ssdoled_config *config);
int ssdoled_power_up(struct ssdoled_power *power);
int ssdoled_power_panel_on(struct ssdoled_power *power);
int ssdoled_power_panel_off(struct ssdoled_power *power);
int ssdoled_power_down(struct ssdoled_power *power);

#endif
