/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NVME_MI_PROTO_WAIT_H
#define NVME_MI_PROTO_WAIT_H

#include "gap.h"

#define NVME_MI_MAX_WAIT_US	1000000

enum nvme_mi_arrival {
	NVME_MI_GOT_NOTHING,
	NVME_MI_GOT_FINAL,
	NVME_MI_GOT_MORE_TIME,
	NVME_MI_GOT_DAMAGED,
	NVME_MI_GOT_PRIMITIVE,
};

/**
 * struct nvme_mi_exchange - a command on a slot
 * @session: the call
 * @msg: the command
 * @resource: the resource that the caller holds
 * @slot: the slot
 * @disturbances: the value of &nvme_mi_endpoint.disturbances at the start
 * @flag_clears: the value of &nvme_mi_endpoint.flag_clears before the slot's state was last read
 * @timeouts: how many waits have ended without a message
 * @len: the length of the message in the session's frame, without its MIC
 * @tag: the Tag of the primitive that is awaited, or -1
 * @answer: that primitive's response, or zero if it was refused
 * @refused: it was refused
 * @started_at: when the slot was ready for the command
 * @sent_at: when the command was last sent
 * @waited_before_us: the value of &nvme_mi_bus.waited_us then
 * @spacing: how soon after a response that was
 * @repeats: how often it has been sent again
 * @slowness_us: how much longer than the specification allows its response is awaited
 * @all_refusals: the value of &nvme_mi_bus.all_refusals after the command had gone
 * @replay_trials: how often Replay has been sent only to see whether it works
 * @granted_until: the end of the time that More Processing Required has asked for
 * @damaged: how many messages in a row have been damaged
 * @damaged_responses: the same, counting only responses to the command
 * @primitive_sent: a primitive has been sent, and its answer may come at any time
 * @sent: the command has been sent, so a response of its type belongs to it
 * @accepted: part of a response has arrived, so the endpoint has the command
 * @was_idle: the slot was seen to be idle just before the command was sent
 * @not_aborted: the slot was not aborted, and may still have another response to replay
 * @old_reset: Get State showed an NVM Subsystem Reset before the command was sent
 * @may_repeat: a second copy of the response may be on its way
 * @left_alone: the bus has been given up while the slot was busy
 * @resumed: the automatic pause of the command has been ended
 * @replaying: its response has been asked for with Replay
 * @replayed_other: a response of another type has come from the slot since
 */
struct nvme_mi_exchange {
	struct nvme_mi_session *session;
	struct nvme_mi_message *msg;
	enum nvme_mi_resource resource;
	unsigned int slot;
	__u32 disturbances;
	__u32 flag_clears;
	unsigned int timeouts;
	__u32 len;
	int tag;
	__u16 answer;
	bool refused;
	__u64 started_at;
	__u64 sent_at;
	__u64 waited_before_us;
	struct nvme_mi_spacing spacing;
	unsigned int repeats;
	__u64 slowness_us;
	unsigned int all_refusals;
	unsigned int replay_trials;
	__u64 granted_until;
	unsigned int damaged;
	unsigned int damaged_responses;
	bool primitive_sent;
	bool sent;
	bool accepted;
	bool was_idle;
	bool not_aborted;
	bool old_reset;
	bool may_repeat;
	bool left_alone;
	bool resumed;
	bool replaying;
	bool replayed_other;
};

static inline __u64 nvme_mi_now(const struct nvme_mi_exchange *x)
{
	return x->session->ops->now(x->session);
}

static inline bool nvme_mi_check_has_expired(const struct nvme_mi_exchange *x)
{
	return x->msg->send_by && nvme_mi_now(x) > x->msg->send_by;
}

static inline bool nvme_mi_is_disturbed(const struct nvme_mi_exchange *x)
{
	return READ_ONCE(x->session->endpoint->disturbances) != x->disturbances;
}

static inline bool nvme_mi_can_fetch_later(const struct nvme_mi_exchange *x)
{
	return !nvme_mi_lacks_primitives(x->session->endpoint) &&
	       READ_ONCE(x->session->endpoint->replay) < NVME_MI_SUPPORT_REFUSED;
}

/* Records whether the slot is known to be busy with a command of this node or handle. */
static inline void nvme_mi_set_busy_with_ours(const struct nvme_mi_exchange *x, bool ours)
{
	WRITE_ONCE(x->session->identity->busy_with_ours[x->slot], ours);
}

int nvme_mi_send(struct nvme_mi_exchange *x, enum nvme_mi_tag tag, __u32 len,
		 struct nvme_mi_spacing *spacing);
bool nvme_mi_is_damaged(const struct nvme_mi_session *session, __u32 len);
int nvme_mi_wait(struct nvme_mi_exchange *x, __u64 wait_us);
int nvme_mi_fail(struct nvme_mi_exchange *x, int error);

#endif /* NVME_MI_PROTO_WAIT_H */
