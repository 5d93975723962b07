// SPDX-License-Identifier: GPL-2.0-only
/* Checks a device-tree node's property names, for its dialect and for mistakes. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/string.h>

#include "config/node.h"

#define VENDOR "solomon,"

static const char * const vendor_names[] = {
	"width", "height", "col-offset", "page-offset", "com-offset", "com-seq", "com-alt",
	"com-lrremap", "com-invdir", "segment-no-remap", "prechargep1", "prechargep2", "dclk-div",
	"dclk-frq", "vcomh", "iref", "external-vcc", "no-start-line-scroll", "max-message-length",
	"ignore-nak", "area-color-enable", "low-power", "lookup-table", "sideways-scroll",
	"sideways-reversed", NULL
};

static const char * const plain_names[] = {
	"compatible", "reg", "name", "status", "phandle", "linux,phandle", "label", "power-domains",
	"rotation", "flip-horizontal", "flip-vertical", "width-mm", "height-mm",
	"default-brightness", "bits-per-pixel", "vdd-supply", "vcc-supply", "vbat-supply",
	"reset-gpios", "reset-gpio", "dc-gpios", "dc-gpio", "data-gpios", "cs-gpios", "wr-gpios",
	"rd-gpios", "enable-gpios", "rw-gpios", "te-gpios",
	/* Raspberry Pi's own overlay carries these for fbtft. */
	"buswidth", "rotate", "fps", "bgr", "bpp", "debug", NULL
};

/* Families of properties that the kernel's other parts read. */
static const char * const foreign_prefixes[] = { "spi-", "pinctrl-", "bootph-", "#" };

/* Raspberry Pi's sh1106-spi overlay has these, which no driver reads. */
static const struct {
	const char *name;
	u32 usual;
} stray_numbers[] = {
	{ "sinowealth,width", 128 }, { "sinowealth,height", 64 }, { "sinowealth,page-offset", 0 },
};

/* Whether it is one of those, and says only what is assumed anyway. */
static bool is_harmless(const struct device_node *node, const char *name)
{
	unsigned int i;
	u32 value;

	for (i = 0; i < ARRAY_SIZE(stray_numbers); i++)
		if (!strcmp(name, stray_numbers[i].name))
			return !of_property_read_u32(node, name, &value) &&
			       value == stray_numbers[i].usual;

	return false;
}

static bool listed(const char * const *names, const char *name)
{
	return match_string(names, -1, name) >= 0;
}

static bool is_known(const char *name, bool fbtft)
{
	unsigned int i;

	if (strstarts(name, VENDOR))
		return listed(vendor_names, name + strlen(VENDOR));
	if (fbtft && (!strcmp(name, "width") || !strcmp(name, "height")))
		return true;
	for (i = 0; i < ARRAY_SIZE(foreign_prefixes); i++)
		if (strstarts(name, foreign_prefixes[i]))
			return true;

	return listed(plain_names, name);
}

/**
 * ssdoled_node_is_fbtft() - tell whether the node was written for fbtft
 * @dev: the panel
 *
 * Return: whether it has "buswidth", which fbtft requires, and no vendor property.
 */
bool ssdoled_node_is_fbtft(struct device *dev)
{
	struct device_node *node = dev_of_node(dev);
	struct property *property;

	if (!of_property_present(node, "buswidth"))
		return false;

	for_each_property_of_node(node, property)
		if (strstarts(property->name, VENDOR))
			return false;

	return true;
}

/**
 * ssdoled_node_check_names() - warn of each property that will be ignored
 * @dev: the panel
 * @fbtft: the node was written for fbtft
 */
void ssdoled_node_check_names(struct device *dev, bool fbtft)
{
	struct device_node *node = dev_of_node(dev);
	struct property *property;
	u32 rotate;

	if (!node)
		return;

	for_each_property_of_node(node, property) {
		const char *name = property->name;
		const char *bare = name + str_has_prefix(name, "sinowealth,");

		if (is_known(name, fbtft) || is_harmless(node, name))
			continue;
		if (listed(vendor_names, bare))
			dev_warn(dev, "property %s is ignored: it needs the prefix \"%s\"\n",
				 name, VENDOR);
		else
			dev_warn(dev, "property %s is ignored: unknown, or misspelt\n", name);
	}

	if (!of_property_read_u32(node, "rotate", &rotate) && rotate)
		dev_warn(dev, "property rotate is ignored: use rotation\n");
}
