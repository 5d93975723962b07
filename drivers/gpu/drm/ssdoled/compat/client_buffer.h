/* SPDX-License-Identifier: GPL-2.0-only */
/* The framebuffers of clients inside the kernel. */

#ifndef SSDOLED_COMPAT_CLIENT_BUFFER_H
#define SSDOLED_COMPAT_CLIENT_BUFFER_H

#include <drm/drm_client.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#ifndef HAVE_CLIENT_BUFFER_CREATE_DUMB
/*
 * Up to Linux 6.6, the format is looked up again by its depth, which turns R1 and R8 into palette
 * formats. Linux 6.1 then creates such a framebuffer, and 6.6 refuses it. So fall back to XRGB8888,
 * whose rows are long enough, and in either case set the format before the framebuffer is used.
 */
static inline struct drm_client_buffer *
drm_client_buffer_create_dumb(struct drm_client_dev *client, u32 width, u32 height, u32 format)
{
	struct drm_client_buffer *buffer;

	buffer = drm_client_framebuffer_create(client, width, height, format);
	if (buffer == ERR_PTR(-EINVAL))
		buffer = drm_client_framebuffer_create(client, width, height, DRM_FORMAT_XRGB8888);
	if (!IS_ERR(buffer))
		buffer->fb->format = drm_format_info(format);

	return buffer;
}
#endif

#ifndef HAVE_CLIENT_BUFFER_DELETE
#define drm_client_buffer_delete	drm_client_framebuffer_delete
#endif

#endif
