// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the controller, where that works. Solomon promises nothing on I2C and many modules leave
 * the pin open, so the status is believed only after it has followed the display off and on. Until
 * then a read that fails is no error, but the last one.
 */

#include <linux/bits.h>
#include <linux/device.h>

#include "chip/commands.h"
#include "controller/readback.h"

#define STATUS_DISPLAY_OFF	BIT(6)

/* Returns 1 if the display is off, 0 if it is on, or a negative error. */
static int ssdoled_readback_is_off(struct ssdoled_readback *readback)
{
	u8 status;
	int ret;

	ret = ssdoled_transport_read(readback->transport, false, &status, 1);
	if (ret)
		return ret;

	return !!(status & STATUS_DISPLAY_OFF);
}

/* The status does not tell the chips apart, but an SH1106 gives its RAM back, after a dummy. */
static int ssdoled_readback_try_ram(struct ssdoled_readback *readback)
{
	static const u8 pattern[] = { 0xa5, 0x3c, 0x5a };
	struct ssdoled_transport *transport = readback->transport;
	struct ssdoled_commands commands = {};
	u8 echo[1 + sizeof(pattern)];
	int ret;

	ssdoled_encode_scroll_stop(&commands, readback->chip);
	ssdoled_encode_home(&commands, readback->chip);
	ret = ssdoled_transport_send_commands(transport, &commands);
	if (ret)
		return ret;

	ret = ssdoled_transport_send_data(transport, pattern, sizeof(pattern));
	if (ret)
		return ret;

	ssdoled_encode_home(&commands, readback->chip);
	ret = ssdoled_transport_send_commands(transport, &commands);
	if (ret)
		return ret;

	if (!ssdoled_transport_read(transport, true, echo, sizeof(echo)))
		readback->seeming_make = memcmp(echo + 1, pattern, sizeof(pattern)) ?
					 SSDOLED_MAKE_SOLOMON : SSDOLED_MAKE_SINO_WEALTH;

	return 0;
}

/**
 * ssdoled_readback_examine() - find out, once, whether the controller can be read and what it is
 * @readback: of a controller that has just been switched off; its RAM is spoilt
 *
 * Return: 0, or the error of a write.
 */
int ssdoled_readback_examine(struct ssdoled_readback *readback)
{
	int ret;

	if (readback->trust != SSDOLED_TRUST_UNTESTED)
		return 0;

	if (ssdoled_readback_is_off(readback) != 1) {
		readback->trust = SSDOLED_TRUST_NONE;
		return 0;
	}

	if (readback->transport->bus->solomon_hides_ram) {
		ret = ssdoled_readback_try_ram(readback);
		if (ret)
			return ret;
	}

	readback->trust = SSDOLED_TRUST_IF_IT_CLEARS;

	return 0;
}

/**
 * ssdoled_readback_confirm() - trust the status if it has followed, and name a wrong chip
 * @readback: of a controller that has just been switched on
 */
void ssdoled_readback_confirm(struct ssdoled_readback *readback)
{
	struct device *dev = readback->transport->bus->dev;
	bool named_sh1106 = readback->chip == &ssdoled_sh1106;

	if (readback->trust != SSDOLED_TRUST_IF_IT_CLEARS)
		return;

	readback->trust = ssdoled_readback_is_off(readback) ? SSDOLED_TRUST_NONE :
							      SSDOLED_TRUST_FULL;
	if (!ssdoled_readback_works(readback) || readback->make == readback->seeming_make)
		return;

	WRITE_ONCE(readback->make, readback->seeming_make);
	if (readback->make == SSDOLED_MAKE_SINO_WEALTH && !named_sh1106)
		dev_warn(dev, "this is an SH1106, not an %s: use the overlay parameter sh1106, or the compatible sinowealth,sh1106-oled\n",
			 readback->chip->name);
	else if (readback->make == SSDOLED_MAKE_SOLOMON && named_sh1106)
		dev_warn(dev, "this is no SH1106: use the overlay parameter ssd1306, or the compatible solomon,ssd1306-oled\n");
}

/**
 * ssdoled_readback_has_reset() - ask whether the controller has gone off by itself
 * @readback: one that works, of a controller that should be on
 *
 * If it has, or does not answer, it may be another module now, so its status is on trial again.
 *
 * Return: 1 if it has, 0 if not, or a negative error.
 */
int ssdoled_readback_has_reset(struct ssdoled_readback *readback)
{
	int ret = ssdoled_readback_is_off(readback);

	if (ret)
		readback->trust = SSDOLED_TRUST_IF_IT_CLEARS;

	return ret;
}
