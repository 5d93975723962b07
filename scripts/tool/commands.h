/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef COMMANDS_H
#define COMMANDS_H

#include <stdbool.h>

bool status(void);
void console_on(const char *device, int tty, const char *font);
void console_off(const char *device, int tty);

#endif
