// SPDX-License-Identifier: GPL-2.0-only
/* The supplies and the reset line, in the datasheet's order. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "controller/power.h"

/* The panel voltage must have drained before the pump's supply goes, or the logic's. */
#define DISCHARGE_MS	100

static int ssdoled_supply_get(struct device *dev, struct ssdoled_supply *supply, const char *name)
{
	struct regulator *regulator;
	char property[16];

	/* Without a device tree, asking for one that does not exist draws a warning. */
	snprintf(property, sizeof(property), "%s-supply", name);
	if (!IS_ENABLED(CONFIG_REGULATOR) || !device_property_present(dev, property))
		return 0;

	regulator = devm_regulator_get_optional(dev, name);
	if (IS_ERR(regulator))
		return dev_err_probe(dev, PTR_ERR(regulator), "cannot get %s\n", property);

	*supply = (struct ssdoled_supply){ regulator, name };

	return 0;
}

static int ssdoled_supply_set(struct ssdoled_power *power, struct ssdoled_supply *supply, bool on)
{
	int ret;

	if (!supply->regulator || supply->on == on)
		return 0;

	ret = on ? regulator_enable(supply->regulator) : regulator_disable(supply->regulator);
	if (ret) {
		dev_err_ratelimited(power->dev, "cannot switch %s-supply: %d\n", supply->name, ret);
		return ret;
	}

	supply->on = on;

	/* Where the node names no logic supply, any of the others may be it. */
	if (on && (supply == &power->logic || !power->logic.regulator))
		power->ready_at = ktime_add_ms(ktime_get(), SSDOLED_START_UP_MS);

	return 0;
}

/**
 * ssdoled_power_get() - get the supplies and the reset line, without switching any
 * @power: zeroed
 * @dev: the panel
 * @config: its description
 *
 * Return: 0 or a logged error.
 */
int ssdoled_power_get(struct ssdoled_power *power, struct device *dev,
		      const struct ssdoled_config *config)
{
	int ret;

	power->dev = dev;

	ret = ssdoled_supply_get(dev, &power->logic, "vdd");
	if (ret)
		return ret;

	ret = ssdoled_supply_get(dev, &power->vbat, "vbat");
	if (ret)
		return ret;

	ret = ssdoled_supply_get(dev, &power->vcc, "vcc");
	if (ret)
		return ret;

	power->pumped = config->chip->pump != SSDOLED_PUMP_NONE && !config->regs.external_vcc;
	power->one_rail = config->stock && !power->logic.regulator &&
			  (power->vbat.regulator || power->vcc.regulator);

	return ssdoled_reset_get(&power->reset, dev, config);
}

/**
 * ssdoled_power_up() - power the logic and start its reset, without waiting for either
 * @power: the supplies
 *
 * Return: 0 or a logged error.
 */
int ssdoled_power_up(struct ssdoled_power *power)
{
	int ret;

	ret = ssdoled_supply_set(power, &power->logic, true);
	if (ret)
		return ret;

	ret = ssdoled_supply_set(power, &power->vbat, true);
	if (ret)
		return ret;

	ret = ssdoled_reset_begin(&power->reset);
	if (ret)
		return ret;

	/* It may feed the logic too, which needs it during the reset; the glass allows that. */
	if (!power->logic.regulator) {
		ret = ssdoled_supply_set(power, &power->vcc, true);
		if (ret)
			return ret;
	}

	power->up = true;

	return 0;
}

/**
 * ssdoled_power_ready() - switch on whatever is off, and wait until the module listens
 * @power: the supplies
 *
 * Return: 0 or a logged error.
 */
int ssdoled_power_ready(struct ssdoled_power *power)
{
	int ret;

	ret = ssdoled_power_up(power);
	if (ret)
		return ret;

	/* A supply that was slow to come must not have used up the pulse. */
	ret = ssdoled_reset_begin(&power->reset);
	if (ret)
		return ret;

	ret = ssdoled_reset_finish(&power->reset);
	if (ret)
		return ret;

	ssdoled_sleep_until(power->ready_at);

	return ssdoled_supply_set(power, &power->vcc, true);
}

/* Going down, every step is tried whatever became of the one before. */
static void keep_first_error(int *first, int error)
{
	if (!*first)
		*first = error;
}

static int ssdoled_power_cut_panel(struct ssdoled_power *power)
{
	int ret;

	if (power->pumped && (power->vbat.on || power->vcc.on))
		msleep(DISCHARGE_MS);

	ret = ssdoled_supply_set(power, &power->vbat, false);
	keep_first_error(&ret, ssdoled_supply_set(power, &power->vcc, false));

	return ret;
}

/**
 * ssdoled_power_down() - switch off whatever is on, after the display
 * @power: the supplies
 *
 * Return: 0 or a logged error.
 */
int ssdoled_power_down(struct ssdoled_power *power)
{
	int ret = ssdoled_reset_leave(&power->reset, power->logic.on || power->one_rail);

	power->up = false;
	keep_first_error(&ret, ssdoled_power_cut_panel(power));
	if (power->logic.on)
		msleep(DISCHARGE_MS);
	keep_first_error(&ret, ssdoled_supply_set(power, &power->logic, false));

	return ret;
}

/**
 * ssdoled_power_standby() - cut the glass's supply, after the display is switched off
 * @power: the supplies
 *
 * Return: 0 or a logged error.
 */
int ssdoled_power_standby(struct ssdoled_power *power)
{
	return power->one_rail ? ssdoled_power_down(power) : ssdoled_power_cut_panel(power);
}
