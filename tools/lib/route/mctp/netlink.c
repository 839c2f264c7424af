// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Reading and changing the kernel's MCTP routes, by rtnetlink.
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <linux/rtnetlink.h>

#include "common/mctp.h"
#include "lib/base/error.h"
#include "netlink.h"

/* No other MCTP binding has addresses of one byte. */
#define I2C_ADDRESS_SIZE 1

typedef int take_fn(void *context, const struct nlmsghdr *header);

struct routes {
	struct mi_mctp_route *list;
	size_t count;
};

static const struct rtattr *find_attribute(const void *first, size_t len, unsigned short type,
					   size_t size)
{
	int left = (int)len;

	for (const struct rtattr *attr = first; RTA_OK(attr, left); attr = RTA_NEXT(attr, left))
		if ((attr->rta_type & NLA_TYPE_MASK) == type && RTA_PAYLOAD(attr) >= size)
			return attr;
	return NULL;
}

static const struct rtattr *find_within(const struct rtattr *nest, unsigned short type, size_t size)
{
	return nest ? find_attribute(RTA_DATA(nest), RTA_PAYLOAD(nest), type, size) : NULL;
}

static __u32 value_of(const struct rtattr *attr)
{
	return attr ? *(const __u32 *)RTA_DATA(attr) : 0;
}

static int take_route(void *context, const struct nlmsghdr *header)
{
	struct routes *routes = context;
	const struct rtmsg *route = NLMSG_DATA(header);
	size_t len = RTM_PAYLOAD(header), most = routes->count + route->rtm_dst_len + 1;
	const struct rtattr *first = find_attribute(RTM_RTA(route), len, RTA_DST, 1);
	const struct rtattr *metrics = find_attribute(RTM_RTA(route), len, RTA_METRICS, 0);
	/* A route through a gateway has no link, and starts this with its network. */
	const struct rtattr *gateway = find_attribute(RTM_RTA(route), len, RTA_GATEWAY, 5);
	void *grown;

	if (route->rtm_family != AF_MCTP || route->rtm_type != RTN_UNICAST || !first)
		return 0;
	grown = reallocarray(routes->list, most, sizeof(*routes->list));
	if (!grown)
		return -ENOMEM;
	routes->list = grown;

	/* For this family the prefix length is how many more IDs the route covers. */
	for (__u8 eid = *(const __u8 *)RTA_DATA(first); routes->count < most; eid++)
		routes->list[routes->count++] = (struct mi_mctp_route){
			.network = value_of(gateway),
			.eid = eid,
			.mtu = value_of(find_within(metrics, RTAX_MTU, 4)),
			.ifindex = (int)value_of(find_attribute(RTM_RTA(route), len, RTA_OIF, 4)),
		};
	return 0;
}

static const struct rtattr *link_attribute(const struct nlmsghdr *header, unsigned short type,
					   size_t size)
{
	return find_attribute(IFLA_RTA(NLMSG_DATA(header)), IFLA_PAYLOAD(header), type, size);
}

static int take_link(void *context, const struct nlmsghdr *header)
{
	const struct ifinfomsg *link = NLMSG_DATA(header);
	const struct rtattr *name = link_attribute(header, IFLA_IFNAME, 1);
	const struct rtattr *address = link_attribute(header, IFLA_ADDRESS, 1);
	const struct rtattr *mctp = find_within(link_attribute(header, IFLA_AF_SPEC, 0), AF_MCTP,
						0);
	struct routes *routes = context;

	for (size_t i = 0; name && i < routes->count; i++) {
		struct mi_mctp_route *route = &routes->list[i];

		if (route->ifindex != link->ifi_index)
			continue;
		route->network = value_of(find_within(mctp, MCTP_LINK_NETWORK, 4));
		route->link_mtu = value_of(link_attribute(header, IFLA_MTU, 4));
		route->is_i2c = address && RTA_PAYLOAD(address) == I2C_ADDRESS_SIZE;
		snprintf(route->link, sizeof(route->link), "%.*s", (int)RTA_PAYLOAD(name),
			 (const char *)RTA_DATA(name));
	}
	return 0;
}

static int take_counters(void *context, const struct nlmsghdr *header)
{
	size_t size = offsetof(struct rtnl_link_stats, rx_dropped);
	const struct rtattr *attr = link_attribute(header, IFLA_STATS, size);
	const struct rtnl_link_stats *stats = attr ? RTA_DATA(attr) : NULL;
	struct nvme_mi_link *link = context;

	if (!stats)
		return -ENODATA;
	link->sent = stats->tx_packets;
	link->refused = stats->tx_errors;
	link->received = stats->rx_packets;
	return 0;
}

static int read_replies(int fd, take_fn *take, void *context)
{
	__u32 buffer[8192];
	int len, ret = 0;

	while (!ret) {
		len = (int)TEMP_FAILURE_RETRY(recv(fd, buffer, sizeof(buffer), 0));
		if (len <= 0)
			return len ? -errno : -EIO;
		for (struct nlmsghdr *header = (void *)buffer;
		     !ret && len > 0 && NLMSG_OK(header, (__u32)len);
		     header = NLMSG_NEXT(header, len)) {
			if (header->nlmsg_type == NLMSG_DONE)
				return 0;
			if (header->nlmsg_type == NLMSG_ERROR)
				return ((const struct nlmsgerr *)NLMSG_DATA(header))->error;
			ret = take ? take(context, header) : 0;
		}
	}
	return ret;
}

/* Sends a dump request, or one that asks for an acknowledgement. Returns no message. */
static int ask(const struct nlmsghdr *request, take_fn *take, void *context)
{
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE), ret;

	if (fd < 0)
		return -errno;
	ret = send(fd, request, request->nlmsg_len, 0) < 0 ? -errno :
							     read_replies(fd, take, context);
	close(fd);
	return ret;
}

static int get(__u16 type, __u8 family, int ifindex, take_fn *take, void *context)
{
	struct {
		struct nlmsghdr header;
		struct ifinfomsg body;
	} request = {
		{ sizeof(request), type, NLM_F_REQUEST | (ifindex ? NLM_F_ACK : NLM_F_DUMP) },
		{ .ifi_family = family, .ifi_index = ifindex },
	};
	int ret = ask(&request.header, take, context);

	return ret ? mi_fail(ret, "cannot read the MCTP routes and links: %s", strerror(-ret)) : 0;
}

static const struct mi_mctp_route *find_route(const struct mi_mctp_route *list, size_t count,
					      __u32 network, __u8 eid)
{
	for (size_t i = 0; list && i < count; i++)
		if (list[i].network == network && list[i].eid == eid)
			return &list[i];
	return NULL;
}

int mi_mctp_routes(struct mi_mctp_route **list)
{
	struct routes routes = {};
	size_t kept = 0;
	int ret;

	*list = NULL;
	ret = get(RTM_GETROUTE, AF_MCTP, 0, take_route, &routes) ?:
		      get(RTM_GETLINK, AF_UNSPEC, 0, take_link, &routes);
	if (ret) {
		free(routes.list);
		return ret;
	}

	/* Where routes overlap, the kernel takes the first. */
	for (size_t i = 0; i < routes.count; i++)
		if (!find_route(routes.list, kept, routes.list[i].network, routes.list[i].eid))
			routes.list[kept++] = routes.list[i];
	*list = routes.list;
	return (int)kept;
}

int mi_mctp_route_find(const struct nvme_mi_address *address, struct mi_mctp_route *route)
{
	const struct mi_mctp_route *found;
	struct mi_mctp_route *list;
	int count = mi_mctp_routes(&list);

	if (count < 0)
		return count;
	found = find_route(list, count, address->network, address->eid);
	if (found)
		*route = *found;
	free(list);
	return found ? 0 : mi_fail(-EHOSTUNREACH, MI_NO_ROUTE);
}

int mi_mctp_link_read(int ifindex, struct nvme_mi_link *link)
{
	return get(RTM_GETLINK, AF_UNSPEC, ifindex, take_counters, link);
}

static int change_route(__u16 type, int ifindex, __u8 eid, __u32 mtu)
{
	struct {
		struct nlmsghdr header;
		struct rtmsg body;
		struct rtattr destination_attribute;
		__u8 destination[4];
		struct rtattr link_attribute;
		int link;
		struct rtattr metrics_attribute;
		struct rtattr mtu_attribute;
		__u32 mtu;
	} request = {
		{ sizeof(request), type, NLM_F_REQUEST | NLM_F_ACK },
		{ .rtm_family = AF_MCTP, .rtm_type = RTN_UNICAST },
		{ RTA_LENGTH(1), RTA_DST },
		{ eid },
		{ RTA_LENGTH(4), RTA_OIF },
		ifindex,
		{ RTA_LENGTH(RTA_LENGTH(4)), RTA_METRICS | NLA_F_NESTED },
		{ RTA_LENGTH(4), RTAX_MTU },
		mtu,
	};

	return ask(&request.header, NULL, NULL);
}

/* The kernel checks the permission before it finds that there is no such link. */
int mi_mctp_route_check_permission(void)
{
	if (change_route(RTM_DELROUTE, 0, 0, 0) == -EPERM)
		return mi_fail(
			-EPERM,
			"changing the MTU of an MCTP route requires root (CAP_NET_ADMIN): use sudo");
	return 0;
}

/* A new route takes precedence over a range, but the kernel cannot replace an equal one. */
int mi_mctp_route_set_mtu(const struct mi_mctp_route *route, __u32 mtu)
{
	int ret = change_route(RTM_NEWROUTE, route->ifindex, route->eid, mtu);

	if (ret == -EEXIST) {
		ret = change_route(RTM_DELROUTE, route->ifindex, route->eid, 0) ?:
			      change_route(RTM_NEWROUTE, route->ifindex, route->eid, mtu);
		if (ret)
			change_route(RTM_NEWROUTE, route->ifindex, route->eid, route->mtu);
	}
	if (ret == -EPERM)
		return mi_mctp_route_check_permission() ?: ret;
	if (ret)
		return mi_fail(ret, "cannot set the MTU of the route to EID %u on %s to %u: %s",
			       route->eid, route->link, mtu, strerror(-ret));
	return 0;
}
