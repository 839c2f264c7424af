// SPDX-License-Identifier: GPL-2.0-only
/*
 * One command on one Command Slot, with recovery from what is lost or damaged.
 *
 * A response does not say which command it answers, and Replay gives the slot's
 * last one, whoever's that was. So Replay is used only when the slot's last command
 * must be ours: because part of an answer has come, or because the slot was aborted
 * first, which is what a command that changes something always does.
 */
#include "endpoint.h"
#include "result.h"

/* Section 4.2.2 gives an endpoint 100 ms, and a byte takes 90 us on a 100 kHz bus. */
#define NVME_MI_SILENCE_US		110000
#define NVME_MI_BYTE_US			100
#define NVME_MI_LONGEST_SILENCE_US	1000000
#define NVME_MI_AUTO_PAUSE_US		10000

/* Figure 31. For a time of zero, the default deadline stands in. */
#define NVME_MI_MORE_TIME_UNIT_US	100000

/* Some drives drop a request that comes within 1 ms of their last response. */
#define NVME_MI_TURNAROUND_US		1200

/* Silences after which a slot 1 that has never answered is given up. */
#define NVME_MI_SLOT1_TRIES		4

#define NVME_MI_REPLAYED		0x0001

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
 * @place: what the caller holds
 * @slot: the slot
 * @disturbances: the endpoint's count at the start
 * @silences: how many waits have ended with nothing
 * @len: of the message in the session's frame, without its MIC
 * @serial: the Tag of the primitive that is awaited, or -1
 * @answer: that primitive's response, or zero if it was refused
 * @sent_at: when the command was last sent
 * @asked: a primitive has been sent, and its answer may come at any time
 * @sent: the command has been sent, so a response of its type is its own
 * @heard: part of an answer has come, so the endpoint has the command
 * @unclean: the slot refused Abort, and may still have another response to replay
 * @echoes: a second copy of the response may be on its way
 */
struct nvme_mi_exchange {
	struct nvme_mi_session *session;
	struct nvme_mi_message *msg;
	enum nvme_mi_place place;
	unsigned int slot;
	__u32 disturbances;
	unsigned int silences;
	__u32 len;
	int serial;
	__u16 answer;
	__u64 sent_at;
	bool asked;
	bool sent;
	bool heard;
	bool unclean;
	bool echoes;
};

static __u64 nvme_mi_now(const struct nvme_mi_exchange *x)
{
	return x->session->ops->now(x->session);
}

static void nvme_mi_count(const struct nvme_mi_exchange *x, enum nvme_mi_counter counter)
{
	if (x->session->ops->count)
		x->session->ops->count(x->session, counter);
}

static bool nvme_mi_is_disturbed(const struct nvme_mi_exchange *x)
{
	return READ_ONCE(x->session->endpoint->disturbances) != x->disturbances;
}

static bool nvme_mi_is_reset(const struct nvme_mi_message *msg)
{
	return msg->type == NVMEMI_MESSAGE_MI && msg->req.opcode == NVMEMI_OP_RESET;
}

/* Adds the MIC to the @len bytes in the session's frame, and sends them. */
static int nvme_mi_send(struct nvme_mi_exchange *x, enum nvme_mi_tag tag, __u32 len)
{
	struct nvme_mi_session *session = x->session;
	__u32 since = (__u32)nvme_mi_now(x) - READ_ONCE(session->endpoint->last_response_us);
	int ret = 0;

	if (since < NVME_MI_TURNAROUND_US && !READ_ONCE(session->endpoint->prompt))
		ret = session->ops->sleep(session, NVME_MI_TURNAROUND_US - since);
	if (ret)
		return ret;

	nvme_mi_put_le(session->frame + len, NVME_MI_MIC_SIZE,
		       session->ops->crc32c(session->frame, len));
	return session->ops->send(session, tag, session->frame, len + NVME_MI_MIC_SIZE);
}

static bool nvme_mi_is_from(const __u8 *frame, __u8 type, unsigned int slot)
{
	const __u8 reserved = 0x06;

	return (frame[1] & ~reserved) == (NVME_MI_NMP_RESPONSE | NVME_MI_NMP_TYPE(type) | slot);
}

static enum nvme_mi_arrival nvme_mi_classify(struct nvme_mi_exchange *x, __u32 len)
{
	const __u8 *frame = x->session->frame;
	bool ours = x->sent && len > 1 && nvme_mi_is_from(frame, x->msg->type, x->slot);

	/* A message need not be whole dwords: the MIC is its last four bytes. */
	x->len = len - NVME_MI_MIC_SIZE;
	if (len < NVME_MI_RESPONSE_SIZE + NVME_MI_MIC_SIZE || len > NVMEMI_MAX_MESSAGE ||
	    frame[0] != NVMEMI_MCTP_TYPE ||
	    nvme_mi_get_le(frame + x->len, 4) != x->session->ops->crc32c(frame, x->len)) {
		nvme_mi_count(x, NVME_MI_COUNT_MIC_ERRORS);

		/* Of that size, it may be a primitive's answer whose type is damaged. */
		if (x->asked && !x->heard && x->len == NVME_MI_RESPONSE_SIZE)
			ours = false;
		return ours ? NVME_MI_GOT_DAMAGED : NVME_MI_GOT_NOTHING;
	}

	if (ours)
		return frame[NVME_MI_STATUS] == NVMEMI_SC_MORE_PROCESSING ? NVME_MI_GOT_MORE_TIME :
									    NVME_MI_GOT_FINAL;

	/* An Error Response has no Tag. */
	if (x->serial < 0 || !nvme_mi_is_from(frame, NVMEMI_MESSAGE_CONTROL, x->slot) ||
	    (!frame[NVME_MI_STATUS] && frame[5] != x->serial))
		return NVME_MI_GOT_NOTHING;
	x->answer = frame[NVME_MI_STATUS] ? 0 : nvme_mi_get_le(frame + 6, 2);
	return NVME_MI_GOT_PRIMITIVE;
}

/* Returns an &enum nvme_mi_arrival, and -ETIMEDOUT only at the deadline. */
static int nvme_mi_listen(struct nvme_mi_exchange *x, __u64 patience_us)
{
	struct nvme_mi_session *session = x->session;
	__u64 until = nvme_mi_now(x) + patience_us;
	int ret;

	if (until > session->deadline)
		until = session->deadline;

	/* The time is looked at after each message too: a device may never stop sending. */
	while (nvme_mi_now(x) < until) {
		ret = session->ops->receive(session, session->frame, sizeof(session->frame), until);
		if (ret == -ETIMEDOUT)
			break;
		if (ret < 0)
			return ret;

		WRITE_ONCE(session->endpoint->last_response_us, (__u32)nvme_mi_now(x));
		ret = nvme_mi_classify(x, ret);
		if (ret != NVME_MI_GOT_NOTHING)
			return ret;
	}

	if (until == session->deadline)
		return -ETIMEDOUT;
	if (x->place == NVME_MI_PLACE_SLOT1 && !READ_ONCE(session->endpoint->slot1_works) &&
	    ++x->silences >= NVME_MI_SLOT1_TRIES)
		return -EAGAIN;
	return NVME_MI_GOT_NOTHING;
}

/*
 * Sends a primitive until it is answered, or something comes for the command instead.
 * With @once, silence is an outcome too.
 */
static int nvme_mi_ask(struct nvme_mi_exchange *x, __u8 opcode, __u16 parameter, bool once)
{
	__u32 *serial = &x->session->endpoint->serials[x->place];
	__u32 patience = NVME_MI_SILENCE_US;
	__u8 *frame = x->session->frame;
	int ret;

	/* A caller's primitive and our own may be under way on one slot. */
	x->serial = (x->place == NVME_MI_PLACE_PRIMITIVE ? 0 : 0x80) | (++*serial & 0x7f);
	x->asked = true;
	do {
		nvme_mi_put_le(frame, 4, x->slot << 8 | NVMEMI_MCTP_TYPE);
		nvme_mi_put_le(frame + 4, 4, (__u32)parameter << 16 | x->serial << 8 | opcode);

		/* The replayed response comes on the tag of the Replay. */
		ret = nvme_mi_send(x, opcode == NVMEMI_PRIMITIVE_REPLAY ? NVME_MI_TAG_MAIN :
									  NVME_MI_TAG_ASIDE,
				   NVME_MI_RESPONSE_SIZE);
		if (!ret)
			ret = nvme_mi_listen(x, once ? NVME_MI_LONGEST_SILENCE_US : patience);
		if (patience < NVME_MI_LONGEST_SILENCE_US)
			patience += patience / 4;
	} while (ret == NVME_MI_GOT_NOTHING && !once);

	x->serial = -1;
	return ret;
}

/* Nothing that the slot sent before its answer to this is taken for a response. */
static int nvme_mi_abort(struct nvme_mi_exchange *x)
{
	int ret;

	x->sent = false;
	ret = nvme_mi_ask(x, NVMEMI_PRIMITIVE_ABORT, 0, false);
	x->unclean = ret == NVME_MI_GOT_PRIMITIVE && x->session->frame[NVME_MI_STATUS];
	return ret < 0 ? ret : 0;
}

/* Makes the slot idle, unless it is still within the time that it asked for to change something. */
static int nvme_mi_settle(struct nvme_mi_exchange *x, struct nvme_mi_slot *slot)
{
	bool busy, working;
	__u32 now;
	int ret;

	ret = nvme_mi_ask(x, NVMEMI_PRIMITIVE_GET_STATE, 0, false);
	if (ret < 0)
		return ret;

	now = nvme_mi_seconds(nvme_mi_now(x));
	busy = (x->answer & NVMEMI_STATE_SLOT) != NVMEMI_SLOT_IDLE;
	working = (x->answer & NVMEMI_STATE_SLOT) == NVMEMI_SLOT_PROCESS;
	if (!working || now >= slot->patience_s) {
		ret = nvme_mi_abort(x);
		if (ret)
			return ret;

		/* What could not be aborted will still answer, and must not be taken for ours. */
		if (!busy || !x->unclean) {
			slot->patience_s = 0;
			WRITE_ONCE(slot->recheck_s, 0);
			return 0;
		}
	}
	WRITE_ONCE(slot->recheck_s, now + 2);
	return -EAGAIN;
}

/* If its caller goes away, a command that changes something is left alone for so long. */
static void nvme_mi_grant_time(struct nvme_mi_exchange *x, __u64 us)
{
	if (!x->msg->repeatable)
		x->session->endpoint->slots[x->slot].patience_s =
			nvme_mi_seconds(nvme_mi_now(x) + us) + 1;
}

static __u32 nvme_mi_usual_patience(const struct nvme_mi_message *msg)
{
	__u32 bytes = msg->flags & NVME_MI_CMD_VIA_BUFFER ? 0 : msg->req.transfer_len;

	if (nvme_mi_is_reset(msg))
		return NVME_MI_RESET_SILENCE_MS * 1000;
	return NVME_MI_SILENCE_US + bytes * NVME_MI_BYTE_US;
}

/* Each step from here on returns an &enum nvme_mi_arrival, or a negative errno. */
static int nvme_mi_send_command(struct nvme_mi_exchange *x)
{
	struct nvme_mi_message *msg = x->msg;
	int ret;

	nvme_mi_grant_time(x, NVME_MI_DEFAULT_TIMEOUT_MS * 1000);
	ret = nvme_mi_send(x, NVME_MI_TAG_MAIN,
			   nvme_mi_message_frame(msg, x->slot, x->session->frame));
	if (ret)
		return ret;

	x->sent = true;
	x->sent_at = nvme_mi_now(x);
	msg->result.flags |= NVME_MI_RESULT_SENT;
	return nvme_mi_listen(x, msg->flags & NVME_MI_CMD_AUTO_PAUSE ? NVME_MI_AUTO_PAUSE_US :
								       nvme_mi_usual_patience(msg));
}

static int nvme_mi_send_again(struct nvme_mi_exchange *x)
{
	nvme_mi_count(x, NVME_MI_COUNT_RETRIES);
	x->echoes = true;
	x->heard = false;
	return nvme_mi_send_command(x);
}

static int nvme_mi_wait_longer(struct nvme_mi_exchange *x)
{
	__u64 us = nvme_mi_get_le(x->session->frame + 6, 2) * (__u64)NVME_MI_MORE_TIME_UNIT_US;

	if (!us)
		us = NVME_MI_DEFAULT_TIMEOUT_MS * 1000;
	x->heard = true;
	nvme_mi_grant_time(x, us);

	/* That time is the worst case, and a response that is lost should not cost all of it. */
	return nvme_mi_listen(x, NVME_MI_LONGEST_SILENCE_US);
}

/* The slot is idle and has nothing to replay. @state is what Get State said of it. */
static int nvme_mi_nothing_to_replay(struct nvme_mi_exchange *x, __u16 state)
{
	struct nvme_mi_message *msg = x->msg;

	if (msg->repeatable)
		return nvme_mi_send_again(x);
	if (nvme_mi_is_reset(msg) && (x->heard || state & NVMEMI_STATE_SUBSYSTEM_RESET))
		return -ENODATA;
	if (x->heard || nvme_mi_is_disturbed(x))
		return -ECONNRESET;

	/* So it never arrived, unless Replay was refused, or a reset or a power cycle fits in. */
	if (!x->session->frame[NVME_MI_STATUS] && !(state & NVMEMI_STATE_SUBSYSTEM_RESET) &&
	    nvme_mi_now(x) - x->sent_at < nvme_mi_usual_patience(msg) + NVME_MI_LONGEST_SILENCE_US)
		msg->result.flags &= ~NVME_MI_RESULT_SENT;
	return -ECOMM;
}

static int nvme_mi_replay(struct nvme_mi_exchange *x, __u16 state)
{
	int ret;

	nvme_mi_count(x, NVME_MI_COUNT_RETRIES);
	x->echoes = true;
	ret = nvme_mi_ask(x, NVMEMI_PRIMITIVE_REPLAY, 0, false);
	if (ret != NVME_MI_GOT_PRIMITIVE)
		return ret;

	if (x->answer & NVME_MI_REPLAYED)
		x->heard = true;
	else if ((state & NVMEMI_STATE_SLOT) == NVMEMI_SLOT_IDLE)
		return nvme_mi_nothing_to_replay(x, state);
	return nvme_mi_listen(x, nvme_mi_usual_patience(x->msg));
}

static int nvme_mi_unpause(struct nvme_mi_exchange *x, __u16 state)
{
	int ret;

	if (x->msg->flags & NVME_MI_CMD_AUTO_PAUSE) {
		ret = nvme_mi_ask(x, NVMEMI_PRIMITIVE_RESUME, 0, false);
		return ret == NVME_MI_GOT_PRIMITIVE ? nvme_mi_listen(x, NVME_MI_SILENCE_US) : ret;
	}
	if (x->heard || !x->msg->repeatable)
		return nvme_mi_replay(x, state);

	/* It may be stuck with the response to another requester's command. */
	ret = nvme_mi_abort(x);
	return ret ? ret : nvme_mi_send_again(x);
}

static int nvme_mi_break_silence(struct nvme_mi_exchange *x)
{
	bool reset = nvme_mi_is_reset(x->msg) && !x->heard;
	__u16 state;
	int ret;

	/* After Reset an endpoint may be away. If not, it may have a refusal to replay. */
	ret = nvme_mi_ask(x, NVMEMI_PRIMITIVE_GET_STATE, 0, reset);
	if (ret != NVME_MI_GOT_PRIMITIVE)
		return ret == NVME_MI_GOT_NOTHING ? -ENODATA : ret;

	/* A pause that a caller has asked for lasts until a caller ends it. */
	state = x->answer;
	if (state & NVMEMI_STATE_PAUSED && !nvme_mi_is_disturbed(x))
		return nvme_mi_unpause(x, state);
	if ((state & NVMEMI_STATE_SLOT) != NVMEMI_SLOT_IDLE) {
		/* After our Abort, only our command can keep it busy. */
		x->heard |= !x->msg->repeatable && !x->unclean;
		return nvme_mi_listen(x, x->heard ? NVME_MI_LONGEST_SILENCE_US :
						    nvme_mi_usual_patience(x->msg));
	}
	if (x->heard)
		return nvme_mi_replay(x, state);
	if (x->msg->repeatable)
		return nvme_mi_send_again(x);
	return x->unclean && !reset ? -ECOMM : nvme_mi_replay(x, state);
}

static int nvme_mi_converse(struct nvme_mi_exchange *x)
{
	int ret = nvme_mi_send_command(x);

	while (ret >= 0 && ret != NVME_MI_GOT_FINAL) {
		if (ret == NVME_MI_GOT_MORE_TIME) {
			ret = nvme_mi_wait_longer(x);
		} else if (ret == NVME_MI_GOT_DAMAGED) {
			x->heard = true;
			ret = nvme_mi_replay(x, NVMEMI_SLOT_TRANSMIT);
		} else {
			ret = nvme_mi_break_silence(x);
		}
	}
	return ret < 0 ? ret : 0;
}

static void nvme_mi_disturb(struct nvme_mi_endpoint *endpoint)
{
	__u32 count;

	/* A Reset and a primitive hold different places. */
	do
		count = READ_ONCE(endpoint->disturbances);
	while (cmpxchg(&endpoint->disturbances, count, count + 1) != count);
}

static int nvme_mi_fail(struct nvme_mi_exchange *x, int error)
{
	if (error == -ETIMEDOUT)
		nvme_mi_count(x, NVME_MI_COUNT_TIMEOUTS);
	return error == -EAGAIN ? error : nvme_mi_result_fail(&x->msg->result, error);
}

int nvme_mi_exchange_command(struct nvme_mi_session *session, unsigned int index,
			     struct nvme_mi_message *msg)
{
	struct nvme_mi_endpoint *endpoint = session->endpoint;
	struct nvme_mi_slot *slot = &endpoint->slots[index];
	struct nvme_mi_exchange x = {
		.session = session,
		.msg = msg,
		.place = index,
		.slot = index,
		.disturbances = READ_ONCE(endpoint->disturbances),
		.serial = -1,
	};
	bool settled = slot->settled && slot->disturbances == x.disturbances;
	int ret = 0;

	/* First, as a process on the direct route may be killed at any point. */
	slot->settled = false;
	if (!settled)
		ret = nvme_mi_settle(&x, slot);
	else if (!msg->repeatable)
		ret = nvme_mi_abort(&x);
	if (!ret && nvme_mi_is_reset(msg)) {
		nvme_mi_disturb(endpoint);
		x.disturbances++;
	}
	if (!ret)
		ret = nvme_mi_converse(&x);

	if (ret == -ENODATA && nvme_mi_is_reset(msg)) {
		nvme_mi_disturb(endpoint);
		msg->result.flags |= NVME_MI_RESULT_NO_RESPONSE;
		return 0;
	}
	if (ret)
		return nvme_mi_fail(&x, ret);

	slot->settled = !x.echoes;
	slot->disturbances = x.disturbances;
	slot->patience_s = 0;
	if (index)
		WRITE_ONCE(endpoint->slot1_works, true);
	return nvme_mi_message_complete(msg, session->frame, x.len);
}

/* What follows Replay is handed over as it is: from an offset, its MIC cannot be right. */
static int nvme_mi_take_replayed(struct nvme_mi_session *session, struct nvme_mi_message *msg)
{
	int len = session->ops->receive(session, session->frame, sizeof(session->frame),
					session->deadline);

	if (len < 0)
		return len;
	if ((__u32)len > msg->req.transfer_len) {
		len = msg->req.transfer_len;
		msg->result.flags |= NVME_MI_RESULT_TRUNCATED;
	}
	if (len)
		memcpy(msg->data, session->frame, len);
	msg->result.data_len = len;
	return 0;
}

int nvme_mi_exchange_primitive(struct nvme_mi_session *session, struct nvme_mi_message *msg)
{
	struct nvme_mi_exchange x = {
		.session = session,
		.msg = msg,
		.place = NVME_MI_PLACE_PRIMITIVE,
		.slot = msg->head[1] & NVME_MI_NMP_SLOT,
	};
	__u8 opcode = msg->req.opcode;
	int ret;

	if (opcode != NVMEMI_PRIMITIVE_GET_STATE)
		nvme_mi_disturb(session->endpoint);
	msg->result.flags |= NVME_MI_RESULT_SENT;
	ret = nvme_mi_ask(&x, opcode, nvme_mi_get_le(msg->head + 6, 2), !msg->repeatable);
	if (ret != NVME_MI_GOT_PRIMITIVE)
		return nvme_mi_fail(&x, ret < 0 ? ret : -ETIMEDOUT);
	if (session->frame[NVME_MI_STATUS])
		return nvme_mi_result_set_status(&msg->result,
						 nvme_mi_get_le(session->frame + 4, 4));

	msg->response[0] = x.answer;
	if (opcode != NVMEMI_PRIMITIVE_REPLAY || !(x.answer & NVME_MI_REPLAYED))
		return 0;
	ret = nvme_mi_take_replayed(session, msg);
	return ret ? nvme_mi_fail(&x, ret) : 0;
}
