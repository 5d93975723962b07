// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command sequences that take the controller from its committed state to a new one. After an
 * error the caller invalidates that state, so nothing here is undone.
 */

#include <linux/math64.h>
#include <linux/string.h>

#include "ssdoled_controller.h"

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
	ssdoled_ram_init(&ctrl->ram, 8 * config->first_page + ssdoled_glass_rows(config), &costs);

	ret = ssdoled_power_get(&ctrl->power, bus->dev, config);
	if (ret)
		return ret;

	return ssdoled_transport_init(&ctrl->transport, bus);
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
	ktime_t start = ktime_get();
	int ret;

	ctrl->ram.window = SSDOLED_UNKNOWN_WINDOW;
	for (page = 0; page < SSDOLED_PAGES; page += step) {
		struct ssdoled_window window = { 0, chip->columns - 1, page, page + step - 1 };

		ret = ssdoled_controller_write_window(ctrl, commands, &window);
		if (ret)
			return ret;
	}
	ctrl->ram_write_us = ktime_us_delta(ktime_get(), start);

	return 0;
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

	ssdoled_encode_resync(&commands, config->chip);
	ssdoled_encode_scroll_stop(&commands, config->chip);
	ssdoled_encode_registers(&commands, config->chip, &config->regs);
	ssdoled_encode_controls(&commands, controls);
	ssdoled_encode_start_line(&commands, ctrl->ram.start_line);
	ret = ssdoled_controller_write_ram(ctrl, &commands);
	if (ret)
		return ret;

	ret = ssdoled_power_panel_on(&ctrl->power);
	if (ret)
		return ret;

	ssdoled_encode_on(&commands, config->chip, &config->regs);
	ctrl->committed = (struct ssdoled_controller_state){ SSDOLED_DISPLAY_ON, *controls };

	return ssdoled_transport_send_commands(&ctrl->transport, &commands);
}

static int ssdoled_controller_update(struct ssdoled_controller *ctrl,
				     const struct ssdoled_controls *controls,
				     const struct ssdoled_plan *plan, bool registers)
{
	const struct ssdoled_config *config = ctrl->config;
	struct ssdoled_commands commands = {};
	unsigned int i;
	int ret;

	if (registers) {
		ssdoled_encode_resync(&commands, config->chip);
		ssdoled_encode_registers(&commands, config->chip, &config->regs);
	}
	if (registers || memcmp(controls, &ctrl->committed.controls, sizeof(*controls)))
		ssdoled_encode_controls(&commands, controls);
	ctrl->committed.controls = *controls;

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

/* No bus tells its true speed, but the last whole write does. */
static u64 write_us(const struct ssdoled_controller *ctrl, const struct ssdoled_plan *plan)
{
	return div_u64(mul_u32_u32(ctrl->ram_write_us, plan->cost),
		       SSDOLED_PAGES * ctrl->config->chip->columns);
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
	bool whole = refresh;
	int ret;

	/*
	 * A running scroll moves the RAM and forbids writing it. Any change starts it over, and a
	 * refresh, which must not, keeps to the registers.
	 */
	if (running->direction)
		whole = plan->cost || memcmp(&state->scroll, running, sizeof(*running));

	if (plan->cost && ctrl->committed.display == SSDOLED_DISPLAY_ON)
		ssdoled_te_wait(&ctrl->te, whole ? ctrl->ram_write_us : write_us(ctrl, plan));

	if (whole)
		ret = ssdoled_controller_rewrite(ctrl, &state->controls);
	else
		ret = ssdoled_controller_update(ctrl, &state->controls, plan, refresh);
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
	struct ssdoled_commands commands = {};
	int bus_error, ret;

	if (ctrl->committed.display == SSDOLED_DISPLAY_OFF)
		return 0;

	ssdoled_encode_resync(&commands, ctrl->config->chip);
	ssdoled_encode_off(&commands, ctrl->config->chip);
	ctrl->committed = (struct ssdoled_controller_state){ SSDOLED_DISPLAY_OFF };
	bus_error = ssdoled_transport_send_commands(&ctrl->transport, &commands);

	ret = ssdoled_power_panel_off(&ctrl->power);
	if (ret)
		return ret;

	return bus_error;
}
