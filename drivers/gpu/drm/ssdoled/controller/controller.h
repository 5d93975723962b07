/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_CONTROLLER_H
#define SSDOLED_CONTROLLER_H

#include "chip/commands.h"
#include "config/config.h"
#include "controller/power.h"
#include "controller/readback.h"
#include "controller/tearing_effect.h"
#include "controller/transport.h"
#include "update/ram.h"

enum ssdoled_display {
	SSDOLED_DISPLAY_UNKNOWN,
	SSDOLED_DISPLAY_OFF,
	SSDOLED_DISPLAY_ON,
};

/**
 * struct ssdoled_controller_state - the registers that change while the panel is in use
 * @display: off, on, or unknown after an error
 * @controls: valid only while it is on
 * @scroll: likewise
 * @steps_reversed: not a register, but which way the chip takes a step
 */
struct ssdoled_controller_state {
	enum ssdoled_display display;
	struct ssdoled_controls controls;
	struct ssdoled_scroll scroll;
	bool steps_reversed;
};

/**
 * struct ssdoled_controller - the chip; it has no lock, so only one caller at a time may use it
 * @config: constant
 * @committed: what it holds, as far as the bus has confirmed it
 * @ram: the copy of its RAM, trusted only while the display is known to be on
 * @transport: the way to it
 * @power: its supplies
 * @readback: its status, and its make
 * @te: its FR pin
 * @cold: it has not been switched off since its power came, and may be in any state
 * @stepping: a step sideways broke off, and may yet be taken
 */
struct ssdoled_controller {
	const struct ssdoled_config *config;
	struct ssdoled_controller_state committed;
	struct ssdoled_ram ram;
	struct ssdoled_transport transport;
	struct ssdoled_power power;
	struct ssdoled_readback readback;
	struct ssdoled_te te;
	bool cold;
	bool stepping;
};

int ssdoled_controller_init(struct ssdoled_controller *ctrl, const struct ssdoled_config *config,
			    struct ssdoled_bus *bus);
int ssdoled_controller_power_up(struct ssdoled_controller *ctrl);
int ssdoled_controller_poll(struct ssdoled_controller *ctrl);
int ssdoled_controller_show(struct ssdoled_controller *ctrl,
			    const struct ssdoled_controller_state *state,
			    const struct ssdoled_plan *plan, bool refresh);
int ssdoled_controller_off(struct ssdoled_controller *ctrl);

/* After a reset, or a transfer that may have broken off anywhere. */
static inline void ssdoled_controller_invalidate(struct ssdoled_controller *ctrl)
{
	ctrl->committed = (struct ssdoled_controller_state){ SSDOLED_DISPLAY_UNKNOWN };
}

#endif
