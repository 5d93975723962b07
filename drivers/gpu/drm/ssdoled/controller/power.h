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
 * struct ssdoled_power - a panel's supplies and reset GPIO, all of which are optional
 * @dev: the panel's device
 * @logic: VDD, the supply of the controller's logic
 * @vbat: VBAT, the input of the charge pump
 * @vcc: VCC, the panel voltage
 * @reset: the RES# pin
 * @pumped: the chip's charge pump makes the panel voltage
 * @one_rail: the node has a mainline binding with VBAT or VCC but no VDD, so that one supply may
 *	power the logic too
 * @up: the logic has power
 * @ready_at: when the module will accept commands, after its logic supply was switched on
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
int ssdoled_power_wait(struct ssdoled_power *power);
bool ssdoled_power_logic_is_on(const struct ssdoled_power *power);
int ssdoled_power_on_and_wait(struct ssdoled_power *power);
int ssdoled_power_standby(struct ssdoled_power *power);
int ssdoled_power_down(struct ssdoled_power *power);

#endif
