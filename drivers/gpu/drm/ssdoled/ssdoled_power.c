// SPDX-License-Identifier: GPL-2.0-only
/* The supplies and the reset line, in the datasheet's order. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "ssdoled_power.h"

/* The panel voltage must have drained before the logic supply goes. */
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

static int ssdoled_supply_set(struct device *dev, struct ssdoled_supply *supply, bool on)
{
	int ret;

	if (!supply->regulator || supply->on == on)
		return 0;

	ret = on ? regulator_enable(supply->regulator) : regulator_disable(supply->regulator);
	if (ret) {
		dev_err_ratelimited(dev, "cannot switch %s-supply: %d\n", supply->name, ret);
		return ret;
	}

	supply->on = on;

	return 0;
}

static int ssdoled_reset_get(struct ssdoled_power *power, bool fbtft)
{
	struct device *dev = power->dev;
	struct gpio_desc *reset = devm_gpiod_get_optional(dev, "reset", GPIOD_ASIS);

	/* Some boards give one line to two alternative panels. The first to probe drives it. */
	if (reset == ERR_PTR(-EBUSY)) {
		dev_warn(dev, "reset-gpios is in use by another device; going on without it\n");
		return 0;
	}
	if (IS_ERR(reset))
		return dev_err_probe(dev, PTR_ERR(reset), "cannot get reset-gpios\n");

	power->reset = reset;
	if (!reset || gpiod_is_active_low(reset))
		return 0;

	/* Early fbtft drove the line low for a reset, whatever its flag said. */
	if (fbtft)
		gpiod_toggle_active_low(reset);
	dev_warn(dev, "reset-gpios is flagged active high, but RES# is active low; %s\n",
		 fbtft ? "ignoring the flag" : "assuming an inverter");

	return 0;
}

/* The times are minimums, which a sleep counted in jiffies can fall short of. */
static int ssdoled_reset_hold(struct ssdoled_power *power, bool active)
{
	int ret;

	if (!power->reset)
		return 0;

	ret = gpiod_direction_output(power->reset, active);
	if (ret) {
		dev_err(power->dev, "cannot drive reset-gpios: %d\n", ret);
		return ret;
	}

	usleep_range(power->reset_us, power->reset_us + 100);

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
	power->reset_us = config->chip->reset_us;

	ret = ssdoled_supply_get(dev, &power->logic, "vdd");
	if (ret)
		return ret;

	ret = ssdoled_supply_get(dev, &power->vbat, "vbat");
	if (ret)
		return ret;

	ret = ssdoled_supply_get(dev, &power->vcc, "vcc");
	if (ret)
		return ret;

	return ssdoled_reset_get(power, config->fbtft);
}

/**
 * ssdoled_power_up() - power the logic and reset it
 * @power: the supplies
 *
 * This is the only reset pulse: a later one might hit a second panel on the same line.
 *
 * Return: 0 or a logged error.
 */
int ssdoled_power_up(struct ssdoled_power *power)
{
	int ret;

	ret = ssdoled_supply_set(power->dev, &power->logic, true);
	if (ret)
		return ret;

	ret = ssdoled_reset_hold(power, true);
	if (ret)
		return ret;

	return ssdoled_reset_hold(power, false);
}

/**
 * ssdoled_power_panel_on() - supply the glass, before the display is switched on
 * @power: the supplies
 *
 * Return: 0 or a logged error.
 */
int ssdoled_power_panel_on(struct ssdoled_power *power)
{
	int ret;

	ret = ssdoled_supply_set(power->dev, &power->vbat, true);
	if (ret)
		return ret;

	return ssdoled_supply_set(power->dev, &power->vcc, true);
}

/* Going down, every step is tried whatever became of the one before. */
static void keep_first_error(int *first, int error)
{
	if (!*first)
		*first = error;
}

/**
 * ssdoled_power_panel_off() - cut the glass's supply, after the display is switched off
 * @power: the supplies
 *
 * Return: 0 or a logged error.
 */
int ssdoled_power_panel_off(struct ssdoled_power *power)
{
	int ret = ssdoled_supply_set(power->dev, &power->vbat, false);

	keep_first_error(&ret, ssdoled_supply_set(power->dev, &power->vcc, false));

	return ret;
}

/**
 * ssdoled_power_down() - switch off whatever is on
 * @power: the supplies
 *
 * Return: 0 or a logged error.
 */
int ssdoled_power_down(struct ssdoled_power *power)
{
	int ret = ssdoled_power_panel_off(power);

	if (!power->logic.on)
		return ret;

	/* A line left high would feed the controller through its pin. */
	keep_first_error(&ret, ssdoled_reset_hold(power, true));
	msleep(DISCHARGE_MS);
	keep_first_error(&ret, ssdoled_supply_set(power->dev, &power->logic, false));

	return ret;
}
