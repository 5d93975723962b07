// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command sequences that take the controller from its committed state to a new one. After an
 * error the caller invalidates that state, so nothing here is undone.
 */

#include <linux/math64.h>
#include <linux/string.h>

#include "controller/controller.h"

/**
 * ssdoled_controller_init() - get the controller's resources, without touching it
 * @ctrl: zeroed
 * @config: must last as long as @ctrl
 * @bus: the way to it
 *
 * Return: 0 or a logged error.
 */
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

/**
 * ssdoled_controller_power_up() - start to power the controller, at probe and resume
 * @ctrl: the controller
 *
 * Whatever next talks to it waits for the rest.
 *
 * Return: 0 or a logged error.
 */
int ssdoled_controller_power_up(struct ssdoled_controller *ctrl)
{
	ssdoled_controller_invalidate(ctrl);
	ctrl->cold = true;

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

/* Send @commands, which end with a step or with what completes one, and let the RAM rest. */
static int ssdoled_controller_step(struct ssdoled_controller *ctrl,
				   struct ssdoled_commands *commands)
{
	unsigned int rest_us = ssdoled_rest_us(ctrl->config->chip, &ctrl->config->regs);
	int ret;

	ctrl->ram.window = SSDOLED_UNKNOWN_WINDOW;
	ctrl->stepping = true;
	ret = ssdoled_transport_send_commands(&ctrl->transport, commands);
	if (ret)
		return ret;

	ssdoled_sleep_until(ktime_add_us(ktime_get(), rest_us));
	ctrl->stepping = false;

	return 0;
}

/* Have it powered and listening. */
static int ssdoled_controller_wake(struct ssdoled_controller *ctrl)
{
	struct ssdoled_commands commands = {};
	int ret;

	ret = ssdoled_power_ready(&ctrl->power);
	if (ret)
		return ret;

	if (ctrl->stepping) {
		ssdoled_encode_resync(&commands, ctrl->config->chip);
		ret = ssdoled_controller_step(ctrl, &commands);
		if (ret)
			return ret;
	}

	if (!ctrl->cold)
		return 0;

	/* A boot loader may have left it lit, with registers that are about to change. */
	ret = ssdoled_controller_send_off(ctrl);
	if (ret)
		return ret;

	ret = ssdoled_readback_examine(&ctrl->readback);
	if (ret)
		return ret;

	ctrl->cold = false;

	return 0;
}

/**
 * ssdoled_controller_poll() - notice a reset, after which the display counts as off
 * @ctrl: a controller that should be on, and whose status can be read
 *
 * Return: 0 or a negative error.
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

/* Send @commands, with those that select @window, and then the window's bytes. */
static int ssdoled_controller_write_window(struct ssdoled_controller *ctrl,
					   struct ssdoled_commands *commands,
					   const struct ssdoled_window *window)
{
	int ret;

	ssdoled_encode_window(commands, ctrl->config->chip, &ctrl->ram.window, window);
	ctrl->ram.window = *window;

	ret = ssdoled_transport_send_commands(&ctrl->transport, commands);
	if (ret)
		return ret;

	return ssdoled_transport_send_window(&ctrl->transport, ctrl->ram.pages, window);
}

/* Also what the glass does not show, since the continuous scroll brings that into view. */
static int ssdoled_controller_write_ram(struct ssdoled_controller *ctrl,
					struct ssdoled_commands *commands)
{
	const struct ssdoled_chip *chip = ctrl->config->chip;
	unsigned int page, step = chip->page_mode ? 1 : SSDOLED_PAGES;
	int ret;

	/* The transport finds a limit only by failing, and this follows every failure. */
	ctrl->ram.costs.max_length = ctrl->transport.max_length;
	ctrl->ram.window = SSDOLED_UNKNOWN_WINDOW;
	for (page = 0; page < SSDOLED_PAGES; page += step) {
		struct ssdoled_window window = { 0, chip->columns - 1, page, page + step - 1 };

		ret = ssdoled_controller_write_window(ctrl, commands, &window);
		if (ret)
			return ret;
	}

	return 0;
}

/* It should be lit, and some commands would make it blink even if they change nothing. */
static bool may_blink(const struct ssdoled_controller *ctrl)
{
	return ctrl->config->chip->blinks && ctrl->committed.display == SSDOLED_DISPLAY_ON;
}

/* Every register that can be written again without anybody seeing it. */
static void encode_all_registers(struct ssdoled_commands *commands,
				 const struct ssdoled_controller *ctrl,
				 const struct ssdoled_controls *controls)
{
	const struct ssdoled_config *config = ctrl->config;
	struct ssdoled_controls kept = ctrl->committed.controls;

	ssdoled_encode_registers(commands, config->chip, &config->regs);
	if (!may_blink(ctrl)) {
		ssdoled_encode_drive(commands, &config->regs);
		ssdoled_encode_controls(commands, config->chip, NULL, controls);
		return;
	}

	/* Turning these on is not suspect, and a reset would have turned them off. */
	kept.inverse &= !controls->inverse;
	kept.all_lit &= !controls->all_lit;
	ssdoled_encode_controls(commands, config->chip, &kept, controls);
}

/*
 * One sequence initialises, recovers and refreshes. It assumes nothing, changes nothing on a glass
 * that is right already, and switches on last, so a controller that was reset shows no noise.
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

	/* Where a reset would go unnoticed, a blink is the lesser evil than staying dark. */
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

	if (plan->step.direction) {
		ssdoled_encode_step(&commands, chip, &plan->step, state->steps_reversed);
		ret = ssdoled_controller_step(ctrl, &commands);
		if (ret)
			return ret;
		ctrl->transport.counters.steps++;
	}

	if (plan->moves)
		ssdoled_encode_start_line(&commands, ctrl->ram.start_line);
	for (i = 0; i < plan->count; i++) {
		ret = ssdoled_controller_write_window(ctrl, &commands, &plan->windows[i]);
		if (ret)
			return ret;
	}

	return ssdoled_transport_send_commands(&ctrl->transport, &commands);
}

static int ssdoled_controller_start_scroll(struct ssdoled_controller *ctrl,
					   const struct ssdoled_scroll *scroll)
{
	struct ssdoled_commands commands = {};

	ssdoled_encode_scroll_start(&commands, ctrl->config->chip, &ctrl->config->regs, scroll);
	ctrl->committed.scroll = *scroll;

	return ssdoled_transport_send_commands(&ctrl->transport, &commands);
}

static u64 write_us(const struct ssdoled_controller *ctrl, unsigned int cost)
{
	return div_u64(mul_u32_u32(ctrl->transport.byte_ns, cost), NSEC_PER_USEC);
}

/**
 * ssdoled_controller_show() - show the copy of the RAM
 * @ctrl: the controller
 * @state: how to show it
 * @plan: the last change to the copy
 * @refresh: write everything; required unless the display is known to be on
 *
 * Return: 0 or a negative error.
 */
int ssdoled_controller_show(struct ssdoled_controller *ctrl,
			    const struct ssdoled_controller_state *state,
			    const struct ssdoled_plan *plan, bool refresh)
{
	const struct ssdoled_scroll *running = &ctrl->committed.scroll;
	unsigned int ram_bytes = SSDOLED_PAGES * ctrl->config->chip->columns;
	bool whole = refresh;
	int ret;

	/*
	 * A running scroll moves the RAM and forbids writing it. Any change starts it over, and a
	 * refresh, which must not, keeps to the registers.
	 */
	if (running->direction)
		whole = plan->cost || memcmp(&state->scroll, running, sizeof(*running));

	/* A step and its rest last longer than any edge could help with. */
	if (plan->cost && !plan->step.direction && ctrl->committed.display == SSDOLED_DISPLAY_ON)
		ssdoled_te_wait(&ctrl->te, write_us(ctrl, whole ? ram_bytes : plan->cost));

	if (whole)
		ret = ssdoled_controller_rewrite(ctrl, &state->controls);
	else
		ret = ssdoled_controller_update(ctrl, state, plan, refresh);
	if (ret)
		return ret;

	if (state->scroll.direction && !running->direction)
		return ssdoled_controller_start_scroll(ctrl, &state->scroll);

	return 0;
}

/**
 * ssdoled_controller_off() - switch the display and its supply off
 * @ctrl: the controller
 *
 * The supply goes even if the controller cannot be reached.
 *
 * Return: 0 or a negative error.
 */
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
