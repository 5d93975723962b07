/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef MAINLINE_H
#define MAINLINE_H

/* A whole 128x64 XRGB8888 frame to 1024 page bytes, as mainline's ssd130x does it. */
void mainline_convert(u8 *pages, void *pixels);

#endif
