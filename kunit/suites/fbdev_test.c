// SPDX-License-Identifier: GPL-2.0-only
/* The depths, sizes and end of /dev/fbN. What needs a process is in the system tests. */

#include <linux/console.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_client.h>
#include <drm/drm_fourcc.h>

#include "fixture.h"

static const u32 depths[] = { 1, 8, 16, 32 };

static int set_var(struct fixture *f, struct fb_var_screeninfo var)
{
	int ret;

	console_lock();
	lock_fb_info(f->info);
	ret = fb_set_var(f->info, &var);
	unlock_fb_info(f->info);
	console_unlock();
	fixture_settle(f);

	return ret;
}

#define change(of, field, value) ({				\
	struct fixture *f_ = (of);				\
	struct fb_var_screeninfo var_ = f_->info->var;		\
	var_.field = (value);					\
	set_var(f_, var_);					\
})

static void every_depth_can_follow_every_other(struct kunit *test)
{
	struct rig_wiring wiring = fixture_wiring(EMU_SSD1306, RIG_I2C);
	unsigned int i, bits;
	struct fixture *f;

	wiring.module.width = 99;
	f = fixture_probe(test, &wiring, "solomon,width=99");

	for (i = 0; i < 32; i++) {
		bits = depths[i % 2 ? i / 2 % 4 : i / 8];
		if (bits != f->info->var.bits_per_pixel)
			memset(f->picture, 0, sizeof(f->picture));
		KUNIT_ASSERT_EQ(test, change(f, bits_per_pixel, bits), 0);
		fixture_expect(f);

		KUNIT_EXPECT_EQ(test, f->info->fix.line_length, (99 * bits + 7) / 8);
		KUNIT_EXPECT_EQ(test, f->info->fix.smem_len, 64 * f->info->fix.line_length);
		fixture_draw_noise(f);
		fixture_expect(f);
	}
	KUNIT_EXPECT_EQ(test, f->socket->emu.blackouts, 0);
}

static void a_depth_chosen_while_blanked_shows_afterwards(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);

	fixture_blank(f, true);
	KUNIT_ASSERT_EQ(test, change(f, bits_per_pixel, 8), 0);
	fixture_blank(f, true);
	fixture_draw_noise(f);
	fixture_blank(f, false);
	fixture_expect(f);
}

static void a_mode_is_rounded_up_or_refused(struct kunit *test)
{
	static const u32 rounded[][2] = { { 2, 8 }, { 15, 16 }, { 0, 16 }, { 24, 32 } };
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	unsigned int i;

	KUNIT_EXPECT_EQ(test, change(f, bits_per_pixel, 33), -EINVAL);
	KUNIT_EXPECT_EQ(test, change(f, xres, 129), -EINVAL);
	KUNIT_EXPECT_EQ(test, change(f, yres, 65), -EINVAL);
	KUNIT_EXPECT_EQ(test, change(f, xres_virtual, 129), -EINVAL);
	KUNIT_EXPECT_EQ(test, change(f, yres_virtual, 129), -EINVAL);
	KUNIT_EXPECT_EQ(test, change(f, xoffset, 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, change(f, yoffset, 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, change(f, nonstd, 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, change(f, yres_virtual, 0), 0);
	KUNIT_EXPECT_EQ(test, f->info->var.yres_virtual, 64);
	KUNIT_EXPECT_EQ(test, f->socket->transfers, 0);

	for (i = 0; i < ARRAY_SIZE(rounded); i++) {
		KUNIT_EXPECT_EQ(test, change(f, bits_per_pixel, rounded[i][0]), 0);
		KUNIT_EXPECT_EQ(test, f->info->var.bits_per_pixel, rounded[i][1]);
	}
}

static void any_row_can_be_panned_to(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	struct fb_var_screeninfo var;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(depths); i++) {
		var = f->info->var;
		var.bits_per_pixel = depths[i];
		var.yres_virtual = 128;
		var.yoffset = 0;
		KUNIT_ASSERT_EQ(test, set_var(f, var), 0);
		fixture_draw_noise(f);

		KUNIT_ASSERT_EQ(test, change(f, yoffset, 13), 0);
		fixture_shift_up(f, 13);
		fixture_expect(f);

		KUNIT_ASSERT_EQ(test, change(f, yoffset, 64), 0);
		fixture_draw_noise(f);
		fixture_expect(f);
	}

	/* The whole glass is shown even if the program has asked for less. */
	KUNIT_ASSERT_EQ(test, change(f, yres, 8), 0);
	var = f->info->var;
	var.yoffset = 65;
	KUNIT_EXPECT_EQ(test, set_var(f, var), -EINVAL);
	KUNIT_EXPECT_EQ(test, fb_pan_display(f->info, &var), -EINVAL);
}

static int start_flip(struct ssdoled_device *oled, struct drm_framebuffer *fb)
{
	struct drm_device *drm = &oled->drm;
	struct drm_modeset_acquire_ctx ctx;
	int ret;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	ret = drm_atomic_helper_page_flip(&oled->crtc, fb, NULL, 0, &ctx);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);

	return ret;
}

/*
 * The commit runs while fbdev is being freed, which is for KASAN to watch. The buffer is another
 * client's, since fbdev would wait for a flip to one of its own.
 */
static void unbinding_during_a_flip_is_safe(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	unsigned int i;

	for (i = 0; i < 10; i++) {
		struct drm_client_dev client = {};
		struct drm_client_buffer *buffer;

		KUNIT_ASSERT_EQ(test, drm_client_init(&f->oled->drm, &client, "test", NULL), 0);
		buffer = drm_client_buffer_create_dumb(&client, 128, 64, DRM_FORMAT_XRGB8888);
		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, buffer);

		KUNIT_EXPECT_EQ(test, start_flip(f->oled, buffer->fb), 0);
		usleep_range(100 * i, 100 * i + 50);
		device_release_driver(f->dev);
		KUNIT_EXPECT_EQ(test, fixture_lit_pixels(f), 0);
		drm_client_buffer_delete(buffer);
		drm_client_release(&client);

		KUNIT_ASSERT_EQ(test, device_attach(f->dev), 1);
		fixture_find(f, get_device(f->dev));
		fixture_draw_noise(f);
		fixture_expect(f);
	}
}

/* A client may still hold the device. If it could enable the CRTC, nothing would disable it. */
static void an_unbound_device_refuses_a_modeset(struct kunit *test)
{
	struct fixture *f = fixture_default(test, EMU_SSD1306, RIG_I2C);
	struct drm_connector *connector = &f->oled->connector;
	struct drm_device *drm = &f->oled->drm;
	struct drm_modeset_acquire_ctx ctx;
	struct drm_client_buffer *buffer;
	struct drm_client_dev client = {};
	struct drm_mode_set set = {
		.crtc = &f->oled->crtc,
		.mode = &f->oled->mode,
		.connectors = &connector,
		.num_connectors = 1,
	};
	int ret;

	KUNIT_ASSERT_EQ(test, drm_client_init(drm, &client, "test", NULL), 0);
	buffer = drm_client_buffer_create_dumb(&client, 128, 64, DRM_FORMAT_XRGB8888);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, buffer);
	set.fb = buffer->fb;
	device_release_driver(f->dev);

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	ret = drm_atomic_helper_set_config(&set, &ctx);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);
	KUNIT_EXPECT_EQ(test, ret, -EINVAL);
	KUNIT_EXPECT_FALSE(test, set.crtc->state->active);

	drm_client_buffer_delete(buffer);
	drm_client_release(&client);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(every_depth_can_follow_every_other),
	KUNIT_CASE(a_depth_chosen_while_blanked_shows_afterwards),
	KUNIT_CASE(a_mode_is_rounded_up_or_refused),
	KUNIT_CASE(any_row_can_be_panned_to),
	KUNIT_CASE(unbinding_during_a_flip_is_safe),
	KUNIT_CASE(an_unbound_device_refuses_a_modeset),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssdoled_fbdev", .init = fixture_init, .test_cases = cases,
};

kunit_test_suite(suite);
