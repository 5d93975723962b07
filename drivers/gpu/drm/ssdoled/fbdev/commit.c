// SPDX-License-Identifier: GPL-2.0-only
/* Takes the visible part of fbdev's shadow buffer to the plane. */

#include <linux/bitrev.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_rect.h>

#include "compat/compat.h"
#include "fbdev/commit.h"
#include "fbdev/mode.h"
#include "kms/device.h"

/**
 * ssdoled_scanout_fini() - delete the framebuffers
 * @scanout: in any state
 */
void ssdoled_scanout_fini(struct ssdoled_scanout *scanout)
{
	unsigned int i;

	for (i = 0; i < SSDOLED_FORMATS && scanout->buffers[i]; i++) {
		if (iosys_map_is_set(&scanout->maps[i]))
			drm_client_buffer_vunmap(scanout->buffers[i]);
		ssdoled_client_buffer_delete(scanout->buffers[i]);
	}
}

/**
 * ssdoled_scanout_init() - create the framebuffers
 * @scanout: zeroed
 * @helper: gets the first one
 * @format: of that one
 *
 * Return: 0 or a negative error.
 */
int ssdoled_scanout_init(struct ssdoled_scanout *scanout, struct drm_fb_helper *helper,
			 enum ssdoled_format format)
{
	struct ssdoled_device *oled = to_ssdoled(helper->dev);
	struct drm_client_buffer *buffer;
	unsigned int i;
	int ret;

	for (i = 0; i < SSDOLED_FORMATS; i++) {
		buffer = ssdoled_client_buffer_create(&helper->client, oled->mode.hdisplay,
						      oled->mode.vdisplay, ssdoled_fourccs[i]);
		if (IS_ERR(buffer)) {
			ret = PTR_ERR(buffer);
			goto err_fini;
		}
		scanout->buffers[i] = buffer;

		ret = drm_client_buffer_vmap(buffer, &scanout->maps[i]);
		if (ret)
			goto err_fini;
	}

	for (i = 0; i < SSDOLED_FORMATS; i++)
		oled->fbdev_fbs[i] = scanout->buffers[i]->fb;
	scanout->helper = helper;
	scanout->format = format;
	helper->fb = scanout->buffers[format]->fb;

	return 0;

err_fini:
	ssdoled_scanout_fini(scanout);
	return ret;
}

/**
 * ssdoled_scanout_copy() - copy from the shadow buffer into the framebuffer of its depth
 * @scanout: the framebuffers
 * @info: the shadow buffer, and where it is panned to
 * @rect: part of the picture; all of it after a change of depth
 *
 * Context: Under the console lock.
 */
void ssdoled_scanout_copy(struct ssdoled_scanout *scanout, const struct fb_info *info,
			  const struct drm_rect *rect)
{
	u32 bits = info->var.bits_per_pixel;
	enum ssdoled_format format = ssdoled_fbmode_format(bits);
	size_t pitch = scanout->buffers[format]->fb->pitches[0];
	size_t first = rect->x1 * bits / BITS_PER_BYTE;
	size_t length = BITS_TO_BYTES(rect->x2 * bits) - first;
	size_t y, i;

	for (y = rect->y1; y < rect->y2; y++) {
		size_t row = (info->var.yoffset + y) * info->fix.line_length;
		u8 *to = scanout->maps[format].vaddr + y * pitch + first;

		memcpy(to, info->screen_buffer + row + first, length);

		/* ssd1307fb has the leftmost pixel in bit 0, and DRM in bit 7. */
		for (i = 0; format == SSDOLED_R1 && i < length; i++)
			to[i] = bitrev8(to[i]);
	}

	scanout->format = format;
}

/* What the helper puts on the plane when it next restores the mode. */
static void ssdoled_scanout_select(struct drm_fb_helper *helper, struct drm_framebuffer *fb)
{
	struct drm_mode_set *modeset;

	guard(mutex)(&helper->lock);
	guard(mutex)(&helper->client.modeset_mutex);

	helper->fb = fb;
	drm_client_for_each_modeset(modeset, &helper->client)
		modeset->fb = fb;
}

/* If the plane shows another of our framebuffers, it gets @fb, whoever is the DRM master. */
static int ssdoled_scanout_flip(struct ssdoled_device *oled, struct drm_framebuffer *fb)
{
	struct drm_modeset_acquire_ctx ctx;
	struct drm_framebuffer *shown;
	int ret;

	DRM_MODESET_LOCK_ALL_BEGIN(fb->dev, ctx, 0, ret);
	shown = oled->plane.state->fb;
	if (shown != fb && ssdoled_is_fbdev_fb(oled, shown))
		ret = drm_atomic_helper_update_plane(&oled->plane, &oled->crtc, fb,
						     0, 0, fb->width, fb->height,
						     0, 0, fb->width << 16, fb->height << 16, &ctx);
	DRM_MODESET_LOCK_ALL_END(fb->dev, ctx, ret);

	return ret;
}

/**
 * ssdoled_scanout_commit() - show what was copied, unless a DRM client has the plane
 * @scanout: the framebuffers
 * @rect: what was copied
 *
 * Context: Not under the console lock, since a DRM client may hold the plane for as long as the bus
 * takes.
 * Return: 0 or a negative error.
 */
int ssdoled_scanout_commit(struct ssdoled_scanout *scanout, const struct drm_rect *rect)
{
	struct drm_clip_rect clip = { rect->x1, rect->y1, rect->x2, rect->y2 };
	struct drm_framebuffer *fb = scanout->buffers[scanout->format]->fb;
	int ret;

	if (scanout->helper->fb != fb)
		ssdoled_scanout_select(scanout->helper, fb);

	/* Not only then: a resume, or a client that leaves, may put an earlier one back. */
	ret = ssdoled_scanout_flip(to_ssdoled(fb->dev), fb);
	if (ret)
		return ret;

	return drm_atomic_helper_dirtyfb(fb, NULL, 0, 0, &clip, 1);
}
