/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DARKNESS_H
#define DARKNESS_H

#include "device/framebuffer.h"

/* These print a hint if the panel is dark and drawing will not light it, or has not lit it. */
void darkness_explain_before_drawing(const struct framebuffer *fb);
void darkness_explain_after_drawing(const struct framebuffer *fb);

#endif
