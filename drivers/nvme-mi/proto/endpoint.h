/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A requester's side of a Management Endpoint (section 4.2). All I/O, time and
 * waiting go through an ops table, so the module and the library share the rest.
 */
#ifndef NVME_MI_PROTO_ENDPOINT_H
#define NVME_MI_PROTO_ENDPOINT_H

#include "message.h"

/* What one caller holds at a time. The buffer is taken before a slot, never after. */
enum nvme_mi_place {
	NVME_MI_PLACE_SLOT0,
	NVME_MI_PLACE_SLOT1,
	NVME_MI_PLACE_PRIMITIVE,
	NVME_MI_PLACE_BUFFER,
	NVME_MI_PLACES,
};

/*
 * Linux drops a message that it is assembling when another comes on the same tag.
 * So a question about a command goes on a tag of its own.
 */
enum nvme_mi_tag {
	NVME_MI_TAG_MAIN,
	NVME_MI_TAG_ASIDE,
	NVME_MI_TAGS,
};

enum nvme_mi_counter {
	NVME_MI_COUNT_RETRIES,
	NVME_MI_COUNT_TIMEOUTS,
	NVME_MI_COUNT_MIC_ERRORS,
	NVME_MI_COUNTERS,
};

/**
 * struct nvme_mi_slot - what is known of a Command Slot; its holder's to write
 * @settled: it is idle, and nothing more will come from it
 * @disturbances: the endpoint's count when it became so
 * @patience_s: until this second, an abandoned command that changes something may go on
 * @recheck_s: until this second, a caller who has the choice takes the other slot
 */
struct nvme_mi_slot {
	__u32 settled;
	__u32 disturbances;
	__u32 patience_s;
	__u32 recheck_s;
};

/**
 * struct nvme_mi_endpoint - what all callers know of an endpoint; all zeros is nothing
 * @slots: its Command Slots
 * @serials: by place, the last Tag of a Control Primitive; the holder's to write
 * @disturbances: counts the primitives and resets that callers have sent, after which
 *	a slot may not be as its holder left it
 * @last_response_us: the low bits of the time when it last sent anything
 * @prompt: it is known to take a request straight after a response
 * @one_slot: slot 1 is not to be used
 * @slot1_works: slot 1 has answered a command
 *
 * The last five have no lock, and are read and written once at a time. Processes on the
 * direct route share one of these through a file, so fields are only ever added.
 */
struct nvme_mi_endpoint {
	struct nvme_mi_slot slots[2];
	__u32 serials[NVME_MI_PLACES];
	__u32 disturbances;
	__u32 last_response_us;
	__u32 prompt;
	__u32 one_slot;
	__u32 slot1_works;
};

struct nvme_mi_session;

/**
 * struct nvme_mi_session_ops - a session's surroundings; times are monotonic, in microseconds
 * @enter: waits for one of a mask of places, the lowest first. Returns it, or -EBUSY at
 *	the deadline.
 * @leave: gives a place up
 * @send: sends a whole message on one of the session's tags
 * @receive: returns the length of the next message from the endpoint on any of the
 *	session's tags, which may be more than was stored, or -ETIMEDOUT
 * @hang_up: drops the session's tags. An I2C bus stays locked until then.
 * @sleep: waits, a short time
 * @now: the time
 * @crc32c: of bytes, as the MIC is
 * @count: notes an event; may be NULL
 *
 * Those that wait may also fail with any other negative errno, which ends the call.
 */
struct nvme_mi_session_ops {
	int (*enter)(struct nvme_mi_session *session, unsigned int places);
	void (*leave)(struct nvme_mi_session *session, enum nvme_mi_place place);
	int (*send)(struct nvme_mi_session *session, enum nvme_mi_tag tag, const __u8 *frame,
		    __u32 len);
	int (*receive)(struct nvme_mi_session *session, __u8 *frame, __u32 size, __u64 until);
	void (*hang_up)(struct nvme_mi_session *session);
	int (*sleep)(struct nvme_mi_session *session, __u32 us);
	__u64 (*now)(struct nvme_mi_session *session);
	__u32 (*crc32c)(const __u8 *bytes, __u32 len);
	void (*count)(struct nvme_mi_session *session, enum nvme_mi_counter counter);
};

/**
 * struct nvme_mi_session - one call to an endpoint
 * @ops: its surroundings
 * @endpoint: what is shared with other calls
 * @deadline: of the whole call
 * @frame: for the message that is being sent or has just come
 */
struct nvme_mi_session {
	const struct nvme_mi_session_ops *ops;
	struct nvme_mi_endpoint *endpoint;
	__u64 deadline;
	__u8 frame[NVMEMI_MAX_MESSAGE];
};

/* Lower endpoint IDs are reserved. */
#define NVME_MI_FIRST_EID	8

/* The one whose tags every kernel can hold */
#define NVME_MI_FIRST_NETWORK	1

/**
 * struct nvme_mi_probe - what an endpoint says of itself
 * @controller_id: its lowest, or zero
 * @identify: the start of that controller's Identify data, or zeros
 */
struct nvme_mi_probe {
	__u16 controller_id;
	__u8 identify[256];
};

/* endpoint.c: two return zero or a negative errno, and the first always fills the result. */
int nvme_mi_endpoint_run(struct nvme_mi_session *session, struct nvme_mi_message *msg);
int nvme_mi_endpoint_probe(struct nvme_mi_session *session, struct nvme_mi_probe *probe);
void nvme_mi_endpoint_describe(struct nvme_mi_info *info, const struct nvme_mi_probe *probe);

/* exchange.c, for the holder of a place. These return -EAGAIN for a slot that will not do now. */
int nvme_mi_exchange_command(struct nvme_mi_session *session, unsigned int slot,
			     struct nvme_mi_message *msg);
int nvme_mi_exchange_primitive(struct nvme_mi_session *session, struct nvme_mi_message *msg);

/* What @send returns for what sendmsg() did: a full queue is one more way to lose a message. */
static inline int nvme_mi_send_outcome(int ret)
{
	switch (ret) {
	case -EAGAIN:
	case -ENOBUFS:
	case -EBUSY:
		return 0;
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

/* Coarse seconds, by a shift: not every architecture divides 64 bits. */
static inline __u32 nvme_mi_seconds(__u64 us)
{
	return us >> 20;
}

#endif /* NVME_MI_PROTO_ENDPOINT_H */
