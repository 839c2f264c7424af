// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Sending one message to an endpoint, and waiting for one that belongs to the exchange.
 */
#include "bus.h"
#include "proto/result.h"
#include "wait.h"

/* If slot 1 has never answered, it is given up after this many timeouts. */
#define NVME_MI_SLOT1_TRIES		4

/* This many damaged messages in a row are no accident of the bus. */
#define NVME_MI_MAX_DAMAGED		8

/* What a capture always keeps of a message: all of a primitive, an error or a More Processing */
#define NVME_MI_SHORT_MESSAGE		(NVME_MI_RESPONSE_SIZE + NVME_MI_MIC_SIZE)

/* Records the message in the session's frame. Unless it is @whole, that is only its first @head. */
static void nvme_mi_record(struct nvme_mi_session *session, enum nvme_mi_record_kind kind,
			   bool damaged, __u32 len, bool whole, __u32 head)
{
	nvme_mi_tap_message(session->tap, kind, damaged, session->frame, len,
			    whole || len <= NVME_MI_SHORT_MESSAGE ? len : head);
}

static void nvme_mi_record_request(struct nvme_mi_exchange *x, __u32 len, bool is_command)
{
	const struct nvme_mi_message *msg = x->msg;
	__u32 head = NVMEMI_REQUEST_DATA;

	if (is_command && msg->type == NVMEMI_MESSAGE_ADMIN)
		head = sizeof(msg->head);
	nvme_mi_record(x->session, NVME_MI_RECORD_SENT, is_command && msg->wrong_mic, len,
		       !is_command || !msg->secret || len <= head + NVME_MI_MIC_SIZE, head);
}

/* A response that is not @ours may be one that another caller has left in the slot. */
static void nvme_mi_record_response(struct nvme_mi_exchange *x, __u32 len, bool ours, bool damaged)
{
	__u32 head = NVME_MI_RESPONSE_SIZE;

	if (ours && x->left_alone && nvme_mi_message_is_foreign(x->msg, len - NVME_MI_MIC_SIZE))
		ours = false;
	if (ours && x->msg->type == NVMEMI_MESSAGE_ADMIN)
		head = NVME_MI_ADMIN_RESPONSE_SIZE;
	nvme_mi_record(x->session, NVME_MI_RECORD_RECEIVED, damaged, len,
		       ours && (!x->msg->secret || len <= head + NVME_MI_MIC_SIZE), head);
}

/*
 * Adds the MIC to the @len bytes in the session's frame, and sends them. Returns -EAGAIN if a
 * command has had to wait so long that the check of the device has expired.
 */
int nvme_mi_send(struct nvme_mi_exchange *x, enum nvme_mi_tag tag, __u32 len,
		 struct nvme_mi_spacing *spacing)
{
	struct nvme_mi_session *session = x->session;
	bool is_command = session->frame[1] & ~NVME_MI_NMP_SLOT;
	int ret;

	nvme_mi_put_le(session->frame + len, NVME_MI_MIC_SIZE,
		       session->ops->crc32c(session->frame, len) ^
		       (is_command && x->msg->wrong_mic));

	/* The last response may have come while this call was waiting for its turn. */
	ret = nvme_mi_bus_enter(session) ?:
	      nvme_mi_gap_wait(session, is_command && x->msg->repeatable, x->sent && !is_command,
			       spacing);
	if (ret)
		return ret;

	do {
		if (is_command && nvme_mi_check_has_expired(x))
			return -EAGAIN;
		ret = nvme_mi_bus_send(session, tag, len + NVME_MI_MIC_SIZE);
	} while (ret == -ENOBUFS);

	if (!ret && session->tap)
		nvme_mi_record_request(x, len + NVME_MI_MIC_SIZE, is_command);
	return ret;
}

static bool nvme_mi_is_from(const __u8 *frame, __u8 type, unsigned int slot)
{
	const __u8 reserved = 0x06;

	return (frame[1] & ~reserved) == (NVME_MI_NMP_RESPONSE | NVME_MI_NMP_TYPE(type) | slot);
}

/*
 * The sender of a raw message also wants to see a response whose header is wrong, unless that may
 * be another requester's.
 */
static bool nvme_mi_answers_command(const struct nvme_mi_exchange *x, const __u8 *frame)
{
	if (x->msg->raw && !x->left_alone && !x->replaying)
		return !nvme_mi_is_from(frame, NVMEMI_MESSAGE_CONTROL, x->slot);
	return nvme_mi_is_from(frame, x->msg->type, x->slot);
}

/* A message need not be whole dwords: the MIC is its last four bytes. */
bool nvme_mi_is_damaged(const struct nvme_mi_session *session, __u32 len)
{
	const __u8 *frame = session->frame;

	return len < NVME_MI_SHORT_MESSAGE || len > NVMEMI_MAX_MESSAGE ||
	       frame[0] != NVMEMI_MCTP_TYPE ||
	       nvme_mi_get_le(frame + len - NVME_MI_MIC_SIZE, NVME_MI_MIC_SIZE) !=
	       session->ops->crc32c(frame, len - NVME_MI_MIC_SIZE);
}

static enum nvme_mi_arrival nvme_mi_classify(struct nvme_mi_exchange *x, __u32 len)
{
	const __u8 *frame = x->session->frame;
	bool ours = x->sent && len > 1 && nvme_mi_answers_command(x, frame);
	bool damaged = nvme_mi_is_damaged(x->session, len);

	if (x->session->tap)
		nvme_mi_record_response(x, len, ours, damaged);

	x->len = len - NVME_MI_MIC_SIZE;
	if (damaged) {
		nvme_mi_count(x->session, NVME_MI_COUNT_MIC_ERRORS);

		/* At this size, it may be a primitive's response with a damaged type. */
		if (x->primitive_sent && !x->accepted && x->len == NVME_MI_RESPONSE_SIZE)
			ours = false;
		x->damaged++;
		x->damaged_responses += ours;
		return ours ? NVME_MI_GOT_DAMAGED : NVME_MI_GOT_NOTHING;
	}

	x->damaged = 0;
	if (ours) {
		x->damaged_responses = 0;
		return frame[NVME_MI_STATUS] == NVMEMI_SC_MORE_PROCESSING ? NVME_MI_GOT_MORE_TIME :
									    NVME_MI_GOT_FINAL;
	}

	if (x->replaying && (frame[1] & NVME_MI_NMP_SLOT) == x->slot &&
	    !nvme_mi_is_from(frame, NVMEMI_MESSAGE_CONTROL, x->slot))
		x->replayed_other = true;

	/* An Error Response has no Tag. */
	if (x->tag < 0 || !nvme_mi_is_from(frame, NVMEMI_MESSAGE_CONTROL, x->slot) ||
	    (!frame[NVME_MI_STATUS] && frame[5] != x->tag))
		return NVME_MI_GOT_NOTHING;
	x->refused = frame[NVME_MI_STATUS];
	x->answer = x->refused ? 0 : nvme_mi_get_le(frame + 6, 2);
	return NVME_MI_GOT_PRIMITIVE;
}

static bool nvme_mi_damage_reaches(const struct nvme_mi_exchange *x, unsigned int count)
{
	return x->damaged >= count || x->damaged_responses >= count;
}

/*
 * Whether the bus may be given up in the middle of the response. That must never cost the result
 * of a change, or give the sender of a raw message a false picture of the drive.
 */
static bool nvme_mi_may_yield(const struct nvme_mi_exchange *x)
{
	return x->msg && x->msg->repeatable && !x->msg->raw && !x->session->bus.keep &&
	       nvme_mi_can_fetch_later(x);
}

/* The rest of the response is lost. Unless Replay is known to work, the read must be repeated. */
static void nvme_mi_note_yield(struct nvme_mi_exchange *x)
{
	x->left_alone = true;
	if (READ_ONCE(x->session->endpoint->replay) != NVME_MI_SUPPORT_ANSWERED) {
		x->accepted = false;
		x->was_idle = false;
	}
}

/* Returns an &enum nvme_mi_arrival, and -ETIMEDOUT only at the deadline. */
int nvme_mi_wait(struct nvme_mi_exchange *x, __u64 wait_us)
{
	struct nvme_mi_session *session = x->session;
	__u64 until = nvme_mi_now(x) + wait_us;
	bool had_yielded = session->bus.yielded;
	int ret;

	while ((ret = nvme_mi_bus_receive(session, &until, wait_us, nvme_mi_may_yield(x))) > 0) {
		ret = nvme_mi_classify(x, ret);
		if (nvme_mi_damage_reaches(x, NVME_MI_MAX_DAMAGED))
			return -EILSEQ;
		if (ret != NVME_MI_GOT_NOTHING)
			return ret;
	}
	if (ret)
		return ret;
	if (x->sent && session->bus.yielded && !had_yielded)
		nvme_mi_note_yield(x);

	/* -ENOLINK moves the command to slot 0, so it must be unsent or safe to repeat. */
	if (x->resource == NVME_MI_RESOURCE_SLOT1 && !READ_ONCE(session->endpoint->slot1_works) &&
	    session->bus.request == NVME_MI_REQUEST_LEFT && !x->accepted &&
	    (!x->sent || x->msg->repeatable) && ++x->timeouts >= NVME_MI_SLOT1_TRIES)
		return -ENOLINK;
	return NVME_MI_GOT_NOTHING;
}

int nvme_mi_fail(struct nvme_mi_exchange *x, int error)
{
	if (error == -EHOSTUNREACH) {
		nvme_mi_note_outage(x->session->endpoint);
		nvme_mi_set_busy_with_ours(x, false);
	}
	if (nvme_mi_wants_other_slot(error))
		return error;

	/* One damaged message may be chance, but with more a longer timeout would not help. */
	if (error == -ETIMEDOUT && nvme_mi_damage_reaches(x, 2))
		error = -EILSEQ;
	return nvme_mi_result_fail(&x->msg->result, error);
}
