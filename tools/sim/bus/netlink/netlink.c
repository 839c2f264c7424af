// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <linux/neighbour.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <stddef.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/mctp.h"
#include "sim/base/refusal.h"
#include "sim/endpoint/mctp.h"
#include "netlink.h"

struct u8_attribute {
	struct rtattr header;
	uint8_t value;
	uint8_t padding[3];
};

struct u32_attribute {
	struct rtattr header;
	uint32_t value;
};

/* @request starts with room for its header. Failure leaves the cause in errno. */
static bool send_request(int fd, uint16_t type, void *request, size_t len)
{
	struct nlmsghdr *header = request;
	struct {
		struct nlmsghdr header;
		struct nlmsgerr ack;
	} reply;

	*header = (struct nlmsghdr){ len, type, NLM_F_REQUEST | NLM_F_ACK };
	if (send(fd, request, len, 0) < 0 || recv(fd, &reply, sizeof(reply), 0) < 0)
		return false;
	errno = -reply.ack.error;
	return !reply.ack.error;
}

static bool bring_up(int fd, const struct link_setup *link)
{
	struct {
		struct nlmsghdr header;
		struct ifinfomsg link;
		struct rtattr families, mctp;
		struct u32_attribute network;
	} request = {
		.link = { .ifi_index = link->ifindex, .ifi_flags = IFF_UP, .ifi_change = IFF_UP },
		.families = { RTA_LENGTH(RTA_LENGTH(RTA_LENGTH(4))), IFLA_AF_SPEC | NLA_F_NESTED },
		.mctp = { RTA_LENGTH(RTA_LENGTH(4)), AF_MCTP | NLA_F_NESTED },
		.network = { { RTA_LENGTH(4), MCTP_LINK_NETWORK }, link->network },
	};

	return send_request(fd, RTM_SETLINK, &request, sizeof(request));
}

static bool set_mtu(int fd, const struct link_setup *link)
{
	struct {
		struct nlmsghdr header;
		struct ifinfomsg link;
		struct u32_attribute mtu;
	} request = {
		.link = { .ifi_index = link->ifindex },
		.mtu = { { RTA_LENGTH(4), IFLA_MTU }, link->mtu },
	};

	return send_request(fd, RTM_SETLINK, &request, sizeof(request));
}

static bool change_address(int fd, uint16_t type, unsigned int ifindex)
{
	struct {
		struct nlmsghdr header;
		struct ifaddrmsg address;
		struct u8_attribute local;
	} request = {
		.address = { .ifa_family = AF_MCTP, .ifa_index = ifindex },
		.local = { { RTA_LENGTH(1), IFA_LOCAL }, HOST_EID },
	};

	return send_request(fd, type, &request, sizeof(request));
}

static bool change_route(int fd, uint16_t type, unsigned int ifindex, uint8_t eid)
{
	struct {
		struct nlmsghdr header;
		struct rtmsg route;
		struct u8_attribute destination;
		struct u32_attribute link;
	} request = {
		.route = { .rtm_family = AF_MCTP, .rtm_type = RTN_UNICAST },
		.destination = { { RTA_LENGTH(1), RTA_DST }, eid },
		.link = { { RTA_LENGTH(4), RTA_OIF }, ifindex },
	};

	return send_request(fd, type, &request, sizeof(request));
}

static bool change_neighbour(int fd, uint16_t type, const struct link_setup *link, uint8_t eid)
{
	struct {
		struct nlmsghdr header;
		struct ndmsg neighbour;
		struct u8_attribute destination, address;
	} request = {
		.neighbour = { .ndm_family = AF_MCTP, .ndm_ifindex = link->ifindex },
		.destination = { { RTA_LENGTH(1), NDA_DST }, eid },
		.address = { { RTA_LENGTH(1), NDA_LLADDR }, link->neighbour },
	};

	return !link->neighbour || send_request(fd, type, &request, sizeof(request));
}

static int open_netlink(void)
{
	return socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
}

bool netlink_configure(const struct link_setup *link)
{
	int fd = open_netlink();
	bool done = fd >= 0 && (!link->mtu || set_mtu(fd, link)) && bring_up(fd, link) &&
		    change_address(fd, RTM_NEWADDR, link->ifindex);

	for (unsigned int i = 0; done && i < link->count; i++)
		done = change_neighbour(fd, RTM_NEWNEIGH, link, link->first_eid + i) &&
		       change_route(fd, RTM_NEWROUTE, link->ifindex, link->first_eid + i);

	if (!done && errno == EEXIST)
		refuse("MCTP network %u is in use; choose another --mctp-net", link->network);
	else if (!done)
		refuse("cannot set up the MCTP link: %m");
	if (fd >= 0)
		close(fd);
	return done;
}

void netlink_unconfigure(const struct link_setup *link)
{
	int fd = open_netlink();

	if (fd < 0)
		return;
	for (unsigned int i = 0; i < link->count; i++) {
		change_route(fd, RTM_DELROUTE, link->ifindex, link->first_eid + i);
		change_neighbour(fd, RTM_DELNEIGH, link, link->first_eid + i);
	}
	change_address(fd, RTM_DELADDR, link->ifindex);
	close(fd);
}

void netlink_move(const struct link_setup *from, const struct link_setup *to)
{
	int fd = open_netlink();

	if (fd < 0)
		return;
	change_route(fd, RTM_DELROUTE, from->ifindex, from->first_eid);
	change_neighbour(fd, RTM_DELNEIGH, from, from->first_eid);
	change_neighbour(fd, RTM_NEWNEIGH, to, to->first_eid);
	change_route(fd, RTM_NEWROUTE, to->ifindex, to->first_eid);
	close(fd);
}
