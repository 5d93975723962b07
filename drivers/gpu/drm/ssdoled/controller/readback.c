// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the controller's status register, to notice when the controller has reset itself.
 *
 * Solomon does not document reading over I2C, and many modules leave the data-out pin unconnected.
 * So the register is trusted only after it has read "off" with the display off, and "on" with the
 * display on. A module that fails this test is not read again, and that is no error.
 */

#include "controller/controller.h"

#define STATUS_DISPLAY_OFF	BIT(6)
/* What the pull-ups return if the module does not drive the bus. */
#define STATUS_FLOATING		0xff

/* Returns SSDOLED_READS_ON, SSDOLED_READS_OFF or a negative error. */
static int read_status(struct ssdoled_controller *ctrl)
{
	u8 status;
	int ret;

	/* No datasheet says that a status read leaves the RAM pointer where it was. */
	ctrl->ram.window = SSDOLED_UNKNOWN_WINDOW;
	ret = ssdoled_transport_read(&ctrl->transport, false, &status, 1);
	if (ret)
		return ret;
	if (status == STATUS_FLOATING)
		return -ENODATA;

	return status & STATUS_DISPLAY_OFF ? SSDOLED_READS_OFF : SSDOLED_READS_ON;
}

/*
 * Test the status register of a controller that has just been switched off, and test whether the
 * controller is an SH1106. A failed read is not an error, but a failed write is.
 */
int ssdoled_readback_test(struct ssdoled_controller *ctrl)
{
	struct ssdoled_recovery *recovery = &ctrl->recovery;
	int reading = -EIO, tries, ret;

	/* The test runs once, unless a loose wire may have spoilt it. */
	if (recovery->status == SSDOLED_STATUS_TRUSTED ||
	    (recovery->status != SSDOLED_STATUS_UNTESTED && recovery->link == SSDOLED_LINK_WORKING))
		return 0;

	for (tries = 0; tries < SSDOLED_READ_TRIES && reading < 0; tries++)
		reading = read_status(ctrl);

	if (reading >= 0 && ctrl->config->detect_chip && !ctrl->is_sh1106 &&
	    ctrl->transport.bus->solomon_hides_ram) {
		ret = ssdoled_detect_sh1106(&ctrl->transport, ctrl->config->chip);
		if (ret < 0)
			return ret;
		WRITE_ONCE(ctrl->is_sh1106, ret);
	}

	ssdoled_recovery_event(recovery, SSDOLED_EVENT_TESTED, reading);

	return 0;
}

/* Call this after switching the display on. Reads the status, unless it read "on" last time. */
void ssdoled_readback_check_start(struct ssdoled_controller *ctrl)
{
	int reading = ctrl->recovery.reading;

	if (ctrl->recovery.status != SSDOLED_STATUS_USELESS && reading != SSDOLED_READS_ON)
		reading = read_status(ctrl);
	ssdoled_recovery_event(&ctrl->recovery, SSDOLED_EVENT_SWITCHED_ON, reading);
}

/*
 * Read the status of a controller that should be on. If the controller has reset itself, record
 * that the display is off, so that the caller initialises the controller again.
 *
 * Only the first of several failed reads is an error, because the user may have plugged in a module
 * that works but cannot be read.
 */
int ssdoled_readback_poll(struct ssdoled_controller *ctrl)
{
	bool failed_before = ctrl->recovery.reading < 0;
	int reading = read_status(ctrl);

	ssdoled_recovery_event(&ctrl->recovery, SSDOLED_EVENT_POLLED, reading);
	if (reading == SSDOLED_READS_OFF) {
		ctrl->committed = (struct ssdoled_controller_state){ SSDOLED_DISPLAY_OFF };
		ctrl->transport.counters.recoveries++;
	}

	return reading < 0 && !failed_before ? reading : 0;
}
