// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command sequences that take the controller from its committed state to a new state.
 *
 * No function here undoes anything after an error. Instead, the caller invalidates the committed
 * state, and the next attempt writes everything again.
 */

#include <linux/math64.h>
#include <linux/string.h>

#include "controller/controller.h"

/* Get the controller's resources, without switching or sending anything. Logs its errors. */
int ssdoled_controller_init(struct ssdoled_controller *ctrl, const struct ssdoled_config *config,
			    struct ssdoled_bus *bus)
{
	const struct ssdoled_costs costs = {
		.transfer = bus->transfer_cost,
		.max_length = bus->max_length,
		.page_mode = config->chip->page_mode,
	};
	int ret;

	ctrl->config = config;
	ctrl->readback.transport = &ctrl->transport;
	ctrl->readback.chip = config->chip;
	ssdoled_ram_init(&ctrl->ram, 8 * config->first_page + ssdoled_glass_rows(config), &costs);

	ret = ssdoled_power_get(&ctrl->power, bus->dev, config);
	if (ret)
		return ret;

	return ssdoled_transport_init(&ctrl->transport, bus);
}

/*
 * Start to power the controller, at probe and resume. This does not wait for the module to start;
 * ssdoled_controller_wake() does, before the first transfer.
 */
int ssdoled_controller_power_up(struct ssdoled_controller *ctrl)
{
	ssdoled_controller_invalidate(ctrl);
	ctrl->just_powered = true;

	return ssdoled_power_up(&ctrl->power);
}

static int ssdoled_controller_send_off(struct ssdoled_controller *ctrl)
{
	struct ssdoled_commands commands = {};

	ssdoled_encode_resync(&commands, ctrl->config->chip);
	ssdoled_encode_off(&commands, ctrl->config->chip);
	ctrl->committed = (struct ssdoled_controller_state){ SSDOLED_DISPLAY_OFF };

	return ssdoled_transport_send_commands(&ctrl->transport, &commands);
}

/* Send @commands, which start or complete a column scroll, and wait for the scroll delay. */
static int send_with_scroll_delay(struct ssdoled_controller *ctrl,
				  struct ssdoled_commands *commands)
{
	int ret;

	ctrl->ram.window = SSDOLED_UNKNOWN_WINDOW;
	ctrl->scroll_unfinished = true;
	ret = ssdoled_transport_send_commands(&ctrl->transport, commands);
	if (ret)
		return ret;

	ssdoled_sleep_until(ktime_add_us(ktime_get(), ctrl->config->scroll_delay_us));
	ctrl->scroll_unfinished = false;

	return 0;
}

/* Power the controller, and wait until it accepts commands and RAM writes. */
static int ssdoled_controller_wake(struct ssdoled_controller *ctrl)
{
	struct ssdoled_commands commands = {};
	int ret;

	ret = ssdoled_power_ready(&ctrl->power);
	if (ret)
		return ret;

	/* The no-ops may complete a column scroll whose arguments were cut off. */
	if (ctrl->scroll_unfinished) {
		ssdoled_encode_resync(&commands, ctrl->config->chip);
		ret = send_with_scroll_delay(ctrl, &commands);
		if (ret)
			return ret;
	}

	if (!ctrl->just_powered)
		return 0;

	/* A boot loader may have left the display on. Hide the register changes that follow. */
	ret = ssdoled_controller_send_off(ctrl);
	if (ret)
		return ret;

	ret = ssdoled_readback_probe(&ctrl->readback);
	if (ret)
		return ret;

	ctrl->just_powered = false;

	return 0;
}

/*
 * Read the status of a controller that should be on. If the controller has reset itself, record
 * that the display is off, so that the caller initialises the controller again.
 */
int ssdoled_controller_poll(struct ssdoled_controller *ctrl)
{
	int ret = ssdoled_readback_has_reset(&ctrl->readback);

	if (ret <= 0)
		return ret;

	ctrl->committed = (struct ssdoled_controller_state){ SSDOLED_DISPLAY_OFF };
	ctrl->transport.counters.recoveries++;

	return 0;
}

/* Append the commands that select @window to @commands, send them all, then send the data. */
static int ssdoled_controller_write_window(struct ssdoled_controller *ctrl,
					   struct ssdoled_commands *commands,
					   const struct ssdoled_window *window)
{
	const union ssdoled_page *page = &ctrl->ram.pages[window->first_page];
	int ret;

	ssdoled_encode_window(commands, ctrl->config->chip, &ctrl->ram.window, window);
	ctrl->ram.window = *window;

	ret = ssdoled_transport_send_commands(&ctrl->transport, commands);
	if (ret)
		return ret;

	return ssdoled_transport_send(&ctrl->transport, true, &page->bytes[window->first_column],
				      window->last_column - window->first_column + 1,
				      window->last_page - window->first_page + 1, sizeof(*page));
}

/* Write the whole RAM, including the parts that only a continuous scroll would bring into view. */
static int ssdoled_controller_write_ram(struct ssdoled_controller *ctrl,
					struct ssdoled_commands *commands)
{
	const struct ssdoled_chip *chip = ctrl->config->chip;
	unsigned int page, stride = chip->page_mode ? 1 : SSDOLED_PAGES;
	int ret;

	/* The transport may have found a lower limit during the failure that led here. */
	ctrl->ram.costs.max_length = ctrl->transport.max_length;
	ctrl->ram.window = SSDOLED_UNKNOWN_WINDOW;
	for (page = 0; page < SSDOLED_PAGES; page += stride) {
		struct ssdoled_window window = { 0, chip->columns - 1, page, page + stride - 1 };

		ret = ssdoled_controller_write_window(ctrl, commands, &window);
		if (ret)
			return ret;
	}

	return 0;
}

/* Whether the display is lit, on a chip that may blink when some commands are repeated. */
static bool may_blink(const struct ssdoled_controller *ctrl)
{
	return ctrl->config->chip->blinks && ctrl->committed.display == SSDOLED_DISPLAY_ON;
}

/* Set every register that can be written again without a visible effect. */
static void encode_all_registers(struct ssdoled_commands *commands,
				 const struct ssdoled_controller *ctrl,
				 const struct ssdoled_controls *controls)
{
	const struct ssdoled_config *config = ctrl->config;
	struct ssdoled_controls kept = ctrl->committed.controls;

	ssdoled_encode_registers(commands, config->chip, &config->regs);
	if (!may_blink(ctrl)) {
		ssdoled_encode_precharge_vcomh(commands, &config->regs);
		ssdoled_encode_controls(commands, config->chip, NULL, controls);
		return;
	}

	/*
	 * A7h (inverse) and A5h (all lit) cause no blink, and a reset clears them, so send them
	 * again if they are wanted. Marking them as off in @kept has that effect.
	 */
	kept.inverse &= !controls->inverse;
	kept.all_lit &= !controls->all_lit;
	ssdoled_encode_controls(commands, config->chip, &kept, controls);
}

/*
 * Write all registers and the whole RAM. This one sequence initialises, recovers and refreshes. It
 * assumes nothing about the controller's state, changes nothing on a glass that is already right,
 * and switches the display on last, so a controller that was reset shows no noise.
 */
static int ssdoled_controller_rewrite(struct ssdoled_controller *ctrl,
				      const struct ssdoled_controls *controls)
{
	const struct ssdoled_config *config = ctrl->config;
	struct ssdoled_commands commands = {};
	int ret;

	ret = ssdoled_controller_wake(ctrl);
	if (ret)
		return ret;

	ssdoled_encode_resync(&commands, config->chip);
	ssdoled_encode_scroll_stop(&commands, config->chip);
	encode_all_registers(&commands, ctrl, controls);
	ssdoled_encode_start_line(&commands, ctrl->ram.start_line);
	ret = ssdoled_controller_write_ram(ctrl, &commands);
	if (ret)
		return ret;

	/*
	 * Leave out "display on" if it may cause a blink, but only if the status would reveal a
	 * reset. Otherwise a brown-out would leave the panel dark for good.
	 */
	if (!may_blink(ctrl) || !ssdoled_readback_works(&ctrl->readback))
		ssdoled_encode_on(&commands, config->chip, &config->regs,
				  ctrl->committed.display == SSDOLED_DISPLAY_OFF);
	ctrl->committed = (struct ssdoled_controller_state){ SSDOLED_DISPLAY_ON, *controls };
	ret = ssdoled_transport_send_commands(&ctrl->transport, &commands);
	if (ret)
		return ret;

	ssdoled_readback_confirm(&ctrl->readback);

	return 0;
}

/* Send the controls that changed, or all @registers, and then carry out @plan. */
static int ssdoled_controller_update(struct ssdoled_controller *ctrl,
				     const struct ssdoled_controller_state *state,
				     const struct ssdoled_plan *plan, bool registers)
{
	const struct ssdoled_controls *controls = &state->controls;
	const struct ssdoled_chip *chip = ctrl->config->chip;
	struct ssdoled_commands commands = {};
	unsigned int i;
	int ret;

	if (registers) {
		ssdoled_encode_resync(&commands, chip);
		encode_all_registers(&commands, ctrl, controls);
	} else {
		ssdoled_encode_controls(&commands, chip, &ctrl->committed.controls, controls);
	}
	ctrl->committed.controls = *controls;

	if (plan->column_scroll.direction) {
		ssdoled_encode_column_scroll(&commands, chip, &plan->column_scroll,
					     state->column_scroll_reversed);
		ret = send_with_scroll_delay(ctrl, &commands);
		if (ret)
			return ret;
		ctrl->transport.counters.column_scrolls++;
	}

	if (plan->sets_start_line)
		ssdoled_encode_start_line(&commands, ctrl->ram.start_line);
	for (i = 0; i < plan->count; i++) {
		ret = ssdoled_controller_write_window(ctrl, &commands, &plan->windows[i]);
		if (ret)
			return ret;
	}

	return ssdoled_transport_send_commands(&ctrl->transport, &commands);
}

/* How long the bus takes for a plan that costs @cost. */
static u64 write_us(const struct ssdoled_controller *ctrl, unsigned int cost)
{
	return div_u64(mul_u32_u32(ctrl->transport.byte_ns, cost), NSEC_PER_USEC);
}

/*
 * Make the controller show ctrl->ram with the settings in @state. Normally this sends only the plan
 * for the latest change to ctrl->ram. @refresh rewrites all registers and, unless a continuous
 * scroll is running, the whole RAM. It must be set unless the display is known to be on.
 */
int ssdoled_controller_show(struct ssdoled_controller *ctrl,
			    const struct ssdoled_controller_state *state, bool refresh)
{
	const struct ssdoled_plan *plan = &ctrl->ram.plan;
	const struct ssdoled_scroll *running = &ctrl->committed.scroll;
	unsigned int ram_bytes = SSDOLED_PAGES * ctrl->config->chip->columns;
	struct ssdoled_commands commands = {};
	bool whole = refresh;
	int ret;

	/*
	 * The RAM must not be written during a continuous scroll. So a new frame or new scroll
	 * settings need a full rewrite, which restarts the scroll. A refresh must not restart the
	 * scroll, and writes only the registers.
	 */
	if (running->direction)
		whole = plan->cost || memcmp(&state->scroll, running, sizeof(*running));

	/* Time the write to avoid tearing, unless a scroll delay would spoil the timing anyway. */
	if (plan->cost && !plan->column_scroll.direction &&
	    ctrl->committed.display == SSDOLED_DISPLAY_ON)
		ssdoled_te_wait(&ctrl->te, write_us(ctrl, whole ? ram_bytes : plan->cost));

	if (whole)
		ret = ssdoled_controller_rewrite(ctrl, &state->controls);
	else
		ret = ssdoled_controller_update(ctrl, state, plan, refresh);
	if (ret)
		return ret;

	ctrl->transport.counters.frames += plan->cost > 0;
	ctrl->transport.counters.vertical_scrolls += plan->sets_start_line;

	if (!state->scroll.direction || running->direction)
		return 0;

	ssdoled_encode_scroll_start(&commands, ctrl->config->chip, &ctrl->config->regs,
				    &state->scroll);
	ctrl->committed.scroll = state->scroll;

	return ssdoled_transport_send_commands(&ctrl->transport, &commands);
}

/* Switch the display off, and then the panel supply, even if the controller does not answer. */
int ssdoled_controller_off(struct ssdoled_controller *ctrl)
{
	int error = 0, ret;

	if (ctrl->committed.display != SSDOLED_DISPLAY_OFF && ctrl->power.up) {
		error = ssdoled_power_ready(&ctrl->power);
		if (!error)
			error = ssdoled_controller_send_off(ctrl);
	}

	ret = ssdoled_power_standby(&ctrl->power);
	if (ret)
		return ret;

	return error;
}
