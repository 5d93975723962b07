// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the list of served panels: gives each panel its I2C bus and address, and follows the panels
 * as their driver is bound and unbound. It also runs the panels' timers while it waits for events.
 */

#include <err.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <sys/param.h>
#include <unistd.h>

#include "device/console.h"
#include "i2c/server.h"
#include "util/clock.h"
#include "util/files.h"
#include "util/retry.h"

/* Where programs find a panel that is not on I2C. */
#define STAND_IN_BUS		1
#define STAND_IN_ADDRESS	0x3c

/* The kernel and udev set a panel up in several steps, so look only a moment after a change. */
#define RESCAN_US		200000

/* For how long after a panel is attached we watch for its text console to be removed. */
#define CONSOLE_WATCH_US	(120 * 1000000LL)

/* Call this before adding panels, so that no change between the two is missed. */
void server_start(struct server *server)
{
	server->rescan_at = NEVER;
	server->inotify_fd = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
	if (server->inotify_fd < 0 ||
	    inotify_add_watch(server->inotify_fd, "/dev", IN_CREATE | IN_DELETE | IN_ATTRIB) < 0)
		warn("cannot watch /dev, so panels that are bound later will stay dark");
}

void server_rescan_soon(struct server *server)
{
	server->rescan_at = MIN(server->rescan_at, now_us() + RESCAN_US);
}

/* Returns the panel that programs find at @address on @bus, or NULL. */
struct served_panel *server_find(struct server *server, int bus, int address)
{
	for (unsigned int i = 0; i < server->count; i++)
		if (server->panels[i].bus == bus && server->panels[i].address == address)
			return &server->panels[i];

	return NULL;
}

static struct served_panel *find_by_device(struct server *server, const char *device)
{
	for (unsigned int i = 0; i < server->count; i++)
		if (!strcmp(server->panels[i].fb.device, device))
			return &server->panels[i];

	return NULL;
}

static void attach(struct server *server, struct served_panel *panel, const struct framebuffer *fb)
{
	served_panel_attach(panel, fb);
	server->attached_at = now_us();
	server->had_console[panel - server->panels] = console_is_on_panel(fb->number);
	server_rescan_soon(server);
	if (server->on_attach)
		server->on_attach(panel);
}

static void add(struct server *server, const struct framebuffer *fb, int bus, int address)
{
	struct served_panel *panel = &server->panels[server->count++];

	*panel = (struct served_panel){
		.bus = bus,
		.address = address,
		.options = server->options,
		.command = server->command,
		.state_fd = -1,
	};
	attach(server, panel, fb);
}

/*
 * Serves @fb at @address on @bus, in preference to any other panel there. A @bus of -1 or an
 * @address of 0 stands for the panel's own. This must be the first panel that is added.
 */
void server_add_chosen(struct server *server, const struct framebuffer *fb, int bus, int address)
{
	int own_bus = STAND_IN_BUS, own_address = STAND_IN_ADDRESS;

	framebuffer_i2c_address(fb, &own_bus, &own_address);
	add(server, fb, bus < 0 ? own_bus : bus, address ?: own_address);
}

/* Always returns false. Under "run", the user has chosen a panel, so the others get no warning. */
static bool report_unserved(struct server *server, const struct framebuffer *fb, const char *reason)
{
	uint32_t bit = 1U << fb->number;

	if (server->takes_new_panels && !(server->reported_framebuffers & bit))
		warnx("programs cannot reach the panel %s: %s", fb->device, reason);
	server->reported_framebuffers |= bit;

	return false;
}

/* Serves a new panel at its own address. Returns false if the panel cannot have that address. */
static bool add_at_own_address(struct server *server, const struct framebuffer *fb)
{
	int bus = STAND_IN_BUS, address = STAND_IN_ADDRESS;

	/* A panel that is not on I2C must not hide an I2C device that the kernel knows of. */
	if (!framebuffer_i2c_address(fb, &bus, &address) &&
	    first_number("/sys/bus/i2c/devices/%d-%04x", bus, address) >= 0)
		return report_unserved(server, fb, "another I2C device has its address");
	if (server_find(server, bus, address))
		return report_unserved(server, fb, "another panel has its address");
	if (server->count == MAX_PANELS)
		return report_unserved(server, fb, "there are too many panels");

	add(server, fb, bus, address);

	return true;
}

/* Attaches framebuffer @number if its panel has been rebound, or is new and @take_new is set. */
static void consider(struct server *server, int number, bool take_new)
{
	struct served_panel *known;
	struct framebuffer fb;
	char path[32];

	if (framebuffer_is_being_probed(number)) {
		server_rescan_soon(server);
		return;
	}

	/* If udev has yet to give us permission, that change in /dev will cause another rescan. */
	snprintf(path, sizeof(path), "/dev/fb%d", number);
	if (framebuffer_try_open(path, &fb))
		return;

	known = find_by_device(server, fb.device);
	if (known && known->fb.fd < 0)
		attach(server, known, &fb);
	else if (known || !take_new || !add_at_own_address(server, &fb))
		close(fb.fd);
}

static void consider_all(struct server *server, bool take_new)
{
	glob_t found;

	if (glob(PANEL_FRAMEBUFFERS, 0, NULL, &found))
		return;
	for (size_t i = 0; i < found.gl_pathc; i++)
		consider(server, atoi(basename(found.gl_pathv[i]) + strlen("fb")), take_new);
	globfree(&found);
}

/* Serves every panel that is not served yet. */
void server_add_all(struct server *server)
{
	consider_all(server, true);
}

/*
 * The kernel may put its text console on a panel that has just been bound. Removing the console
 * clears the panel, so the program's picture is drawn again a moment after that.
 */
static void watch_console(struct server *server, unsigned int index)
{
	struct served_panel *panel = &server->panels[index];

	if (!server->had_console[index] || panel->fb.fd < 0)
		return;

	if (!console_is_on_panel(panel->fb.number)) {
		server->had_console[index] = false;
		if (panel->state.has_drawn)
			panel->redraw_at = now_us() + RESCAN_US;
	} else if (now_us() < server->attached_at + CONSOLE_WATCH_US) {
		server_rescan_soon(server);
	}
}

static void rescan(struct server *server)
{
	server->rescan_at = NEVER;

	for (unsigned int i = 0; i < server->count; i++) {
		struct served_panel *panel = &server->panels[i];

		if (panel->fb.fd >= 0 && !framebuffer_measure(&panel->fb))
			served_panel_detach(panel);
		watch_console(server, i);
	}
	consider_all(server, server->takes_new_panels);
}

/* Returns the timeout for poll() that ends at @time. */
static int milliseconds_until(int64_t time)
{
	int64_t us = time - now_us();

	return time == NEVER ? -1 : us <= 0 ? 0 : (us + 999) / 1000;
}

/*
 * Waits like poll() for one of the @count @events, at most until @deadline, and may also return
 * earlier. Returns whether devices may have come or gone meanwhile.
 */
bool server_wait(struct server *server, struct pollfd *events, unsigned int count,
		 int64_t deadline)
{
	char changes[sizeof(struct inotify_event) + NAME_MAX + 1];
	struct pollfd all[count + 1];

	deadline = MIN(deadline, server->rescan_at);
	for (unsigned int i = 0; i < server->count; i++) {
		int64_t due = served_panel_run_timers(&server->panels[i]);

		deadline = MIN(deadline, due);
	}

	memcpy(all, events, count * sizeof(*events));
	all[count] = (struct pollfd){ server->inotify_fd, POLLIN };
	if (RETRY_ON_EINTR(poll(all, count + 1, milliseconds_until(deadline))) < 0)
		err(1, "cannot wait for programs");
	memcpy(events, all, count * sizeof(*events));

	while (all[count].revents && read(server->inotify_fd, changes, sizeof(changes)) > 0)
		server_rescan_soon(server);
	if (now_us() < server->rescan_at)
		return false;

	rescan(server);

	return true;
}

/* Call this when no program is expected any more. A later message resumes its panel. */
void server_pause(struct server *server)
{
	for (unsigned int i = 0; i < server->count; i++)
		served_panel_pause(&server->panels[i]);
}
