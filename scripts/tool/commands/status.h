/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef STATUS_H
#define STATUS_H

const char *status_other_chip(const char *device);

#endif
