// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the out-of-band protocol code needs of the kernel: sockets, turns on a link, and time.
 */
#include <linux/crc32c.h>
#include <linux/cred.h>
#include <linux/delay.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <net/net_namespace.h>

#include "core/deadline.h"
#include "link.h"
#include "proto/endpoint/endpoint.h"
#include "proto/result.h"
#include "session.h"
#include "socket.h"

/* A longer sleep can be cut short, and a shorter one is exact. */
#define NVME_MI_SHORT_SLEEP_US	16000

/* In jiffies. The largest timeouts mean "for ever", which would overflow in microseconds. */
#define NVME_MI_LONGEST_CALL	INT_MAX

/**
 * struct nvme_mi_mctp_session - one call to an endpoint
 * @mctp: the endpoint
 * @resource: the slot or the primitive that is held
 * @net: the network namespace, to which we have a reference while @resource is held
 * @sockets: for each tag, its socket or NULL
 * @turn: the call's place in the queue of an I2C link
 * @session: the protocol code's part, which ends in its frame
 */
struct nvme_mi_mctp_session {
	struct nvme_mi_mctp *mctp;
	enum nvme_mi_resource resource;
	struct net *net;
	struct nvme_mi_socket *sockets[NVME_MI_TAGS];
	struct nvme_mi_turn turn;
	struct nvme_mi_session session;
};

static struct nvme_mi_mctp_session *to_mctp_session(struct nvme_mi_session *session)
{
	return container_of(session, struct nvme_mi_mctp_session, session);
}

static u64 nvme_mi_mctp_now(struct nvme_mi_session *session)
{
	return ktime_to_us(ktime_get());
}

static int nvme_mi_mctp_acquire(struct nvme_mi_session *session, unsigned int resources)
{
	struct nvme_mi_mctp_session *s = to_mctp_session(session);
	struct nvme_mi_mctp *mctp = s->mctp;
	int resource;

	resource = nvme_mi_sem_down(&mctp->sem, resources, nvme_mi_deadline_at(session->deadline));
	if (resource < 0 || resource == NVME_MI_RESOURCE_BUFFER)
		return resource;

	s->resource = resource;
	s->net = nvme_mi_mctp_get_net(mctp);
	if (s->net)
		return resource;
	nvme_mi_sem_up(&mctp->sem, resource);
	return -ENODEV;
}

static void nvme_mi_mctp_release(struct nvme_mi_session *session, enum nvme_mi_resource resource)
{
	struct nvme_mi_mctp_session *s = to_mctp_session(session);

	if (resource != NVME_MI_RESOURCE_BUFFER)
		put_net(s->net);
	nvme_mi_sem_up(&s->mctp->sem, resource);
}

/* Exchanges *@socket for the slot's spare one, which only an attached node has. */
static void nvme_mi_mctp_swap_spare(struct nvme_mi_mctp_session *s, struct nvme_mi_socket **socket)
{
	struct nvme_mi_mctp *mctp = s->mctp;

	spin_lock(&mctp->net_lock);
	if (mctp->net)
		swap(*socket, mctp->spare[s->resource == NVME_MI_RESOURCE_SLOT1]);
	spin_unlock(&mctp->net_lock);
}

static void nvme_mi_mctp_close(struct nvme_mi_mctp_session *s, enum nvme_mi_tag tag)
{
	if (s->sockets[tag] && nvme_mi_socket_is_unused(s->sockets[tag]))
		nvme_mi_mctp_swap_spare(s, &s->sockets[tag]);
	nvme_mi_socket_destroy(s->sockets[tag]);
	s->sockets[tag] = NULL;
}

/* Makes sure that there is a socket that can send on @tag. */
static int nvme_mi_mctp_open(struct nvme_mi_mctp_session *s, enum nvme_mi_tag tag)
{
	struct nvme_mi_socket *socket = NULL;

	if (s->sockets[tag] && nvme_mi_socket_can_send(s->sockets[tag]))
		return 0;

	nvme_mi_mctp_close(s, tag);
	nvme_mi_mctp_swap_spare(s, &socket);
	if (!socket)
		socket = nvme_mi_socket_create(s->net, &s->mctp->arrivals);
	if (IS_ERR(socket))
		return PTR_ERR(socket);
	s->sockets[tag] = socket;
	return 0;
}

static void nvme_mi_mctp_drop_tags(struct nvme_mi_session *session)
{
	int tag;

	for (tag = 0; tag < NVME_MI_TAGS; tag++)
		nvme_mi_mctp_close(to_mctp_session(session), tag);
}

/* Stops using the network namespace. Calls that are under way hold their own reference. */
void nvme_mi_mctp_disconnect(struct nvme_mi_mctp *mctp)
{
	size_t i;

	spin_lock(&mctp->net_lock);
	mctp->net = NULL;
	spin_unlock(&mctp->net_lock);

	for (i = 0; i < ARRAY_SIZE(mctp->spare); i++) {
		nvme_mi_socket_destroy(mctp->spare[i]);
		mctp->spare[i] = NULL;
	}
}

static int nvme_mi_mctp_send(struct nvme_mi_session *session, enum nvme_mi_tag tag,
			     const u8 *frame, u32 len)
{
	struct nvme_mi_mctp_session *s = to_mctp_session(session);
	const struct cred *cred;
	int ret;

	if (READ_ONCE(s->mctp->node.removed))
		return -ENODEV;
	ret = nvme_mi_mctp_open(s, tag);
	if (ret)
		return ret;

	cred = override_creds(s->mctp->cred);
	ret = nvme_mi_socket_send(s->sockets[tag], &s->mctp->node.info.address, frame, len,
				  session->bus.keep);
	revert_creds(cred);
	return nvme_mi_send_outcome(ret);
}

static bool nvme_mi_mctp_any_socket(const struct nvme_mi_mctp_session *s,
				    bool (*test)(const struct nvme_mi_socket *socket))
{
	int tag;

	for (tag = 0; tag < NVME_MI_TAGS; tag++) {
		if (s->sockets[tag] && test(s->sockets[tag]))
			return true;
	}
	return false;
}

static bool nvme_mi_mctp_may_wake(const struct nvme_mi_mctp_session *s)
{
	return nvme_mi_mctp_any_socket(s, nvme_mi_socket_has_message) ||
	       READ_ONCE(s->mctp->node.removed);
}

static int nvme_mi_mctp_receive(struct nvme_mi_session *session, u8 *frame, u32 size, u64 until)
{
	struct nvme_mi_mctp_session *s = to_mctp_session(session);
	struct nvme_mi_mctp *mctp = s->mctp;
	int tag, len;
	s64 left;

	while ((left = until - nvme_mi_mctp_now(session)) > 0) {
		long timeout = usecs_to_jiffies(min_t(s64, left, USEC_PER_SEC));

		if (wait_event_killable_timeout(mctp->arrivals, nvme_mi_mctp_may_wake(s),
						timeout) < 0)
			return -EINTR;
		if (READ_ONCE(mctp->node.removed))
			return -ENODEV;

		/* What the slot sent before its answer to a primitive must be seen before it. */
		for (tag = 0; tag < NVME_MI_TAGS; tag++) {
			if (!s->sockets[tag])
				continue;
			len = nvme_mi_socket_receive(s->sockets[tag], frame, size);
			if (len)
				return len;
		}
	}
	return -ETIMEDOUT;
}

static int nvme_mi_mctp_sleep(struct nvme_mi_session *session, u32 us)
{
	struct nvme_mi_mctp *mctp = to_mctp_session(session)->mctp;

	if (us <= NVME_MI_SHORT_SLEEP_US)
		usleep_range(us, us + us / 8);
	else
		wait_event_killable_timeout(mctp->arrivals, READ_ONCE(mctp->node.removed),
					    usecs_to_jiffies(us) + 1);
	if (READ_ONCE(mctp->node.removed))
		return -ENODEV;
	return fatal_signal_pending(current) ? -EINTR : 0;
}

/* A route that has moved to another link shows itself by an outage. */
static int nvme_mi_mctp_find_link(struct nvme_mi_mctp_session *s)
{
	struct nvme_mi_mctp *mctp = s->mctp;
	u32 outages = READ_ONCE(mctp->endpoint.outages);
	int link = READ_ONCE(mctp->link);
	u32 unit;

	if (!link || outages != READ_ONCE(mctp->link_outages)) {
		link = nvme_mi_link_find(s->net, &mctp->node.info.address, &unit);
		WRITE_ONCE(mctp->link, link);
		WRITE_ONCE(mctp->link_outages, outages);
	}
	return link;
}

static int nvme_mi_mctp_begin_turn(struct nvme_mi_session *session)
{
	struct nvme_mi_mctp_session *s = to_mctp_session(session);

	s->turn.net = s->net;
	s->turn.ifindex = nvme_mi_mctp_find_link(s);
	if (s->turn.ifindex <= 0)
		return 0;
	return nvme_mi_link_begin_turn(&s->turn, session->deadline) ?: 1;
}

static void nvme_mi_mctp_end_turn(struct nvme_mi_session *session)
{
	nvme_mi_link_end_turn(&to_mctp_session(session)->turn);
}

static void nvme_mi_mctp_read_link(struct nvme_mi_session *session, struct nvme_mi_link *link)
{
	struct nvme_mi_mctp_session *s = to_mctp_session(session);

	/* The link counts a packet before it frees it, so the counters are read second. */
	link->queued = nvme_mi_mctp_any_socket(s, nvme_mi_socket_is_sending);
	nvme_mi_link_read(s->net, s->turn.ifindex, link);
}

static u32 nvme_mi_mctp_route_unit(struct nvme_mi_session *session)
{
	struct nvme_mi_mctp_session *s = to_mctp_session(session);
	u32 unit;

	return nvme_mi_link_find(s->net, &s->mctp->node.info.address, &unit) > 0 ? unit : 0;
}

static u32 nvme_mi_mctp_crc32c(const u8 *bytes, u32 len)
{
	return ~crc32c(~0, bytes, len);
}

static void nvme_mi_mctp_learned(struct nvme_mi_session *session, const struct nvme_mi_probe *probe)
{
	struct nvme_mi_mctp *mctp = to_mctp_session(session)->mctp;

	spin_lock(&mctp->probe_lock);
	mctp->probe = *probe;
	nvme_mi_probe_describe(probe, &mctp->node.info);
	spin_unlock(&mctp->probe_lock);
	set_bit(NVME_MI_NEWS_IDENTITY, &mctp->news);
}

static void nvme_mi_mctp_count(struct nvme_mi_session *session, enum nvme_mi_counter counter)
{
	struct nvme_mi_mctp *mctp = to_mctp_session(session)->mctp;

	atomic_long_inc(&mctp->counters[counter]);
	if (counter == NVME_MI_COUNT_MTU_ERRORS)
		set_bit(NVME_MI_NEWS_MTU, &mctp->news);
}

static const struct nvme_mi_session_ops nvme_mi_mctp_session_ops = {
	.acquire	= nvme_mi_mctp_acquire,
	.release	= nvme_mi_mctp_release,
	.send		= nvme_mi_mctp_send,
	.receive	= nvme_mi_mctp_receive,
	.drop_tags	= nvme_mi_mctp_drop_tags,
	.sleep		= nvme_mi_mctp_sleep,
	.now		= nvme_mi_mctp_now,
	.crc32c		= nvme_mi_mctp_crc32c,
	.learned	= nvme_mi_mctp_learned,
	.count		= nvme_mi_mctp_count,
	.begin_turn	= nvme_mi_mctp_begin_turn,
	.end_turn	= nvme_mi_mctp_end_turn,
	.read_link	= nvme_mi_mctp_read_link,
	.route_unit	= nvme_mi_mctp_route_unit,
};

static struct nvme_mi_mctp_session *nvme_mi_mctp_session_alloc(struct nvme_mi_mctp *mctp,
							       const struct nvme_mi_call *call)
{
	struct nvme_mi_mctp_session *s = xchg(&mctp->spare_session, NULL);
	u64 left = min_t(u64, nvme_mi_time_left(call->deadline), NVME_MI_LONGEST_CALL);

	if (!s)
		s = kvmalloc(sizeof(*s), GFP_KERNEL);
	if (!s)
		return NULL;
	memset(s, 0, offsetof(struct nvme_mi_mctp_session, session.frame));
	s->mctp = mctp;
	s->session.ops = &nvme_mi_mctp_session_ops;
	s->session.endpoint = &mctp->endpoint;
	s->session.identity = &mctp->identity;
	s->session.extensible = call->default_deadline;
	s->session.background = call->background;
	s->session.tap = call->tap;
	s->session.deadline = nvme_mi_mctp_now(&s->session) +
			      jiffies64_to_msecs(left) * USEC_PER_MSEC;
	return s;
}

/* The node keeps one session, so that a poll allocates nothing but its packet. */
static void nvme_mi_mctp_session_free(struct nvme_mi_mctp_session *s)
{
	if (cmpxchg(&s->mctp->spare_session, NULL, s))
		kvfree(s);
}

int nvme_mi_mctp_run(struct nvme_mi_node *node, struct nvme_mi_message *msg,
		     const struct nvme_mi_call *call)
{
	struct nvme_mi_mctp_session *s = nvme_mi_mctp_session_alloc(to_nvme_mi_mctp(node), call);
	int ret;

	if (!s)
		return nvme_mi_result_fail(&msg->result, -ENOMEM);
	ret = nvme_mi_endpoint_run(&s->session, msg);
	nvme_mi_mctp_session_free(s);
	return ret;
}

int nvme_mi_mctp_probe(struct nvme_mi_mctp *mctp)
{
	struct nvme_mi_call call = {
		.deadline = nvme_mi_deadline(NVME_MI_DEFAULT_TIMEOUT_MS),
		.default_deadline = true,
	};
	struct nvme_mi_mctp_session *s = nvme_mi_mctp_session_alloc(mctp, &call);
	int ret;

	if (!s)
		return -ENOMEM;
	ret = nvme_mi_endpoint_probe(&s->session, &call.result);
	nvme_mi_mctp_session_free(s);
	return ret;
}
