// SPDX-License-Identifier: GPL-2.0-only
/*
 * Connects an emulated controller to a real panel. The emulator's pictures are written to the
 * framebuffer at a pace that the real bus can follow, and its contrast and scroll are passed on.
 */

#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "device/controls.h"
#include "device/panels.h"
#include "i2c/served_panel.h"
#include "util/clock.h"
#include "util/files.h"

/* The shortest time between two pictures. No panel refreshes faster than this. */
#define SHORTEST_FRAME_US	9000
/* A picture that covers only part of the glass is shown after this long without a RAM write. */
#define QUIET_US		50000
#define CHIP_CHECK_US		1000000

/* An I2C control byte, and the opcode of a command. */
#define ONLY_DATA_FOLLOWS	0x40
#define SET_CONTRAST		0x81

#define FAST_I2C_HZ		400000
#define CLOCKS_PER_BYTE		9

static int64_t bus_us(unsigned int bytes, unsigned int hz)
{
	return bytes * CLOCKS_PER_BYTE * 1000000LL / hz;
}

static struct emulated_chip *emulated(struct served_panel *panel)
{
	return chip_guess_chosen(&panel->state.guess);
}

static struct placement placement_of(const struct served_panel *panel)
{
	return glass_placement(&panel->state.glass, panel->settings.keep_orientation);
}

/*
 * Writes a picture to the framebuffer, no sooner than the real bus can have sent the previous
 * picture's changed bytes. The program waits for our reply meanwhile, so a drawing loop that relies
 * on the bus to slow it down does not spin.
 */
static void show(void *context, const struct emu *emu, unsigned int changed)
{
	struct served_panel *panel = context;
	int64_t start = MAX(panel->picture_due, now_us());
	struct canvas canvas = { };

	glass_draw(&panel->state.glass, placement_of(panel), emu, &canvas);
	panel->state.has_drawn = true;
	sleep_until(start);
	panel->picture_due = start + MAX(SHORTEST_FRAME_US,
					 panel->bus_hz ? bus_us(changed, panel->bus_hz) : 0);

	/* Measure each time, because another program can change the framebuffer's depth. */
	if (panel->fb.fd >= 0 &&
	    !(framebuffer_measure(&panel->fb) && framebuffer_try_write(&panel->fb, &canvas)) &&
	    errno != ENODEV)
		warn("cannot write to /dev/fb%d", panel->fb.number);
}

static void flush(struct served_panel *panel)
{
	emulated_chip_flush(emulated(panel), &(struct viewer){ show, panel });
}

static void store_state(struct served_panel *panel)
{
	if (panel->state_fd >= 0 && !saved_state_store(panel->state_fd, &panel->state)) {
		close(panel->state_fd);
		panel->state_fd = -1;
	}
}

static void close_state(struct served_panel *panel)
{
	if (panel->state_fd >= 0)
		close(panel->state_fd);
	panel->state_fd = -1;
	panel->state_loaded = false;
}

static void pass_on_scroll(struct served_panel *panel)
{
	const struct emulated_chip *chip = emulated(panel);
	struct scroll_settings wanted =
		real_scroll_translate(&chip->emu, &panel->state.glass, placement_of(panel));

	/* Finish the picture first, because a new picture would restart the real chip's scroll. */
	if (wanted.direction && !panel->state.scroll.asked.direction && chip->any_pending)
		flush(panel);
	if (panel->fb.fd >= 0)
		real_scroll_set(&panel->state.scroll, &panel->fb, &wanted);
}

static void pass_on_contrast(struct served_panel *panel)
{
	const char *problem;
	char value[8];

	if (panel->settings.keep_contrast || panel->fb.fd < 0)
		return;

	snprintf(value, sizeof(value), "%u", emulated(panel)->emu.regs.contrast);
	problem = control_set(&panel->fb, "contrast", value);
	if (problem && !panel->contrast_failed)
		warnx("the program's contrast is ignored: %s", problem);
	panel->contrast_failed |= !!problem;
}

/* Gives the emulator the real contrast, so that any other contrast from a program is a change. */
static void take_real_contrast(struct served_panel *panel)
{
	struct chip_guess *guess = &panel->state.guess;
	char value[32];

	if (panel->fb.fd >= 0 && !control_get(&panel->fb, "contrast", value))
		for (unsigned int i = 0; i < guess->count; i++)
			guess->candidates[i].emu.regs.contrast = atoi(value);
}

/*
 * Some programs pulse the real chip's reset pin as they start, which the driver cannot see. They
 * then switch the display off and on, so that is when we have the driver set the chip up again.
 */
static void recover_from_reset_pulse(struct served_panel *panel)
{
	/* If this fails, the driver's periodic refresh still repairs the picture, only later. */
	if (panel->fb.fd >= 0)
		try_write_file("1", FRAMEBUFFER_DEVICE "/reinitialise", panel->fb.number);
}

/*
 * Starts to draw on @fb, which the panel now owns. If the driver has been rebound to the same
 * panel, the emulator keeps its state and its picture is drawn again.
 */
void served_panel_attach(struct served_panel *panel, const struct framebuffer *fb)
{
	struct program_settings settings = settings_for_programs(fb);
	const struct program_settings *options = &panel->options;
	struct glass glass = glass_read(fb);

	if (options->chip >= 0)
		settings.chip = options->chip;
	settings.keep_contrast |= options->keep_contrast;
	settings.keep_orientation |= options->keep_orientation;

	if (memcmp(&glass, &panel->state.glass, sizeof(glass)) ||
	    settings.chip != panel->settings.chip) {
		close_state(panel);
		panel->state = (struct saved_state){ glass };
		chip_guess_init(&panel->state.guess, settings.chip, &glass.module);
	}

	panel->fb = *fb;
	panel->settings = settings;
	panel->bus_hz = framebuffer_i2c_hz(fb->number);
	panel->redraw_at = panel->state.has_drawn ? now_us() : NEVER;
}

/* Call this when the driver has been unbound. Programs are still served, but nothing is shown. */
void served_panel_detach(struct served_panel *panel)
{
	close(panel->fb.fd);
	panel->fb.fd = -1;
	panel->state.scroll = (struct real_scroll){ };
}

/* Continues with the state that the previous server left, unless that has been done already. */
void served_panel_resume(struct served_panel *panel)
{
	int chip = panel->settings.chip;
	char name[128];

	if (panel->state_loaded)
		return;

	snprintf(name, sizeof(name), "%s-%s-%s", panel->command, panel->fb.device,
		 chip < 0 && panel->state.guess.count > 1 ? "either" :
		 emu_sheets[MAX(chip, EMU_SSD1306)].name);
	panel->state_fd = saved_state_load(name, &panel->state);
	panel->state_loaded = true;
	panel->scrolled_at = now_us();
	pass_on_scroll(panel);
}

/*
 * Commands and reads are delayed as on a 400 kHz bus, so that a loop of them does not spin either.
 * The delays add up, and are slept off once they exceed 1 ms.
 */
static void delay_command(struct served_panel *panel, unsigned int length)
{
	panel->commands_due = MAX(panel->commands_due, now_us()) + bus_us(length + 1, FAST_I2C_HZ);
	if (panel->commands_due > now_us() + 1000)
		sleep_until(panel->commands_due);
}

/*
 * The driver finds out that the chip is an SH1106 only once the panel answers, which can be after
 * we have attached to it. Look for that at most once a second.
 */
static void follow_real_chip(struct served_panel *panel)
{
	const struct framebuffer fb = panel->fb;
	int chip;

	if (fb.fd < 0 || now_us() < panel->chip_checked_at + CHIP_CHECK_US)
		return;

	panel->chip_checked_at = now_us();
	chip = panels_chip_named(framebuffer_attribute(&fb, "chip"));
	if (chip >= 0 && chip != (int)panel->state.glass.module.chip)
		served_panel_attach(panel, &fb);
}

/* Handles one I2C message, which is a read if @length is 0. Returns the status byte. */
u8 served_panel_message(struct served_panel *panel, const u8 *bytes, unsigned int length)
{
	const struct viewer viewer = { show, panel };
	struct emu_registers before, after;
	unsigned int blackouts;

	follow_real_chip(panel);
	served_panel_resume(panel);

	/* The user may have changed the contrast since a program last set the same value. */
	if (length && bytes[0] != ONLY_DATA_FOLLOWS && memchr(bytes, SET_CONTRAST, length))
		take_real_contrast(panel);

	before = emulated(panel)->emu.regs;
	blackouts = emulated(panel)->emu.blackouts;
	if (!before.scroll.running || panel->state.scroll.running)
		panel->scrolled_at = now_us();

	if (chip_guess_write(&panel->state.guess, bytes, length, &viewer))
		panel->written_at = now_us();
	else
		delay_command(panel, length);

	after = emulated(panel)->emu.regs;
	/* One message can switch the display off and on again, which counts as a blackout. */
	if (after.on && (!before.on || emulated(panel)->emu.blackouts != blackouts))
		recover_from_reset_pulse(panel);
	if (after.contrast != before.contrast)
		pass_on_contrast(panel);
	pass_on_scroll(panel);
	store_state(panel);

	return after.on ? 0 : STATUS_OFF;
}

/* Returns whether a continuous scroll is running that the real chip has not taken over. */
static bool emulates_scroll(struct served_panel *panel)
{
	const struct emu_registers *regs = &emulated(panel)->emu.regs;

	return panel->state_loaded && regs->on && regs->scroll.running && regs->scroll.set_up &&
	       !panel->state.scroll.running;
}

/*
 * Shows a partial picture after QUIET_US without a write, advances an emulated scroll, and draws a
 * lost picture again. Returns the time at which to call this again.
 */
int64_t served_panel_run_timers(struct served_panel *panel)
{
	struct emu *emu = &emulated(panel)->emu;
	int64_t frame_us = MAX(emu_frame_us(emu), 1), due = NEVER;

	if (emulated(panel)->any_pending)
		due = panel->written_at + QUIET_US;
	else if (emulates_scroll(panel))
		due = panel->scrolled_at + emu->regs.scroll.interval_frames * frame_us;

	due = MIN(due, panel->redraw_at);
	if (due > now_us())
		return due;

	if (emulates_scroll(panel)) {
		int64_t frames = (now_us() - panel->scrolled_at) / frame_us;

		emu_run_frames(emu, MIN(frames, 1024));
		panel->scrolled_at += frames * frame_us;
	}
	if (panel->redraw_at <= now_us())
		panel->redraw_at = NEVER;
	flush(panel);
	pass_on_scroll(panel);
	store_state(panel);

	return now_us();
}

/* Shows any unfinished picture, stops the scroll, and leaves the state to the next server. */
void served_panel_pause(struct served_panel *panel)
{
	if (emulated(panel)->any_pending)
		flush(panel);
	if (panel->fb.fd >= 0)
		real_scroll_set(&panel->state.scroll, &panel->fb, &(struct scroll_settings){ });
	panel->redraw_at = NEVER;
	store_state(panel);
	close_state(panel);
}
