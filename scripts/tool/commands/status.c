// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled status: lists the panels, and says how to fix each problem that it finds. */

#include <endian.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "commands/commands.h"
#include "commands/report.h"
#include "device/compatible.h"
#include "device/console.h"
#include "device/framebuffer.h"
#include "device/panels.h"
#include "device/settings.h"
#include "i2c/bus_node.h"
#include "util/advice.h"
#include "util/array.h"
#include "util/files.h"

#define STANDARD_I2C_HZ	100000
#define MOST_PROCESSES	32

/* Gives advice that mentions the dtoverlay line, followed by where that line is on this system. */
#define advise_on_overlay(kind, format, ...) \
	report_advice(kind, format "\n%s", ##__VA_ARGS__, system_advice("parameters"))

static bool driver_of(const char *device, char name[NAME_MAX])
{
	char link[PATH_MAX], target[PATH_MAX] = "";

	snprintf(link, sizeof(link), "%s/driver", device);
	if (readlink(link, target, sizeof(target) - 1) < 0)
		return false;
	snprintf(name, NAME_MAX, "%s", basename(target));

	return true;
}

static bool is_ours(const char *driver)
{
	return strstr(driver, "ssdoled") == driver;
}

static void print_counters(int card)
{
	static const char * const names[] = {
		"frames", "bytes", "transfers", "scrolls", "steps", "errors", "recoveries",
	};
	char value[32], line[400];
	int length = 0;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (read_file(value, sizeof(value), "/sys/kernel/debug/dri/%d/%s",
			      card, names[i]) < 0) {
			report_text_fact("counters", "in debugfs, which only root can read");
			return;
		}
		report_json_fact(names[i], one_line(value));
		length += sprintf(line + length, "%s%s %s", i ? ", " : "", value, names[i]);
	}
	report_text_fact("counters", "%s", line);
}

static void print_devices(int fb, int card)
{
	char size[32], path[32], *height = size;

	snprintf(size, sizeof(size), "%s", card_connector_attribute(card, "modes"));
	if (*size && fb >= 0) {
		snprintf(path, sizeof(path), "/dev/fb%d", fb);
		report_text_fact("fbdev", "%s, %s", path, size);
		report_json_fact("fbdev", path);
		report_json_fact("width", strsep(&height, "x"));
		report_json_fact("height", height ?: "");
	}

	snprintf(path, sizeof(path), "/dev/dri/card%d", card);
	report_text_fact("DRM", "%s", path);
	report_json_fact("drm", path);
}

static void print_processes(int fb, int card)
{
	struct panel_process found[MOST_PROCESSES];
	bool saw_all;
	int count = panel_processes_find(fb, card, found, ARRAY_SIZE(found), &saw_all);

	report_processes(found, count, saw_all);
}

/* The overlay parameter speed has no effect behind a multiplexer, except on a Pi's bus 0. */
static void advise_on_speed(const char *device, int bus, unsigned int hz)
{
	char adapter[PATH_MAX];

	if (!hz || hz > STANDARD_I2C_HZ)
		return;

	snprintf(adapter, sizeof(adapter), "%s/..", device);
	if (bus && i2c_bus_is_mux_channel(adapter))
		report_advice("hint",
			      "the bus runs at %u kHz. If all else on it can take 400 kHz, raise\n"
			      "the speed of the bus that the multiplexer is on. For a Pi's bus 1, add\n"
			      "\"dtparam=i2c_arm_baudrate=400000\" above all dtoverlay lines.",
			      hz / 1000);
	else
		advise_on_overlay("hint",
				  "the bus runs at %u kHz. If all else on it can take 400 kHz,\n"
				  "add \",speed=400000\" to the dtoverlay line.", hz / 1000);
}

static void advise_on_i2c(const char *device, int fb)
{
	char connection[32];
	int bus = -1;

	read_file(connection, sizeof(connection), "%s/connection", device);
	if (sscanf(connection, "i2c-%d", &bus) == 1)
		advise_on_speed(device, bus, framebuffer_i2c_hz(fb));

	if (bus >= 0 && bus_node_leads_to_proxy(bus))
		report_advice("note", "/dev/i2c-%d leads to \"ssdoled serve\".", bus);
	else
		report_advice("note",
			      "the driver holds this address, so i2cdetect shows UU, and programs\n"
			      "get EBUSY or \"no device at 0x3c\". To make them work, run\n"
			      "\"sudo systemctl enable --now ssdoled-serve\", or use \"ssdoled run\".");
}

/*
 * Returns whether another DRM driver has a display. This looks for connectors, because a
 * render-only card has none.
 */
static bool has_other_screen(void)
{
	char card[PATH_MAX], driver[NAME_MAX];
	bool found = false;
	glob_t connectors;

	if (glob("/sys/class/drm/card*-*", 0, NULL, &connectors))
		return false;

	for (size_t i = 0; i < connectors.gl_pathc; i++) {
		snprintf(card, sizeof(card), "%s/device/device", connectors.gl_pathv[i]);
		found |= driver_of(card, driver) && !is_ours(driver);
	}
	globfree(&connectors);

	return found;
}

static void advise_on_screens(int fb)
{
	if (!has_other_screen())
		return;

	if (fb == 0)
		report_advice("hint",
			      "the panel has fb0, and with it the console. To keep both for HDMI,\n"
			      "add \"dtparam=drm_fb0_vc4\" to config.txt, above any dtoverlay line.");
	report_advice("hint",
		      "if the boot picture lands on the panel, remove \"splash\" from\n"
		      "cmdline.txt. If Xorg takes it, see\n"
		      MANUAL "/troubleshooting.rst.");
}

static bool ignores_nak(const char *device)
{
	char value[4];

	return read_file(value, sizeof(value), "%s/of_node/solomon,ignore-nak", device) >= 0 ||
	       (read_file(value, sizeof(value),
			  "/sys/module/ssdoled_i2c/parameters/ignore_nak") > 0 &&
		value[0] == 'Y');
}

static void advise_on_nak(void)
{
	advise_on_overlay("problem",
			  "ignore_nak works only on a bit-banged bus. Load dtoverlay=i2c-gpio,\n"
			  "and add \",i2c-path=i2c_gpio\" to the panel's dtoverlay line.");
}

/* A node for fbtft has a mainline compatible, "buswidth", and none of Solomon's properties. */
static bool node_is_for_fbtft(const char *device)
{
	char text[256];

	read_file(text, sizeof(text), "%s/modalias", device);

	return !strstr(text, "-oled") && first_number("%s/of_node/solomon,*", device) < 0 &&
	       read_file(text, sizeof(text), "%s/of_node/buswidth", device) >= 0;
}

/*
 * A GPIO in the device tree is a phandle, a pin and flags, of which bit 0 means active low. The
 * driver ignores that flag in a node for fbtft.
 */
static void advise_on_reset(const char *device)
{
	uint32_t cells[8];
	long size = read_file(cells, sizeof(cells), "%s/of_node/reset-gpios", device);

	if (size < 0)
		size = read_file(cells, sizeof(cells), "%s/of_node/reset-gpio", device);
	if (size < 3 * (long)sizeof(cells[0]) || be32toh(cells[size / sizeof(cells[0]) - 1]) & 1 ||
	    node_is_for_fbtft(device))
		return;

	report_advice("hint",
		      "if the panel is dark, the likely cause is the polarity of reset-gpios.\n"
		      "It is flagged active high, which holds the chip in reset unless the board\n"
		      "has an inverter. Change the flag to GPIO_ACTIVE_LOW in the device tree.");
}

/* Returns whether the running kernel has the driver, and prints advice if it does not. */
static bool report_module(void)
{
	char headers[PATH_MAX];
	struct utsname kernel;

	if (!access("/sys/module/ssdoled", F_OK) || uname(&kernel) ||
	    file_contains("/ssdoled.ko", "/lib/modules/%s/modules.dep", kernel.release))
		return true;

	snprintf(headers, sizeof(headers), "/lib/modules/%s/build/Makefile", kernel.release);
	if (!access(headers, F_OK))
		report_advice("problem",
			      "The running kernel, %s, got no module. It must be 6.1 or later;\n"
			      "if it is, \"sudo dkms autoinstall\" builds one or says why not.",
			      kernel.release);
	else
		report_advice("problem",
			      "The running kernel, %s, got no module, as its headers are not installed.\n%s",
			      kernel.release, system_advice("headers"));

	return false;
}

/* Reports on a panel that ssdoled is bound to. Returns false if there is a problem. */
static bool report_own(const char *device, const char *bus)
{
	int fb = first_number("%s/graphics/fb*", device);
	int card = first_number("%s/drm/card*", device);
	const char *other = device_other_chip(device);
	char chip[32], state[32];

	read_file(chip, sizeof(chip), "%s/chip", device);
	read_file(state, sizeof(state), "%s/state", device);
	report_fact("chip", one_line(chip));
	report_fact("state", one_line(state));
	print_devices(fb, card);
	print_processes(fb, card);
	print_counters(card);
	advise_on_reset(device);
	if (!strcmp(bus, "i2c"))
		advise_on_i2c(device, fb);
	if (console_is_on_panel(fb))
		report_advice("note",
			      "the text console is on the panel, and draws over pictures. To\n"
			      "remove it, run \"%s\".\n"
			      "To do that at every boot, put \"console = off\" in " SETTINGS_FILE
			      ".", console_off_command(fb));
	advise_on_screens(fb);

	if (other)
		advise_on_overlay("problem",
				  "the chip is no %s. Add \",%s\" to the dtoverlay line.",
				  chip, other);
	if (strcmp(state, "lost"))
		return !other;

	if (strcmp(bus, "i2c"))
		report_advice("problem",
			      "transfers fail. \"dmesg | grep ssdoled\" says how.");
	else if (ignores_nak(device))
		advise_on_nak();
	else
		advise_on_overlay("problem",
				  "no answer at this address. Check power, SDA and SCL, and try the\n"
				  "other of address=0x3c and address=0x3d on the dtoverlay line.");

	return false;
}

static void advise_on_name(const char *device, const char *bus)
{
	char *names = compatible_list(device, bus);

	report_advice("problem",
		      "the driver does not know the name (the compatible) that this panel\n"
		      "was given. Use one of these names instead:\n%s", names);
	free(names);
}

/* Reports on a panel, whichever driver is bound to it. Returns false if there is a problem. */
static bool report(const char *device, const char *bus)
{
	char driver[NAME_MAX] = "none";
	bool bound = driver_of(device, driver);

	report_fact("bus", bus);
	report_fact("driver", driver);
	if (is_ours(driver))
		return report_own(device, bus);

	if (!compatible_is_known(device, bus))
		advise_on_name(device, bus);
	else if (bound)
		advise_on_overlay("problem",
				  "another driver is bound. Use dtoverlay=ssdoled-%s, or see that\n"
				  "modprobe reads %s, and reboot.",
				  bus, PREFIX "/lib/modprobe.d/ssdoled.conf");
	else if (access("/sys/module/ssdoled", F_OK))
		report_advice("problem",
			      "the module is not loaded. If this kernel has one,\n"
			      "\"sudo modprobe ssdoled-%s\" says why.", bus);
	else
		report_advice("problem",
			      "no driver took the panel. \"dmesg | grep ssdoled\" says why.");

	/* With ignore_nak, the probe fails if the I2C adapter says that it cannot ignore a NAK. */
	if (!bound && !strcmp(bus, "i2c") && ignores_nak(device))
		advise_on_nak();

	return false;
}

/* A module that is installed but not loaded may have been refused for its signature. */
static void advise_on_signature(bool has_panel)
{
	const char *advice;

	if (!access("/sys/module/ssdoled", F_OK))
		return;

	/* Without a panel, nothing has tried to load the module yet. */
	advice = system_advice("signature");
	if (*advice)
		report_advice(has_panel ? "problem" : "hint", "The driver is not loaded.\n%s",
			      advice);
}

struct tally {
	unsigned int panels, unsupported;
	bool ok;
};

static void report_and_count(void *context, const char *device, const char *bus)
{
	struct tally *tally = context;

	report_begin_panel(basename(device));
	tally->ok &= report(device, bus);
	report_end_panel();
	tally->panels++;
}

static void report_unsupported(void *context, const char *device, const char *bus)
{
	struct tally *tally = context;
	char chip[8];

	panels_family_chip(device, chip);
	report_begin_panel(basename(device));
	report_fact("bus", bus);
	report_advice("note", "the chip %s is not supported by ssdoled.%s", chip,
		      strstr("ssd1307 ssd1322 ssd1325 ssd1327 ssd1331", chip) ?
		      "\nLinux's own driver ssd130x supports it." :
		      strcmp(chip, "ssd1351") ? "" :
		      "\nLinux's own driver fb_ssd1351 supports it.");
	report_end_panel();
	tally->unsupported++;
}

int command_status(const struct options *options, char **words)
{
	struct tally tally = { .ok = true };
	bool has_module;

	report_begin(option_given(options, OPTION_JSON));
	has_module = report_module();
	panels_visit(report_and_count, &tally);
	panels_visit_unsupported(report_unsupported, &tally);
	if (!tally.panels && !tally.unsupported)
		report_advice("problem",
			      "No panel is described to the kernel: the overlay is missing.\n%s",
			      system_advice("overlay"));
	if (has_module)
		advise_on_signature(tally.panels);

	return report_end(has_module && tally.panels && tally.ok);
}
