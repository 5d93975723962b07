// SPDX-License-Identifier: GPL-2.0-only
/* Looks at the names of a node's properties, to warn about those that the driver will ignore. */

#include <linux/acpi.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/string.h>

#include "config/config.h"

#define VENDOR "solomon,"

/* The known properties that start with VENDOR. Any unknown property gets a warning. */
static const char * const vendor_names[] = {
	"width", "height", "col-offset", "page-offset", "com-offset", "com-seq", "com-alt",
	"com-lrremap", "com-invdir", "segment-no-remap", "prechargep1", "prechargep2", "dclk-div",
	"dclk-frq", "vcomh", "iref", "external-vcc", "no-start-line-scroll", "max-message-length",
	"ignore-nak", "area-color-enable", "low-power", "lookup-table", "sideways-scroll",
	"sideways-reversed", "no-sideways-scroll", "no-chip-detection", NULL
};

/* The known properties that have no vendor prefix. */
static const char * const plain_names[] = {
	"compatible", "reg", "name", "status", "phandle", "linux,phandle", "label", "power-domains",
	"rotation", "flip-horizontal", "flip-vertical", "width-mm", "height-mm",
	"default-brightness", "bits-per-pixel", "vdd-supply", "vcc-supply", "vbat-supply",
	"reset-gpios", "reset-gpio", "dc-gpios", "dc-gpio", "data-gpios", "cs-gpios", "wr-gpios",
	"rd-gpios", "enable-gpios", "rw-gpios", "te-gpios",
	/* Raspberry Pi's own overlay sets these for fbtft. */
	"buswidth", "rotate", "fps", "bgr", "bpp", "debug", NULL
};

/* Prefixes of properties that other parts of the kernel read. */
static const char * const foreign_prefixes[] = { "spi-", "pinctrl-", "bootph-", "#" };

/* Raspberry Pi's sh1106-spi overlay sets these properties, although no driver reads them. */
static const struct {
	const char *name;
	u32 value;
} stray_numbers[] = {
	{ "sinowealth,width", 128 }, { "sinowealth,height", 64 }, { "sinowealth,page-offset", 0 },
};

/* A stray property needs no warning if it has the value that the overlay sets by default. */
static bool is_harmless(struct device *dev, const char *name)
{
	unsigned int i;
	u32 value;

	for (i = 0; i < ARRAY_SIZE(stray_numbers); i++)
		if (!strcmp(name, stray_numbers[i].name))
			return !device_property_read_u32(dev, name, &value) &&
			       value == stray_numbers[i].value;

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

/* In ACPI, the properties are in one or more packages, each of which holds name and value pairs. */
static const char *acpi_property_name(struct device *dev, unsigned int index)
{
#ifdef CONFIG_ACPI
	struct acpi_device *adev = ACPI_COMPANION(dev);
	const struct acpi_device_properties *set;

	if (!adev)
		return NULL;

	list_for_each_entry(set, &adev->data.properties, list) {
		const union acpi_object *pairs = set->properties->package.elements;

		if (index < set->properties->package.count)
			return pairs[index].package.elements[0].string.pointer;
		index -= set->properties->package.count;
	}
#endif
	return NULL;
}

/* The name of property number @index, or NULL after the last. fwnode has no way to list them. */
static const char *property_name(struct device *dev, unsigned int index)
{
	struct device_node *node = dev_of_node(dev);
	struct property *property;

	if (!node)
		return acpi_property_name(dev, index);

	for_each_property_of_node(node, property)
		if (!index--)
			return property->name;

	return NULL;
}

/* A node was written for fbtft if it has "buswidth", which fbtft needs, and no VENDOR property. */
bool ssdoled_node_is_fbtft(struct device *dev)
{
	const char *name;
	unsigned int i;

	for (i = 0; (name = property_name(dev, i)); i++)
		if (strstarts(name, VENDOR))
			return false;

	return device_property_present(dev, "buswidth");
}

/* Warn about each property that the driver will ignore. */
void ssdoled_node_check_names(struct device *dev, bool fbtft)
{
	const char *name;
	unsigned int i;
	u32 rotate;

	for (i = 0; (name = property_name(dev, i)); i++) {
		const char *bare = name + str_has_prefix(name, "sinowealth,");

		if (is_known(name, fbtft) || is_harmless(dev, name))
			continue;
		if (listed(vendor_names, bare))
			dev_warn(dev, "property %s is ignored: it needs the prefix \"%s\"\n",
				 name, VENDOR);
		else
			dev_warn(dev, "property %s is ignored: unknown, or misspelt\n", name);
	}

	if (!device_property_read_u32(dev, "rotate", &rotate) && rotate)
		dev_warn(dev, "property rotate is ignored: use rotation\n");
}
