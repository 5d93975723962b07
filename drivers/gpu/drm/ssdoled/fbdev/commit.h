/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SSDOLED_COMMIT_H
#define SSDOLED_COMMIT_H

#include <linux/iosys-map.h>

#include "convert/convert.h"

struct drm_client_buffer;
struct drm_fb_helper;
struct drm_rect;
struct fb_info;

/**
 * struct ssdoled_scanout - the framebuffers through which fbdev uses the plane
 * @helper: whose client owns them
 * @buffers: one of the mode's size for each format, so that a change of depth cannot fail
 * @maps: of @buffers
 * @format: of the one that was last copied into
 */
struct ssdoled_scanout {
	struct drm_fb_helper *helper;
	struct drm_client_buffer *buffers[SSDOLED_FORMATS];
	struct iosys_map maps[SSDOLED_FORMATS];
	enum ssdoled_format format;
};

int ssdoled_scanout_init(struct ssdoled_scanout *scanout, struct drm_fb_helper *helper,
			 enum ssdoled_format format);
void ssdoled_scanout_fini(struct ssdoled_scanout *scanout);
void ssdoled_scanout_copy(struct ssdoled_scanout *scanout, const struct fb_info *info,
			  const struct drm_rect *rect);
int ssdoled_scanout_commit(struct ssdoled_scanout *scanout, const struct drm_rect *rect);

#endif
