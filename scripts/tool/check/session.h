/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SESSION_H
#define SESSION_H

#include "device/framebuffer.h"

#define CHOICES(...)	((const char * const[]){ __VA_ARGS__, NULL })

/* The panel, borrowed for "ssdoled check". However the program ends, it is left as it was. */
const struct framebuffer *session_begin(const char *device);
void session_end(void);
void session_set(const char *control, const char *value);
void session_pause(int ms);

/* Returns the index of the choice. */
int session_ask(const char *name, const char *question, const char * const *choices);
bool session_confirm(const char *name, const char *question);
const char *session_answers(void);

#endif
