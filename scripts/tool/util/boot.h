/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef BOOT_H
#define BOOT_H

#include <stdbool.h>

bool boot_retry(const char *what);
bool boot_udev_is_busy(void);
bool boot_settings_are_pending(void);
void boot_wait_for_udev(int seconds);
void boot_wait_for_splash(int seconds);
void boot_notify_ready(void);

#endif
