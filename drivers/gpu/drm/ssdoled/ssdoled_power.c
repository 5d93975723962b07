// SPDX-License-Identifier: GPL-2.0-only
/* The supplies and control lines, in the datasheet's order. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "ssdoled_power.h"

/* The panel voltage must have drained before the logic supply goes. */
#define DISCHARGE_MS	100

static int get_supply(struct device *dev, struct ssdoled_supply *supply, const char *name)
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

static int get_reset(struct ssdoled_power *power, bool fbtft)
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

int ssdoled_power_get(struct ssdoled_power *power, struct device *dev,
		      const struct ssdoled_config *config)
{
	power->dev = dev;
	power->reset_us = config->chip->reset_us;

	return get_supply(dev, &power->logic, "vdd") ?:
	       get_supply(dev, &power->vbat, "vbat") ?:
	       get_supply(dev, &power->vcc, "vcc") ?:
	       get_reset(power, config->fbtft);
}

/**
 * ssdoled_get_dc() - get the data/command line
 * @dev: the panel
 *
 * Return: the line, which is active for data; NULL if there is none; or a logged error.
 */
struct gpio_desc *ssdoled_get_dc(struct device *dev)
{
	struct gpio_desc *dc = devm_gpiod_get_optional(dev, "dc", GPIOD_OUT_LOW);

	if (IS_ERR(dc))
		return dev_err_cast_probe(dev, dc, "cannot get dc-gpios\n");
	if (dc && gpiod_is_active_low(dc))
		dev_warn(dev, "dc-gpios is flagged active low, but D/C# is high for data; assuming an inverter\n");

	return dc;
}
EXPORT_SYMBOL_GPL(ssdoled_get_dc);

static int set_supply(struct device *dev, struct ssdoled_supply *supply, bool on)
{
	int ret;

	if (!supply->regulator || supply->on == on)
		return 0;

	ret = on ? regulator_enable(supply->regulator) : regulator_disable(supply->regulator);
	if (ret)
		dev_err_ratelimited(dev, "cannot switch %s-supply: %d\n", supply->name, ret);
	else
		supply->on = on;

	return ret;
}

/* The times are minimums, which a sleep counted in jiffies can fall short of. */
static int hold_reset(struct ssdoled_power *power, bool active)
{
	int ret;

	if (!power->reset)
		return 0;

	ret = gpiod_direction_output(power->reset, active);
	if (ret)
		dev_err(power->dev, "cannot drive reset-gpios: %d\n", ret);
	else
		usleep_range(power->reset_us, power->reset_us + 100);

	return ret;
}

/* This is the only reset pulse: a later one might hit a second panel on the same line. */
int ssdoled_power_up(struct ssdoled_power *power)
{
	return set_supply(power->dev, &power->logic, true) ?:
	       hold_reset(power, true) ?:
	       hold_reset(power, false);
}

int ssdoled_power_panel(struct ssdoled_power *power, bool on)
{
	int vbat = set_supply(power->dev, &power->vbat, on);
	int vcc = set_supply(power->dev, &power->vcc, on);

	return vbat ?: vcc;
}

/* Undoes whatever part of the above was done. Errors have been logged. */
int ssdoled_power_down(struct ssdoled_power *power)
{
	int ret = ssdoled_power_panel(power, false);

	if (!power->logic.on)
		return ret;

	/* A line left high would feed the controller through its pin. */
	ret = hold_reset(power, true) ?: ret;
	msleep(DISCHARGE_MS);

	return set_supply(power->dev, &power->logic, false) ?: ret;
}
