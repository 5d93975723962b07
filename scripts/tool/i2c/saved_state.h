/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SAVED_STATE_H
#define SAVED_STATE_H

#include "i2c/picture_complete.h"
#include "i2c/real_scroll.h"

/* Everything that a server passes on to the next server. */
struct saved_state {
	struct chip_guess guess;
	struct picture picture;
	struct real_scroll scroll;
	/* A program has drawn a picture, so the emulator has a picture that is worth restoring. */
	bool has_drawn;
	/* While the emulated chip scrolls: the framebuffer_hash() of the program's own picture. */
	uint32_t scrolled_hash;
	/* The ID of the last message that has taken effect; see proxy/uapi.h. */
	uint64_t last_message_id;
};

struct state_file {
	char path[256];
	bool is_for_service;
	/* For the service: a glob pattern for the files in which version 1.3 kept this state. */
	char old_paths[128];
	/* The open and locked file, or -1. */
	int fd;
	/* Counts the times that the state has been stored. */
	uint64_t generation;
};

/* STATE_LOST means that an earlier service left a state that is damaged or of another version. */
enum state_found { NO_STATE, STATE_LOADED, STATE_LOST };

/* For an emulated controller that is new for each program. */
#define NO_STATE_FILE	((struct state_file){ .fd = -1 })

struct state_file state_file_for_service(int bus, int address, const char *device);
struct state_file state_file_for_run(const char *device);
enum state_found state_file_load(struct state_file *file, struct saved_state *state);
void state_file_store(struct state_file *file, const struct saved_state *state);
void state_file_close(struct state_file *file);

#endif
