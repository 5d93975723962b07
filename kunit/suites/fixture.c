// SPDX-License-Identifier: GPL-2.0-only
/* Uses a bound panel as a program would, and looks at its glass and the kernel's log. */

#include <linux/console.h>
#include <linux/kmsg_dump.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>
#ifdef CONFIG_UML
#include <linux/time-internal.h>
#endif

#include "fixture.h"

/* It stays, as the rig's module may outlive this one. */
static void add_rig(struct kunit *test)
{
	size_t size = __dtbo_ssdoled_board_end - __dtbo_ssdoled_board_begin;
	struct device *bus;
	int id, ret;

	KUNIT_ASSERT_EQ(test, of_overlay_fdt_apply(__dtbo_ssdoled_board_begin, size, &id, NULL), 0);

	/* An overlay makes a device of a new bus, but not of its children. */
	bus = bus_find_device_by_name(&platform_bus_type, NULL, "rig");
	KUNIT_ASSERT_NOT_NULL(test, bus);
	ret = of_platform_default_populate(bus->of_node, NULL, bus);
	put_device(bus);
	KUNIT_ASSERT_EQ(test, ret, 0);
	wait_for_device_probe();
}

/* Every suite that uses the rig starts with this. test->priv marks the place in the log. */
int fixture_init(struct kunit *test)
{
	struct kmsg_dump_iter *start = kunit_kzalloc(test, sizeof(*start), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, start);
	if (!rig.first_i2c)
		add_rig(test);
	KUNIT_ASSERT_NOT_NULL(test, rig.first_i2c);
	rig.controllers = (struct rig_controllers){};
	rig.first_spi->bits_per_word_mask = SPI_BPW_MASK(8);

	kmsg_dump_rewind(start);
	start->cur_seq = start->next_seq;
	test->priv = start;

	return 0;
}

/* Whether the clock is UML's, which skips sleeping and knows nothing of the host's delays. */
bool fixture_has_exact_time(void)
{
#ifdef CONFIG_UML_TIME_TRAVEL_SUPPORT
	return time_travel_mode == TT_MODE_INFCPU;
#else
	return false;
#endif
}

/* For a test that sleeps for so long that it would use up the time that kunit.py allows. */
void fixture_skip_if_sleep_is_slow(struct kunit *test)
{
	if (!fixture_has_exact_time())
		kunit_skip(test, "this test sleeps for a long time");
}

/* How many lines that hold @text have been logged during this test. */
unsigned int fixture_log_lines(struct kunit *test, const char *text)
{
	struct kmsg_dump_iter iter = *(struct kmsg_dump_iter *)test->priv;
	unsigned int count = 0;
	char line[256];
	size_t length;

	while (kmsg_dump_get_line(&iter, true, line, sizeof(line) - 1, &length)) {
		line[length] = 0;
		count += !!strstr(line, text);
	}

	return count;
}

u32 fixture_random(struct fixture *f, u32 below)
{
	return prandom_u32_state(&f->random) % below;
}

/* Noise in a rectangle, clipped to the picture. */
void fixture_scribble(struct fixture *f, unsigned int x, unsigned int y, unsigned int width,
		      unsigned int height)
{
	unsigned int i, j;

	for (j = y; j < min(y + height, f->height); j++)
		for (i = x; i < min(x + width, f->width); i++)
			f->picture[j][i] = fixture_random(f, 2);
}

/* Down if @rows is negative. The rows that come in are dark. */
void fixture_shift_up(struct fixture *f, int rows)
{
	size_t moved = abs(rows), kept = f->height - moved, row = sizeof(f->picture[0]);

	memmove(f->picture[rows < 0 ? moved : 0], f->picture[rows < 0 ? 0 : moved], kept * row);
	memset(f->picture[rows < 0 ? 0 : kept], 0, moved * row);
}

/* Move a block of the picture by one column or, if @across, by one row. Noise comes in. */
void fixture_slide(struct fixture *f, struct ssdoled_rect block, int direction, bool across)
{
	unsigned int width = block.x2 - block.x1, height = block.y2 - block.y1, i, j;
	unsigned int length = across ? height : width;

	for (j = 0; j < (across ? width : height); j++) {
		bool carried = fixture_random(f, 2);

		for (i = 0; i < length; i++) {
			unsigned int at = direction > 0 ? i : length - 1 - i;

			swap(carried, f->picture[block.y1 + (across ? at : j)]
						[block.x1 + (across ? j : at)]);
		}
	}
}

void fixture_settle(struct fixture *f)
{
	ssdoled_fbdev_flush(f->oled);
	flush_work(&f->oled->panel->work.work);
	flush_delayed_work(&f->oled->sysfs_work);
	if (!f->early_refresh)
		f->oled->panel->refresh_early = false;
}

/*
 * Postpone the driver's next status poll by a whole interval, wait for any poll under way, and then
 * clear the socket's counts. On a real clock, a poll could otherwise add to the test's byte count.
 */
void fixture_start_counting(struct fixture *f)
{
	f->oled->panel->polled_at = ktime_get();
	flush_work(&f->oled->panel->work.work);
	rig_clear_counts(f->socket);
}

/* Have the whole shadow buffer committed, as programs do by panning to where they are. */
void fixture_commit(struct fixture *f)
{
	struct fb_var_screeninfo var = f->info->var;
	int ret;

	console_lock();
	ret = fb_pan_display(f->info, &var);
	console_unlock();
	KUNIT_ASSERT_EQ(f->test, ret, 0);
	ssdoled_fbdev_flush(f->oled);
}

/* Put the picture into the visible part of the shadow buffer, and tell nobody. */
void fixture_paint(struct fixture *f)
{
	unsigned int x, y, size = f->info->var.bits_per_pixel / 8;
	size_t pitch = f->info->fix.line_length;
	u8 *row = f->info->screen_buffer + f->info->var.yoffset * pitch;

	for (y = 0; y < f->height; y++, row += pitch) {
		memset(row, 0, pitch);
		for (x = 0; x < f->width; x++) {
			if (!size)
				row[x / 8] |= f->picture[y][x] << x % 8;
			else if (f->picture[y][x])
				memset(row + x * size, 0xff, size);
		}
	}
}

/* Redraw the whole picture, as most programs do. */
void fixture_draw(struct fixture *f)
{
	fixture_paint(f);
	fixture_commit(f);
	fixture_settle(f);
}

void fixture_draw_noise(struct fixture *f)
{
	fixture_scribble(f, 0, 0, f->width, f->height);
	fixture_draw(f);
}

void fixture_blank(struct fixture *f, bool blank)
{
	int ret;

	console_lock();
	lock_fb_info(f->info);
	ret = fb_blank(f->info, blank ? FB_BLANK_POWERDOWN : FB_BLANK_UNBLANK);
	unlock_fb_info(f->info);
	console_unlock();
	KUNIT_ASSERT_EQ(f->test, ret, 0);
	fixture_settle(f);
}

/* NULL unless sysfs really has the file. */
struct device_attribute *fixture_attribute(struct fixture *f, const char *name)
{
	const struct attribute_group * const *group;
	struct attribute * const *attr;

	for (group = f->dev->driver->dev_groups; *group; group++) {
		struct kernfs_node *folder, *file;

		folder = (*group)->name ? sysfs_get_dirent(f->dev->kobj.sd, (*group)->name) :
					  sysfs_get(f->dev->kobj.sd);
		file = folder ? sysfs_get_dirent(folder, name) : NULL;
		sysfs_put(folder);
		sysfs_put(file);

		for (attr = (*group)->attrs; file && *attr; attr++)
			if (!strcmp((*attr)->name, name))
				return container_of(*attr, struct device_attribute, attr);
	}

	return NULL;
}

ssize_t fixture_store(struct fixture *f, const char *name, const char *value)
{
	struct device_attribute *attr = fixture_attribute(f, name);

	return attr ? attr->store(f->dev, attr, value, strlen(value)) : -ENOENT;
}

const char *fixture_show(struct fixture *f, const char *name)
{
	struct device_attribute *attr = fixture_attribute(f, name);
	char *page = kunit_kzalloc(f->test, PAGE_SIZE, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(f->test, attr);
	KUNIT_ASSERT_NOT_NULL(f->test, page);
	KUNIT_ASSERT_GT(f->test, attr->show(f->dev, attr, page), 0);

	return strim(page);
}

void fixture_brown_out(struct fixture *f)
{
	guard(mutex)(&rig.lock);

	emu_power_cycle(&f->socket->emu);
}

/* Noise on the bus, or another program, sends "lock" (FDh 16h) to a chip that has the lock. */
void fixture_lock_chip(struct fixture *f)
{
	scoped_guard(mutex, &rig.lock)
		emu_i2c_message(&f->socket->emu, (u8[]){ 0x00, 0xfd, 0x16 }, 3);
	KUNIT_ASSERT_TRUE(f->test, f->socket->emu.regs.locked);
}

/* Forget the faults so far, for a test in which the driver could not have avoided them. */
void fixture_forgive(struct fixture *f)
{
	guard(mutex)(&rig.lock);

	f->socket->emu.faults = 0;
	f->socket->emu.first_fault = NULL;
}

unsigned int fixture_wrong_pixels(struct fixture *f)
{
	const struct emu_module *module = &f->socket->emu.module;
	bool transposed = f->view & TRANSPOSED;
	unsigned int x, y, wrong = 0;

	KUNIT_ASSERT_EQ(f->test, f->width, transposed ? module->height : module->width);
	KUNIT_ASSERT_EQ(f->test, f->height, transposed ? module->width : module->height);

	guard(mutex)(&rig.lock);

	for (y = 0; y < module->height; y++) {
		for (x = 0; x < module->width; x++) {
			bool lit = emu_lit(&f->socket->emu,
					   f->view & MIRROR_X ? module->width - 1 - x : x,
					   f->view & MIRROR_Y ? module->height - 1 - y : y);

			wrong += lit != (transposed ? f->picture[x][y] : f->picture[y][x]);
		}
	}

	return wrong;
}

unsigned int fixture_lit_pixels(struct fixture *f)
{
	const struct emu *emu = &f->socket->emu;
	unsigned int x, y, lit = 0;

	guard(mutex)(&rig.lock);

	for (y = 0; y < emu->module.height; y++)
		for (x = 0; x < emu->module.width; x++)
			lit += emu_lit(emu, x, y);

	return lit;
}
