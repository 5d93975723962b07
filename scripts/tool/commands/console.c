// SPDX-License-Identifier: GPL-2.0-only
/* ssdoled console: moves a text console to the panel and back. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>

#include "commands/commands.h"
#include "device/framebuffer.h"
#include "drawing/font.h"
#include "util/files.h"

#define CONSOLE_DRIVERS	16
#define CURSOR_BLINK	"/sys/class/graphics/fbcon/cursor_blink"

struct terminal {
	int fd;
	int number;
	char path[24];
};

/*
 * Opens virtual console @number and switches to it, because the kernel draws only the foreground
 * console. A @number of 0 means the current foreground console.
 */
static struct terminal bring_to_front(int number)
{
	struct terminal terminal;
	struct vt_stat state;

	snprintf(terminal.path, sizeof(terminal.path), "/dev/tty%d", number);
	terminal.fd = open(terminal.path, O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (terminal.fd < 0)
		err(1, "%s%s", terminal.path, errno == EACCES ? " (use sudo)" : "");
	if (ioctl(terminal.fd, VT_GETSTATE, &state))
		err(1, "%s is not a text console", terminal.path);

	terminal.number = number ?: state.v_active;
	if (ioctl(terminal.fd, VT_ACTIVATE, terminal.number) ||
	    ioctl(terminal.fd, VT_WAITACTIVE, terminal.number))
		err(1, "cannot switch to console %d", terminal.number);

	return terminal;
}

static void bind_fbcon(bool bound)
{
	char name[64];

	for (int i = 0; i < CONSOLE_DRIVERS; i++)
		if (read_file(name, sizeof(name), "/sys/class/vtconsole/vtcon%d/name", i) > 0 &&
		    strstr(name, "frame buffer"))
			write_file(bound ? "1" : "0", "/sys/class/vtconsole/vtcon%d/bind", i);
}

static void map_console(const struct framebuffer *through, int console, int framebuffer)
{
	struct fb_con2fbmap map = { console, framebuffer };

	if (ioctl(through->fd, FBIOPUT_CON2FBMAP, &map))
		err(1, "cannot move console %d to /dev/fb%d", console, framebuffer);
}

static void load_font(struct terminal *terminal, const char *font)
{
	char *arguments[] = { "setfont", "-C", terminal->path, (char *)font, NULL };
	int result;
	pid_t pid;

	errno = posix_spawnp(&pid, arguments[0], NULL, NULL, arguments, environ);
	if (errno)
		err(1, "cannot run setfont, from the package kbd");
	if (waitpid(pid, &result, 0) < 0 || result)
		errx(1, "setfont could not load %s", font);
}

static void console_on(const char *device, int tty, const char *font)
{
	struct framebuffer fb = framebuffer_open(device);
	struct terminal terminal = bring_to_front(tty);
	int mode;

	if (ioctl(terminal.fd, KDGETMODE, &mode) || mode != KD_TEXT)
		errx(1, "a desktop is on console %d; choose another with --tty", terminal.number);

	bind_fbcon(true);
	map_console(&fb, terminal.number, fb.number);
	load_font(&terminal, font);
	write_file("0", CURSOR_BLINK);
}

/*
 * Moves the console to the first framebuffer that is not a panel, and clears the panel. If there is
 * no such framebuffer, fbcon is unbound, so no console is drawn until "ssdoled console on".
 */
static void console_off(const char *device, int tty)
{
	struct console_font_op default_font = { .op = KD_FONT_OP_SET_DEFAULT };
	struct framebuffer fb = framebuffer_open(device);
	struct terminal terminal = bring_to_front(tty);
	int screen = framebuffer_find(false);
	static const struct canvas dark;

	if (screen < 0) {
		bind_fbcon(false);
	} else {
		map_console(&fb, terminal.number, screen);
		if (ioctl(terminal.fd, KDFONTOP, &default_font))
			err(1, "cannot restore the console's font");
		write_file("1", CURSOR_BLINK);
	}

	framebuffer_write(&fb, &dark);
}

int command_console(const struct options *options, char **words)
{
	if (!strcmp(*words, "on"))
		console_on(options->device, options->tty, font_find(options->font));
	else if (!strcmp(*words, "off"))
		console_off(options->device, options->tty);
	else
		errx(BAD_USAGE, "\"console %s\" is no command; it takes on or off", *words);

	return 0;
}
