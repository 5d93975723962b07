// SPDX-License-Identifier: GPL-2.0-only
/*
 * Pulses the reset pin. If several panels share the GPIO, only the first panel to power up pulses
 * it, because a later pulse would reset the panels that are already running.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/minmax.h>

#include "controller/reset.h"
#include "controller/shared_gpio.h"

/* The SSD1315's reset must end at least 20 ms after its logic supply came on. */
#define HOLD_MS		21U
#define TAKES_EFFECT_US	3

/* Get the optional reset GPIO, without driving it. Logs its errors. */
int ssdoled_reset_get(struct ssdoled_reset *reset, struct device *dev,
		      const struct ssdoled_config *config)
{
	struct ssdoled_shared_gpio *shared = ssdoled_shared_gpio_get(dev, "reset", GPIOD_ASIS);

	if (shared == ERR_PTR(-EBUSY)) {
		dev_warn(dev, "reset-gpios is in use by another device; going on without it\n");
		return 0;
	}
	if (IS_ERR(shared))
		return dev_err_probe(dev, PTR_ERR(shared), "cannot get reset-gpios\n");
	if (!shared)
		return 0;

	*reset = (struct ssdoled_reset){ dev, shared, max(config->chip->reset_ms, HOLD_MS) };

	guard(mutex)(&shared->lock);

	if (gpiod_is_active_low(shared->gpio))
		return 0;

	/* Early fbtft drove the pin low to reset, whatever the flag said, so such nodes exist. */
	if (config->fbtft)
		gpiod_toggle_active_low(shared->gpio);
	reset->active_high = !config->fbtft;
	dev_warn(dev, "reset-gpios is flagged active high, but RES# is active low; %s\n",
		 config->fbtft ? "ignoring the flag" : "without an inverter, the panel stays dark");

	return 0;
}

static int ssdoled_reset_drive(struct ssdoled_reset *reset, bool in_reset)
{
	int ret;

	ret = gpiod_direction_output(reset->shared->gpio, in_reset);
	if (ret) {
		dev_err_ratelimited(reset->dev, "cannot drive reset-gpios: %d\n", ret);
		return ret;
	}

	reset->shared->in_reset = in_reset;
	udelay(TAKES_EFFECT_US);

	return 0;
}

/*
 * Start a reset pulse, unless a panel on this GPIO is already running. If a pulse is under way,
 * extend it to last for the full hold time from now.
 */
int ssdoled_reset_begin(struct ssdoled_reset *reset)
{
	struct ssdoled_shared_gpio *shared = reset->shared;
	int ret;

	if (!shared)
		return 0;

	guard(mutex)(&shared->lock);

	if (!shared->running) {
		ret = ssdoled_reset_drive(reset, true);
		if (ret)
			return ret;
	}

	if (shared->in_reset)
		shared->busy_until = max(shared->busy_until,
					 ktime_add_ms(ktime_get(), reset->hold_ms));
	shared->running += !reset->running;
	reset->running = true;

	return 0;
}

/*
 * Wait for the end of the pulse, release the pin, and wait for the module to start. The loop is
 * needed because another panel may extend or end the pulse while this one sleeps.
 */
int ssdoled_reset_finish(struct ssdoled_reset *reset)
{
	struct ssdoled_shared_gpio *shared = reset->shared;
	bool in_reset = shared;
	ktime_t until;
	int ret;

	while (in_reset) {
		scoped_guard(mutex, &shared->lock) {
			if (shared->in_reset && ktime_after(ktime_get(), shared->busy_until)) {
				ret = ssdoled_reset_drive(reset, false);
				if (ret)
					return ret;
				shared->busy_until = ktime_add_ms(ktime_get(), SSDOLED_START_UP_MS);
			}
			in_reset = shared->in_reset;
			until = shared->busy_until;
		}
		ssdoled_sleep_until(until);
	}

	return 0;
}

/*
 * Stop counting this panel as running. With @hold, the last panel also asserts reset: the logic
 * supply is about to go off, and a pin that stayed high would back-power the chip.
 */
int ssdoled_reset_release(struct ssdoled_reset *reset, bool hold)
{
	if (!reset->running)
		return 0;

	guard(mutex)(&reset->shared->lock);

	reset->running = false;
	if (--reset->shared->running || !hold)
		return 0;

	return ssdoled_reset_drive(reset, true);
}
