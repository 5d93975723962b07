/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_CONTROLLER_H
#define SSDOLED_CONTROLLER_H

#include "chip/commands.h"
#include "config/config.h"
#include "controller/power.h"
#include "controller/recovery.h"
#include "controller/tearing_effect.h"
#include "controller/transport.h"
#include "update/ram.h"

enum ssdoled_display {
	SSDOLED_DISPLAY_UNKNOWN,
	SSDOLED_DISPLAY_OFF,
	SSDOLED_DISPLAY_ON,
};

/**
 * struct ssdoled_controller_state - the controller's settings that change at run time
 * @display: whether the display is on; unknown after power-up or an error
 * @controls: contrast and the like; valid only while the display is on
 * @scroll: the continuous scroll; valid only while the display is on
 * @column_scroll_reversed: the two column scroll commands are swapped on this module
 * @refresh_pages_left: how many pages the refresh that is under way has yet to write
 */
struct ssdoled_controller_state {
	enum ssdoled_display display;
	struct ssdoled_controls controls;
	struct ssdoled_scroll scroll;
	bool column_scroll_reversed;
	u8 refresh_pages_left;
};

/**
 * struct ssdoled_controller - the driver's view of one controller chip
 * @config: the panel's description
 * @committed: the state that the chip is taken to have; invalidated after any error
 * @ram: the copy of the chip's RAM, which matches the chip only while the display is on
 * @transport: sends bytes to the chip
 * @power: the chip's supplies and reset GPIO
 * @recovery: whether and when to try again after a fault
 * @te: the GPIO that is wired to the chip's FR pin
 * @is_sh1106: the chip has proved to be an SH1106
 * @scroll_unfinished: a transfer with a column scroll failed, so the chip may still execute it
 *
 * There is no lock. Only the panel's work item uses the controller, unless that work is disabled.
 */
struct ssdoled_controller {
	const struct ssdoled_config *config;
	struct ssdoled_controller_state committed;
	struct ssdoled_ram ram;
	struct ssdoled_transport transport;
	struct ssdoled_power power;
	struct ssdoled_recovery recovery;
	struct ssdoled_te te;
	bool is_sh1106;
	bool scroll_unfinished;
};

/* controller.c */
int ssdoled_controller_init(struct ssdoled_controller *ctrl, const struct ssdoled_config *config,
			    struct ssdoled_bus *bus);
int ssdoled_controller_power_up(struct ssdoled_controller *ctrl);
int ssdoled_controller_wake(struct ssdoled_controller *ctrl);
int ssdoled_controller_show(struct ssdoled_controller *ctrl,
			    const struct ssdoled_controller_state *state);
int ssdoled_controller_refresh(struct ssdoled_controller *ctrl);
int ssdoled_controller_off(struct ssdoled_controller *ctrl);
bool ssdoled_controller_should_retry(struct ssdoled_controller *ctrl, int error);

/* readback.c */
int ssdoled_readback_test(struct ssdoled_controller *ctrl);
void ssdoled_readback_check_start(struct ssdoled_controller *ctrl);
int ssdoled_readback_poll(struct ssdoled_controller *ctrl);

/* detect.c */
int ssdoled_detect_sh1106(struct ssdoled_transport *transport, const struct ssdoled_chip *named);

/* A read that the driver depends on is tried this often, in case of a glitch on the bus. */
#define SSDOLED_READ_TRIES	3

/* Forget the committed state, after a reset or after a transfer that failed at an unknown byte. */
static inline void ssdoled_controller_invalidate(struct ssdoled_controller *ctrl)
{
	ctrl->committed = (struct ssdoled_controller_state){ SSDOLED_DISPLAY_UNKNOWN };
}

#endif
