/* SPDX-License-Identifier: GPL-2.0-only */
/* Adding nodes and overlays to the device tree. */

#ifndef SSDOLED_COMPAT_TESTS_OF_H
#define SSDOLED_COMPAT_TESTS_OF_H

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/slab.h>

#ifndef HAVE_OF_FREE_DEVICE_NODE
DEFINE_FREE(device_node, struct device_node *, of_node_put(_T))
#endif

/* Older kernels take a bus that is not const. */
#define bus_find_device_by_of_node(bus, node) \
	bus_find_device_by_of_node((struct bus_type *)(bus), node)

#ifndef HAVE_OF_OVERLAY_BASE
#define of_overlay_fdt_apply(blob, size, id, base)	of_overlay_fdt_apply(blob, size, id)
#endif

/* Only the suites add nodes. The rig is also built for kernels that cannot change the tree. */
#ifdef CONFIG_OF_DYNAMIC

#ifndef HAVE_OF_CHANGESET_CREATE_NODE
static inline struct device_node *of_changeset_create_node(struct of_changeset *changeset,
							   struct device_node *parent,
							   const char *name)
{
	struct device_node *node = kzalloc(sizeof(*node), GFP_KERNEL);

	if (!node)
		return NULL;

	/* of_node_init() needs of_node_ktype, which is not exported. Borrow it from the parent. */
	kobject_init(&node->kobj, parent->kobj.ktype);
	fwnode_init(&node->fwnode, parent->fwnode.ops);
	of_node_set_flag(node, OF_DYNAMIC);
	of_node_set_flag(node, OF_DETACHED);
	node->parent = parent;
	node->full_name = kstrdup(name, GFP_KERNEL);
	if (node->full_name && !of_changeset_attach_node(changeset, node))
		return node;

	of_node_put(node);

	return NULL;
}
#endif

/* The node frees the new property when the node itself is freed. */
static inline int ssdoled_compat_add_property(struct of_changeset *changeset,
					      struct device_node *node, const char *name,
					      const void *value, size_t length)
{
	struct property *property = kzalloc(sizeof(*property), GFP_KERNEL);

	if (!property)
		return -ENOMEM;

	property->name = kstrdup(name, GFP_KERNEL);
	property->value = kmemdup(value, length, GFP_KERNEL);
	property->length = length;
	if (property->name && property->value &&
	    !of_changeset_add_property(changeset, node, property))
		return 0;

	kfree(property->name);
	kfree(property->value);
	kfree(property);

	return -ENOMEM;
}

#ifndef HAVE_OF_CHANGESET_PROP_STRING
static inline int of_changeset_add_prop_string(struct of_changeset *changeset,
					       struct device_node *node, const char *name,
					       const char *text)
{
	return ssdoled_compat_add_property(changeset, node, name, text, strlen(text) + 1);
}
#endif

#ifndef HAVE_OF_CHANGESET_PROP_U32_ARRAY
static inline int of_changeset_add_prop_u32_array(struct of_changeset *changeset,
						  struct device_node *node, const char *name,
						  const u32 *values, size_t count)
{
	__be32 *cells __free(kfree) = kcalloc(count, sizeof(*cells), GFP_KERNEL);

	if (!cells)
		return -ENOMEM;
	cpu_to_be32_array(cells, values, count);

	return ssdoled_compat_add_property(changeset, node, name, cells, count * sizeof(*cells));
}
#endif

#endif /* CONFIG_OF_DYNAMIC */

#endif
