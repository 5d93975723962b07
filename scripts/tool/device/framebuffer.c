// SPDX-License-Identifier: GPL-2.0-only
/* Finds a panel's fbdev device, reads its sysfs attributes and draws on it. Errors exit. */

#include <ctype.h>
#include <endian.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <stdio.h>
#include <unistd.h>

#include <linux/fb.h>

#include "device/framebuffer.h"
#include "util/boot.h"
#include "util/files.h"

/* Returns the number of the first framebuffer that is not a panel, or -1 if there is none. */
int framebuffer_other_screen(void)
{
	char name[32];

	for (int number = 0; number < FB_MAX; number++)
		if (read_file(name, sizeof(name), "/sys/class/graphics/fb%d/name", number) > 0 &&
		    strstr(name, "ssdoled") != name)
			return number;

	return -1;
}

/*
 * Returns the framebuffer number of the default panel, or -1 if there is no panel. The default is
 * the first by bus type and device name, because framebuffer numbers depend on the order of the
 * probes. The udev helper "first-panel" chooses /dev/ssdoled/fb by the same pattern.
 */
int framebuffer_default(void)
{
	return first_number("/sys/bus/*/drivers/ssdoled-*/*/graphics/fb*");
}

/* Returns whether we may not write to @path, and udev has not yet given it to the group video. */
bool device_file_awaits_udev(const char *path)
{
	struct stat file;

	/* udev changes the group and the mode one after the other, so look at both. */
	return !stat(path, &file) && !(file.st_gid && file.st_mode & S_IWGRP) && access(path, W_OK);
}

/* The kernel creates a panel's sysfs attributes, ending with glass/, after its framebuffer. */
static bool is_being_probed(int number)
{
	char name[32], value[8];

	read_file(name, sizeof(name), "/sys/class/graphics/fb%d/name", number);

	return strstr(name, "ssdoled") == name &&
	       read_file(value, sizeof(value), FRAMEBUFFER_DEVICE "/glass/flip_y", number) < 0;
}

/* Opens the framebuffer at @path, or the default panel's if @path is NULL. */
struct framebuffer framebuffer_open(const char *path)
{
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
	char default_path[32];
	struct stat node;
	int fd, number;

	if (!path) {
		do
			number = framebuffer_default();
		while ((number < 0 || boot_udev_is_busy()) && boot_retry("the panel"));
		if (number < 0)
			errx(1, "no panel found; \"ssdoled status\" says why");
		snprintf(default_path, sizeof(default_path), "/dev/fb%d", number);
		path = default_path;
	}

	while ((access(path, F_OK) || device_file_awaits_udev(path)) && boot_retry(path))
		continue;
	fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		err(1, "%s%s", path, errno == EACCES ? NEEDS_VIDEO : "");
	if (ioctl(fd, FBIOGET_VSCREENINFO, &var) || ioctl(fd, FBIOGET_FSCREENINFO, &fix) ||
	    fstat(fd, &node))
		err(1, "%s is not a framebuffer", path);
	if (var.xres > CANVAS_MAX || var.yres > CANVAS_MAX || fix.line_length > 4 * CANVAS_MAX ||
	    (var.bits_per_pixel != 32 && var.bits_per_pixel != 16 && var.bits_per_pixel != 8 &&
	     var.bits_per_pixel != 1))
		errx(1, "%s is not one of these panels: it is %ux%u at %u bpp",
		     path, var.xres, var.yres, var.bits_per_pixel);

	while (is_being_probed(minor(node.st_rdev)) && boot_retry("the panel"))
		continue;

	return (struct framebuffer){
		.fd = fd,
		.number = minor(node.st_rdev),
		.width = var.xres,
		.height = var.yres,
		.depth = var.bits_per_pixel,
		.pitch = fix.line_length,
		.offset = fix.line_length * var.yoffset,
		.size = fix.line_length * var.yres,
	};
}

/* Returns the name of the panel's device, such as 1-003c, in a buffer that the next call reuses. */
const char *framebuffer_device(const struct framebuffer *fb)
{
	static char path[PATH_MAX];
	char link[64];

	snprintf(link, sizeof(link), FRAMEBUFFER_DEVICE, fb->number);
	if (!realpath(link, path))
		err(1, "%s", link);

	return basename(path);
}

/*
 * Returns the value of the device's sysfs attribute @name, in a buffer that the next call reuses.
 * The value is empty if the attribute cannot be read.
 */
const char *framebuffer_attribute(const struct framebuffer *fb, const char *name)
{
	static char value[32];

	read_file(value, sizeof(value), FRAMEBUFFER_DEVICE "/%s", fb->number, name);

	return one_line(value);
}

/* Returns whether the panel's device tree node has the property @name. */
bool framebuffer_has_property(const struct framebuffer *fb, const char *name)
{
	char value[4];

	return read_file(value, sizeof(value), FRAMEBUFFER_DEVICE "/of_node/%s",
			 fb->number, name) >= 0;
}

/* Only an I2C device's name starts with a digit: its bus number, as in 1-003c. */
bool framebuffer_is_on_i2c(const struct framebuffer *fb)
{
	return isdigit((unsigned char)*framebuffer_device(fb));
}

/*
 * Returns the clock-frequency property of the bus that framebuffer @number is on, or 0 if the bus
 * has no such property.
 */
unsigned int framebuffer_i2c_hz(int number)
{
	uint32_t cells[2];

	if (read_file(cells, sizeof(cells),
		      FRAMEBUFFER_DEVICE "/../of_node/clock-frequency", number) != 4)
		return 0;

	return be32toh(cells[0]);
}

/*
 * Compares the chip that the driver detected with the chip that the device tree names, for the
 * sysfs folder @device. If one is an SH1106 and the other an SSD13xx, returns the overlay parameter
 * for the detected chip. Otherwise returns NULL.
 */
const char *device_other_chip(const char *device)
{
	char chip[32], detected[32];
	bool named_sh1106;

	read_file(chip, sizeof(chip), "%s/chip", device);
	read_file(detected, sizeof(detected), "%s/detected", device);
	named_sh1106 = !strcmp(one_line(chip), "SH1106");

	if (!strcmp(one_line(detected), named_sh1106 ? "SSD13xx" : "SH1106"))
		return named_sh1106 ? "ssd1306" : "sh1106";

	return NULL;
}

static uint32_t at_depth(uint32_t rgb, int depth)
{
	switch (depth) {
	case 1:
		return canvas_luma(rgb) >= 128;
	case 8:
		return canvas_luma(rgb);
	case 16:
		return (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f);
	default:
		return rgb;
	}
}

/* Converts @canvas to the framebuffer's pixel format. @pixels must hold fb->size bytes. */
void framebuffer_render(const struct framebuffer *fb, const struct canvas *canvas, void *pixels)
{
	for (int y = 0; y < fb->height; y++) {
		uint8_t *row = (uint8_t *)pixels + y * fb->pitch;

		if (fb->depth == 1)
			memset(row, 0, fb->pitch);
		for (int x = 0; x < fb->width; x++) {
			uint32_t pixel = htole32(at_depth(canvas->rgb[y][x], fb->depth));

			if (fb->depth == 1)
				row[x / 8] |= !!pixel << x % 8;
			else
				memcpy(row + x * fb->depth / 8, &pixel, fb->depth / 8);
		}
	}
}

/* Draws @canvas with a single write, so that the panel never shows half of the picture. */
void framebuffer_write(const struct framebuffer *fb, const struct canvas *canvas)
{
	static uint8_t pixels[FRAMEBUFFER_MAX_SIZE];

	framebuffer_render(fb, canvas, pixels);
	if (pwrite(fb->fd, pixels, fb->size, fb->offset) != (ssize_t)fb->size)
		err(1, "cannot write to /dev/fb%d", fb->number);
}
