// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes the controller from what it is known to hold to what is wanted. Runs in the panel's work.
 * After an error the caller forgets all that was known, so nothing here is undone.
 */

#include <linux/string.h>

#include "ssdoled_panel.h"

/* Send @commands, with those that select @window, and then the window's bytes. */
static int send_window(struct ssdoled_panel *panel, struct ssdoled_commands *commands,
		       const struct ssdoled_window *window)
{
	ssdoled_encode_window(commands, panel->config.chip, &panel->ram.window, window);
	panel->ram.window = *window;

	return ssdoled_link_send_commands(&panel->link, commands) ?:
	       ssdoled_link_send_window(&panel->link, panel->ram.pages, window);
}

/* Also what the glass does not show, since the continuous scroll brings that into view. */
static int send_whole_ram(struct ssdoled_panel *panel, struct ssdoled_commands *commands)
{
	const struct ssdoled_chip *chip = panel->config.chip;
	unsigned int page, step = chip->page_mode ? 1 : SSDOLED_PAGES;
	int ret = 0;

	panel->ram.window = SSDOLED_UNKNOWN_WINDOW;
	for (page = 0; page < SSDOLED_PAGES && !ret; page += step) {
		struct ssdoled_window window = { 0, chip->columns - 1, page, page + step - 1 };

		ret = send_window(panel, commands, &window);
	}

	return ret;
}

/*
 * One sequence initialises, recovers and refreshes. It assumes nothing, changes nothing on a glass
 * that is right already, and switches on last, so a controller that was reset shows no noise.
 */
static int rewrite(struct ssdoled_panel *panel, const struct ssdoled_look *look)
{
	const struct ssdoled_config *config = &panel->config;
	struct ssdoled_commands commands = {};
	int ret;

	ssdoled_encode_resync(&commands, config->chip);
	ssdoled_encode_scroll_stop(&commands, config->chip);
	ssdoled_encode_registers(&commands, config->chip, &config->regs);
	ssdoled_encode_look(&commands, look);
	ssdoled_encode_start_line(&commands, panel->ram.start_line);
	ret = send_whole_ram(panel, &commands) ?: ssdoled_power_panel(&panel->power, true);
	if (ret)
		return ret;

	ssdoled_encode_on(&commands, config->chip, &config->regs);
	panel->known = (struct ssdoled_known){ SSDOLED_DISPLAY_ON, *look };

	return ssdoled_link_send_commands(&panel->link, &commands);
}

static int update(struct ssdoled_panel *panel, const struct ssdoled_look *look,
		  const struct ssdoled_plan *plan, bool registers)
{
	const struct ssdoled_config *config = &panel->config;
	struct ssdoled_commands commands = {};
	unsigned int i;
	int ret = 0;

	if (registers) {
		ssdoled_encode_resync(&commands, config->chip);
		ssdoled_encode_registers(&commands, config->chip, &config->regs);
	}
	if (registers || memcmp(look, &panel->known.look, sizeof(*look)))
		ssdoled_encode_look(&commands, look);
	panel->known.look = *look;

	if (plan->moves)
		ssdoled_encode_start_line(&commands, panel->ram.start_line);
	for (i = 0; i < plan->count && !ret; i++)
		ret = send_window(panel, &commands, &plan->windows[i]);

	return ret ?: ssdoled_link_send_commands(&panel->link, &commands);
}

static int start_scroll(struct ssdoled_panel *panel, const struct ssdoled_scroll *scroll)
{
	struct ssdoled_commands commands = {};

	ssdoled_encode_scroll_start(&commands, panel->config.chip, &panel->config.regs, scroll);
	panel->known.scroll = *scroll;

	return ssdoled_link_send_commands(&panel->link, &commands);
}

/**
 * ssdoled_flush_show() - show the copy of the RAM
 * @panel: the panel
 * @settings: how
 * @plan: the last change to the copy
 * @refresh: write everything; required unless the display is known to be on
 *
 * Return: 0 or a negative error.
 */
int ssdoled_flush_show(struct ssdoled_panel *panel, const struct ssdoled_settings *settings,
		       const struct ssdoled_plan *plan, bool refresh)
{
	const struct ssdoled_scroll *scroll = &settings->scroll;
	struct ssdoled_known *known = &panel->known;
	bool whole = refresh;
	int ret;

	/*
	 * A running scroll moves the RAM and forbids writing it. Any change starts it over, and a
	 * refresh, which must not, keeps to the registers.
	 */
	if (known->scroll.direction)
		whole = plan->cost || memcmp(scroll, &known->scroll, sizeof(*scroll));

	if (whole)
		ret = rewrite(panel, &settings->look);
	else
		ret = update(panel, &settings->look, plan, refresh);

	if (!ret && scroll->direction && !known->scroll.direction)
		ret = start_scroll(panel, scroll);

	return ret;
}

/* The panel supply goes even if the controller cannot be reached. */
int ssdoled_flush_off(struct ssdoled_panel *panel)
{
	struct ssdoled_commands commands = {};
	int ret;

	if (panel->known.display == SSDOLED_DISPLAY_OFF)
		return 0;

	ssdoled_encode_resync(&commands, panel->config.chip);
	ssdoled_encode_off(&commands, panel->config.chip);
	panel->known = (struct ssdoled_known){ SSDOLED_DISPLAY_OFF };
	ret = ssdoled_link_send_commands(&panel->link, &commands);

	return ssdoled_power_panel(&panel->power, false) ?: ret;
}
