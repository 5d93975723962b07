// SPDX-License-Identifier: GPL-2.0-only
/* The sysfs attributes, which Documentation/ABI/testing/sysfs-driver-ssdoled describes. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/kstrtox.h>
#include <linux/string_choices.h>
#include <linux/sysfs.h>

#include "kms/device.h"
#include "ssdoled_drv.h"

#define DAY_MS	(24 * 60 * 60 * MSEC_PER_SEC)

/*
 * An attribute for the u32 at @offset. It takes a number from @min to @max or, if there are @words,
 * the word whose index is that number.
 */
struct setting_attribute {
	struct device_attribute attr;
	size_t offset;
	u32 min;
	u32 max;
	const char * const *words;
};

#define to_setting(attribute)	container_of(attribute, struct setting_attribute, attr)

static struct ssdoled_panel *panel_of(struct device *dev)
{
	struct ssdoled_device *oled = dev_get_drvdata(dev);

	return oled->panel;
}

static const struct ssdoled_chip *chip_of(struct device *dev)
{
	return READ_ONCE(panel_of(dev)->config.chip);
}

static ssize_t ssdoled_setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct setting_attribute *setting = to_setting(attr);
	u32 value = ssdoled_panel_get(panel_of(dev), setting->offset);

	if (setting->words)
		return sysfs_emit(buf, "%s\n", setting->words[value]);

	return sysfs_emit(buf, "%u\n", value);
}

static ssize_t ssdoled_setting_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	const struct setting_attribute *setting = to_setting(attr);
	u32 value;
	int ret;

	if (setting->words)
		value = __sysfs_match_string(setting->words, setting->max + 1, buf);
	else if (kstrtou32(buf, 10, &value))
		return -EINVAL;
	if (value < setting->min || value > setting->max)
		return -EINVAL;

	ret = ssdoled_panel_set(panel_of(dev), setting->offset, value);
	if (ret)
		return ret;

	if (setting->offset == SSDOLED_SETTING(threshold) ||
	    setting->offset == SSDOLED_SETTING(dither)) {
		ret = ssdoled_kms_redraw(dev_get_drvdata(dev));
		if (ret)
			return ret;
	}

	return count;
}

/* The settings are writable by their group, which a udev rule can change to "video". */
#define SETTING(name, member, ...) (&((struct setting_attribute){			\
	__ATTR(name, 0664, ssdoled_setting_show, ssdoled_setting_store),		\
	SSDOLED_SETTING(member), __VA_ARGS__						\
}).attr.attr)

static const char * const directions[] = {
	[SSDOLED_SCROLL_OFF] = "off",
	[SSDOLED_SCROLL_LEFT] = "left",
	[SSDOLED_SCROLL_RIGHT] = "right",
	[SSDOLED_SCROLL_VERTICAL] = "vertical",
};

static const char * const wakes[] = {
	[SSDOLED_WAKE_ON_CHANGE] = "change",
	[SSDOLED_WAKE_ON_REQUEST] = "request",
};

static const char * const sideways[] = {
	[SSDOLED_SIDEWAYS_OFF] = "off",
	[SSDOLED_SIDEWAYS_ON] = "on",
	[SSDOLED_SIDEWAYS_REVERSED] = "reversed",
};

static ssize_t chip_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", chip_of(dev)->name);
}
static DEVICE_ATTR_RO(chip);

static ssize_t connection_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", panel_of(dev)->ctrl.transport.bus->name);
}
static DEVICE_ATTR_RO(connection);

static ssize_t detected_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	bool is_sh1106 = READ_ONCE(panel_of(dev)->ctrl.is_sh1106);

	return sysfs_emit(buf, "%s\n", is_sh1106 ? ssdoled_sh1106.name : "unknown");
}
static DEVICE_ATTR_RO(detected);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct ssdoled_controller *ctrl = &panel_of(dev)->ctrl;
	bool on = READ_ONCE(ctrl->committed.display) == SSDOLED_DISPLAY_ON;

	if (ssdoled_recovery_lost(&ctrl->recovery))
		return sysfs_emit(buf, "lost\n");

	return sysfs_emit(buf, "%s\n", str_on_off(on));
}
static DEVICE_ATTR_RO(state);

static ssize_t reinitialise_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	ssdoled_panel_reinitialise(panel_of(dev));

	return count;
}

/* Like the settings, this is writable by its group. */
static struct device_attribute dev_attr_reinitialise =
	__ATTR(reinitialise, 0220, NULL, reinitialise_store);

static struct attribute *panel_attrs[] = {
	&dev_attr_chip.attr,
	&dev_attr_connection.attr,
	&dev_attr_detected.attr,
	&dev_attr_reinitialise.attr,
	&dev_attr_state.attr,
	SETTING(inverse, controls.inverse, 0, 1),
	SETTING(all_lit, controls.all_lit, 0, 1),
	SETTING(threshold, threshold, 1, U8_MAX),
	SETTING(dither, dither, 0, 1),
	SETTING(start_line_scroll, start_line_scroll, 0, 1),
	SETTING(sideways_scroll, sideways_scroll, 0, ARRAY_SIZE(sideways) - 1, sideways),
	SETTING(refresh_ms, refresh_ms, 0, DAY_MS),
	SETTING(idle_dim_ms, idle_dim_ms, 0, DAY_MS),
	SETTING(idle_contrast, idle_contrast, 0, U8_MAX),
	SETTING(idle_off_ms, idle_off_ms, 0, DAY_MS),
	SETTING(idle_wake, idle_wake, 0, ARRAY_SIZE(wakes) - 1, wakes),
	SETTING(pixel_shift, pixel_shift, 0, SSDOLED_MAX_SHIFT),
	SETTING(pixel_shift_ms, pixel_shift_ms, 100, DAY_MS),
	SETTING(keep_lit_at_halt, keep_lit_at_halt, 0, 1),
	NULL
};

static umode_t panel_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct ssdoled_chip *chip = chip_of(kobj_to_dev(kobj));

	return chip->has_column_scroll || strcmp(attr->name, "sideways_scroll") ? attr->mode : 0;
}

static const struct attribute_group panel_group = {
	.attrs = panel_attrs,
	.is_visible = panel_is_visible,
};

/* The valid ranges of these depend on each other, so ssdoled_scroll_valid() checks them. */
static struct attribute *scroll_attrs[] = {
	SETTING(direction, scroll.direction, 0, ARRAY_SIZE(directions) - 1, directions),
	SETTING(first_page, scroll.first_page, 0, U32_MAX),
	SETTING(last_page, scroll.last_page, 0, U32_MAX),
	SETTING(first_column, scroll.first_column, 0, U32_MAX),
	SETTING(last_column, scroll.last_column, 0, U32_MAX),
	SETTING(frames, scroll.frames, 0, U32_MAX),
	SETTING(vertical_step, scroll.row_increment, 0, U32_MAX),
	SETTING(fixed_rows, scroll.fixed_rows, 0, U32_MAX),
	SETTING(rows, scroll.rows, 0, U32_MAX),
	NULL
};

static umode_t scroll_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct ssdoled_chip *chip = chip_of(kobj_to_dev(kobj));

	if (chip->scroll == SSDOLED_SCROLL_MISSING)
		return SYSFS_GROUP_INVISIBLE;

	return ssdoled_scroll_has_columns(chip) || !strstr(attr->name, "column") ? attr->mode : 0;
}

static const struct attribute_group scroll_group = {
	.name = "scroll",
	.attrs = scroll_attrs,
	.is_visible = scroll_is_visible,
};

static ssize_t ssdoled_glass_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const void *glass = &panel_of(dev)->config.glass;

	return sysfs_emit(buf, "%u\n", *(const u32 *)(glass + to_setting(attr)->offset));
}

#define GLASS(name, member) (&((struct setting_attribute){				\
	__ATTR(name, 0444, ssdoled_glass_show, NULL),					\
	offsetof(struct ssdoled_glass, member)						\
}).attr.attr)

static struct attribute *glass_attrs[] = {
	GLASS(col_offset, col_offset),
	GLASS(com_offset, com_offset),
	GLASS(page_offset, page_offset),
	GLASS(segments_reversed, segments_reversed),
	GLASS(com_reversed, com_reversed),
	GLASS(sequential, sequential),
	GLASS(remapped, remapped),
	GLASS(rotation, rotation),
	GLASS(flip_x, flip_x),
	GLASS(flip_y, flip_y),
	NULL
};

static const struct attribute_group glass_group = {
	.name = "glass",
	.attrs = glass_attrs,
};

const struct attribute_group *ssdoled_groups[] = {
	&panel_group, &scroll_group, &glass_group, NULL
};
EXPORT_SYMBOL_GPL(ssdoled_groups);

/*
 * Remove the files that an SH1106 cannot support. The panel's work item must not do this itself,
 * because the removal waits for writers, and writers wait for that work item.
 */
void ssdoled_sysfs_update(struct work_struct *work)
{
	struct ssdoled_device *oled = container_of(work, struct ssdoled_device, sysfs_work.work);
	struct device *dev = oled->drm.dev;

	/* An unbind cancels this work with the lock held, so do not wait for the lock. */
	if (!device_trylock(dev)) {
		schedule_delayed_work(&oled->sysfs_work, 1);
		return;
	}

	/* Updating panel_group would create all of its files again, without udev's permissions. */
	sysfs_remove_file(&dev->kobj, &(struct attribute){ .name = "sideways_scroll" });
	if (sysfs_update_group(&dev->kobj, &scroll_group))
		dev_warn(dev, "cannot remove the directory scroll from sysfs\n");
	device_unlock(dev);
}
