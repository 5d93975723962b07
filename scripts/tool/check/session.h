/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SESSION_H
#define SESSION_H

#include "device/framebuffer.h"

/* Builds the NULL-terminated list that session_ask() takes. */
#define CHOICES(...)	((const char * const[]){ __VA_ARGS__, NULL })

/*
 * session_begin() saves the panel's picture and controls, and switches off whatever would disturb
 * the tests. session_end() restores them. It also runs at exit, so an error or Ctrl-C leaves the
 * panel as it was.
 */
const struct framebuffer *session_begin(const char *device);
void session_end(void);
void session_set(const char *control, const char *value);
void session_pause(int ms);

/*
 * These two repeat the prompt until the answer is valid, and record the answer under @name.
 * session_ask() returns the index of the choice, from 0. session_confirm() returns true for yes.
 */
int session_ask(const char *name, const char *question, const char * const *choices);
bool session_confirm(const char *name, const char *question);
/* Like session_confirm(), but the answer is no if the input has ended. */
bool session_offer(const char *name, const char *question);
/* Returns the answers so far, each as " name=answer". */
const char *session_answers(void);

#endif
