/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef CONSOLE_H
#define CONSOLE_H

#include "device/framebuffer.h"

bool console_is_on_panel(int number);
const char *console_off_command(int number);
void console_warn_if_on_panel(const struct framebuffer *fb);
void console_warn_before_drawing(const struct framebuffer *fb);
struct framebuffer console_open_for_drawing(const char *path);
void console_on(const struct framebuffer *fb, int tty, const char *font);
void console_off(const struct framebuffer *fb, int tty);

#endif
