// SPDX-License-Identifier: GPL-2.0-only
/* Reads and writes the panel's controls, which are sysfs files of its device and its backlight. */

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "device/controls.h"
#include "util/advice.h"
#include "util/array.h"
#include "util/boot.h"
#include "util/files.h"

#define SWITCH		"0 or 1"
#define TIME		"milliseconds, up to 86400000"
#define IN_RANGE	"a number that suits the glass and the other scroll settings"

/*
 * Each control's name, and a description of its values for error messages. The driver checks the
 * values. "ssdoled get" prints the controls in this order, and "ssdoled apply" must be able to set
 * them in the same order, so scroll/direction, which starts the scroll, comes last.
 */
static const struct control {
	const char *name, *takes;
} controls[] = {
	{ "contrast", "0 to 255" }, { "inverse", SWITCH }, { "all_lit", SWITCH },
	{ "threshold", "1 to 255" }, { "dither", SWITCH }, { "start_line_scroll", SWITCH },
	{ "sideways_scroll", "off, on or reversed" },
	{ "refresh_ms", TIME }, { "idle_dim_ms", TIME }, { "idle_contrast", "0 to 255" },
	{ "idle_off_ms", TIME }, { "idle_wake", "change or request" }, { "pixel_shift", "0 to 4" },
	{ "pixel_shift_ms", "milliseconds, from 100 to 86400000" }, { "keep_lit_at_halt", SWITCH },
	{ "scroll/first_page", IN_RANGE }, { "scroll/last_page", IN_RANGE },
	{ "scroll/first_column", IN_RANGE }, { "scroll/last_column", IN_RANGE },
	{ "scroll/frames", "one of the chip's speeds, such as 2, 3, 4, 5, 64 or 128" },
	{ "scroll/fixed_rows", IN_RANGE }, { "scroll/rows", IN_RANGE },
	{ "scroll/vertical_step", IN_RANGE },
	{ "scroll/direction",
	  "off, left, right or, with a vertical_step and no SSD1306, vertical" },
	{ }
};

static _Thread_local char problem[300];

#define complain(...)	(snprintf(problem, sizeof(problem), __VA_ARGS__), problem)

static const struct control *find_control(const char *name)
{
	const struct control *control = controls;

	while (control->name && strcasecmp(control->name, name))
		control++;

	return control->name ? control : NULL;
}

/* Returns the name of control number @index, or NULL if @index is one past the last control. */
const char *control_name(unsigned int index)
{
	return controls[index].name;
}

static const char *backlight_file(const struct framebuffer *fb, const char *name)
{
	static _Thread_local char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/class/backlight/%s/%s", fb->device, name);

	return path;
}

static const char *file_of(const struct framebuffer *fb, const struct control *control)
{
	static _Thread_local char path[PATH_MAX];

	if (!strcmp(control->name, "contrast"))
		return backlight_file(fb, "brightness");
	snprintf(path, sizeof(path), FRAMEBUFFER_DEVICE "/%s", fb->number, control->name);

	return path;
}

static bool write_control(const char *path, const char *value)
{
	while (device_file_awaits_udev(path) && boot_retry("permission to change the settings"))
		continue;

	return try_write_file(value, "%s", path);
}

static const char *explain(const char *name, int error)
{
	if (error == ENOENT)
		return complain("this panel has no %s", name);

	return complain("%s: %s%s", name, strerror(error), error == EACCES ? NEEDS_VIDEO : "");
}

/* The overlays' parameters that users may take for controls. They are fixed until the next boot. */
static const char * const overlay_parameters[] = {
	"rotation", "rotate", "flip_x", "flip_y", "width", "height", "col_offset", "com_offset",
	"bpp", "address", "bus", "speed", "vcomh", "precharge1", "precharge2", "iref",
	"clock_freq", "clock_div", "reset_pin", NULL
};

static const char *no_such_control(const char *name, const char *value)
{
	for (const char * const *parameter = overlay_parameters; *parameter; parameter++)
		if (!strcasecmp(name, *parameter))
			return complain("%s is an overlay parameter, not a control: add \",%s=%.20s\" to the dtoverlay=ssdoled line, and reboot. %s",
					*parameter, *parameter, value, system_advice("parameters"));

	return complain("\"%.80s\" is no control; \"ssdoled get\" lists them", name);
}

/* Returns "1" for on, yes or true, "0" for off, no or false, and any other @value unchanged. */
const char *control_as_number(const char *value)
{
	static const char * const words[] = { "off", "on", "no", "yes", "false", "true" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (!strcasecmp(value, words[i]))
			return i % 2 ? "1" : "0";

	return value;
}

const char *control_set(const struct framebuffer *fb, const char *name, const char *value)
{
	const struct control *control = find_control(name);
	const char *given = value;
	char plain[32] = "";

	if (!control)
		return no_such_control(name, value);
	if (!strcmp(control->takes, SWITCH))
		value = control_as_number(value);

	/* Strip leading zeros, because the backlight class would read 010 as octal. */
	while (value[0] == '0' && isdigit((unsigned char)value[1]))
		value++;
	for (size_t i = 0; value[i] && i < sizeof(plain) - 1; i++)
		plain[i] = tolower((unsigned char)value[i]);

	errno = EINVAL;
	if (*plain && write_control(file_of(fb, control), plain))
		return NULL;
	if (errno == EINVAL || errno == ERANGE)
		return complain("%s takes %s, not \"%.80s\"", control->name, control->takes, given);

	return explain(control->name, errno);
}

const char *control_get(const struct framebuffer *fb, const char *name, char value[32])
{
	const struct control *control = find_control(name);

	if (!control)
		return no_such_control(name, "VALUE");
	if (read_file(value, 32, "%s", file_of(fb, control)) < 0)
		return explain(control->name, errno);
	one_line(value);

	return NULL;
}

/* Writes the backlight's bl_power: 0 is BACKLIGHT_POWER_ON and 4 is BACKLIGHT_POWER_OFF. */
const char *control_power(const struct framebuffer *fb, bool on)
{
	if (write_control(backlight_file(fb, "bl_power"), on ? "0" : "4"))
		return NULL;

	return explain("bl_power", errno);
}

bool control_is_switched_off(const struct framebuffer *fb)
{
	char value[8];

	return read_file(value, sizeof(value), "%s", backlight_file(fb, "bl_power")) > 0 &&
	       value[0] != '0';
}

bool control_has_idle_timer(const struct framebuffer *fb)
{
	return atoi(framebuffer_attribute(fb, "idle_dim_ms")) ||
	       atoi(framebuffer_attribute(fb, "idle_off_ms"));
}

/* Writes the contrast back unchanged, because writing any setting restarts the idle timers. */
const char *control_restart_idle_timers(const struct framebuffer *fb)
{
	char contrast[32];

	return control_get(fb, "contrast", contrast) ?: control_set(fb, "contrast", contrast);
}
