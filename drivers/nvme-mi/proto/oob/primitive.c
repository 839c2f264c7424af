// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Control Primitives (section 4.2.1), for recovery and for callers.
 */
#include "bus.h"
#include "primitive.h"
#include "proto/result.h"

/* The Tags of our own primitives have this bit. */
#define NVME_MI_OWN_TAG	0x80

static int nvme_mi_try_primitive(struct nvme_mi_exchange *x, __u8 opcode, __u16 parameter,
				 __u64 wait_us)
{
	/* The replayed response comes on the MCTP tag of the Replay. */
	enum nvme_mi_tag mctp_tag = opcode == NVMEMI_PRIMITIVE_REPLAY ? NVME_MI_TAG_MAIN :
									NVME_MI_TAG_PRIMITIVE;
	struct nvme_mi_session *session = x->session;
	struct nvme_mi_spacing spacing = { };
	int ret;

	nvme_mi_put_le(session->frame, 4, x->slot << 8 | NVMEMI_MCTP_TYPE);
	nvme_mi_put_le(session->frame + 4, 4, (__u32)parameter << 16 | x->tag << 8 | opcode);
	ret = nvme_mi_send(x, mctp_tag, NVME_MI_RESPONSE_SIZE, &spacing);
	if (ret)
		return ret;

	ret = nvme_mi_wait(x, session->bus.is_i2c ? nvme_mi_min(wait_us, NVME_MI_MAX_HOLD_US) :
						    wait_us);
	if (ret == NVME_MI_GOT_NOTHING ||
	    (ret == -ETIMEDOUT && session->bus.request != NVME_MI_REQUEST_QUEUED))
		nvme_mi_note_outage(session->endpoint);
	if (ret == NVME_MI_GOT_NOTHING)
		nvme_mi_set_busy_with_ours(x, false);
	return ret;
}

static void nvme_mi_note_support(const struct nvme_mi_exchange *x, __u32 *support)
{
	WRITE_ONCE(*support, x->refused ? NVME_MI_SUPPORT_REFUSED : NVME_MI_SUPPORT_ANSWERED);
}

int nvme_mi_send_primitive(struct nvme_mi_exchange *x, __u8 opcode, __u16 parameter,
			   unsigned int tries)
{
	bool for_caller = x->resource == NVME_MI_RESOURCE_PRIMITIVE;
	struct nvme_mi_endpoint *endpoint = x->session->endpoint;
	__u64 wait_us = for_caller && tries ? NVME_MI_MAX_WAIT_US : NVME_MI_WAIT_US;
	int ret;

	/* A caller's primitive and our own may run on one slot at once, so their Tags differ. */
	x->tag = (for_caller ? 0 : NVME_MI_OWN_TAG) |
		 (++endpoint->primitive_tags[x->resource] & 0x7f);
	x->primitive_sent = true;
	x->refused = false;
	if (opcode == NVMEMI_PRIMITIVE_GET_STATE && parameter & NVME_MI_CLEAR_FLAGS)
		nvme_mi_increment(&endpoint->flag_clears);
	do {
		ret = nvme_mi_try_primitive(x, opcode, parameter, wait_us);
		if (ret != NVME_MI_GOT_NOTHING || (tries && !--tries))
			break;
		if (wait_us < NVME_MI_MAX_WAIT_US)
			wait_us += wait_us >> 2;
		ret = nvme_mi_bus_back_off(x->session);
	} while (!ret);

	if (ret == NVME_MI_GOT_PRIMITIVE && opcode == NVMEMI_PRIMITIVE_REPLAY && !for_caller)
		nvme_mi_note_support(x, &endpoint->replay);
	x->tag = -1;
	return ret;
}

int nvme_mi_get_state(struct nvme_mi_exchange *x, unsigned int tries)
{
	int ret = nvme_mi_send_primitive(x, NVMEMI_PRIMITIVE_GET_STATE, 0, tries);

	/* An endpoint may refuse whatever is for slot 1, because it has no such slot. */
	if (ret == NVME_MI_GOT_PRIMITIVE && !(x->refused && x->slot))
		nvme_mi_note_support(x, &x->session->endpoint->primitives);
	return ret;
}

/* Nothing that the slot sent before its answer to this is taken for a response. */
int nvme_mi_abort(struct nvme_mi_exchange *x)
{
	int ret;

	x->sent = false;
	ret = nvme_mi_send_primitive(x, NVMEMI_PRIMITIVE_ABORT, 0, NVME_MI_UNTIL_ANSWERED);
	x->not_aborted = x->refused;
	return ret < 0 ? ret : 0;
}

/* Another requester's Admin command may have been a Security Receive too. */
static bool nvme_mi_may_be_secret(const struct nvme_mi_session *session)
{
	__u8 header = session->frame[1];

	if (!(header & NVME_MI_NMP_TYPE(0xf)))
		return false;
	return (header & NVME_MI_NMP_TYPE(0xf)) == NVME_MI_NMP_TYPE(NVMEMI_MESSAGE_ADMIN) ||
	       READ_ONCE(session->endpoint->secret_in_slot[header & NVME_MI_NMP_SLOT]);
}

/* Returns the next message's length. The MIC of one that is replayed from an offset is wrong. */
static int nvme_mi_receive_unchecked(struct nvme_mi_session *session)
{
	__u64 until = session->bus.is_i2c ? session->ops->now(session) + NVME_MI_WAIT_US :
					    session->deadline;
	int len = nvme_mi_bus_receive(session, &until, NVME_MI_WAIT_US, false);

	if (len <= 0)
		return len ?: -ETIMEDOUT;
	if (session->tap)
		nvme_mi_tap_message(session->tap, NVME_MI_RECORD_RECEIVED,
				    nvme_mi_is_damaged(session, len), session->frame, len,
				    nvme_mi_may_be_secret(session) ? NVME_MI_HEADER_SIZE : len);
	return len;
}

static int nvme_mi_take_replayed(struct nvme_mi_session *session, struct nvme_mi_message *msg)
{
	int len = nvme_mi_receive_unchecked(session);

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

static void nvme_mi_note_pause(const struct nvme_mi_exchange *x, __u8 opcode)
{
	__u32 *paused = x->session->endpoint->paused_by_caller;

	if (opcode == NVMEMI_PRIMITIVE_GET_STATE)
		return;
	WRITE_ONCE(paused[x->slot], opcode == NVMEMI_PRIMITIVE_PAUSE);
	if (opcode != NVMEMI_PRIMITIVE_ABORT)
		WRITE_ONCE(paused[!x->slot], opcode == NVMEMI_PRIMITIVE_PAUSE);
}

int nvme_mi_exchange_primitive(struct nvme_mi_session *session, struct nvme_mi_message *msg)
{
	struct nvme_mi_exchange x = {
		.session = session,
		.msg = msg,
		.resource = NVME_MI_RESOURCE_PRIMITIVE,
		.slot = msg->head[1] & NVME_MI_NMP_SLOT,
	};
	__u8 opcode = msg->req.opcode;
	int ret;

	ret = nvme_mi_bus_enter(session);
	if (ret)
		return nvme_mi_fail(&x, ret);

	if (opcode != NVMEMI_PRIMITIVE_GET_STATE)
		nvme_mi_increment(&session->endpoint->disturbances);
	nvme_mi_note_pause(&x, opcode);
	ret = nvme_mi_send_primitive(&x, opcode, nvme_mi_get_le(msg->head + 6, 2),
				     msg->repeatable ? NVME_MI_UNTIL_ANSWERED : 1);
	if (!msg->repeatable || !nvme_mi_bus_was_busy(session))
		msg->result.flags |= NVME_MI_RESULT_SENT;
	if (ret != NVME_MI_GOT_PRIMITIVE)
		return nvme_mi_fail(&x, ret < 0 ? ret : -ETIMEDOUT);
	if (x.refused)
		return nvme_mi_result_set_status(&msg->result,
						 nvme_mi_get_le(session->frame + 4, 4));

	msg->response[0] = x.answer;
	if (opcode != NVMEMI_PRIMITIVE_REPLAY || !(x.answer & NVME_MI_REPLAYED))
		return 0;
	ret = nvme_mi_take_replayed(session, msg);
	return ret ? nvme_mi_fail(&x, ret) : 0;
}

/*
 * A request that was sent twice may be answered twice, so an answer to our own Get State may still
 * come, or a response to the last command.
 */
static bool nvme_mi_is_late_answer(const struct nvme_mi_message *msg, const __u8 *frame)
{
	if (frame[1] & NVME_MI_NMP_TYPE(0xf))
		return true;
	return !frame[NVME_MI_STATUS] && frame[5] & NVME_MI_OWN_TAG && frame[5] != msg->head[5];
}

int nvme_mi_send_raw_primitive(struct nvme_mi_exchange *x)
{
	struct nvme_mi_session *session = x->session;
	struct nvme_mi_message *msg = x->msg;
	struct nvme_mi_spacing spacing = { };
	bool replayed;
	int ret;

	ret = nvme_mi_send(x, NVME_MI_TAG_MAIN, nvme_mi_message_frame(msg, 0, session->frame),
			   &spacing);
	if (ret)
		return ret;
	msg->result.flags |= NVME_MI_RESULT_SENT;

	do {
		ret = nvme_mi_receive_unchecked(session);
		if (ret < 0)
			return ret;
		if (nvme_mi_is_damaged(session, ret))
			return -EILSEQ;
	} while (nvme_mi_is_late_answer(msg, session->frame));

	nvme_mi_message_complete(msg, session->frame, ret - NVME_MI_MIC_SIZE);
	replayed = msg->req.opcode == NVMEMI_PRIMITIVE_REPLAY && !session->frame[NVME_MI_STATUS] &&
		   session->frame[6] & NVME_MI_REPLAYED;
	ret = replayed ? nvme_mi_receive_unchecked(session) : 0;
	return ret < 0 && ret != -ETIMEDOUT ? ret : 0;
}
