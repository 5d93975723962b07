// SPDX-License-Identifier: GPL-2.0-only
/* Moves text consoles to a panel and away from it, and tells whether one is there. Errors exit. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>

#include "device/console.h"
#include "drawing/font.h"
#include "util/boot.h"
#include "util/files.h"

#define CONSOLE_DRIVERS	16
#define FBCON_BIND	"/sys/class/vtconsole/vtcon%d/bind"
#define CURSOR_BLINK	"/sys/class/graphics/fbcon/cursor_blink"

struct terminal {
	int fd;
	int number;
	char path[24];
};

/* Opens virtual console @number. */
static struct terminal open_terminal(int number)
{
	struct terminal terminal = { .number = number };

	snprintf(terminal.path, sizeof(terminal.path), "/dev/tty%d", number);
	terminal.fd = open(terminal.path, O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (terminal.fd < 0)
		err(1, "%s%s", terminal.path, errno == EACCES ? " (use sudo)" : "");

	return terminal;
}

/* The kernel draws only the foreground console. */
static void bring_to_front(const struct terminal *terminal)
{
	if (ioctl(terminal->fd, VT_ACTIVATE, terminal->number) ||
	    ioctl(terminal->fd, VT_WAITACTIVE, terminal->number))
		err(1, "cannot switch to console %d", terminal->number);
}

/* Returns false if a desktop or the splash screen has put the console into graphics mode. */
static bool shows_text(const struct terminal *terminal)
{
	int mode;

	return !ioctl(terminal->fd, KDGETMODE, &mode) && mode == KD_TEXT;
}

/* Returns the number of the foreground console, or 0 if the kernel has no text consoles. */
static int foreground_console(void)
{
	char name[16];

	return read_file(name, sizeof(name), "/sys/class/tty/tty0/active") > 3 ? atoi(name + 3) : 0;
}

/* Returns the N of /sys/class/vtconsole/vtconN for fbcon, or -1 if fbcon has never been bound. */
static int fbcon_index(void)
{
	char name[64];

	for (int i = 0; i < CONSOLE_DRIVERS; i++)
		if (read_file(name, sizeof(name), "/sys/class/vtconsole/vtcon%d/name", i) > 0 &&
		    strstr(name, "frame buffer"))
			return i;

	return -1;
}

static bool fbcon_is_bound(void)
{
	char bound[4];

	return read_file(bound, sizeof(bound), FBCON_BIND, fbcon_index()) > 0 && bound[0] == '1';
}

/* Returns whether @console is assigned to framebuffer @number, which is open as @fd. */
static bool is_mapped(int fd, int number, int console)
{
	struct fb_con2fbmap map = { console };

	return !ioctl(fd, FBIOGET_CON2FBMAP, &map) && (int)map.framebuffer == number;
}

/* Returns whether the foreground console is on framebuffer @number, as far as we may find out. */
bool console_is_on_panel(int number)
{
	char path[32];
	bool mapped;
	int fd;

	snprintf(path, sizeof(path), "/dev/fb%d", number);
	fd = fbcon_is_bound() ? open(path, O_RDONLY | O_CLOEXEC) : -1;
	if (fd < 0)
		return false;

	mapped = is_mapped(fd, number, foreground_console());
	close(fd);

	return mapped;
}

/* Returns the command that takes the console off framebuffer @number, in a reused buffer. */
const char *console_off_command(int number)
{
	static char command[64];

	if (number == framebuffer_default())
		return "sudo ssdoled console off";
	snprintf(command, sizeof(command), "sudo ssdoled -d /dev/fb%d console off", number);

	return command;
}

void console_warn_if_on_panel(const struct framebuffer *fb)
{
	if (console_is_on_panel(fb->number))
		warnx("the text console is on the panel and may draw over the picture; \"%s\" removes it",
		      console_off_command(fb->number));
}

/* Warns if the console will draw over the picture that the caller is about to draw. */
void console_warn_before_drawing(const struct framebuffer *fb)
{
	if (!console_is_on_panel(fb->number))
		return;

	/* The settings may say "console = off", which clears the panel. So draw after that. */
	while (boot_settings_are_pending() && boot_retry("the panel's settings"))
		continue;
	console_warn_if_on_panel(fb);
}

/* Opens a panel like framebuffer_open(), and warns if the console will draw over our picture. */
struct framebuffer console_open_for_drawing(const char *path)
{
	struct framebuffer fb = framebuffer_open(path);

	console_warn_before_drawing(&fb);

	return fb;
}

static void map_console(const struct framebuffer *through, int console, int framebuffer)
{
	struct fb_con2fbmap map = { console, framebuffer };

	if (ioctl(through->fd, FBIOPUT_CON2FBMAP, &map))
		err(1, "cannot move console %d to /dev/fb%d", console, framebuffer);
}

static void load_font(struct terminal *terminal, const char *font)
{
	char * const arguments[] = { "setfont", "-C", terminal->path, (char *)font, NULL };
	int result;
	pid_t pid;

	errno = posix_spawnp(&pid, arguments[0], NULL, NULL, arguments, environ);
	if (errno)
		err(1, "cannot run setfont, from the package kbd");
	if (waitpid(pid, &result, 0) < 0 || result)
		errx(1, "setfont could not load %s", font);
}

/* Moves console @tty, or the foreground console if @tty is 0, to the panel and loads @font. */
void console_on(const struct framebuffer *fb, int tty, const char *font)
{
	const char *font_path = console_font_path(font);
	struct terminal terminal = open_terminal(tty ?: foreground_console());

	bring_to_front(&terminal);
	if (!shows_text(&terminal))
		errx(1, "a desktop or the splash screen is on console %d; choose another with --tty",
		     terminal.number);

	if (fbcon_index() >= 0)
		write_file("1", FBCON_BIND, fbcon_index());
	map_console(fb, terminal.number, fb->number);

	/* console-setup's udev rules load their own font when fbcon or a console first appears. */
	boot_wait_for_udev("-s vtconsole -s vc -s graphics -y 'vtcon*' -y 'vcs*' -y fbcon", 30);
	load_font(&terminal, font_path);
	write_file("0", CURSOR_BLINK);
}

/* Moves @console to the framebuffer @screen, and undoes the small font if the console is in use. */
static void move_to_screen(const struct framebuffer *fb, int console, int screen)
{
	struct console_font_op default_font = { .op = KD_FONT_OP_SET_DEFAULT };
	struct terminal terminal;

	map_console(fb, console, screen);
	if (first_number("/sys/class/vc/vcs%d", console) < 0)
		return;

	terminal = open_terminal(console);
	if (shows_text(&terminal) && ioctl(terminal.fd, KDFONTOP, &default_font))
		err(1, "cannot restore the font of console %d", console);
	close(terminal.fd);
}

/*
 * Moves console @tty, or every console if @tty is 0, from the panel to another screen, and clears
 * the panel. If there is no other screen, fbcon is unbound, so no console is drawn until
 * console_on(). Does nothing if no such console is on the panel.
 */
void console_off(const struct framebuffer *fb, int tty)
{
	int screen = framebuffer_other_screen();
	static const struct canvas dark;
	bool found = false;

	if (!fbcon_is_bound())
		return;

	for (int console = tty ?: 1; console <= (tty ?: MAX_NR_CONSOLES); console++) {
		if (!is_mapped(fb->fd, fb->number, console))
			continue;
		if (geteuid())
			errx(1, "only root can move the console (use sudo)");
		if (screen >= 0)
			move_to_screen(fb, console, screen);
		found = true;
	}
	if (!found)
		return;

	if (screen >= 0) {
		write_file("1", CURSOR_BLINK);
	} else {
		/* The write succeeds even if the kernel refuses. */
		write_file("0", FBCON_BIND, fbcon_index());
		if (fbcon_is_bound())
			errx(1, "cannot remove the console while a desktop or the splash screen is running");
	}

	framebuffer_write(fb, &dark);
}
