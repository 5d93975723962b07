/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_POWER_H
#define SSDOLED_POWER_H

#include "controller/reset.h"

struct regulator;

struct ssdoled_supply {
	struct regulator *regulator;
	const char *name;
	bool on;
};

/**
 * struct ssdoled_power - the supplies and the reset line, any of which may be absent
 * @dev: the panel
 * @logic: VDD
 * @vbat: the charge pump's input
 * @vcc: the panel voltage
 * @reset: RES#
 * @pumped: the chip makes the panel voltage itself
 * @one_rail: the node is for a driver that knows one supply, which may feed the whole module
 * @up: the logic has power
 * @ready_at: when the module will listen, after its power has come
 */
struct ssdoled_power {
	struct device *dev;
	struct ssdoled_supply logic;
	struct ssdoled_supply vbat;
	struct ssdoled_supply vcc;
	struct ssdoled_reset reset;
	bool pumped;
	bool one_rail;
	bool up;
	ktime_t ready_at;
};

int ssdoled_power_get(struct ssdoled_power *power, struct device *dev,
		      const struct ssdoled_config *config);
int ssdoled_power_up(struct ssdoled_power *power);
int ssdoled_power_ready(struct ssdoled_power *power);
int ssdoled_power_standby(struct ssdoled_power *power);
int ssdoled_power_down(struct ssdoled_power *power);

#endif
