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
#include <sys/eventfd.h>
#include <sys/inotify.h>
#include <sys/param.h>
#include <unistd.h>

#include "device/console.h"
#include "device/panels.h"
#include "i2c/server.h"
#include "i2c/stand_in.h"
#include "util/files.h"

/* The kernel and udev set a panel up in several steps, so look only a moment after a change. */
#define RESCAN_US		200000

/* How often to look for the changes that no event reports. */
#define CHECK_US		1000000

/* For how long after a panel has gone its address is still served, in case it is only rebound. */
#define REBIND_US		5000000

/* For how long after a panel is attached we watch for its text console to be removed. */
#define CONSOLE_WATCH_US	(120 * 1000000LL)

/* Call this before adding panels, so that no change between the two is missed. */
void server_start(struct server *server)
{
	server->rescan_at = NEVER;
	server->controls_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (server->controls_fd < 0)
		err(1, "cannot create an eventfd");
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

/* Returns whether panel number @index is bound, or was unbound less than REBIND_US ago. */
bool server_is_serving(const struct server *server, unsigned int index)
{
	return server->panels[index].fb.fd >= 0 || server->watches[index].kept_until;
}

static struct served_panel *find_by_device(struct server *server, const char *device)
{
	for (unsigned int i = 0; i < server->count; i++)
		if (!strcmp(server->panels[i].fb.device, device) &&
		    (server_is_serving(server, i) || !server->is_service))
			return &server->panels[i];

	return NULL;
}

static void attach(struct server *server, struct served_panel *panel, const struct framebuffer *fb)
{
	struct panel_watch *watch = &server->watches[panel - server->panels];
	char card[32];

	served_panel_attach(panel, fb);
	watch->attached_at = now_us();
	watch->kept_until = 0;
	watch->had_console = console_is_on_panel(fb->number);
	panel->console_is_leaving = watch->had_console;

	/* If the watch cannot be added, a DRM program does not end a scroll; see check_card(). */
	snprintf(card, sizeof(card), "/dev/dri/card%d", framebuffer_card(fb));
	watch->card_watch = inotify_add_watch(server->inotify_fd, card, IN_OPEN | IN_CLOSE);

	server_rescan_soon(server);
	if (server->on_attach)
		server->on_attach(panel);
}

/* Returns a new emulated controller for @address, or NULL if there is no room for another. */
static struct served_panel *add_address(struct server *server, const struct framebuffer *fb,
					int bus, int address)
{
	unsigned int index = server->count;
	struct served_panel *panel;

	if (index < MAX_PANELS)
		server->count++;
	else
		for (index = 0; server_is_serving(server, index);)
			if (++index == MAX_PANELS)
				return NULL;

	panel = &server->panels[index];
	served_panel_pause(panel);
	*panel = (struct served_panel){
		.bus = bus,
		.address = address,
		.options = server->options,
		.controls.done_fd = server->controls_fd,
		.file = server->is_service ? state_file_for_service(bus, address, fb->device) :
			fb->preview ? NO_STATE_FILE : state_file_for_run(fb->device),
	};
	served_panel_init(panel);

	return panel;
}

/*
 * Serves @fb at @address on @bus, in preference to any other panel there. A @bus of -1 or an
 * @address of 0 stands for the panel's own. This must be the first panel that is added.
 */
void server_add_chosen(struct server *server, const struct framebuffer *fb, int bus, int address)
{
	int own_bus = STAND_IN_BUS, own_address = STAND_IN_ADDRESS;

	framebuffer_i2c_address(fb, &own_bus, &own_address);
	bus = bus < 0 ? own_bus : bus;
	attach(server, add_address(server, fb, bus, address ?: own_address), fb);
}

/* Always returns false. Under "run", the user has chosen a panel, so the others get no warning. */
static bool report_unserved(struct server *server, const struct framebuffer *fb, const char *reason)
{
	uint32_t bit = 1U << fb->number;

	if (server->is_service && !(server->reported_framebuffers & bit))
		warnx("programs cannot reach the panel %s: %s", fb->device, reason);
	server->reported_framebuffers |= bit;

	return false;
}

/* Serves a new panel at its own address. Returns false if the panel cannot have that address. */
static bool add_at_own_address(struct server *server, const struct framebuffer *fb)
{
	int bus = STAND_IN_BUS, address = STAND_IN_ADDRESS;
	bool is_stand_in = !framebuffer_i2c_address(fb, &bus, &address);
	struct served_panel *panel = server_find(server, bus, address);

	if (is_stand_in && !stand_in_address_is_free())
		return report_unserved(server, fb, "another I2C device has its address");
	if (panel && server_is_serving(server, panel - server->panels))
		return report_unserved(server, fb, "another panel has its address");

	panel = panel ?: add_address(server, fb, bus, address);
	if (!panel)
		return report_unserved(server, fb, "there are too many panels");

	server->watches[panel - server->panels].is_stand_in = is_stand_in && server->is_service;
	attach(server, panel, fb);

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
	struct panel_watch *watch = &server->watches[index];

	if (!watch->had_console || panel->fb.fd < 0)
		return;

	if (!console_is_on_panel(panel->fb.number)) {
		watch->had_console = false;
		panel->console_is_leaving = false;
		if (panel->state.has_drawn)
			panel->redraw_at = now_us() + RESCAN_US;
	} else if (now_us() < watch->attached_at + CONSOLE_WATCH_US) {
		server_rescan_soon(server);
	} else {
		panel->console_is_leaving = false;
	}
}

/* Returns whether panel number @index has to give its address back to the real bus. */
static bool loses_its_address(const struct server *server, unsigned int index)
{
	const struct panel_watch *watch = &server->watches[index];

	return (watch->kept_until && now_us() >= watch->kept_until) ||
	       (watch->is_stand_in && server_is_serving(server, index) &&
		!stand_in_address_is_free());
}

static void rescan(struct server *server)
{
	server->rescan_at = NEVER;

	for (unsigned int i = 0; i < server->count; i++) {
		struct served_panel *panel = &server->panels[i];
		bool loses_address = loses_its_address(server, i);
		struct framebuffer fb = panel->fb;

		if (fb.fd >= 0 && (loses_address || !framebuffer_measure(&fb))) {
			served_panel_detach(panel);
			server->watches[i].kept_until = now_us() + REBIND_US;
		}
		if (loses_address)
			server->watches[i].kept_until = 0;
		watch_console(server, i);
	}
	consider_all(server, server->is_service);
}

/* The driver finds out that the chip is an SH1106 only once the panel answers. */
static void follow_real_chip(struct served_panel *panel)
{
	const struct framebuffer fb = panel->fb;
	int chip = fb.fd < 0 ? -1 : panels_chip_named(framebuffer_attribute(&fb, "chip"));

	if (chip >= 0 && chip != (int)panel->glass.module.chip)
		served_panel_attach(panel, &fb);
}

/*
 * A DRM program's picture is not in the framebuffer, so keeping the card open counts as drawing. A
 * program that only looks for displays closes the card again at once.
 */
static void check_card(struct served_panel *panel, struct panel_watch *watch)
{
	if (!watch->card_opened_at || now_us() < watch->card_opened_at + CHECK_US)
		return;

	watch->card_opened_at = 0;
	served_panel_end_scroll(panel);
}

static void check_panels(struct server *server)
{
	server->check_at = now_us() + CHECK_US;

	for (unsigned int i = 0; i < server->count; i++) {
		follow_real_chip(&server->panels[i]);
		check_card(&server->panels[i], &server->watches[i]);
		if (loses_its_address(server, i))
			server->rescan_at = now_us();
	}
}

static void read_events(struct server *server)
{
	char events[sizeof(struct inotify_event) + NAME_MAX + 1];
	ssize_t length = read(server->inotify_fd, events, sizeof(events));
	struct inotify_event event;

	for (ssize_t at = 0; at < length; at += sizeof(event) + event.len) {
		memcpy(&event, events + at, sizeof(event));
		if (!(event.mask & (IN_OPEN | IN_CLOSE)))
			server_rescan_soon(server);
		for (unsigned int i = 0; i < server->count; i++) {
			struct panel_watch *watch = &server->watches[i];

			if (watch->card_watch == event.wd)
				watch->card_opened_at = event.mask & IN_OPEN ? now_us() : 0;
		}
	}
}

/*
 * Answers the messages that are due. Then waits like poll() for one of the @count @events, at most
 * until @deadline, and may also return earlier. Returns whether the served addresses or the files
 * in /dev may have changed meanwhile.
 */
bool server_wait(struct server *server, struct pollfd *events, unsigned int count,
		 int64_t deadline)
{
	struct pollfd all[count + 2];
	eventfd_t ended;

	deadline = MIN(deadline, server->rescan_at);
	for (unsigned int i = 0; i < server->count; i++) {
		int64_t due = served_panel_run(&server->panels[i]);

		deadline = MIN(deadline, MIN(due, server->check_at));
	}

	memcpy(all, events, count * sizeof(*events));
	all[count] = (struct pollfd){ server->inotify_fd, POLLIN };
	all[count + 1] = (struct pollfd){ server->controls_fd, POLLIN };
	if (!poll_until(all, count + 2, deadline))
		err(1, "cannot wait for programs");
	memcpy(events, all, count * sizeof(*events));

	if (all[count].revents)
		read_events(server);
	if (all[count + 1].revents && eventfd_read(server->controls_fd, &ended))
		err(1, "cannot read an eventfd");
	if (now_us() >= server->check_at)
		check_panels(server);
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
