// SPDX-License-Identifier: GPL-2.0-only
/* The reset line. If panels share it, the first to wake pulses it, and it then stays inactive. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/minmax.h>

#include "controller/reset.h"
#include "controller/shared_gpio.h"

/* The SSD1315 wants its pulse 20 ms after its supply. */
#define HOLD_MS		21U
#define TAKES_EFFECT_US	3

/**
 * ssdoled_reset_get() - get the line, if there is one, without driving it
 * @reset: zeroed
 * @dev: the panel
 * @config: its description
 *
 * Return: 0 or a logged error.
 */
int ssdoled_reset_get(struct ssdoled_reset *reset, struct device *dev,
		      const struct ssdoled_config *config)
{
	struct ssdoled_line *line = ssdoled_line_get(dev, "reset", GPIOD_ASIS);

	if (line == ERR_PTR(-EBUSY)) {
		dev_warn(dev, "reset-gpios is in use by another device; going on without it\n");
		return 0;
	}
	if (IS_ERR(line))
		return dev_err_probe(dev, PTR_ERR(line), "cannot get reset-gpios\n");
	if (!line)
		return 0;

	*reset = (struct ssdoled_reset){ dev, line, max(config->chip->reset_ms, HOLD_MS) };

	guard(mutex)(&line->lock);

	if (gpiod_is_active_low(line->gpio))
		return 0;

	/* Early fbtft drove the line low for a reset, whatever its flag said. */
	if (config->fbtft)
		gpiod_toggle_active_low(line->gpio);
	dev_warn(dev, "reset-gpios is flagged active high, but RES# is active low; %s\n",
		 config->fbtft ? "ignoring the flag" : "assuming an inverter");

	return 0;
}

static int ssdoled_reset_drive(struct ssdoled_reset *reset, bool held)
{
	int ret;

	ret = gpiod_direction_output(reset->line->gpio, held);
	if (ret) {
		dev_err_ratelimited(reset->dev, "cannot drive reset-gpios: %d\n", ret);
		return ret;
	}

	reset->line->held = held;
	udelay(TAKES_EFFECT_US);

	return 0;
}

/**
 * ssdoled_reset_begin() - start a pulse, unless a panel on the line is awake already
 * @reset: the line
 *
 * One that is under way then lasts from now, so it outlasts a supply that has come meanwhile.
 *
 * Return: 0 or a logged error.
 */
int ssdoled_reset_begin(struct ssdoled_reset *reset)
{
	struct ssdoled_line *line = reset->line;
	int ret;

	if (!line)
		return 0;

	guard(mutex)(&line->lock);

	if (!line->awake) {
		ret = ssdoled_reset_drive(reset, true);
		if (ret)
			return ret;
	}

	if (line->held)
		line->busy_until = max(line->busy_until, ktime_add_ms(ktime_get(), reset->hold_ms));
	line->awake += !reset->awake;
	reset->awake = true;

	return 0;
}

/**
 * ssdoled_reset_finish() - end the pulse in its time, and wait until the module listens
 * @reset: the line, after ssdoled_reset_begin()
 *
 * Return: 0 or a logged error.
 */
int ssdoled_reset_finish(struct ssdoled_reset *reset)
{
	struct ssdoled_line *line = reset->line;
	bool held = line;
	ktime_t until;
	int ret;

	while (held) {
		scoped_guard(mutex, &line->lock) {
			if (line->held && ktime_after(ktime_get(), line->busy_until)) {
				ret = ssdoled_reset_drive(reset, false);
				if (ret)
					return ret;
				line->busy_until = ktime_add_ms(ktime_get(), SSDOLED_START_UP_MS);
			}
			held = line->held;
			until = line->busy_until;
		}
		ssdoled_sleep_until(until);
	}

	return 0;
}

/**
 * ssdoled_reset_leave() - let the line be pulsed again
 * @reset: the line
 * @hold: the logic supply is about to go, and a line left high would feed the chip through its pin
 *
 * Return: 0 or a logged error.
 */
int ssdoled_reset_leave(struct ssdoled_reset *reset, bool hold)
{
	if (!reset->awake)
		return 0;

	guard(mutex)(&reset->line->lock);

	reset->awake = false;
	if (--reset->line->awake || !hold)
		return 0;

	return ssdoled_reset_drive(reset, true);
}
