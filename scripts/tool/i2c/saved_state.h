/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SAVED_STATE_H
#define SAVED_STATE_H

#include "i2c/chip_guess.h"
#include "i2c/real_scroll.h"

/* Everything that a server passes on to the next server for the same panel. */
struct saved_state {
	/* The real panel that the other members were set up for. */
	struct glass glass;
	struct chip_guess guess;
	struct real_scroll scroll;
	/* A program has drawn a picture, so the emulator has a picture that is worth restoring. */
	bool has_drawn;
};

int saved_state_load(const char *name, struct saved_state *state);
bool saved_state_store(int fd, const struct saved_state *state);

#endif
