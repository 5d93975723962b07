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
	ssdoled_ram_init(&ctrl->ram, 8 * config->first_page + ssdoled_glass_rows(config), &costs);

	ret = ssdoled_power_get(&ctrl->power, bus->dev, config);
	if (ret)
		return ret;

	ssdoled_recovery_init(&ctrl->recovery, &ctrl->transport, ctrl->power.reset.active_high);

	return ssdoled_transport_init(&ctrl->transport, bus);
}

/*
 * Start to power the controller, at probe and resume. This does not wait for the module to start;
 * ssdoled_controller_wake() does, before the first transfer.
 */
int ssdoled_controller_power_up(struct ssdoled_controller *ctrl)
{
	ssdoled_controller_invalidate(ctrl);
	ssdoled_recovery_event(&ctrl->recovery, SSDOLED_EVENT_POWERED_UP, 0);

	return ssdoled_power_up(&ctrl->power);
}

/*
 * Send @commands, and forget where the RAM pointer is.
 *
 * A module often carries a different chip from the one in the device tree. A chip runs the
 * arguments of an opcode that it lacks as commands, and many of those move the pointer. So use this
 * function unless every chip has all of the commands, or a new window follows them.
 */
static int send_and_forget_window(struct ssdoled_controller *ctrl,
				  struct ssdoled_commands *commands)
{
	ctrl->ram.window = SSDOLED_UNKNOWN_WINDOW;

	return ssdoled_transport_send_commands(&ctrl->transport, commands);
}

static int ssdoled_controller_send_off(struct ssdoled_controller *ctrl, bool stop_pump)
{
	struct ssdoled_commands commands = {};

	ssdoled_encode_resync(&commands, ctrl->config->chip);
	ssdoled_encode_display(&commands, false);
	if (stop_pump)
		ssdoled_encode_pump_off(&commands, ctrl->config->chip);
	ctrl->committed = (struct ssdoled_controller_state){ SSDOLED_DISPLAY_OFF };

	return send_and_forget_window(ctrl, &commands);
}

/* Send @commands, which start or complete a column scroll, and wait for the scroll delay. */
static int send_with_scroll_delay(struct ssdoled_controller *ctrl,
				  struct ssdoled_commands *commands)
{
	int ret;

	ctrl->scroll_unfinished = true;
	ret = send_and_forget_window(ctrl, commands);
	if (ret)
		return ret;

	ssdoled_sleep_until(ktime_add_us(ktime_get(), ctrl->config->scroll_delay_us));
	ctrl->scroll_unfinished = false;

	return 0;
}

/*
 * Power the controller, and wait until it accepts commands and RAM writes. Call this before
 * ssdoled_controller_show() unless the display is known to be on. The first call also tests
 * whether the chip is an SH1106.
 */
int ssdoled_controller_wake(struct ssdoled_controller *ctrl)
{
	struct ssdoled_commands commands = {};
	int ret;

	ret = ssdoled_power_on_and_wait(&ctrl->power);
	if (ret)
		return ret;

	/* The no-ops may complete a column scroll whose arguments were cut off. */
	if (ctrl->scroll_unfinished) {
		ssdoled_encode_resync(&commands, ctrl->config->chip);
		ret = send_with_scroll_delay(ctrl, &commands);
		if (ret)
			return ret;
	}

	if (ctrl->recovery.start != SSDOLED_START_POWERED)
		return 0;

	/*
	 * A boot loader may have left the display on. Hide the register changes that follow. Leave
	 * the pump alone, because its command differs between the chips.
	 */
	ret = ssdoled_controller_send_off(ctrl, false);
	if (ret)
		return ret;

	return ssdoled_readback_test(ctrl);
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

/* Write @count whole pages, including the columns that are not on the glass. */
static int ssdoled_controller_write_pages(struct ssdoled_controller *ctrl,
					  struct ssdoled_commands *commands, unsigned int first,
					  unsigned int count)
{
	const struct ssdoled_config *config = ctrl->config;
	unsigned int page, stride = config->chip->page_mode ? 1 : count;
	int ret;

	for (page = first; page < first + count; page += stride) {
		struct ssdoled_window window = {
			0, config->ram_columns - 1, page, page + stride - 1
		};

		ret = ssdoled_controller_write_window(ctrl, commands, &window);
		if (ret)
			return ret;
	}

	return 0;
}

/* Whether columns 128 to 131 are left unwritten, because some SSD1305 modules lack them. */
static bool may_lack_last_columns(const struct ssdoled_config *config)
{
	return config->ram_columns < config->chip->columns;
}

/*
 * Write the whole RAM. A continuous @scroll would bring columns 128 to 131 into view, so they are
 * then written too. They come first, because a chip that lacks them may store the bytes elsewhere.
 */
static int ssdoled_controller_write_ram(struct ssdoled_controller *ctrl,
					struct ssdoled_commands *commands, bool scroll)
{
	const struct ssdoled_config *config = ctrl->config;
	int ret;

	if (scroll && may_lack_last_columns(config)) {
		ret = ssdoled_controller_write_window(ctrl, commands, &(struct ssdoled_window){
			config->ram_columns, config->chip->columns - 1, 0, SSDOLED_PAGES - 1
		});
		if (ret)
			return ret;
	}

	return ssdoled_controller_write_pages(ctrl, commands, 0, SSDOLED_PAGES);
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
	 * again if they are wanted. Pretending in @kept that they are off has that effect.
	 */
	kept.inverse &= !controls->inverse;
	kept.all_lit &= !controls->all_lit;
	ssdoled_encode_controls(commands, config->chip, &kept, controls);
}

/*
 * The commands that come before the whole RAM is written. They assume nothing about the
 * controller's state, and change nothing on a glass that is already right.
 */
static void encode_set_up(struct ssdoled_commands *commands, struct ssdoled_controller *ctrl,
			  const struct ssdoled_controls *controls)
{
	const struct ssdoled_chip *chip = ctrl->config->chip;

	ssdoled_encode_resync(commands, chip);
	ssdoled_encode_scroll_stop(commands, chip);
	ssdoled_encode_whole_scroll_area(commands, chip);
	encode_all_registers(commands, ctrl, controls);
	ssdoled_encode_start_line(commands, ctrl->ram.start_line);
	ctrl->ram.window = SSDOLED_UNKNOWN_WINDOW;
}

/* Switch the display on. This comes after the RAM, so that a chip that was reset shows no noise. */
static int ssdoled_controller_send_on(struct ssdoled_controller *ctrl)
{
	enum ssdoled_display display = ctrl->committed.display;
	struct ssdoled_commands commands = {};

	ssdoled_encode_pump_on(&commands, ctrl->config->chip, &ctrl->config->regs,
			       display == SSDOLED_DISPLAY_OFF);

	/*
	 * If polling the status works, do not repeat "display on". That command would hide a reset
	 * from the next poll, and may make an SH1106 blink.
	 */
	if (display != SSDOLED_DISPLAY_ON || ctrl->recovery.status != SSDOLED_STATUS_TRUSTED ||
	    ctrl->recovery.reading != SSDOLED_READS_ON)
		ssdoled_encode_display(&commands, true);

	return send_and_forget_window(ctrl, &commands);
}

/* Write all registers and the whole RAM at once, to initialise the controller or to recover. */
static int ssdoled_controller_rewrite(struct ssdoled_controller *ctrl,
				      const struct ssdoled_controller_state *state)
{
	struct ssdoled_commands commands = {};
	int ret;

	/* The transport may have found a lower limit, or the chip may have proved an SH1106. */
	ctrl->ram.costs.max_length = ctrl->transport.max_length;
	ctrl->ram.costs.page_mode = ctrl->config->chip->page_mode;

	encode_set_up(&commands, ctrl, &state->controls);
	ret = ssdoled_controller_write_ram(ctrl, &commands, state->scroll.direction);
	if (ret)
		return ret;

	ret = ssdoled_controller_send_on(ctrl);
	if (ret)
		return ret;

	ctrl->committed = (struct ssdoled_controller_state){ SSDOLED_DISPLAY_ON, state->controls };
	ssdoled_readback_check_start(ctrl);

	return 0;
}

/*
 * Send the next part of a refresh, which repairs damage that caused no error. The parts are those
 * of ssdoled_controller_rewrite(), but none is longer than a page, so that new frames and other
 * devices on the bus wait only briefly. The display must be on. Call this again for as long as
 * ctrl->committed.refresh_pages_left is not 0.
 */
int ssdoled_controller_refresh(struct ssdoled_controller *ctrl)
{
	struct ssdoled_controller_state *committed = &ctrl->committed;
	struct ssdoled_commands commands = {};
	int ret;

	if (committed->refresh_pages_left) {
		unsigned int page = SSDOLED_PAGES - committed->refresh_pages_left--;

		ret = ssdoled_controller_write_pages(ctrl, &commands, page, 1);
		if (ret || committed->refresh_pages_left)
			return ret;

		return ssdoled_controller_send_on(ctrl);
	}

	/* Writing the RAM would restart a continuous scroll, so then write only the registers. */
	if (committed->scroll.direction) {
		ssdoled_encode_resync(&commands, ctrl->config->chip);
		encode_all_registers(&commands, ctrl, &committed->controls);
	} else {
		encode_set_up(&commands, ctrl, &committed->controls);
		committed->refresh_pages_left = SSDOLED_PAGES;
	}

	return send_and_forget_window(ctrl, &commands);
}

/* Send the controls that have changed, and then carry out @plan. */
static int ssdoled_controller_update(struct ssdoled_controller *ctrl,
				     const struct ssdoled_controller_state *state,
				     const struct ssdoled_plan *plan)
{
	const struct ssdoled_chip *chip = ctrl->config->chip;
	struct ssdoled_commands commands = {};
	unsigned int i;
	int ret;

	ssdoled_encode_controls(&commands, chip, &ctrl->committed.controls, &state->controls);
	ctrl->committed.controls = state->controls;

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

/* Whether @state needs all registers and the whole RAM, instead of only the plan. */
static bool needs_rewrite(const struct ssdoled_controller *ctrl,
			  const struct ssdoled_controller_state *state)
{
	const struct ssdoled_controller_state *committed = &ctrl->committed;

	if (committed->display != SSDOLED_DISPLAY_ON)
		return true;

	/* The RAM must not be written during a continuous scroll. A rewrite stops it first. */
	if (committed->scroll.direction)
		return ctrl->ram.plan.cost ||
		       memcmp(&state->scroll, &committed->scroll, sizeof(state->scroll));

	/* For the same reason, all of the RAM must be right before a continuous scroll starts. */
	return state->scroll.direction &&
	       (committed->refresh_pages_left || may_lack_last_columns(ctrl->config));
}

/*
 * Make the controller show ctrl->ram with the settings in @state. Normally this sends only the plan
 * for the latest change to ctrl->ram.
 */
int ssdoled_controller_show(struct ssdoled_controller *ctrl,
			    const struct ssdoled_controller_state *state)
{
	const struct ssdoled_plan *plan = &ctrl->ram.plan;
	unsigned int ram_bytes = SSDOLED_PAGES * ctrl->config->ram_columns;
	struct ssdoled_commands commands = {};
	bool whole = needs_rewrite(ctrl, state);
	int ret;

	/* Time the write to avoid tearing, unless a scroll delay would spoil the timing anyway. */
	if (plan->cost && !plan->column_scroll.direction &&
	    ctrl->committed.display == SSDOLED_DISPLAY_ON)
		ssdoled_te_wait(&ctrl->te, write_us(ctrl, whole ? ram_bytes : plan->cost));

	if (whole)
		ret = ssdoled_controller_rewrite(ctrl, state);
	else
		ret = ssdoled_controller_update(ctrl, state, plan);
	if (ret)
		return ret;

	ctrl->transport.counters.frames += plan->cost > 0;
	ctrl->transport.counters.vertical_scrolls += plan->sets_start_line;

	if (!state->scroll.direction || ctrl->committed.scroll.direction)
		return 0;

	ssdoled_encode_scroll_start(&commands, ctrl->config->chip, &ctrl->config->regs,
				    &state->scroll);
	ctrl->committed.scroll = state->scroll;

	return send_and_forget_window(ctrl, &commands);
}

/*
 * Switch the display off, and then the panel supply, even if the controller does not answer. This
 * never switches a supply on. If the logic may have no power, nothing is sent.
 */
int ssdoled_controller_off(struct ssdoled_controller *ctrl)
{
	int error = 0, ret;

	if (ctrl->committed.display != SSDOLED_DISPLAY_OFF &&
	    ssdoled_power_logic_is_on(&ctrl->power)) {
		error = ssdoled_power_wait(&ctrl->power);
		if (!error)
			error = ssdoled_controller_send_off(ctrl, true);
	}

	ret = ssdoled_power_standby(&ctrl->power);
	if (ret)
		return ret;

	return error;
}

/* Record the result of an attempt. Returns true after a first failure, which is retried at once. */
bool ssdoled_controller_should_retry(struct ssdoled_controller *ctrl, int error)
{
	ssdoled_recovery_event(&ctrl->recovery,
			       error ? SSDOLED_EVENT_FAILED : SSDOLED_EVENT_SUCCEEDED, error);
	if (error)
		ssdoled_controller_invalidate(ctrl);

	/* Forget the proven length, because it may time out now if the bus has slowed down. */
	if (ssdoled_recovery_lost(&ctrl->recovery))
		ctrl->transport.proven_length = 0;

	return ctrl->recovery.link == SSDOLED_LINK_RETRYING;
}
