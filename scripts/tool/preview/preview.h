/* SPDX-License-Identifier: GPL-2.0-only */
/* Shows a panel's picture away from the panel: in the terminal, or in a PNG file. Errors exit. */

#ifndef PREVIEW_H
#define PREVIEW_H

#include "device/framebuffer.h"

/* preview.c */
void preview_start(const char *path, bool shares_terminal);
void preview_show(const struct canvas *canvas);
struct framebuffer preview_framebuffer(int width, int height);

/* png_file.c */
void png_file_save(const char *path, const struct canvas *canvas);

/* terminal.c */
void terminal_start(bool is_shared);
void terminal_draw(const struct canvas *canvas);

#endif
