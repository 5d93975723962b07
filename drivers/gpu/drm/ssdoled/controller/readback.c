// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the controller's status, to notice when the controller has reset itself.
 *
 * Solomon does not document reading over I2C, and many modules leave the data-out pin unconnected.
 * So the status is trusted only after it has read "off" with the display off, and "on" with the
 * display on. A module that fails this test is not read again, and that is no error. A module that
 * has passed the test is still polled after read errors, because those may be temporary.
 */

#include <linux/bits.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/ratelimit.h>

#include "controller/readback.h"

#define STATUS_DISPLAY_OFF	BIT(6)
/* What the pull-ups return if the module does not drive the bus. */
#define STATUS_FLOATING		0xff

#define POLL_MS			1000U
/*
 * A module with a weak supply resets at every "display on". The interval between its restarts
 * doubles with every second failure, up to this many failures.
 */
#define MAX_FAILED_STARTS	10U
/* A module that has never read "on" fails the test after this many starts. */
#define UNTRUSTED_STARTS	3

enum { DISPLAY_IS_ON = 0, DISPLAY_IS_OFF = 1 };

/* Returns DISPLAY_IS_ON, DISPLAY_IS_OFF or a negative error. */
static int read_status(struct ssdoled_readback *readback)
{
	u8 status;
	int ret;

	ret = ssdoled_transport_read(readback->transport, false, &status, 1);
	if (ret)
		return ret;
	if (status == STATUS_FLOATING)
		return -ENODATA;

	return status & STATUS_DISPLAY_OFF ? DISPLAY_IS_OFF : DISPLAY_IS_ON;
}

/*
 * Check that the status of a controller that has just been switched off reads "off", and test
 * whether the controller is an SH1106. A failed read is not an error, but a failed write is.
 */
int ssdoled_readback_probe(struct ssdoled_readback *readback, const struct ssdoled_config *config)
{
	int status = -EIO, tries, ret;

	/* The test runs once, unless a loose wire may have spoilt it. */
	if (readback->trust == SSDOLED_TRUST_FULL ||
	    (readback->trust != SSDOLED_TRUST_UNTESTED && !readback->transport->failures))
		return 0;

	for (tries = 0; tries < SSDOLED_READ_TRIES && status < 0; tries++)
		status = read_status(readback);

	if (status >= 0 && config->detect_chip && !readback->is_sh1106 &&
	    readback->transport->bus->solomon_hides_ram) {
		ret = ssdoled_detect_sh1106(readback->transport, config->chip);
		if (ret < 0)
			return ret;
		WRITE_ONCE(readback->is_sh1106, ret);
	}

	readback->trust = status == DISPLAY_IS_OFF ? SSDOLED_TRUST_SAW_OFF : SSDOLED_TRUST_NONE;
	readback->last_status = status;

	return 0;
}

/* Read the status of a controller that should be on. */
static void update_status(struct ssdoled_readback *readback)
{
	readback->last_status = read_status(readback);
	if (readback->last_status == DISPLAY_IS_ON)
		readback->trust = SSDOLED_TRUST_FULL;
}

static void report_failed_start(struct ssdoled_readback *readback)
{
	struct ssdoled_transport *transport = readback->transport;

	if (readback->reported || !__ratelimit(&transport->log_limit))
		return;

	dev_warn(transport->bus->dev, "%s\n", readback->last_status == DISPLAY_IS_OFF ?
		 "the controller resets when the display is switched on; check its power supply" :
		 "the status can no longer be read; a reset will go unnoticed until the next refresh");
	readback->reported = true;
}

/*
 * Call this after switching the display on. Unless the latest status was "on" already, check that
 * it is now. Returns whether the status was read.
 */
bool ssdoled_readback_confirm(struct ssdoled_readback *readback)
{
	if (readback->trust == SSDOLED_TRUST_NONE || readback->last_status == DISPLAY_IS_ON)
		return false;

	update_status(readback);
	if (readback->last_status != DISPLAY_IS_ON)
		report_failed_start(readback);

	/* The glass draws its current only after 100 ms, so the start can still fail. */
	readback->starting = true;

	return true;
}

/* The first poll after a start has not read "on". A trusted module may only be unreadable. */
static void count_failed_start(struct ssdoled_readback *readback)
{
	if (readback->trust == SSDOLED_TRUST_FULL && readback->last_status < 0)
		return;

	readback->failed_starts = min(readback->failed_starts + 1, MAX_FAILED_STARTS);
	if (readback->failed_starts > 1)
		report_failed_start(readback);
	if (readback->trust != SSDOLED_TRUST_FULL && readback->failed_starts >= UNTRUSTED_STARTS)
		readback->trust = SSDOLED_TRUST_NONE;
}

/*
 * For a controller that should be on, return 1 if it has switched itself off, 0 if nothing needs to
 * be done, or a negative error. Only the first of several failed reads is an error, because the
 * user may have plugged in a module that works but cannot be read.
 */
int ssdoled_readback_poll(struct ssdoled_readback *readback)
{
	bool failed_before = readback->last_status < 0;

	update_status(readback);
	if (readback->last_status == DISPLAY_IS_ON) {
		if (readback->reported)
			dev_info(readback->transport->bus->dev, "the status reads \"on\" again\n");
		readback->reported = false;
		readback->starting = false;
		readback->failed_starts = 0;
	} else if (readback->starting) {
		count_failed_start(readback);
	}

	return readback->last_status < 0 && failed_before ? 0 : readback->last_status;
}

/* How often to call ssdoled_readback_poll(), or 0 for never. */
unsigned int ssdoled_readback_interval_ms(const struct ssdoled_readback *readback)
{
	if (readback->trust == SSDOLED_TRUST_NONE)
		return 0;

	/* Failed reads cause no restart, so they cost little and need not slow down. */
	return readback->last_status < 0 ? POLL_MS : POLL_MS << (readback->failed_starts / 2);
}
