/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef TRIAL_H
#define TRIAL_H

#include "device/framebuffer.h"

#define CHOICES(...)	((const char * const[]){ __VA_ARGS__, NULL })

/* The panel, borrowed for "ssdoled check". However the program ends, it is left as it was. */
const struct framebuffer *trial_begin(const char *device);
void trial_end(void);
void trial_set(const char *control, const char *value);
void trial_pause(int ms);

/* Returns the index of the choice. */
int trial_ask(const char *name, const char *question, const char * const *choices);
bool trial_confirm(const char *name, const char *question);
const char *trial_answers(void);

#endif
