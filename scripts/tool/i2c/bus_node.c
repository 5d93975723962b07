// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes /dev/i2c-N lead to the proxy adapter or to the real adapter, by replacing the device node.
 * The new node gets the owner and permissions of the old. Nothing else is remembered, so a server
 * can restore a node that a crashed server has replaced.
 */

#include <err.h>
#include <errno.h>
#include <grp.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "i2c/bus_node.h"
#include "proxy/uapi.h"
#include "util/files.h"

#define I2C_MAJOR	SSDOLED_PROXY_I2C_MAJOR
#define NODE		"/dev/i2c-%d"
#define ACL		"system.posix_acl_access"

static bool real_bus_exists(int bus)
{
	return first_number("/sys/class/i2c-dev/i2c-%d", bus) >= 0;
}

bool bus_node_leads_to_proxy(int bus)
{
	struct stat node;
	char path[32];

	snprintf(path, sizeof(path), NODE, bus);

	return !stat(path, &node) && S_ISCHR(node.st_mode) &&
	       node.st_rdev == makedev(I2C_MAJOR, SSDOLED_PROXY_FIRST_BUS + bus);
}

/* Returns whether udev has yet to set the real node's permissions. udev skips a replaced node. */
bool bus_node_awaits_udev(int bus)
{
	return !access("/run/udev/queue", F_OK) && real_bus_exists(bus) &&
	       first_number("/run/udev/data/c%d:%d", I2C_MAJOR, bus) < 0;
}

/* Returns the group i2c, or else root. getgrnam() would not work in a statically linked tool. */
static gid_t i2c_group(void)
{
	FILE *file = fopen("/etc/group", "re");
	const struct group *group = NULL;

	if (file) {
		while ((group = fgetgrent(file)) && strcmp(group->gr_name, "i2c"))
			continue;
		fclose(file);
	}

	return group ? group->gr_gid : 0;
}

/* If there is no node @from, as when I2C is switched off, give the group i2c access. */
static bool copy_permissions(const char *from, const char *to)
{
	struct stat old;
	char acl[1024];
	ssize_t length;

	if (stat(from, &old))
		old = (struct stat){ .st_mode = 0660, .st_gid = i2c_group() };
	length = getxattr(from, ACL, acl, sizeof(acl));

	return !chown(to, old.st_uid, old.st_gid) && !chmod(to, old.st_mode & 0777) &&
	       (length <= 0 || !setxattr(to, ACL, acl, length, 0));
}

/* The new node is renamed into place, so that programs never find the node missing. */
static bool point_node_at(int bus, int adapter)
{
	char path[32], new[48];

	snprintf(path, sizeof(path), NODE, bus);
	snprintf(new, sizeof(new), "/dev/.ssdoled-i2c-%d", bus);
	if ((!unlink(new) || errno == ENOENT) &&
	    !mknod(new, S_IFCHR | 0600, makedev(I2C_MAJOR, adapter)) &&
	    copy_permissions(path, new) && !rename(new, path))
		return true;

	warn("cannot replace %s", path);

	return false;
}

bool bus_node_replace(int bus)
{
	return bus_node_leads_to_proxy(bus) || point_node_at(bus, SSDOLED_PROXY_FIRST_BUS + bus);
}

/* Puts the real node back, or removes ours if there is no real bus. */
bool bus_node_restore(int bus)
{
	char path[32];

	if (!bus_node_leads_to_proxy(bus))
		return true;
	if (real_bus_exists(bus))
		return point_node_at(bus, bus);

	snprintf(path, sizeof(path), NODE, bus);
	if (!unlink(path))
		return true;
	warn("cannot remove %s", path);

	return false;
}
