// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Sending a command, with recovery from messages that are lost or damaged.
 *
 * A response does not say which command it answers, and Replay gives the slot's
 * last one, whoever's that was. So Replay is used only when the slot's last command
 * must be ours: because part of an answer has come, or because the slot was aborted
 * first, which is done for a caller's command that changes something. If the command
 * before ours was our own Identify, the type of the replayed message tells the two apart.
 */
#include "bus.h"
#include "busy.h"
#include "primitive.h"
#include "recovery.h"
#include "slot.h"

/* A byte takes 90 us on a 100 kHz bus. */
#define NVME_MI_BYTE_US			100
#define NVME_MI_AUTO_PAUSE_US		10000

/* Figure 41: Command Message to non-Idle Command Slot, and the two errors of packet size */
#define NVME_MI_STATE_OVERLAP		0x0008
#define NVME_MI_STATE_WRONG_UNIT	0x0240

#define NVME_MI_UNLIKELY_REPEATS	3

/* On I2C the packets of a long message are seen to come and go, and need no allowance. */
static __u64 nvme_mi_response_time(const struct nvme_mi_exchange *x)
{
	const struct nvme_mi_message *msg = x->msg;
	__u64 us = NVME_MI_WAIT_US + x->slowness_us;

	if (x->session->bus.is_i2c)
		return us;
	if (nvme_mi_is_reset(msg))
		return NVME_MI_RESET_SILENCE_MS * 1000;
	if (msg->flags & NVME_MI_CMD_VIA_BUFFER)
		return us;
	if (msg->raw)
		return us + (__u64)nvme_mi_buffer_size(&msg->req) * NVME_MI_BYTE_US;
	return us + (__u64)msg->req.transfer_len * NVME_MI_BYTE_US;
}

/* The time since the command was last sent, without the waits for the bus */
static __u64 nvme_mi_time_taken(const struct nvme_mi_exchange *x)
{
	return nvme_mi_now(x) - x->session->bus.waited_us - (x->sent_at - x->waited_before_us);
}

/* Each step from here on returns an &enum nvme_mi_arrival, or a negative errno. */
static int nvme_mi_send_command(struct nvme_mi_exchange *x)
{
	struct nvme_mi_session *session = x->session;
	struct nvme_mi_message *msg = x->msg;
	int ret;

	/* A process on the direct route may be killed as soon as the command has gone. */
	ret = nvme_mi_bus_enter(session);
	if (ret)
		return ret;
	nvme_mi_slot_claim(x, NVME_MI_DEFAULT_TIMEOUT_MS * 1000);
	WRITE_ONCE(session->endpoint->secret_in_slot[x->slot], msg->secret);
	ret = nvme_mi_send(x, NVME_MI_TAG_MAIN, nvme_mi_message_frame(msg, x->slot, session->frame),
			   &x->spacing);
	if (ret) {
		if (!x->repeats)
			nvme_mi_slot_drop_claim(x);
		return ret;
	}

	x->sent = true;
	x->sent_at = nvme_mi_now(x);
	x->waited_before_us = session->bus.waited_us;
	ret = nvme_mi_wait(x, msg->flags & NVME_MI_CMD_AUTO_PAUSE ? NVME_MI_AUTO_PAUSE_US :
								    nvme_mi_response_time(x));
	if (ret == NVME_MI_GOT_FINAL || ret == NVME_MI_GOT_MORE_TIME)
		nvme_mi_gap_adopt(session->endpoint, &x->spacing);
	x->all_refusals = session->bus.all_refusals;

	/* mctp-i2c may still send a packet whose tag is gone, which only matters for a change. */
	if (session->bus.request == NVME_MI_REQUEST_LEFT || !msg->repeatable)
		msg->result.flags |= NVME_MI_RESULT_SENT;
	return ret;
}

/* The error flags may be from long ago, and a route with the default unit is seldom wrong. */
static bool nvme_mi_suspects_unit(const struct nvme_mi_exchange *x, __u16 state)
{
	struct nvme_mi_session *session = x->session;

	if (!nvme_mi_unit_may_matter(session, x->msg))
		return false;
	if (session->ops->route_unit(session) == NVME_MI_BASELINE_UNIT)
		return x->repeats >= NVME_MI_UNLIKELY_REPEATS;
	return x->repeats || state & NVME_MI_STATE_WRONG_UNIT;
}

/*
 * The end of a response may have been lost. Linux then keeps its start, and would drop the next
 * whole message with that tag. So whatever asks for the response again begins with new tags.
 */
static int nvme_mi_send_again(struct nvme_mi_exchange *x, __u16 state)
{
	if (!x->accepted && !x->left_alone) {
		if (nvme_mi_suspects_unit(x, state))
			return -EMSGSIZE;
		nvme_mi_gap_note_loss(x->session->endpoint, &x->spacing);
	}
	nvme_mi_count(x->session, NVME_MI_COUNT_RETRIES);
	nvme_mi_bus_leave(x->session);
	x->repeats++;
	x->may_repeat = true;
	x->accepted = false;
	x->left_alone = false;
	x->resumed = false;
	x->replaying = false;
	x->replayed_other = false;
	return nvme_mi_send_command(x);
}

/* Whether @state shows an NVM Subsystem Reset that came after the command was sent. */
static bool nvme_mi_shows_new_reset(const struct nvme_mi_exchange *x, __u16 state)
{
	return state & NVMEMI_STATE_SUBSYSTEM_RESET && !x->old_reset;
}

/* A reset or a power cycle also leaves a slot with nothing to replay. */
static bool nvme_mi_may_have_been_reset(const struct nvme_mi_exchange *x, __u16 state)
{
	return state & NVMEMI_STATE_SUBSYSTEM_RESET ||
	       x->session->bus.all_refusals != x->all_refusals ||
	       READ_ONCE(x->session->endpoint->flag_clears) != x->flag_clears ||
	       nvme_mi_now(x) - x->sent_at >= nvme_mi_response_time(x) + NVME_MI_MAX_WAIT_US;
}

/* A drive may go on answering for a moment after it has taken a Reset. */
static bool nvme_mi_reset_may_follow(const struct nvme_mi_exchange *x)
{
	return nvme_mi_is_reset(x->msg) && nvme_mi_time_taken(x) < NVME_MI_RESET_SILENCE_MS * 1000;
}

/* The slot is idle and has nothing to replay. @state is what Get State said of it. */
static int nvme_mi_nothing_to_replay(struct nvme_mi_exchange *x, __u16 state)
{
	struct nvme_mi_message *msg = x->msg;

	if (msg->repeatable)
		return nvme_mi_send_again(x, state);
	if (nvme_mi_is_reset(msg) && nvme_mi_shows_new_reset(x, state))
		return -ENODATA;
	if (x->refused)
		return -ECOMM;
	if (x->accepted || nvme_mi_is_disturbed(x))
		return -ECONNRESET;
	if (nvme_mi_reset_may_follow(x))
		return nvme_mi_wait_while_busy(x, NVME_MI_WAIT_US);

	if (!nvme_mi_may_have_been_reset(x, state))
		msg->result.flags &= ~NVME_MI_RESULT_SENT;
	msg->unit_refused = state & NVME_MI_STATE_WRONG_UNIT;
	nvme_mi_gap_note_loss(x->session->endpoint, &x->spacing);
	nvme_mi_gap_adopt(x->session->endpoint, &x->spacing);
	return -ECOMM;
}

static int nvme_mi_replay(struct nvme_mi_exchange *x, __u16 state)
{
	int ret;

	/* Another requester has used the slot since, so our response is gone. */
	if (x->replayed_other)
		return x->msg->repeatable ? nvme_mi_send_again(x, 0) : -ECOMM;

	x->replaying = true;
	if (!x->left_alone)
		nvme_mi_count(x->session, NVME_MI_COUNT_RETRIES);
	nvme_mi_bus_leave(x->session);
	x->may_repeat = true;
	ret = nvme_mi_send_primitive(x, NVMEMI_PRIMITIVE_REPLAY, 0, NVME_MI_UNTIL_ANSWERED);
	if (ret != NVME_MI_GOT_PRIMITIVE)
		return ret;

	if (x->answer & NVME_MI_REPLAYED)
		x->accepted = true;
	else if (nvme_mi_slot_is_idle(state))
		return nvme_mi_nothing_to_replay(x, state);
	return nvme_mi_wait(x, nvme_mi_response_time(x));
}

static int nvme_mi_wait_for_busy_slot(struct nvme_mi_exchange *x, __u16 state)
{
	/* The endpoint may have discarded ours, because another requester's was there. */
	if (x->msg->repeatable && !x->accepted && !x->was_idle && state & NVME_MI_STATE_OVERLAP)
		return -EAGAIN;

	/*
	 * After our Abort, only our command can keep it busy. On I2C a slot that was idle
	 * and now has a whole command counts too, since only Replay can fetch its response once
	 * the bus is given up.
	 */
	x->accepted |= !x->msg->repeatable && !x->not_aborted;
	x->accepted |= x->was_idle && x->session->bus.is_i2c &&
		       (state & NVMEMI_STATE_SLOT) != NVMEMI_SLOT_RECEIVE;

	/* A test must be able to go on after a hang, and only a read that is ours gets aborted. */
	x->accepted |= x->msg->raw && (state & NVMEMI_STATE_SLOT) == NVMEMI_SLOT_PROCESS;
	if (x->msg->repeatable)
		nvme_mi_slot_claim(x, 0);
	if (x->accepted || x->was_idle)
		nvme_mi_set_busy_with_ours(x, true);
	return nvme_mi_wait_while_busy(x, x->accepted ? NVME_MI_MAX_WAIT_US :
							nvme_mi_response_time(x));
}

static int nvme_mi_unpause(struct nvme_mi_exchange *x, __u16 state)
{
	int ret;

	/* A resumed response comes on the command's tag, which is gone if the bus was given up. */
	if (x->msg->flags & NVME_MI_CMD_AUTO_PAUSE && !x->left_alone && !x->resumed) {
		x->resumed = true;
		ret = nvme_mi_send_primitive(x, NVMEMI_PRIMITIVE_RESUME, 0, NVME_MI_UNTIL_ANSWERED);
		return ret == NVME_MI_GOT_PRIMITIVE ? nvme_mi_wait(x, NVME_MI_WAIT_US) : ret;
	}
	if (x->accepted || !x->msg->repeatable)
		return nvme_mi_replay(x, state);
	if (!nvme_mi_slot_is_stuck(state))
		return nvme_mi_wait_for_busy_slot(x, state);

	/* It may be stuck with the response to another requester's command. */
	ret = nvme_mi_abort(x);
	x->was_idle = true;
	return ret ? ret : nvme_mi_send_again(x, 0);
}

/* Without Control Primitives, nothing can be done for a change but to go on listening. */
static int nvme_mi_recover_without_state(struct nvme_mi_exchange *x)
{
	struct nvme_mi_session *session = x->session;
	bool gone = session->bus.request == NVME_MI_REQUEST_REFUSED;
	bool awaited = x->accepted && nvme_mi_now(x) < x->granted_until + NVME_MI_MAX_WAIT_US;
	int ret = 0;

	if (nvme_mi_is_reset(x->msg) && (gone || !nvme_mi_reset_may_follow(x)))
		return -ECOMM;
	if (gone && !x->msg->repeatable)
		return -ECOMM;
	if (!gone && (!x->msg->repeatable || awaited))
		return nvme_mi_wait_while_busy(x, NVME_MI_MAX_WAIT_US);

	/* Each repeat may bring a response of its own, so an endpoint that is slow gets few. */
	if (session->bus.heard || !session->bus.is_i2c)
		x->slowness_us = 2 * x->slowness_us + 2 * NVME_MI_WAIT_US;
	else
		x->slowness_us = NVME_MI_MAX_HOLD_US - NVME_MI_WAIT_US;
	if (!x->refused || gone)
		ret = nvme_mi_bus_back_off(session);
	return ret ? ret : nvme_mi_send_again(x, 0);
}

/* The slot is idle, and there is no sign that it ever had the command. */
static int nvme_mi_repeat_read(struct nvme_mi_exchange *x, __u16 state)
{
	/* Firmware that twice answers nothing while it works needs the bus kept for that long. */
	if (x->repeats && !x->left_alone && x->session->bus.is_i2c &&
	    x->session->bus.all_refusals == x->all_refusals &&
	    nvme_mi_time_taken(x) > nvme_mi_response_time(x) + NVME_MI_WAIT_US)
		x->slowness_us = nvme_mi_time_taken(x);
	x->was_idle |= x->session->bus.is_i2c;
	return nvme_mi_send_again(x, state);
}

static int nvme_mi_recover_from_timeout(struct nvme_mi_exchange *x)
{
	struct nvme_mi_endpoint *endpoint = x->session->endpoint;
	bool reset = nvme_mi_is_reset(x->msg);
	__u16 state;
	int ret;

	if (x->session->bus.request == NVME_MI_REQUEST_REFUSED) {
		ret = nvme_mi_bus_back_off(x->session);
		if (ret)
			return ret;
	}

	/* An endpoint may be silent after a Reset, but it may also never have received it. */
	ret = nvme_mi_get_state(x, nvme_mi_lacks_primitives(endpoint) ? 1 : NVME_MI_UNTIL_ANSWERED);
	if (ret == NVME_MI_GOT_NOTHING || (ret == NVME_MI_GOT_PRIMITIVE && x->refused))
		return nvme_mi_recover_without_state(x);
	if (ret != NVME_MI_GOT_PRIMITIVE)
		return reset && ret == -ETIMEDOUT ? -ECOMM : ret;

	/* A pause that a caller has asked for lasts until a caller ends it. */
	state = x->answer;
	if (state & NVMEMI_STATE_PAUSED && !READ_ONCE(endpoint->paused_by_caller[x->slot]))
		return nvme_mi_unpause(x, state);
	if (!nvme_mi_slot_is_idle(state))
		return nvme_mi_wait_for_busy_slot(x, state);
	if (x->accepted)
		return nvme_mi_replay(x, state);
	if (x->msg->repeatable)
		return nvme_mi_repeat_read(x, state);
	if (!x->not_aborted || (x->msg->follows_identify && x->msg->req.response_len))
		return nvme_mi_replay(x, state);
	if (reset && nvme_mi_shows_new_reset(x, state))
		return -ENODATA;
	return nvme_mi_reset_may_follow(x) ? nvme_mi_wait_while_busy(x, NVME_MI_WAIT_US) : -ECOMM;
}

static int nvme_mi_recover_from_damage(struct nvme_mi_exchange *x)
{
	x->accepted = true;
	if (!nvme_mi_lacks_primitives(x->session->endpoint))
		return nvme_mi_replay(x, NVMEMI_SLOT_TRANSMIT);
	return x->msg->repeatable ? nvme_mi_send_again(x, 0) : -EILSEQ;
}

int nvme_mi_send_and_recover(struct nvme_mi_exchange *x)
{
	int ret = nvme_mi_send_command(x);

	if (x->msg->wrong_mic && ret == NVME_MI_GOT_NOTHING)
		return -ENODATA;
	while (ret >= 0 && ret != NVME_MI_GOT_FINAL) {
		if (ret == NVME_MI_GOT_MORE_TIME)
			ret = nvme_mi_grant_more_time(x);
		else if (ret == NVME_MI_GOT_DAMAGED)
			ret = nvme_mi_recover_from_damage(x);
		else
			ret = nvme_mi_recover_from_timeout(x);
	}
	if (ret < 0)
		return ret;

	/* While the bus was given up, another requester may have used the slot after us. */
	x->msg->result.flags |= NVME_MI_RESULT_SENT;
	return x->left_alone && nvme_mi_message_is_foreign(x->msg, x->len) ? -ECOMM : 0;
}
