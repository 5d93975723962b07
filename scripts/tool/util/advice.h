/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef ADVICE_H
#define ADVICE_H

/*
 * Returns advice that fits this operating system, in a buffer that the next call reuses. @subject
 * is "overlay", "parameters" or "headers".
 */
const char *system_advice(const char *subject);

#endif
