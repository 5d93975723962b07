/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef FRAMEBUFFER_H
#define FRAMEBUFFER_H

#include <stdbool.h>
#include <stddef.h>

#include "drawing/canvas.h"

#define FRAMEBUFFER_MAX_SIZE	(4 * CANVAS_MAX * CANVAS_MAX)

/* The format of the path to its device in sysfs, which takes its number. */
#define FRAMEBUFFER_DEVICE	"/sys/class/graphics/fb%d/device"

struct framebuffer {
	int fd;
	int number;
	int width;
	int height;
	int depth;
	size_t pitch;
	size_t offset; /* of the part that is shown */
	size_t size;
};

int framebuffer_find(bool panel);
struct framebuffer framebuffer_open(const char *path);
const char *framebuffer_device(const struct framebuffer *fb);
const char *framebuffer_attribute(const struct framebuffer *fb, const char *name);
bool framebuffer_has_property(const struct framebuffer *fb, const char *name);
bool framebuffer_is_on_i2c(const struct framebuffer *fb);
unsigned int framebuffer_i2c_hz(int number);
const char *device_other_chip(const char *device);
void framebuffer_render(const struct framebuffer *fb, const struct canvas *canvas, void *pixels);
void framebuffer_write(const struct framebuffer *fb, const struct canvas *canvas);

#endif
