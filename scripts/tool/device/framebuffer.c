// SPDX-License-Identifier: GPL-2.0-only
/* Finds a panel's fbdev device, reads its sysfs attributes and draws on it. */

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

#include "device/expected_panels.h"
#include "device/framebuffer.h"
#include "util/boot.h"
#include "util/files.h"

enum owner { NO_FRAMEBUFFER, THIS_DRIVER, OTHER_DRIVER };

static enum owner owner_of(int number)
{
	char name[32];

	if (read_file(name, sizeof(name), "/sys/class/graphics/fb%d/name", number) <= 0)
		return NO_FRAMEBUFFER;

	return strstr(name, "ssdoled") == name ? THIS_DRIVER : OTHER_DRIVER;
}

/* Returns the number of the first framebuffer that is not a panel, or -1 if there is none. */
int framebuffer_other_screen(void)
{
	for (int number = 0; number < FB_MAX; number++)
		if (owner_of(number) == OTHER_DRIVER)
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
	return first_number(PANEL_FRAMEBUFFERS);
}

/* Returns whether we may not write to @path, and udev has not yet given it to the group video. */
bool device_file_awaits_udev(const char *path)
{
	struct stat file;

	/* Look at the group and at its write permission, as udev sets one after the other. */
	return !stat(path, &file) && !(file.st_gid && file.st_mode & 0020) && access(path, W_OK);
}

/* The kernel creates a panel's sysfs attributes, ending with glass/, after its framebuffer. */
bool framebuffer_is_being_probed(int number)
{
	char value[8];

	return owner_of(number) == THIS_DRIVER &&
	       read_file(value, sizeof(value), FRAMEBUFFER_DEVICE "/glass/flip_y", number) < 0;
}

/*
 * Reads the current size and depth into @fb. Returns false with errno set if that fails, which is
 * ENODEV after the driver has been unbound, and ERANGE for a framebuffer that is unlike a panel's.
 */
bool framebuffer_measure(struct framebuffer *fb)
{
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;

	if (fb->preview)
		return true;
	if (ioctl(fb->fd, FBIOGET_VSCREENINFO, &var) || ioctl(fb->fd, FBIOGET_FSCREENINFO, &fix))
		return false;

	fb->width = var.xres;
	fb->height = var.yres;
	fb->depth = var.bits_per_pixel;
	fb->pitch = fix.line_length;
	fb->offset = fix.line_length * var.yoffset;
	fb->size = fix.line_length * var.yres;

	if (var.xres <= CANVAS_MAX && var.yres <= CANVAS_MAX && fb->pitch <= 4 * CANVAS_MAX &&
	    (fb->depth == 32 || fb->depth == 16 || fb->depth == 8 || fb->depth == 1))
		return true;
	errno = ERANGE;

	return false;
}

static char problem[PATH_MAX + 100];

#define complain(...)	(snprintf(problem, sizeof(problem), __VA_ARGS__), problem)

/* Opens the framebuffer at @path without waiting. Returns NULL or an error message. */
const char *framebuffer_try_open(const char *path, struct framebuffer *fb)
{
	char link[64], device[PATH_MAX];
	struct stat node;

	*fb = (struct framebuffer){ open(path, O_RDWR | O_CLOEXEC) };
	if (fb->fd < 0)
		return complain("%s: %m%s", path, errno == EACCES ? NEEDS_VIDEO : "");

	if (!framebuffer_measure(fb) || fstat(fb->fd, &node)) {
		if (errno == ERANGE)
			complain("%s is not one of these panels: it is %dx%d at %d bpp",
				 path, fb->width, fb->height, fb->depth);
		else
			complain("%s is not a framebuffer: %m", path);
		close(fb->fd);
		return problem;
	}

	fb->number = minor(node.st_rdev);
	snprintf(link, sizeof(link), FRAMEBUFFER_DEVICE, fb->number);
	if (realpath(link, device))
		snprintf(fb->device, sizeof(fb->device), "%s", basename(device));

	return NULL;
}

/*
 * Returns @path or, if that is NULL, the path of the default panel's framebuffer. Returns NULL if
 * there is no panel. While the system boots, this waits for the panel and for its permissions.
 */
const char *framebuffer_wait_for(const char *path)
{
	static char default_path[32];
	int number;

	if (!path) {
		do
			number = framebuffer_default();
		while ((number < 0 || expected_panels_are_missing()) && boot_retry("the panel"));
		if (number < 0)
			return NULL;
		snprintf(default_path, sizeof(default_path), "/dev/fb%d", number);
		path = default_path;
	}

	while ((access(path, F_OK) || device_file_awaits_udev(path)) && boot_retry(path))
		continue;

	return path;
}

/* Opens the framebuffer that framebuffer_wait_for() gives. Returns NULL or an error message. */
const char *framebuffer_wait_and_open(const char *path, struct framebuffer *fb)
{
	path = framebuffer_wait_for(path);
	if (!path)
		return NO_PANEL_FOUND;
	if (framebuffer_try_open(path, fb))
		return problem;

	while (framebuffer_is_being_probed(fb->number) && boot_retry("the panel"))
		continue;

	return NULL;
}

/* Like framebuffer_wait_and_open(), but exits on failure. */
struct framebuffer framebuffer_open(const char *path)
{
	struct framebuffer fb;
	const char *failure = framebuffer_wait_and_open(path, &fb);

	if (failure)
		errx(1, "%s", failure);

	return fb;
}

/*
 * Returns the value of the device's sysfs attribute @name, in a buffer that the next call reuses.
 * The value is empty if the attribute cannot be read.
 */
const char *framebuffer_attribute(const struct framebuffer *fb, const char *name)
{
	static _Thread_local char value[32];

	read_file(value, sizeof(value), FRAMEBUFFER_DEVICE "/%s", fb->number, name);

	return one_line(value);
}

/* Returns the N of the panel's /dev/dri/cardN, or -1 if its driver is not a DRM driver. */
int framebuffer_card(const struct framebuffer *fb)
{
	return first_number(FRAMEBUFFER_DEVICE "/drm/card*", fb->number);
}

/* Like framebuffer_attribute(), but for the DRM connector of the panel at /dev/dri/card@card. */
const char *card_connector_attribute(int card, const char *name)
{
	static _Thread_local char value[32];

	read_file(value, sizeof(value), "/sys/class/drm/card%d-Unknown-%d/%s", card,
		  first_number("/sys/class/drm/card%d-*", card), name);

	return one_line(value);
}

/* Returns whether the panel's device tree node has the property @name. */
bool framebuffer_has_property(const struct framebuffer *fb, const char *name)
{
	char value[4];

	return read_file(value, sizeof(value), FRAMEBUFFER_DEVICE "/of_node/%s",
			 fb->number, name) >= 0;
}

/* Stores the panel's I2C bus and address, or returns false and stores nothing if it has none. */
bool framebuffer_i2c_address(const struct framebuffer *fb, int *bus, int *address)
{
	unsigned int number, hex;

	/*
	 * Other drivers have no "connection". Their device is named like 1-003c, except with
	 * ACPI.
	 */
	if (sscanf(framebuffer_attribute(fb, "connection"), "i2c-%u at %x", &number, &hex) != 2 &&
	    sscanf(fb->device, "%u-%4x", &number, &hex) != 2)
		return false;

	*bus = number;
	*address = hex;

	return true;
}

bool framebuffer_is_on_i2c(const struct framebuffer *fb)
{
	int bus, address;

	return framebuffer_i2c_address(fb, &bus, &address);
}

/* @bus is the sysfs folder of an I2C adapter. */
bool i2c_bus_is_mux_channel(const char *bus)
{
	char link[PATH_MAX + sizeof("/mux_device")];

	snprintf(link, sizeof(link), "%s/mux_device", bus);

	return !access(link, F_OK);
}

/*
 * Returns the clock rate of the I2C bus that framebuffer @number is on, or 0 if the device tree
 * does not give the rate. The property clock-frequency has no effect on a software bus, or on a
 * multiplexer's channel, which runs at the rate of the bus above.
 */
unsigned int framebuffer_i2c_hz(int number)
{
	char bus[PATH_MAX], compatibles[128];
	int length = snprintf(bus, sizeof(bus), FRAMEBUFFER_DEVICE "/..", number);
	uint32_t cells[2];
	long size;

	while (i2c_bus_is_mux_channel(bus))
		length += snprintf(bus + length, sizeof(bus) - length, "/..");

	size = read_file(compatibles, sizeof(compatibles), "%s/of_node/compatible", bus);
	if ((size > 0 && memmem(compatibles, size, "i2c-gpio", sizeof("i2c-gpio"))) ||
	    read_file(cells, sizeof(cells), "%s/of_node/clock-frequency", bus) != 4)
		return 0;

	return be32toh(cells[0]);
}

/*
 * If the driver has detected another chip than it is driving, returns the overlay parameter for the
 * detected chip. Otherwise returns NULL. @device is the panel's sysfs folder.
 */
const char *device_other_chip(const char *device)
{
	char chip[32], detected[32];

	read_file(chip, sizeof(chip), "%s/chip", device);
	read_file(detected, sizeof(detected), "%s/detected", device);

	return !strcmp(one_line(detected), "SH1106") && strcmp(one_line(chip), "SH1106") ?
	       "sh1106" : NULL;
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

		if (fb->depth == 32 && BYTE_ORDER == LITTLE_ENDIAN) {
			memcpy(row, canvas->rgb[y], fb->width * sizeof(canvas->rgb[y][0]));
			continue;
		}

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

/* The last picture that was written, in the framebuffer's format. */
static uint8_t rendered[FRAMEBUFFER_MAX_SIZE];
static size_t rendered_size;

/*
 * Draws @canvas with a single write, so that the panel never shows half of the picture. Returns
 * false with errno set on failure.
 *
 * Another program can change the framebuffer's depth at any time. So this measures the framebuffer
 * before it writes, and writes again if the depth has changed meanwhile.
 */
bool framebuffer_try_write(const struct framebuffer *fb, const struct canvas *canvas)
{
	struct framebuffer before, after = *fb;
	ssize_t written;
	int error;

	if (!framebuffer_measure(&after))
		return false;

	do {
		before = after;
		framebuffer_render(&before, canvas, rendered);
		rendered_size = before.size;
		written = pwrite(fb->fd, rendered, before.size, before.offset);
		error = written < 0 ? errno : ENOSPC;
		if (!framebuffer_measure(&after))
			return false;
	} while (after.depth != before.depth);

	if (fb->preview)
		fb->preview(canvas);
	errno = error;

	return written == (ssize_t)before.size;
}

/* Like framebuffer_try_write(), but exits on failure. */
void framebuffer_write(const struct framebuffer *fb, const struct canvas *canvas)
{
	if (!framebuffer_try_write(fb, canvas))
		err(1, "cannot write to /dev/fb%d", fb->number);
}

/* FNV-1a. */
static uint32_t hash_of(const uint8_t *bytes, ssize_t length)
{
	uint32_t hash = 2166136261;

	for (ssize_t i = 0; i < length; i++)
		hash = (hash ^ bytes[i]) * 16777619;

	return hash;
}

/* Returns a hash of the visible picture, or of as much of the picture as can be read. */
uint32_t framebuffer_hash(const struct framebuffer *fb)
{
	static uint8_t pixels[FRAMEBUFFER_MAX_SIZE];

	return hash_of(pixels, pread(fb->fd, pixels, fb->size, fb->offset));
}

/* Returns the hash of the picture just written, even if another process has drawn since. */
uint32_t framebuffer_hash_of_last_write(void)
{
	return hash_of(rendered, rendered_size);
}

/*
 * Returns the first row of the picture below the edge between the colours, if this were a
 * two-colour panel. Returns 0 if the edge would not run along the rows. The band of the second
 * colour is at the top of the glass, which may be mounted upside down.
 */
int framebuffer_colour_edge(const struct framebuffer *fb)
{
	int rotation = atoi(framebuffer_attribute(fb, "glass/rotation"));
	bool flipped = atoi(framebuffer_attribute(fb, "glass/flip_y"));

	/* A preview that is higher than wide stands for a panel that is turned on its side. */
	if (rotation % 180 || (fb->preview && fb->height > fb->width) ||
	    fb->height <= COLOUR_BAND_ROWS)
		return 0;

	return flipped != (rotation == 180) ? fb->height - COLOUR_BAND_ROWS : COLOUR_BAND_ROWS;
}
