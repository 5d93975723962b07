/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/* The driver's own ioctl on /dev/fbN. */

#ifndef SSDOLED_FBDEV_UAPI_H
#define SSDOLED_FBDEV_UAPI_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* No panel is larger in either direction. */
#define SSDOLED_SCREENSHOT_SIDE	132

/**
 * struct ssdoled_screenshot - the pixels that are lit on the panel
 * @width: the width in pixels, after any rotation
 * @height: the height in pixels, after any rotation
 * @rows: the pixel at x, y is lit if bit x % 8 of rows[y][x / 8] is set
 */
struct ssdoled_screenshot {
	__u32 width;
	__u32 height;
	__u8 rows[SSDOLED_SCREENSHOT_SIDE][(SSDOLED_SCREENSHOT_SIDE + 7) / 8];
};

/* Wait until what has been drawn is on the panel, and get that picture, whoever has drawn it. */
#define SSDOLED_GET_SCREENSHOT	_IOR('F', 0xe6, struct ssdoled_screenshot)

#endif
