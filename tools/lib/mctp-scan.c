// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Finding endpoints: the kernel's MCTP routes, and what each says of its message types.
 */
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <linux/rtnetlink.h>

#include "mctp.h"

#define DEFAULT_TIMEOUT_MS 1000
#define ROUNDS		   3

/* MCTP control: a request bit, Get Message Type Support, and the type of NVMe-MI */
#define CONTROL_REQUEST	  0x80
#define GET_MESSAGE_TYPES 0x05
#define TYPE_NVME_MI	  0x04

/**
 * struct scan - the endpoints so far
 * @list: by route, and then by address
 * @count: how many
 * @links: for each, the index of its route's link
 */
struct scan {
	struct nvmemi_mctp_endpoint *list;
	size_t count;
	int *links;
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

static int take_route(struct scan *scan, const struct nlmsghdr *header)
{
	const struct rtmsg *route = NLMSG_DATA(header);
	size_t len = RTM_PAYLOAD(header), most = scan->count + route->rtm_dst_len + 1;
	const struct rtattr *first = find_attribute(RTM_RTA(route), len, RTA_DST, 1);
	const struct rtattr *metrics = find_attribute(RTM_RTA(route), len, RTA_METRICS, 0);
	/* A route through a gateway has no link, and starts this with its network. */
	const struct rtattr *gateway = find_attribute(RTM_RTA(route), len, RTA_GATEWAY, 5);
	void *grown;

	if (route->rtm_family != AF_MCTP || route->rtm_type != RTN_UNICAST || !first)
		return 0;
	if ((grown = reallocarray(scan->list, most, sizeof(*scan->list))))
		scan->list = grown;
	if (grown && (grown = reallocarray(scan->links, most, sizeof(*scan->links))))
		scan->links = grown;
	if (!grown)
		return mi_no_memory();

	/* For this family the prefix length is how many more IDs the route covers. */
	for (__u8 eid = *(const __u8 *)RTA_DATA(first); scan->count < most; scan->count++) {
		scan->links[scan->count] =
			(int)value_of(find_attribute(RTM_RTA(route), len, RTA_OIF, 4));
		scan->list[scan->count] = (struct nvmemi_mctp_endpoint){
			.network = value_of(gateway),
			.eid = eid++,
			.mtu = value_of(find_within(metrics, RTAX_MTU, 4))
		};
	}
	return 0;
}

static int take_link(struct scan *scan, const struct nlmsghdr *header)
{
	const struct ifinfomsg *link = NLMSG_DATA(header);
	size_t len = IFLA_PAYLOAD(header);
	const struct rtattr *name = find_attribute(IFLA_RTA(link), len, IFLA_IFNAME, 1);
	const struct rtattr *mctp =
		find_within(find_attribute(IFLA_RTA(link), len, IFLA_AF_SPEC, 0), AF_MCTP, 0);

	for (size_t i = 0; name && i < scan->count; i++) {
		if (scan->links[i] != link->ifi_index)
			continue;
		scan->list[i].network = value_of(find_within(mctp, IFLA_MCTP_NET, 4));
		snprintf(scan->list[i].link, sizeof(scan->list[i].link), "%.*s",
			 (int)RTA_PAYLOAD(name), (const char *)RTA_DATA(name));
	}
	return 0;
}

static int dump(int fd, __u16 type, __u8 family,
		int (*take)(struct scan *, const struct nlmsghdr *), struct scan *scan)
{
	struct {
		struct nlmsghdr header;
		struct ifinfomsg body;
	} request = { { sizeof(request), type, NLM_F_REQUEST | NLM_F_DUMP }, { family } };
	__u32 buffer[8192];
	int len, ret = 0;

	if (send(fd, &request, sizeof(request), 0) < 0)
		return mi_fail_errno("cannot ask for the MCTP routes");

	while (!ret) {
		len = (int)TEMP_FAILURE_RETRY(recv(fd, buffer, sizeof(buffer), 0));
		if (len <= 0)
			return mi_fail_errno("cannot read the MCTP routes");
		for (struct nlmsghdr *header = (void *)buffer;
		     !ret && len > 0 && NLMSG_OK(header, (__u32)len);
		     header = NLMSG_NEXT(header, len)) {
			if (header->nlmsg_type == NLMSG_DONE)
				return 0;
			if (header->nlmsg_type == NLMSG_ERROR)
				return mi_fail(-EIO, "the kernel refuses to list the MCTP routes");
			ret = take(scan, header);
		}
	}
	return ret;
}

static int ask(int fd, const struct nvmemi_mctp_endpoint *endpoint)
{
	const __u8 request[] = { CONTROL_REQUEST, GET_MESSAGE_TYPES };
	struct sockaddr_mctp to = {
		.smctp_family = AF_MCTP,
		.smctp_network = endpoint->network,
		.smctp_addr.s_addr = endpoint->eid,
		.smctp_tag = MCTP_TAG_OWNER,
	};

	if (sendto(fd, request, sizeof(request), MSG_DONTWAIT, (struct sockaddr *)&to, sizeof(to)) <
		    0 &&
	    errno == EACCES)
		return mi_fail(-EPERM, "asking the endpoints takes root (CAP_NET_RAW): use sudo");
	return 0;
}

/* A response is a header of two bytes, a completion code, a count, and that many types. */
static bool take_answer(int fd, struct nvmemi_mctp_endpoint *endpoint)
{
	__u8 response[4 + UINT8_MAX];
	ssize_t len = recv(fd, response, sizeof(response), MSG_DONTWAIT);

	if (len < 3 || response[1] != GET_MESSAGE_TYPES)
		return false;
	endpoint->kind = NVMEMI_ENDPOINT_OTHER;
	for (ssize_t i = 4; !response[2] && i < len && i < 4 + response[3]; i++)
		if (response[i] == TYPE_NVME_MI)
			endpoint->kind = NVMEMI_ENDPOINT_NVME_MI;
	return true;
}

/* Each has a socket of its own for one round, so that no tag keeps a bus locked for longer. */
static int ask_round(struct scan *scan, struct pollfd *sockets, int64_t deadline)
{
	size_t waiting = 0;
	int ret = 0;

	for (size_t i = 0; i < scan->count; i++) {
		sockets[i] = (struct pollfd){ -1, POLLIN };
		if (ret || scan->list[i].kind != NVMEMI_ENDPOINT_SILENT)
			continue;
		sockets[i].fd = mi_mctp_socket();
		ret = sockets[i].fd < 0 ? sockets[i].fd : ask(sockets[i].fd, &scan->list[i]);
		waiting++;
	}

	for (int64_t left; !ret && waiting && (left = deadline - mi_now_ms()) > 0;) {
		poll(sockets, scan->count, (int)left);
		for (size_t i = 0; i < scan->count; i++) {
			if (sockets[i].fd < 0 || !sockets[i].revents ||
			    !take_answer(sockets[i].fd, &scan->list[i]))
				continue;
			close(sockets[i].fd);
			sockets[i].fd = -1;
			waiting--;
		}
	}

	for (size_t i = 0; i < scan->count; i++)
		if (sockets[i].fd >= 0)
			close(sockets[i].fd);
	return ret;
}

static int compare_endpoints(const void *a, const void *b)
{
	const struct nvmemi_mctp_endpoint *first = a, *second = b;

	if (first->network != second->network)
		return first->network < second->network ? -1 : 1;
	return first->eid - second->eid;
}

static int find_routes(struct scan *scan)
{
	int fd = mi_mctp_socket(), ret;

	if (fd < 0)
		return fd;
	close(fd);

	fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
	if (fd < 0)
		return mi_fail_errno("cannot make a netlink socket");
	ret = dump(fd, RTM_GETROUTE, AF_MCTP, take_route, scan);
	if (!ret)
		ret = dump(fd, RTM_GETLINK, AF_UNSPEC, take_link, scan);
	close(fd);
	return ret;
}

int nvmemi_scan_mctp(unsigned int timeout_ms, struct nvmemi_mctp_endpoint **list)
{
	struct pollfd *sockets = NULL;
	struct scan scan = {};
	int ret = find_routes(&scan);

	if (!ret && !(sockets = calloc(scan.count + 1, sizeof(*sockets))))
		ret = mi_no_memory();
	for (int round = 0; !ret && round < ROUNDS; round++)
		ret = ask_round(&scan, sockets,
				mi_deadline((timeout_ms ? timeout_ms : DEFAULT_TIMEOUT_MS) /
					    ROUNDS));
	free(sockets);
	free(scan.links);

	if (ret) {
		free(scan.list);
		scan.list = NULL;
	} else if (scan.count) {
		qsort(scan.list, scan.count, sizeof(*scan.list), compare_endpoints);
	}
	*list = scan.list;
	return ret ? ret : (int)scan.count;
}
