// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tells user space what the glass shows. This is an ioctl on /dev/fbN, so that the permissions of
 * that device decide who may look.
 */

#include <linux/cleanup.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "fbdev/internal.h"
#include "fbdev/uapi.h"

/* Whether the pixel at @x, @y is lit while the display is on. A continuous scroll is left out. */
static bool pixel_is_lit(const struct ssdoled_panel *panel, unsigned int x, unsigned int y)
{
	const struct ssdoled_settings *settings = &panel->pending.settings;
	const union ssdoled_page *pages = settings->pixel_shift ? panel->shift->frame :
								  panel->frame;
	const struct ssdoled_config *config = &panel->config;
	unsigned int column = config->transposed ? y : x, row = config->transposed ? x : y;
	bool bit;

	if (config->mirror_in_software)
		column = ssdoled_glass_columns(config) - 1 - column;
	bit = pages[row / 8].bytes[config->first_column + column] & BIT(row % 8);

	return settings->controls.all_lit || bit != settings->controls.inverse;
}

static void take_screenshot(struct ssdoled_panel *panel, struct ssdoled_screenshot *shot)
{
	unsigned int x, y;

	guard(mutex)(&panel->lock);

	shot->width = panel->config.width;
	shot->height = panel->config.height;
	if (READ_ONCE(panel->ctrl.committed.display) != SSDOLED_DISPLAY_ON)
		return;

	for (y = 0; y < shot->height; y++)
		for (x = 0; x < shot->width; x++)
			shot->rows[y][x / 8] |= pixel_is_lit(panel, x, y) << x % 8;
}

int ssdoled_screenshot_ioctl(struct ssdoled_fbdev *fbdev, void __user *argument)
{
	struct ssdoled_screenshot *shot __free(kfree) = kzalloc(sizeof(*shot), GFP_KERNEL);

	if (!shot)
		return -ENOMEM;

	/* Do not start a commit, which could show a frame that a program has only half drawn. */
	flush_work(&fbdev->work);
	ssdoled_panel_wait(fbdev->oled->panel);
	take_screenshot(fbdev->oled->panel, shot);

	return copy_to_user(argument, shot, sizeof(*shot)) ? -EFAULT : 0;
}
