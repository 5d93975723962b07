// SPDX-License-Identifier: GPL-2.0-only
/* The item "address": chooses the address at which other computers can reach this computer. */

#include <arpa/inet.h>
#include <fnmatch.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <net/route.h>
#include <stdbool.h>
#include <string.h>

#include "stats/reading.h"
#include "util/array.h"

/* From the worst choice of address to the best. */
enum rank {
	UNUSABLE,
	/* A computer gives itself an address in 169.254.0.0/16 if no router answers. */
	SELF_ASSIGNED,
	IPV6,
	IPV4,
	IPV6_ON_DEFAULT_ROUTE,
	IPV4_ON_DEFAULT_ROUTE,
	IN_NETWORK_OF_GATEWAY,
};

/* The default route with the lowest metric. @interface is empty if there is no default route. */
struct route {
	char interface[IF_NAMESIZE];
	unsigned int metric;
	/* In network byte order, or 0 for a route without an IPv4 gateway. */
	uint32_t gateway;
};

static bool is_connected(const struct ifaddrs *entry)
{
	return (entry->ifa_flags & (IFF_LOOPBACK | IFF_RUNNING)) == IFF_RUNNING;
}

/* A route stays in the table after its cable has been pulled, so look at the interface too. */
static void consider_route(struct route *best, const struct route *route, unsigned int flags,
			   const struct ifaddrs *all)
{
	if (flags & RTF_REJECT || (*best->interface && best->metric <= route->metric))
		return;

	for (const struct ifaddrs *entry = all; entry; entry = entry->ifa_next)
		if (!strcmp(entry->ifa_name, route->interface) && is_connected(entry))
			*best = *route;
}

static void find_ipv4_route(struct route *best, const struct ifaddrs *all)
{
	FILE *table = fopen("/proc/net/route", "re");
	unsigned int destination, flags, mask;
	struct route route;
	char line[256];

	if (!table)
		return;

	while (fgets(line, sizeof(line), table)) {
		if (sscanf(line, "%15s %x %x %x %*d %*u %u %x", route.interface, &destination,
			   &route.gateway, &flags, &route.metric, &mask) != 6)
			continue;

		/* The table is sorted by destination, so the default routes come first. */
		if (destination)
			break;
		if (!mask)
			consider_route(best, &route, flags, all);
	}
	fclose(table);
}

static void find_ipv6_route(struct route *best, const struct ifaddrs *all)
{
	FILE *table = fopen("/proc/net/ipv6_route", "re");
	unsigned int prefix_length, flags;
	struct route route = { };
	char line[256];

	if (!table)
		return;

	while (fgets(line, sizeof(line), table))
		if (sscanf(line, "%*s %x %*s %*s %*s %x %*s %*s %x %15s", &prefix_length,
			   &route.metric, &flags, route.interface) == 4 && !prefix_length)
			consider_route(best, &route, flags, all);
	fclose(table);
}

/* These interfaces lead only to containers and virtual machines on this computer. */
static bool is_container_or_vm_network(const char *interface)
{
	static const char * const patterns[] = {
		"docker*", "br-????????????", "podman*", "cni*", "lx[cd]br*", "incusbr*", "virbr*",
		"vboxnet*", "vmnet*",
	};

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++)
		if (!fnmatch(patterns[i], interface, 0))
			return true;

	return false;
}

/* Only the addresses of the interface @wanted are usable, unless that name is empty. */
static enum rank rank_of(const struct ifaddrs *entry, const struct route *route, const char *wanted)
{
	const struct sockaddr_in *v4 = (void *)entry->ifa_addr, *mask = (void *)entry->ifa_netmask;
	const struct sockaddr_in6 *v6 = (void *)entry->ifa_addr;
	bool on_route = !strcmp(entry->ifa_name, route->interface);

	if (!entry->ifa_addr || !is_connected(entry) ||
	    (*wanted && strcmp(entry->ifa_name, wanted)) ||
	    (!*wanted && !on_route && is_container_or_vm_network(entry->ifa_name)))
		return UNUSABLE;

	if (v6->sin6_family == AF_INET6 && !IN6_IS_ADDR_LINKLOCAL(&v6->sin6_addr))
		return on_route ? IPV6_ON_DEFAULT_ROUTE : IPV6;
	if (v4->sin_family != AF_INET)
		return UNUSABLE;
	if (ntohl(v4->sin_addr.s_addr) >> 16 == (169 << 8 | 254))
		return SELF_ASSIGNED;
	if (!on_route)
		return IPV4;

	return (v4->sin_addr.s_addr ^ route->gateway) & mask->sin_addr.s_addr ?
	       IPV4_ON_DEFAULT_ROUTE : IN_NETWORK_OF_GATEWAY;
}

void read_address(struct reading *reading, const struct stats_item *item)
{
	enum rank best = UNUSABLE;
	struct route route = { };
	struct ifaddrs *all;

	set_string(reading->text, "%s%sno network", item->argument, *item->argument ? ": " : "");
	if (getifaddrs(&all)) {
		set_string(reading->warning, "cannot list the network's addresses: %m");
		return;
	}

	find_ipv4_route(&route, all);
	if (!*route.interface)
		find_ipv6_route(&route, all);

	for (const struct ifaddrs *entry = all; entry; entry = entry->ifa_next) {
		const struct sockaddr_in6 *v6 = (void *)entry->ifa_addr;
		const struct sockaddr_in *v4 = (void *)entry->ifa_addr;
		enum rank rank = rank_of(entry, &route, item->argument);

		if (rank <= best)
			continue;
		best = rank;
		if (v4->sin_family == AF_INET)
			inet_ntop(AF_INET, &v4->sin_addr, reading->text, sizeof(reading->text));
		else
			inet_ntop(AF_INET6, &v6->sin6_addr, reading->text, sizeof(reading->text));
	}
	freeifaddrs(all);
}
