// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The operations that the out-of-band protocol code needs from a process: AF_MCTP sockets, time,
 * and exclusive use of an endpoint's resources, which are locks in the peer's shared file.
 */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include <linux/nvme-mi.h>

#include "common/mctp.h"
#include "lib/base/clock.h"
#include "lib/base/crc32c.h"
#include "proto/endpoint/endpoint.h"
#include "proto/endpoint/probe.h"
#include "lock.h"
#include "netlink.h"
#include "session.h"
#include "socket.h"

/* The byte whose lock is the turn on a link. It lies beyond those of an endpoint's resources. */
#define LINK_BYTE 64

/* The only MCTP network on which every kernel can preallocate tags */
#define FIRST_NETWORK 1

/*
 * This is struct mctp_ioc_tag_ctl2, which older headers lack. Linux 6.9 added its ioctl, which
 * takes a network, but not for 32-bit programs on a 64-bit kernel. Without it, tags can be
 * allocated only in the first network, and in the others a tag ends with the first response.
 */
struct tag_request {
	unsigned int net;
	__u8 peer_addr;
	__u8 local_addr;
	__u16 flags;
	__u8 tag;
};
#define ALLOCATE_TAG_IN_NETWORK (SIOCPROTOPRIVATE + 2)
#define DROP_TAG_IN_NETWORK	(SIOCPROTOPRIVATE + 3)

static struct mi_mctp_session *to_session(struct nvme_mi_session *session)
{
	return (struct mi_mctp_session *)session;
}

static __u64 now_us(struct nvme_mi_session *session)
{
	return mi_now_us();
}

static int sleep_us(struct nvme_mi_session *session, __u32 us)
{
	struct timespec left = { .tv_nsec = us * 1000L };

	while (nanosleep(&left, &left) && errno == EINTR)
		;
	return 0;
}

static int acquire(struct nvme_mi_session *session, unsigned int resources)
{
	return mi_lock_take(to_session(session)->locks, 0, resources, session->deadline);
}

static void release(struct nvme_mi_session *session, enum nvme_mi_resource resource)
{
	mi_lock_release(to_session(session)->locks, resource);
}

static int allocate_tag(struct mi_mctp_session *s, __u8 *tag)
{
	const struct nvme_mi_address *address = &s->peer->info->address;
	struct tag_request request = { address->network, address->eid, MCTP_ADDR_ANY };
	struct mctp_ioc_tag_ctl older = { address->eid };

	if (!ioctl(s->socket, ALLOCATE_TAG_IN_NETWORK, &request)) {
		*tag = request.tag;
		return 0;
	}
	if ((errno == EINVAL || errno == ENOTTY) && address->network == FIRST_NETWORK &&
	    !ioctl(s->socket, SIOCMCTPALLOCTAG, &older)) {
		*tag = older.tag;
		return 0;
	}
	/* This kernel cannot preallocate a tag, at least not in that network. */
	if (errno == EINVAL || errno == ENOTTY) {
		*tag = MCTP_TAG_OWNER;
		return 0;
	}
	return errno == EBUSY ? -ENOBUFS : -EIO;
}

static int send_frame(struct nvme_mi_session *session, enum nvme_mi_tag tag, const __u8 *frame,
		      __u32 len)
{
	struct mi_mctp_session *s = to_session(session);
	struct sockaddr_mctp to = {
		.smctp_family = AF_MCTP,
		.smctp_network = s->peer->info->address.network,
		.smctp_addr.s_addr = s->peer->info->address.eid,
		.smctp_type = frame[0],
	};
	int ret;

	if (s->socket < 0)
		s->socket = mi_mctp_socket();
	if (s->socket < 0)
		return s->socket;
	ret = s->tags[tag] ? 0 : allocate_tag(s, &s->tags[tag]);
	if (ret)
		return ret;

	/* The kernel leaks its route if the socket is full, and the link can then never go. */
	if (poll(&(struct pollfd){ s->socket, POLLOUT }, 1, 0) != 1)
		return nvme_mi_send_outcome(-EAGAIN);

	to.smctp_tag = s->tags[tag];
	ret = (int)sendto(s->socket, frame + 1, len - 1, MSG_DONTWAIT, (struct sockaddr *)&to,
			  sizeof(to));
	return nvme_mi_send_outcome(ret < 0 ? -errno : 0);
}

static int receive_frame(struct nvme_mi_session *session, __u8 *frame, __u32 size, __u64 until)
{
	struct mi_mctp_session *s = to_session(session);
	const struct nvme_mi_address *address = &s->peer->info->address;

	for (__u64 now; (now = now_us(session)) < until;) {
		struct timespec left = { (until - now) / 1000000, (until - now) % 1000000 * 1000 };
		struct sockaddr_mctp from = {};
		socklen_t from_len = sizeof(from);
		ssize_t len;

		if (ppoll(&(struct pollfd){ s->socket, POLLIN }, 1, &left, NULL) <= 0)
			continue;
		len = recvfrom(s->socket, frame + 1, size - 1, MSG_DONTWAIT | MSG_TRUNC,
			       (struct sockaddr *)&from, &from_len);
		if (len < 0 && errno != EAGAIN && errno != EINTR)
			return -EIO;
		if (len >= 0 && from.smctp_addr.s_addr == address->eid &&
		    from.smctp_network == address->network && !(from.smctp_tag & MCTP_TAG_OWNER)) {
			frame[0] = from.smctp_type;
			return (int)len + 1;
		}
	}
	return -ETIMEDOUT;
}

/* Closing the socket is not enough, as a child that the program has forked may have it too. */
static void drop_tags(struct nvme_mi_session *session)
{
	struct mi_mctp_session *s = to_session(session);
	const struct nvme_mi_address *address = &s->peer->info->address;

	for (int i = 0; i < NVME_MI_TAGS; i++) {
		struct tag_request request = { address->network, address->eid, MCTP_ADDR_ANY,
					       .tag = s->tags[i] };
		struct mctp_ioc_tag_ctl older = { address->eid, s->tags[i] };

		if (s->tags[i] & MCTP_TAG_PREALLOC &&
		    ioctl(s->socket, DROP_TAG_IN_NETWORK, &request))
			ioctl(s->socket, SIOCMCTPDROPTAG, &older);
	}
	if (s->socket >= 0)
		close(s->socket);
	s->socket = -1;
	memset(s->tags, 0, sizeof(s->tags));
}

static void end_turn(struct nvme_mi_session *session)
{
	struct mi_mctp_session *s = to_session(session);

	mi_lock_release(s->link_locks, LINK_BYTE);
	if (s->link_locks != s->locks)
		close(s->link_locks);
}

static int begin_turn(struct nvme_mi_session *session)
{
	struct mi_mctp_session *s = to_session(session);

	if (s->link < 0)
		s->link = mi_mctp_peer_i2c_link(s->peer);
	if (!s->link)
		return 0;

	/* A process that has only CAP_NET_RAW takes turns only among the users of its handle. */
	s->link_locks = mi_mctp_link_file_open(s->link);
	if (s->link_locks < 0)
		s->link_locks = s->locks;
	if (mi_lock_take(s->link_locks, LINK_BYTE, 1, session->deadline) >= 0)
		return 1;
	end_turn(session);
	return -ETIMEDOUT;
}

static void read_link(struct nvme_mi_session *session, struct nvme_mi_link *link)
{
	struct mi_mctp_session *s = to_session(session);

	/* The link counts a packet before it frees it, so the counters are read second. */
	*link = (struct nvme_mi_link){ .queued = mi_mctp_socket_is_sending(s->socket) };
	mi_mctp_link_read(s->link, link);
}

static __u32 route_unit(struct nvme_mi_session *session)
{
	struct mi_mctp_route route;

	if (mi_mctp_route_find(&to_session(session)->peer->info->address, &route))
		return 0;
	return mi_mctp_route_mtu(&route) - MI_MCTP_HEADER_SIZE;
}

static void learned(struct nvme_mi_session *session, const struct nvme_mi_probe *probe)
{
	mi_mctp_peer_update(to_session(session)->peer, probe);
}

static const struct nvme_mi_session_ops session_ops = {
	.acquire = acquire,
	.release = release,
	.send = send_frame,
	.receive = receive_frame,
	.drop_tags = drop_tags,
	.sleep = sleep_us,
	.now = now_us,
	.crc32c = mi_crc32c,
	.learned = learned,
	.begin_turn = begin_turn,
	.end_turn = end_turn,
	.read_link = read_link,
	.route_unit = route_unit,
};

int mi_mctp_begin(struct mi_mctp_session *s, struct mi_mctp_peer *peer, unsigned int timeout_ms)
{
	char path[48];

	/* Locks belong to an open file, so each session opens the file again. */
	snprintf(path, sizeof(path), "/proc/thread-self/fd/%d", peer->fd);
	s->locks = open(path, O_RDWR | O_CLOEXEC);
	s->socket = -1;
	s->link = -1;
	s->peer = peer;
	memset(s->tags, 0, sizeof(s->tags));
	s->session.ops = &session_ops;
	s->session.endpoint = peer->endpoint;
	s->session.identity = &peer->identity;
	s->session.extensible = false;
	s->session.background = false;
	s->session.tap = peer->tap;
	s->session.deadline = now_us(&s->session) + timeout_ms * 1000ULL;
	return s->locks < 0 ? -errno : 0;
}

void mi_mctp_end(struct mi_mctp_session *s)
{
	if (s->locks >= 0)
		close(s->locks);
}
