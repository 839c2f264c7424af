// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the out-of-band protocol code needs of the kernel: AF_MCTP sockets and time.
 *
 * Each exchange has a socket of its own. Releasing that drops its tags whichever way
 * the exchange ends, which matters as mctp-i2c keeps the bus locked while a tag lives.
 */
#include <linux/crc32c.h>
#include <linux/cred.h>
#include <linux/delay.h>
#include <linux/mctp.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <net/sock.h>

#include "mctp.h"
#include "proto/result.h"

/**
 * struct nvme_mi_mctp_session - one call to an endpoint
 * @mctp: the endpoint
 * @deadline: the session's, in jiffies
 * @scratch: user memory for the ioctl that allocates a tag, or NULL
 * @place: the one that is held with @sock
 * @sock: while a slot is held; holds its namespace
 * @tags: those that @sock has, or zero
 * @session: the protocol code's part
 */
struct nvme_mi_mctp_session {
	struct nvme_mi_mctp *mctp;
	unsigned long deadline;
	void __user *scratch;
	enum nvme_mi_place place;
	struct socket *sock;
	u8 tags[NVME_MI_TAGS];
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

static void nvme_mi_mctp_leave(struct nvme_mi_session *session, enum nvme_mi_place place)
{
	nvme_mi_gate_leave(&to_mctp_session(session)->mctp->gate, place);
}

/* A socket's own queue wakes only interruptible waits, and ours is killable. */
static void nvme_mi_mctp_data_ready(struct sock *sk)
{
	wake_up_all(sk->sk_user_data);
}

static int nvme_mi_mctp_open(struct nvme_mi_mctp_session *s)
{
	struct nvme_mi_mctp *mctp = s->mctp;
	struct socket *sock = NULL;
	struct net *net;
	int ret;

	spin_lock(&mctp->net_lock);
	net = mctp->net ? maybe_get_net(mctp->net) : NULL;
	if (net)
		swap(sock, mctp->spare[s->place == NVME_MI_PLACE_SLOT1]);
	spin_unlock(&mctp->net_lock);
	if (!net)
		return -ENODEV;

	if (!sock) {
		ret = sock_create_kern(net, AF_MCTP, SOCK_DGRAM, 0, &sock);
		if (ret) {
			put_net(net);
			return ret == -ENFILE || ret == -ENOBUFS ? -ENOMEM : ret;
		}
		sock->sk->sk_user_data = &mctp->arrivals;
		sock->sk->sk_data_ready = nvme_mi_mctp_data_ready;
	}
	skb_queue_purge(&sock->sk->sk_receive_queue);
	s->sock = sock;
	return 0;
}

/*
 * An ordinary tag ends with the first response, and More Processing Required and Replay
 * have two. The only way to a lasting one is an ioctl that takes a user pointer. A caller
 * who changes that memory meanwhile gets a tag that fails to send, and harms nobody else.
 *
 * Allocates *@tag if it is zero, and otherwise drops it.
 */
static int nvme_mi_mctp_control_tag(struct nvme_mi_mctp_session *s, u8 *tag)
{
	const struct nvme_mi_address *address = &s->mctp->node.info.address;
#ifdef SIOCMCTPALLOCTAG2
	struct mctp_ioc_tag_ctl2 ctl = { .net = address->network, .local_addr = MCTP_ADDR_ANY };
	unsigned int request = *tag ? SIOCMCTPDROPTAG2 : SIOCMCTPALLOCTAG2;
#else
	struct mctp_ioc_tag_ctl ctl = { };
	unsigned int request = *tag ? SIOCMCTPDROPTAG : SIOCMCTPALLOCTAG;
#endif
	int ret;

	BUILD_BUG_ON(sizeof(ctl) > sizeof(struct nvme_mi_result));
	ctl.peer_addr = address->eid;
	ctl.tag = *tag;

	/* A fault may take for ever, and others are waiting for the slot. */
	pagefault_disable();
	if (copy_to_user(s->scratch, &ctl, sizeof(ctl)))
		ret = -EFAULT;
	else
		ret = s->sock->ops->ioctl(s->sock, request, (unsigned long)s->scratch);
	if (!ret && copy_from_user(&ctl, s->scratch, sizeof(ctl)))
		ret = -EFAULT;
	pagefault_enable();

	/* After a failure, only closing the socket is sure to leave no tag. */
	*tag = MCTP_TAG_OWNER | (ret ? 0 : MCTP_TAG_PREALLOC | (ctl.tag & MCTP_TAG_MASK));
	return ret;
}

static int nvme_mi_mctp_take_tag(struct nvme_mi_mctp_session *s, enum nvme_mi_tag tag)
{
	if (s->scratch && (NVME_MI_MCTP_TAGS_BY_NET ||
			   s->mctp->node.info.address.network == NVME_MI_FIRST_NETWORK))
		return nvme_mi_mctp_control_tag(s, &s->tags[tag]);
	s->tags[tag] = MCTP_TAG_OWNER;
	return 0;
}

static bool nvme_mi_mctp_drop_tags(struct nvme_mi_mctp_session *s)
{
	int tag;

	for (tag = 0; tag < NVME_MI_TAGS; tag++) {
		if (s->tags[tag] == MCTP_TAG_OWNER ||
		    (s->tags[tag] && nvme_mi_mctp_control_tag(s, &s->tags[tag])))
			return false;
	}
	return true;
}

/* A socket without tags is kept for the next exchange. */
static void nvme_mi_mctp_hang_up(struct nvme_mi_session *session)
{
	struct nvme_mi_mctp_session *s = to_mctp_session(session);
	struct nvme_mi_mctp *mctp = s->mctp;
	struct net *net;

	if (!s->sock)
		return;
	net = sock_net(s->sock->sk);
	if (nvme_mi_mctp_drop_tags(s)) {
		spin_lock(&mctp->net_lock);
		if (mctp->net)
			swap(s->sock, mctp->spare[s->place == NVME_MI_PLACE_SLOT1]);
		spin_unlock(&mctp->net_lock);
	}
	if (s->sock)
		sock_release(s->sock);
	put_net(net);
	s->sock = NULL;
	memset(s->tags, 0, sizeof(s->tags));
}

/* Ends the endpoint's use of its namespace, but for the calls that hold that. */
void nvme_mi_mctp_disconnect(struct nvme_mi_mctp *mctp)
{
	size_t i;

	spin_lock(&mctp->net_lock);
	mctp->net = NULL;
	spin_unlock(&mctp->net_lock);

	for (i = 0; i < ARRAY_SIZE(mctp->spare); i++) {
		if (mctp->spare[i])
			sock_release(mctp->spare[i]);
		mctp->spare[i] = NULL;
	}
}

static int nvme_mi_mctp_dial(struct nvme_mi_mctp_session *s, enum nvme_mi_place place)
{
	int ret;

	s->place = place;
	ret = nvme_mi_mctp_open(s) ?: nvme_mi_mctp_take_tag(s, NVME_MI_TAG_MAIN);
	if (ret)
		nvme_mi_mctp_hang_up(&s->session);
	return ret;
}

static int nvme_mi_mctp_enter(struct nvme_mi_session *session, unsigned int places)
{
	struct nvme_mi_mctp_session *s = to_mctp_session(session);
	int place, ret;

	do {
		place = nvme_mi_gate_enter(&s->mctp->gate, places, s->deadline);
		if (place < 0 || place == NVME_MI_PLACE_BUFFER)
			return place;
		ret = nvme_mi_mctp_dial(s, place);
		if (!ret)
			return place;
		nvme_mi_gate_leave(&s->mctp->gate, place);
	} while (ret == -EFAULT && nvme_mi_time_left(s->deadline) &&
		 !clear_user(s->scratch, sizeof(struct nvme_mi_result)));
	return ret;
}

static int nvme_mi_mctp_send(struct nvme_mi_session *session, enum nvme_mi_tag tag,
			     const u8 *frame, u32 len)
{
	struct nvme_mi_mctp_session *s = to_mctp_session(session);
	struct sockaddr_mctp to = {
		.smctp_family = AF_MCTP,
		.smctp_network = s->mctp->node.info.address.network,
		.smctp_addr.s_addr = s->mctp->node.info.address.eid,
		.smctp_type = frame[0],
	};
	struct msghdr msg = { .msg_name = &to, .msg_namelen = sizeof(to) };
	struct kvec vec = { .iov_base = (void *)(frame + 1), .iov_len = len - 1 };
	const struct cred *cred;
	int ret;

	/* mctp_sendmsg() leaks its route if the socket is full, and the link can then never go. */
	if (!sock_writeable(s->sock->sk))
		return nvme_mi_send_outcome(-EAGAIN);

	/* A question has one answer, so an ordinary tag will do if no other is to be had. */
	if (!s->tags[tag])
		nvme_mi_mctp_take_tag(s, tag);

	to.smctp_tag = s->tags[tag];
	msg.msg_flags = MSG_DONTWAIT;
	cred = override_creds(s->mctp->cred);
	ret = kernel_sendmsg(s->sock, &msg, &vec, 1, vec.iov_len);
	revert_creds(cred);
	return nvme_mi_send_outcome(ret);
}

static bool nvme_mi_mctp_may_wake(struct nvme_mi_mctp_session *s)
{
	return !skb_queue_empty_lockless(&s->sock->sk->sk_receive_queue) ||
	       READ_ONCE(s->mctp->node.removed);
}

static int nvme_mi_mctp_receive(struct nvme_mi_session *session, u8 *frame, u32 size, u64 until)
{
	struct nvme_mi_mctp_session *s = to_mctp_session(session);
	const struct nvme_mi_address *address = &s->mctp->node.info.address;
	s64 left;

	while ((left = until - nvme_mi_mctp_now(session)) > 0) {
		struct kvec vec = { .iov_base = frame + 1, .iov_len = size - 1 };
		struct sockaddr_mctp from = { };
		struct msghdr msg = { .msg_name = &from };
		long timeout = usecs_to_jiffies(min_t(s64, left, USEC_PER_SEC));
		int len;

		if (wait_event_killable_timeout(s->mctp->arrivals, nvme_mi_mctp_may_wake(s),
						timeout) < 0)
			return -EINTR;
		if (READ_ONCE(s->mctp->node.removed))
			return -ENODEV;

		len = kernel_recvmsg(s->sock, &msg, &vec, 1, vec.iov_len, MSG_DONTWAIT | MSG_TRUNC);
		if (len >= 0 && from.smctp_addr.s_addr == address->eid &&
		    from.smctp_network == address->network && !(from.smctp_tag & MCTP_TAG_OWNER)) {
			frame[0] = from.smctp_type;
			return len + 1;
		}
	}
	return -ETIMEDOUT;
}

static int nvme_mi_mctp_sleep(struct nvme_mi_session *session, u32 us)
{
	fsleep(us);
	return fatal_signal_pending(current) ? -EINTR : 0;
}

static u32 nvme_mi_mctp_crc32c(const u8 *bytes, u32 len)
{
	return ~crc32c(~0, bytes, len);
}

static void nvme_mi_mctp_count(struct nvme_mi_session *session, enum nvme_mi_counter counter)
{
	atomic_long_inc(&to_mctp_session(session)->mctp->counters[counter]);
}

static const struct nvme_mi_session_ops nvme_mi_mctp_session_ops = {
	.enter		= nvme_mi_mctp_enter,
	.leave		= nvme_mi_mctp_leave,
	.send		= nvme_mi_mctp_send,
	.receive	= nvme_mi_mctp_receive,
	.hang_up	= nvme_mi_mctp_hang_up,
	.sleep		= nvme_mi_mctp_sleep,
	.now		= nvme_mi_mctp_now,
	.crc32c		= nvme_mi_mctp_crc32c,
	.count		= nvme_mi_mctp_count,
};

static struct nvme_mi_mctp_session *
nvme_mi_mctp_session_alloc(struct nvme_mi_mctp *mctp, unsigned long deadline, void __user *scratch)
{
	struct nvme_mi_mctp_session *s = kvzalloc(sizeof(*s), GFP_KERNEL_ACCOUNT);

	if (!s)
		return NULL;
	s->mctp = mctp;
	s->deadline = deadline;
	s->scratch = scratch;
	s->session.ops = &nvme_mi_mctp_session_ops;
	s->session.endpoint = &mctp->endpoint;
	s->session.deadline = nvme_mi_mctp_now(&s->session) +
			      jiffies64_to_msecs(nvme_mi_time_left(deadline)) * USEC_PER_MSEC;
	return s;
}

int nvme_mi_mctp_run(struct nvme_mi_node *node, struct nvme_mi_message *msg,
		     unsigned long deadline, void __user *scratch)
{
	struct nvme_mi_mctp_session *s;
	int ret;

	s = nvme_mi_mctp_session_alloc(to_nvme_mi_mctp(node), deadline, scratch);
	if (!s)
		return nvme_mi_result_fail(&msg->result, -ENOMEM);
	ret = nvme_mi_endpoint_run(&s->session, msg);
	kvfree(s);
	return ret;
}

int nvme_mi_mctp_probe(struct nvme_mi_mctp *mctp, void __user *scratch)
{
	struct nvme_mi_mctp_session *s;
	int ret;

	s = nvme_mi_mctp_session_alloc(mctp, nvme_mi_deadline(NVME_MI_DEFAULT_TIMEOUT_MS), scratch);
	if (!s)
		return -ENOMEM;
	ret = nvme_mi_endpoint_probe(&s->session, &mctp->probe);
	kvfree(s);
	return ret;
}
