// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the controller's status, to notice resets, and its RAM, to recognise an SH1106.
 *
 * Solomon does not document reading over I2C, and many modules leave the data-out pin unconnected.
 * So the status is trusted only after it has read "off" with the display off, and "on" with the
 * display on. If a read fails during that test, no error is reported, and the driver does not read
 * again.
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

/*
 * Write a pattern to the RAM and read it back. An SH1106 returns the pattern after one dummy byte,
 * and Solomon's chips do not. The status register cannot tell these chips apart.
 */
static int ssdoled_readback_echo_ram(struct ssdoled_readback *readback)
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

	ret = ssdoled_transport_send(transport, true, pattern, sizeof(pattern), 1, 0);
	if (ret)
		return ret;

	ssdoled_encode_home(&commands, readback->chip);
	ret = ssdoled_transport_send_commands(transport, &commands);
	if (ret)
		return ret;

	if (!ssdoled_transport_read(transport, true, echo, sizeof(echo)))
		readback->likely_vendor = memcmp(echo + 1, pattern, sizeof(pattern)) ?
					  SSDOLED_VENDOR_SOLOMON : SSDOLED_VENDOR_SINO_WEALTH;

	return 0;
}

/*
 * Check that the status of a controller that has just been switched off reads "off". If it does,
 * identify the vendor through the RAM. This runs only once, and overwrites a few bytes of RAM. Only
 * the errors of writes are returned.
 */
int ssdoled_readback_probe(struct ssdoled_readback *readback)
{
	int ret;

	if (readback->trust != SSDOLED_TRUST_UNTESTED)
		return 0;

	if (ssdoled_readback_is_off(readback) != 1) {
		readback->trust = SSDOLED_TRUST_NONE;
		return 0;
	}

	if (readback->transport->bus->solomon_hides_ram) {
		ret = ssdoled_readback_echo_ram(readback);
		if (ret)
			return ret;
	}

	readback->trust = SSDOLED_TRUST_SAW_OFF;

	return 0;
}

/*
 * Check that the status of a controller that has just been switched on reads "on". If reads work
 * and the chip is not the one that the device tree names, warn the user.
 */
void ssdoled_readback_confirm(struct ssdoled_readback *readback)
{
	struct device *dev = readback->transport->bus->dev;
	bool named_sh1106 = readback->chip == &ssdoled_sh1106;

	if (readback->trust != SSDOLED_TRUST_SAW_OFF)
		return;

	readback->trust = ssdoled_readback_is_off(readback) ? SSDOLED_TRUST_NONE :
							      SSDOLED_TRUST_FULL;
	if (!ssdoled_readback_works(readback) || readback->vendor == readback->likely_vendor)
		return;

	WRITE_ONCE(readback->vendor, readback->likely_vendor);
	if (readback->vendor == SSDOLED_VENDOR_SINO_WEALTH && !named_sh1106)
		dev_warn(dev, "this is an SH1106, not an %s: use the overlay parameter sh1106, or the compatible sinowealth,sh1106-oled\n",
			 readback->chip->name);
	else if (readback->vendor == SSDOLED_VENDOR_SOLOMON && named_sh1106)
		dev_warn(dev, "this is no SH1106: use the overlay parameter ssd1306, or the compatible solomon,ssd1306-oled\n");
}

/*
 * For a controller that should be on, return 1 if it has switched itself off, 0 if it is still on,
 * or a negative error. Unless the result is 0, the user may have plugged in another module, so
 * ssdoled_readback_confirm() checks the status again.
 */
int ssdoled_readback_has_reset(struct ssdoled_readback *readback)
{
	int ret = ssdoled_readback_is_off(readback);

	if (ret)
		readback->trust = SSDOLED_TRUST_SAW_OFF;

	return ret;
}
