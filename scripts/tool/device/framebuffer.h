/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef FRAMEBUFFER_H
#define FRAMEBUFFER_H

#include <stdbool.h>
#include <stddef.h>

#include "drawing/canvas.h"

#define FRAMEBUFFER_MAX_SIZE	(4 * CANVAS_MAX * CANVAS_MAX)

/* A printf format for the sysfs path of a framebuffer's device. Takes the framebuffer's number. */
#define FRAMEBUFFER_DEVICE	"/sys/class/graphics/fb%d/device"

/* A glob pattern for the sysfs folders of all panels' framebuffers. I2C panels come first. */
#define PANEL_FRAMEBUFFERS	"/sys/bus/*/drivers/ssdoled-*/*/graphics/fb*"

#define NO_PANEL_FOUND		"no panel found; \"ssdoled status\" says why"

struct framebuffer {
	int fd;
	/* The N in /dev/fbN, or -1 for a preview. */
	int number;
	/* The name of the panel's device, such as 1-003c. */
	char device[64];
	int width;
	int height;
	/* Bits per pixel: 1, 8, 16 or 32. */
	int depth;
	/* In bytes: the length of a row, and the offset and size of the visible picture. */
	size_t pitch;
	size_t offset;
	size_t size;
	/* Only for a preview: gets each picture that is written. @fd is then a file in memory. */
	void (*preview)(const struct canvas *canvas);
};

int framebuffer_other_screen(void);
int framebuffer_default(void);
bool framebuffer_is_being_probed(int number);
const char *framebuffer_try_open(const char *path, struct framebuffer *fb);
const char *framebuffer_wait_for(const char *path);
const char *framebuffer_wait_and_open(const char *path, struct framebuffer *fb);
struct framebuffer framebuffer_open(const char *path);
bool framebuffer_measure(struct framebuffer *fb);
const char *framebuffer_attribute(const struct framebuffer *fb, const char *name);
int framebuffer_card(const struct framebuffer *fb);
const char *card_connector_attribute(int card, const char *name);
bool framebuffer_has_property(const struct framebuffer *fb, const char *name);
int framebuffer_colour_edge(const struct framebuffer *fb);
bool framebuffer_i2c_address(const struct framebuffer *fb, int *bus, int *address);
bool framebuffer_is_on_i2c(const struct framebuffer *fb);
bool i2c_bus_is_mux_channel(const char *bus);
unsigned int framebuffer_i2c_hz(int number);
bool device_file_awaits_udev(const char *path);
const char *device_other_chip(const char *device);
void framebuffer_render(const struct framebuffer *fb, const struct canvas *canvas, void *pixels);
uint32_t framebuffer_hash(const struct framebuffer *fb);
uint32_t framebuffer_hash_of_last_write(void);
bool framebuffer_try_write(const struct framebuffer *fb, const struct canvas *canvas);
void framebuffer_write(const struct framebuffer *fb, const struct canvas *canvas);

#endif
