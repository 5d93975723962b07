/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef CONTROLS_H
#define CONTROLS_H

#include "device/framebuffer.h"

/* These return NULL on success, or an error message in a buffer that the next call reuses. */
const char *control_set(const struct framebuffer *fb, const char *name, const char *value);
const char *control_get(const struct framebuffer *fb, const char *name, char value[32]);
const char *control_power(const struct framebuffer *fb, bool on);
const char *control_restart_idle_timers(const struct framebuffer *fb);

const char *control_name(unsigned int index);
bool control_is_switched_off(const struct framebuffer *fb);
bool control_has_idle_timer(const struct framebuffer *fb);
const char *control_as_number(const char *value);

#endif
