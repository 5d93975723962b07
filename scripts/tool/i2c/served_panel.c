// SPDX-License-Identifier: GPL-2.0-only
/*
 * Connects an emulated controller to a real panel. The emulator's pictures are written to the
 * framebuffer, and its contrast and scroll are passed on. picture_complete.c decides when a
 * picture is complete.
 *
 * A program is slowed down to a pace that the real bus can follow, so that a drawing loop that
 * relies on the bus does not spin. To do that, this file leaves the program's message unanswered.
 * It never sleeps, because the server has other panels to serve.
 */

#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "device/controls.h"
#include "i2c/served_panel.h"
#include "util/files.h"

/* The shortest time between two pictures. No panel refreshes faster than this. */
#define SHORTEST_FRAME_US	9000
/* A program's commands may be this far ahead of a real bus before the program has to wait. */
#define COMMANDS_AHEAD_US	1000
/* How often to look whether someone else has drawn over a continuous scroll. */
#define SCROLL_CHECK_US		50000

/* I2C control bytes, and the opcodes of commands. */
#define ONLY_COMMANDS_FOLLOW	0x00
#define ONLY_DATA_FOLLOWS	0x40
#define SET_CONTRAST		0x81
#define STOP_SCROLL		0x2e

#define FAST_I2C_HZ		400000
#define CLOCKS_PER_BYTE		9

static int64_t bus_us(unsigned int bytes, unsigned int hz)
{
	return bytes * CLOCKS_PER_BYTE * 1000000LL / hz;
}

static struct emu *emulated(struct served_panel *panel)
{
	return chip_guess_emu(&panel->state.guess);
}

static struct placement placement_of(const struct served_panel *panel)
{
	return glass_placement(&panel->glass, panel->settings.keep_orientation);
}

static bool is_scrolling(const struct emu *emu)
{
	return emu->regs.on && emu->regs.scroll.running && emu->regs.scroll.set_up;
}

/* Returns whether a scroll is running, and someone else has drawn over the program's picture. */
static bool scroll_is_drawn_over(struct served_panel *panel)
{
	return is_scrolling(emulated(panel)) && panel->fb.fd >= 0 && panel->redraw_at == NEVER &&
	       !panel->console_is_leaving && framebuffer_measure(&panel->fb) &&
	       framebuffer_hash(&panel->fb) != panel->state.scrolled_hash;
}

/* Writes a picture to the framebuffer, and notes when the real bus can have sent its changes. */
static void show(void *context, const struct emu *emu, unsigned int changed)
{
	struct served_panel *panel = context;
	struct canvas canvas = { panel->fb.width, panel->fb.height };

	panel->state.has_drawn = true;
	panel->picture_due = MAX(panel->picture_due, panel->completed_at) +
			     MAX(SHORTEST_FRAME_US,
				 panel->bus_hz ? bus_us(changed, panel->bus_hz) : 0);
	if (panel->fb.fd < 0)
		return;

	glass_draw(&panel->glass, placement_of(panel), emu, &canvas);

	/* Look at the last moment, so that a step of the scroll does not hide a new drawing. */
	if (panel->is_stepping_scroll && scroll_is_drawn_over(panel))
		return;

	if (!framebuffer_try_write(&panel->fb, &canvas) && errno != ENODEV)
		warn("cannot write to /dev/fb%d", panel->fb.number);
	if (is_scrolling(emu))
		panel->state.scrolled_hash = framebuffer_hash_of_last_write();
}

static void show_now(struct served_panel *panel)
{
	panel->completed_at = now_us();
	picture_show(&panel->state.picture, &panel->state.guess, &(struct viewer){ show, panel });
}

/*
 * Has the real panel follow the emulator's scroll, and take @contrast. This may start a thread, so
 * the caller must leave panel->fb and panel->state.scroll alone afterwards.
 */
static void update_real_controls(struct served_panel *panel, int contrast)
{
	struct scroll_settings wanted =
		real_scroll_translate(emulated(panel), &panel->glass, placement_of(panel));

	/* Finish the picture first, because a new picture would restart the real chip's scroll. */
	if (wanted.direction && !panel->state.scroll.asked.direction && panel->state.picture.begun)
		show_now(panel);
	real_controls_change(&panel->controls, &panel->fb, contrast, &panel->state.scroll, &wanted);
	panel->has_unsaved_changes = true;
}

/* Stops the emulated chip's continuous scroll, and leaves the framebuffer as it is. */
void served_panel_end_scroll(struct served_panel *panel)
{
	if (!panel->is_resumed || !is_scrolling(emulated(panel)))
		return;

	real_controls_wait(&panel->controls);
	for (enum emu_chip chip = 0; chip < EMU_CHIPS; chip++)
		emu_run_scroll(&panel->state.guess.chips[chip].emu, STOP_SCROLL, NULL);
	update_real_controls(panel, CONTRAST_UNCHANGED);
}

void served_panel_init(struct served_panel *panel)
{
	panel->fb.fd = -1;
	chip_guess_init(&panel->state.guess);
}

/*
 * Starts to draw on @fb, which the panel now owns. The emulator keeps its state, whatever the real
 * panel and its settings are, and its picture is drawn again.
 */
void served_panel_attach(struct served_panel *panel, const struct framebuffer *fb)
{
	struct program_settings settings = settings_for_programs(fb);
	const struct program_settings *options = &panel->options;

	if (options->chip >= 0)
		settings.chip = options->chip;
	settings.keep_contrast |= options->keep_contrast || fb->preview;
	settings.keep_orientation |= options->keep_orientation;

	real_controls_wait(&panel->controls);
	panel->fb = *fb;
	panel->settings = settings;
	panel->glass = glass_read(fb);
	panel->bus_hz = framebuffer_i2c_hz(fb->number);
	panel->redraw_at = panel->state.has_drawn ? now_us() : NEVER;
	panel->state.scroll = (struct real_scroll){ };
	chip_guess_set_panel(&panel->state.guess, settings.chip, &panel->glass.module);
}

/* Lets go of the real panel. Messages are still answered, but nothing is shown. */
void served_panel_detach(struct served_panel *panel)
{
	real_controls_wait(&panel->controls);
	real_scroll_set(&panel->state.scroll, &panel->fb, &(struct scroll_settings){ });
	close(panel->fb.fd);
	panel->fb.fd = -1;
}

/*
 * After an upgrade, a program may be running that has set up the old version's emulated chip, and
 * will not do so again. Nearly all programs choose the same set-up, so assume that one.
 */
static void assume_common_set_up(struct served_panel *panel)
{
	const struct emu_module *real = &panel->glass.module;
	const u8 commands[] = {
		ONLY_COMMANDS_FOLLOW,
		0xa8, real->height - 1,		/* the number of rows */
		0xda, real->com_pins,		/* the wiring of the rows */
		0x20, EMU_HORIZONTAL,		/* the addressing mode */
		0xa1, 0xc8,			/* the columns and the rows in reverse order */
		0xaf,				/* display on */
	};

	chip_guess_write(&panel->state.guess, commands, sizeof(commands));
}

/* Continues with the state that the previous server left, unless that has been done already. */
void served_panel_resume(struct served_panel *panel)
{
	struct saved_state *state = &panel->state;
	const struct emu *chosen_before;

	if (panel->is_resumed)
		return;

	real_controls_wait(&panel->controls);
	if (state_file_load(&panel->file, state) == STATE_LOST)
		assume_common_set_up(panel);
	panel->is_resumed = true;
	panel->scrolled_at = now_us();
	state->picture.written_at = now_us();

	/* Users change program_chip to correct the picture that they see, so draw that again. */
	chosen_before = emulated(panel);
	chip_guess_set_panel(&state->guess, panel->settings.chip, &panel->glass.module);
	if (emulated(panel) != chosen_before && state->has_drawn)
		panel->redraw_at = now_us();

	if (scroll_is_drawn_over(panel))
		served_panel_end_scroll(panel);
	else
		update_real_controls(panel, CONTRAST_UNCHANGED);
}

/* Queues a copy of @message, with its @bytes. served_panel_run() handles and answers it. */
void served_panel_add_message(struct served_panel *panel, const struct message *message,
			      const u8 *bytes)
{
	struct message *copy = malloc(sizeof(*copy) + message->length), **end = &panel->messages;

	if (!copy)
		errx(1, "out of memory");
	served_panel_resume(panel);

	*copy = *message;
	memcpy(copy->bytes, bytes, message->length);
	copy->next = NULL;
	copy->arrived_at = now_us();
	/* The previous server may have died between handling this message and answering it. */
	copy->has_taken_effect = message->id && message->id == panel->state.last_message_id;

	while (*end)
		end = &(*end)->next;
	*end = copy;
}

/* Copies the real contrast into the emulator, so that a program's value counts as a change. */
static void take_real_contrast(struct served_panel *panel)
{
	char value[32];

	if (panel->fb.fd >= 0 && !control_get(&panel->fb, "contrast", value))
		for (enum emu_chip chip = 0; chip < EMU_CHIPS; chip++)
			panel->state.guess.chips[chip].emu.regs.contrast = atoi(value);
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

static void note_picture(void *context, const struct emu *emu, unsigned int changed)
{
	*(bool *)context = true;
}

/*
 * Runs @message on the emulator. If that completes a picture before the next picture is due, the
 * emulator is put back as it was, and this returns false.
 */
static bool try_to_emulate(struct served_panel *panel, const struct message *message)
{
	struct saved_state *state = &panel->state;
	struct viewer viewer = { show, panel };
	static struct saved_state before;
	bool too_early = false, wrote;

	if (now_us() < panel->picture_due) {
		before = *state;
		viewer = (struct viewer){ note_picture, &too_early };
	}

	panel->completed_at = message->arrived_at;
	wrote = picture_write(&state->picture, &state->guess, message->bytes, message->length,
			      &viewer);
	if (too_early) {
		*state = before;
		return false;
	}

	/* Commands and reads take as long as at 400 kHz, so that a loop of them does not spin. */
	if (!wrote)
		panel->commands_due = MAX(panel->commands_due, message->arrived_at) +
				      bus_us(message->length + 1, FAST_I2C_HZ);

	return true;
}

/* Lets @message take effect and returns 0, or else returns the time at which to try again. */
static int64_t handle_message(struct served_panel *panel, struct message *message)
{
	const struct emu *emu;
	struct emu before;

	if (panel->commands_due > MAX(message->arrived_at + COMMANDS_AHEAD_US, now_us()))
		return panel->commands_due;

	/* A program that repeats its last contrast must still override the user's newer one. */
	if (message->length && message->bytes[0] != ONLY_DATA_FOLLOWS &&
	    memchr(message->bytes, SET_CONTRAST, message->length))
		take_real_contrast(panel);

	before = *emulated(panel);
	if (!try_to_emulate(panel, message))
		return panel->picture_due;
	emu = emulated(panel);
	message->has_taken_effect = true;
	panel->state.last_message_id = message->id;

	if (!is_scrolling(&before) || panel->state.scroll.running)
		panel->scrolled_at = now_us();
	if (!is_scrolling(&before) && is_scrolling(emu) && panel->fb.fd >= 0)
		panel->state.scrolled_hash = framebuffer_hash(&panel->fb);

	/* One message can switch the display off and on again, which counts as a blackout. */
	if (emu->regs.on && (!before.regs.on || emu->blackouts != before.blackouts))
		recover_from_reset_pulse(panel);
	update_real_controls(panel, panel->settings.keep_contrast ||
			     emu->regs.contrast == before.regs.contrast ?
			     CONTRAST_UNCHANGED : emu->regs.contrast);

	return 0;
}

static void answer_first_message(struct served_panel *panel)
{
	struct message *message = panel->messages;

	panel->messages = message->next;
	message->answer(message,
			(panel->settings.chip == EMU_SH1106 ? STATUS_SH1106 : STATUS_SOLOMON) |
			(emulated(panel)->regs.on ? 0 : STATUS_OFF));
	free(message);
}

/* Returns whether a continuous scroll is running that the real chip has not taken over. */
static bool emulates_scroll(struct served_panel *panel)
{
	return is_scrolling(emulated(panel)) && !panel->state.scroll.running && panel->fb.fd >= 0;
}

/* Returns when a picture has to be shown even though no message completes it. */
static int64_t unprompted_picture_due(struct served_panel *panel)
{
	const struct emu *emu = emulated(panel);
	int64_t due = picture_complete_at(&panel->state.picture);

	if (due == NEVER && emulates_scroll(panel))
		due = panel->scrolled_at + emu->regs.scroll.interval_frames * emu_frame_us(emu);

	return MAX(MIN(due, panel->redraw_at), panel->picture_due);
}

static void advance_scroll(struct served_panel *panel)
{
	int64_t frame_us = MAX(emu_frame_us(emulated(panel)), 1);
	int64_t frames = (now_us() - panel->scrolled_at) / frame_us;

	emu_run_frames(emulated(panel), MIN(frames, 1024));
	panel->scrolled_at += frames * frame_us;
}

/* Does something that is due and returns 0, or else returns the time at which something is due. */
static int64_t run_timers(struct served_panel *panel)
{
	int64_t picture_due = unprompted_picture_due(panel);
	bool has_scroll = is_scrolling(emulated(panel)) && panel->fb.fd >= 0;
	int64_t due = MIN(picture_due, has_scroll ? panel->scroll_check_due : NEVER);

	if (due > now_us())
		return due;

	panel->scroll_check_due = now_us() + SCROLL_CHECK_US;
	if (scroll_is_drawn_over(panel)) {
		served_panel_end_scroll(panel);
	} else if (picture_due <= now_us()) {
		if (emulates_scroll(panel))
			advance_scroll(panel);
		panel->is_stepping_scroll = !panel->state.picture.begun;
		show_now(panel);
		panel->is_stepping_scroll = false;
		if (panel->redraw_at <= panel->completed_at)
			panel->redraw_at = NEVER;
		update_real_controls(panel, CONTRAST_UNCHANGED);
	}

	return 0;
}

/*
 * Does everything that is due. Returns the time at which to call this again, which the caller must
 * also do after adding a message, and when controls.done_fd is signalled.
 */
int64_t served_panel_run(struct served_panel *panel)
{
	int64_t due = 0;

	while (!due) {
		if (!panel->is_resumed || real_controls_are_changing(&panel->controls))
			return NEVER;

		/* Save before answering, because an answered message is never sent again. */
		if (panel->has_unsaved_changes)
			state_file_store(&panel->file, &panel->state);
		panel->has_unsaved_changes = false;

		if (!panel->messages)
			due = run_timers(panel);
		else if (!panel->messages->has_taken_effect)
			due = handle_message(panel, panel->messages);
		else
			answer_first_message(panel);
	}

	return due;
}

/*
 * Answers the waiting messages at once, shows any unfinished picture, stops the real chip's scroll,
 * and leaves the state to the next server.
 */
void served_panel_pause(struct served_panel *panel)
{
	if (!panel->is_resumed)
		return;

	for (real_controls_wait(&panel->controls); panel->messages;
	     real_controls_wait(&panel->controls)) {
		panel->picture_due = 0;
		panel->commands_due = 0;
		served_panel_run(panel);
	}

	if (panel->state.picture.begun)
		show_now(panel);
	if (panel->fb.fd >= 0)
		real_scroll_set(&panel->state.scroll, &panel->fb, &(struct scroll_settings){ });
	state_file_store(&panel->file, &panel->state);
	state_file_close(&panel->file);
	panel->redraw_at = NEVER;
	panel->is_resumed = false;
}
