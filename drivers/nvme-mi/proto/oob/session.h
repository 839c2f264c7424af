/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * One call to a Management Endpoint. All I/O, time and waiting go through an ops table,
 * so that the module and the library can share the protocol code.
 */
#ifndef NVME_MI_PROTO_SESSION_H
#define NVME_MI_PROTO_SESSION_H

#include "message.h"
#include "proto/tap.h"
#include "state.h"

/* Section 4.2.2 gives an endpoint 100 ms to answer. */
#define NVME_MI_WAIT_US		110000

/* Every endpoint takes packets with this much payload (Figure 68). */
#define NVME_MI_BASELINE_UNIT	64

/*
 * The MCTP tags of a session. Linux drops a message that it is reassembling when another
 * arrives with the same tag, so Control Primitives other than Replay use a second tag.
 */
enum nvme_mi_tag {
	NVME_MI_TAG_MAIN,
	NVME_MI_TAG_PRIMITIVE,
	NVME_MI_TAGS,
};

enum nvme_mi_counter {
	NVME_MI_COUNT_RETRIES,
	NVME_MI_COUNT_TIMEOUTS,
	NVME_MI_COUNT_MIC_ERRORS,
	NVME_MI_COUNT_MTU_ERRORS,
	NVME_MI_COUNTERS,
};

/**
 * struct nvme_mi_link - the state of the link to an endpoint; all zeros if there is none
 * @sent: counts the link's packets that were acknowledged
 * @refused: counts those that were not
 * @received: counts those that have arrived
 * @queued: a packet of this session has not left the host yet
 */
struct nvme_mi_link {
	__u32 sent;
	__u32 refused;
	__u32 received;
	bool queued;
};

/* What has become of the last request. It counts as queued while the call waits for its turn. */
enum nvme_mi_request_state {
	NVME_MI_REQUEST_LEFT,
	NVME_MI_REQUEST_QUEUED,
	NVME_MI_REQUEST_REFUSED,
};

/**
 * struct nvme_mi_bus - one call's use of the link; only bus.c writes it, except for @keep
 * @entered: the call may send
 * @is_i2c: the link is an I2C bus, which is locked while a used tag exists
 * @has_turn: other calls are kept off the link
 * @keep: a change follows the present command, and must not wait for the bus again
 * @heard: the endpoint has sent something during this call
 * @yielded: the call has left the bus in the middle of a response
 * @request: what has become of the last request
 * @link: the state of the link just before that request
 * @received: the link's count of arrivals at @looked_at
 * @looked_at: when the link's state was last read
 * @full_at: when the turn will have lasted as long as any should, or zero before its first request
 * @since: when the call first wanted the link
 * @waited_us: how long it has waited for the link in all
 * @silences: how many requests in a row have got no answer
 * @refusals: how many in a row have not even been acknowledged
 * @all_refusals: how many have not in the whole call
 */
struct nvme_mi_bus {
	bool entered;
	bool is_i2c;
	bool has_turn;
	bool keep;
	bool heard;
	bool yielded;
	enum nvme_mi_request_state request;
	struct nvme_mi_link link;
	__u32 received;
	__u64 looked_at;
	__u64 full_at;
	__u64 since;
	__u64 waited_us;
	unsigned int silences;
	unsigned int refusals;
	unsigned int all_refusals;
};

struct nvme_mi_probe;
struct nvme_mi_session;

/**
 * struct nvme_mi_session_ops - the I/O and the clock that a session runs on
 * @acquire: waits for any resource in a mask, and prefers the lowest. Returns that
 *	resource, or -EBUSY at the deadline.
 * @release: releases a resource
 * @send: sends a whole message on one of the session's tags. Returns -ENOBUFS if the host
 *	cannot take it at the moment.
 * @receive: returns the length of the next message from the endpoint on any of the
 *	session's tags, which may be more than was stored, or -ETIMEDOUT
 * @drop_tags: drops the session's tags. An I2C bus stays locked until then.
 * @sleep: sleeps for less than a second
 * @now: returns the monotonic time in microseconds, which is the unit of all times here
 * @crc32c: computes the checksum that the MIC uses
 * @learned: called when the device's identity is first read, or read from a better source
 * @count: increments a statistics counter; may be NULL
 * @begin_turn: returns 0 at once if the link is not I2C. Otherwise it waits until the calls
 *	before this one have ended their turns on the link and returns 1, or -ETIMEDOUT at
 *	the deadline. If it is NULL, no link is I2C, and the next three are not used.
 * @end_turn: ends a turn
 * @read_link: reads the state of an I2C link
 * @route_unit: returns the payload that the route to the endpoint puts in a packet, or zero
 *
 * The operations that wait may also fail with any other negative errno, which ends the call.
 */
struct nvme_mi_session_ops {
	int (*acquire)(struct nvme_mi_session *session, unsigned int resources);
	void (*release)(struct nvme_mi_session *session, enum nvme_mi_resource resource);
	int (*send)(struct nvme_mi_session *session, enum nvme_mi_tag tag, const __u8 *frame,
		    __u32 len);
	int (*receive)(struct nvme_mi_session *session, __u8 *frame, __u32 size, __u64 until);
	void (*drop_tags)(struct nvme_mi_session *session);
	int (*sleep)(struct nvme_mi_session *session, __u32 us);
	__u64 (*now)(struct nvme_mi_session *session);
	__u32 (*crc32c)(const __u8 *bytes, __u32 len);
	void (*learned)(struct nvme_mi_session *session, const struct nvme_mi_probe *probe);
	void (*count)(struct nvme_mi_session *session, enum nvme_mi_counter counter);
	int (*begin_turn)(struct nvme_mi_session *session);
	void (*end_turn)(struct nvme_mi_session *session);
	void (*read_link)(struct nvme_mi_session *session, struct nvme_mi_link *link);
	__u32 (*route_unit)(struct nvme_mi_session *session);
};

/**
 * struct nvme_mi_session - one call to an endpoint
 * @ops: its I/O and its clock
 * @endpoint: what is shared with other calls
 * @identity: the device that the call is meant for
 * @deadline: the deadline of the whole call
 * @tap: where its messages are recorded, or NULL
 * @extensible: the deadline is a default, which More Processing Required may extend
 * @background: the driver makes the call by itself, so it must not risk anyone's command
 * @extended_us: how far the deadline has been extended
 * @check_until: the earlier deadline of a check that the call can do without, or zero
 * @endpoint_unit: after -EMSGSIZE, the Transmission Unit that the endpoint has reported
 * @bus: its use of the link
 * @frame: the message that is being sent or has just arrived
 *
 * The owner of a session sets the fields up to @background.
 */
struct nvme_mi_session {
	const struct nvme_mi_session_ops *ops;
	struct nvme_mi_endpoint *endpoint;
	struct nvme_mi_identity *identity;
	__u64 deadline;
	struct nvme_mi_tap *tap;
	bool extensible;
	bool background;
	__u64 extended_us;
	__u64 check_until;
	__u32 endpoint_unit;
	struct nvme_mi_bus bus;
	__u8 frame[NVMEMI_MAX_MESSAGE];
};

/* The time at which the present exchange must end */
static inline __u64 nvme_mi_session_end(const struct nvme_mi_session *session)
{
	return nvme_mi_min(session->deadline, session->check_until ?: session->deadline);
}

/* Returns -ETIMEDOUT if that time comes first. */
static inline int nvme_mi_session_sleep(struct nvme_mi_session *session, __u64 us)
{
	__u64 now = session->ops->now(session);
	__u64 end = nvme_mi_session_end(session);
	int ret = 0;

	if (us && now < end)
		ret = session->ops->sleep(session, nvme_mi_min(us, end - now));
	return ret ?: (now + us < end ? 0 : -ETIMEDOUT);
}

static inline void nvme_mi_count(struct nvme_mi_session *session, enum nvme_mi_counter counter)
{
	if (session->ops->count)
		session->ops->count(session, counter);
}

/* Whether @msg may be lost because the host and the endpoint differ on the size of a packet */
static inline bool nvme_mi_unit_may_matter(const struct nvme_mi_session *session,
					   const struct nvme_mi_message *msg)
{
	return session->bus.is_i2c && !msg->unit_fits &&
	       nvme_mi_message_size(msg) > NVME_MI_BASELINE_UNIT;
}

/* Converts the result of sendmsg() to that of @send. EBUSY means that no tag is free. */
static inline int nvme_mi_send_outcome(int ret)
{
	switch (ret) {
	case -EAGAIN:
	case -ENOBUFS:
	case -EBUSY:
		return -ENOBUFS;
	case -EHOSTUNREACH:
	case -ENETDOWN:
	case -ENODEV:
		return -EHOSTUNREACH;
	case -EACCES:
		return -EPERM;
	case -ENOMEM:
		return ret;
	default:
		return ret < 0 ? -EIO : 0;
	}
}

/* An exchange gives -EAGAIN for a slot that is busy, and -ENOLINK for one that seems absent. */
static inline bool nvme_mi_wants_other_slot(int error)
{
	return error == -EAGAIN || error == -ENOLINK;
}

#endif /* NVME_MI_PROTO_SESSION_H */
