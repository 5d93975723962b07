// SPDX-License-Identifier: GPL-2.0-only
/* Switches the supplies and the reset pin in the order that the datasheets require. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "controller/power.h"

/* The panel voltage needs this long to drain, before VBAT or VDD may be switched off. */
#define DISCHARGE_MS	100

static int ssdoled_supply_get(struct device *dev, struct ssdoled_supply *supply, const char *name)
{
	struct regulator *regulator;
	char property[16];

	/* Without a device tree, asking for a missing supply would cause a warning. */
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

	/* If the node has no vdd-supply, any other supply may be the one that powers the logic. */
	if (on && (supply == &power->logic || !power->logic.regulator))
		power->ready_at = ktime_add_ms(ktime_get(), SSDOLED_START_UP_MS);

	return 0;
}

/* Get the supplies and the reset GPIO, without switching any of them. Logs its errors. */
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
	power->one_rail = config->mainline_binding && !power->logic.regulator &&
			  (power->vbat.regulator || power->vcc.regulator);

	return ssdoled_reset_get(&power->reset, dev, config);
}

/* Power the logic and start the reset pulse, without waiting for the module to start. */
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

	/*
	 * Without a vdd-supply, VCC may power the logic too, and the logic needs power during the
	 * reset. Switching VCC on this early does the glass no harm.
	 */
	if (!power->logic.regulator) {
		ret = ssdoled_supply_set(power, &power->vcc, true);
		if (ret)
			return ret;
	}

	power->up = true;

	return 0;
}

/* End the reset, and wait until the module accepts commands. This switches no supply. */
int ssdoled_power_wait(struct ssdoled_power *power)
{
	int ret;

	ret = ssdoled_reset_finish(&power->reset);
	if (ret)
		return ret;

	ssdoled_sleep_until(power->ready_at);

	return 0;
}

/* Switch on every supply that is off, end the reset, and wait until the module accepts commands. */
int ssdoled_power_on_and_wait(struct ssdoled_power *power)
{
	int ret;

	ret = ssdoled_power_up(power);
	if (ret)
		return ret;

	/* Extend the pulse: a slow VCC may have left the logic unpowered for all of it. */
	ret = ssdoled_reset_begin(&power->reset);
	if (ret)
		return ret;

	ret = ssdoled_power_wait(power);
	if (ret)
		return ret;

	return ssdoled_supply_set(power, &power->vcc, true);
}

/* Whether the logic is sure to have power. Without a vdd-supply, any other supply may feed it. */
bool ssdoled_power_logic_is_on(const struct ssdoled_power *power)
{
	bool others_on = (!power->vbat.regulator || power->vbat.on) &&
			 (!power->vcc.regulator || power->vcc.on);

	return power->up && (power->logic.regulator || others_on);
}

/* Powering down continues after an error, and returns the first error at the end. */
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

/* Switch off every supply. The caller must have switched the display off. */
int ssdoled_power_down(struct ssdoled_power *power)
{
	int ret = ssdoled_reset_release(&power->reset, power->logic.on || power->one_rail);

	power->up = false;
	keep_first_error(&ret, ssdoled_power_cut_panel(power));
	if (power->logic.on)
		msleep(DISCHARGE_MS);
	keep_first_error(&ret, ssdoled_supply_set(power, &power->logic, false));

	return ret;
}

/*
 * Switch off the panel voltage, and keep the logic powered if it has a supply of its own. The
 * caller must have switched the display off.
 */
int ssdoled_power_standby(struct ssdoled_power *power)
{
	return power->one_rail ? ssdoled_power_down(power) : ssdoled_power_cut_panel(power);
}
