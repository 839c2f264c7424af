// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Sharing an endpoint: which slot a command gets, and transfers through its buffer.
 */
#include "endpoint.h"
#include "proto/oob/bus.h"
#include "proto/oob/exchange.h"
#include "proto/oob/primitive.h"
#include "proto/oob/slot.h"
#include "proto/result.h"

#define NVME_MI_ONLY(resource)		(1U << (resource))
#define NVME_MI_BUSY_SLEEP_US		50000

typedef int nvme_mi_job_t(struct nvme_mi_session *session, unsigned int slot,
			  struct nvme_mi_message *msg);

static unsigned int nvme_mi_named_slot(const struct nvme_mi_message *msg)
{
	return msg->head[1] & NVME_MI_NMP_SLOT;
}

/*
 * A command that may take long uses only slot 0, so that slot 1 is always free for a poll.
 * So does a command that uses the buffer, so that it cannot overtake an abandoned one.
 * Until slot 1 has answered, it gets only commands that can be sent again in slot 0.
 * A device that is identified only by its VPD can be checked only in slot 0.
 */
static unsigned int nvme_mi_usable_slots(struct nvme_mi_session *session,
					 const struct nvme_mi_message *msg, bool slot1_silent)
{
	const struct nvme_mi_endpoint *endpoint = session->endpoint;
	__u32 recheck_s = READ_ONCE(endpoint->slots[0].recheck_s);

	if (msg->raw)
		return NVME_MI_ONLY(nvme_mi_named_slot(msg));
	if (!msg->quick || msg->flags & NVME_MI_OOB_FLAGS || slot1_silent ||
	    READ_ONCE(endpoint->one_slot) ||
	    (!msg->repeatable && !READ_ONCE(endpoint->slot1_works)) ||
	    (!msg->repeatable && nvme_mi_identity_source(session->identity) == NVME_MI_SOURCE_VPD))
		return NVME_MI_ONLY(NVME_MI_RESOURCE_SLOT0);

	/* If both slots were busy, try the one that was checked longer ago. */
	if (nvme_mi_seconds(session->ops->now(session)) < recheck_s &&
	    READ_ONCE(endpoint->slots[1].recheck_s) < recheck_s)
		return NVME_MI_ONLY(NVME_MI_RESOURCE_SLOT1);
	return NVME_MI_ONLY(NVME_MI_RESOURCE_SLOT0) | NVME_MI_ONLY(NVME_MI_RESOURCE_SLOT1);
}

/* Runs @job and releases @resource, which is what the acquire operation has returned. */
static int nvme_mi_run_and_release(struct nvme_mi_session *session, int resource,
				   struct nvme_mi_message *msg, nvme_mi_job_t *job)
{
	int ret;

	if (resource < 0)
		return nvme_mi_result_fail(&msg->result, resource);

	if (READ_ONCE(session->identity->replaced))
		ret = nvme_mi_result_fail(&msg->result, -ENODEV);
	else
		ret = job(session, resource, msg);
	nvme_mi_bus_leave(session);
	session->ops->release(session, resource);
	return ret;
}

/* Checks the device in @slot for a Control Primitive or a Reset, which does not hold that slot. */
static int nvme_mi_check_in_slot(struct nvme_mi_session *session, unsigned int slot,
				 const struct nvme_mi_message *msg)
{
	__u64 soon = session->ops->now(session) + NVME_MI_WAIT_US;
	__u64 until = nvme_mi_identity_deadline(session);
	__u64 callers_deadline = session->deadline;
	int ret;

	if (nvme_mi_identity_source(session->identity) == NVME_MI_SOURCES ||
	    READ_ONCE(session->identity->replaced))
		return -ENXIO;

	/* A primitive does not wait for the command that it is meant for. */
	session->deadline = slot == nvme_mi_named_slot(msg) && soon < until ? soon : until;
	ret = session->ops->acquire(session, NVME_MI_ONLY(slot));
	session->deadline = callers_deadline;
	if (ret < 0)
		return ret;

	/* The check would abort a paused response, which a primitive may be resuming. */
	session->check_until = until;
	ret = nvme_mi_is_reset(msg) ? 0 : nvme_mi_slot_check_idle(session, slot);
	if (!ret)
		ret = nvme_mi_identity_check(session, slot, session->check_until);
	session->check_until = 0;
	nvme_mi_bus_leave(session);
	session->ops->release(session, slot);
	return ret;
}

/*
 * A Control Primitive or a Reset is meant for a slot as it is, which may be busy or stuck.
 * So the device is checked in the other slot. Returns -ENOLINK if that slot cannot be used.
 */
static int nvme_mi_check_in_other_slot(struct nvme_mi_session *session,
				       const struct nvme_mi_message *msg)
{
	unsigned int slot = !nvme_mi_named_slot(msg);

	if (slot && (READ_ONCE(session->endpoint->one_slot) ||
		     nvme_mi_identity_source(session->identity) == NVME_MI_SOURCE_VPD))
		return -ENOLINK;
	return nvme_mi_check_in_slot(session, slot, msg);
}

/* Only a replaced device stops a primitive. A check would overwrite what Replay asks for. */
static void nvme_mi_check_for_primitive(struct nvme_mi_session *session,
					const struct nvme_mi_message *msg)
{
	if (nvme_mi_check_in_other_slot(session, msg) == -ENOLINK &&
	    msg->req.opcode != NVMEMI_PRIMITIVE_REPLAY)
		nvme_mi_check_in_slot(session, 0, msg);
}

static void nvme_mi_check_for_reset(struct nvme_mi_session *session, struct nvme_mi_message *msg)
{
	if (session->ops->now(session) >= msg->abort_by &&
	    !nvme_mi_check_in_other_slot(session, msg))
		msg->abort_by = session->ops->now(session) + NVME_MI_CHECK_VALID_US;
}

static int nvme_mi_run_in_free_slot(struct nvme_mi_session *session, struct nvme_mi_message *msg,
				    nvme_mi_job_t *job)
{
	const struct nvme_mi_session_ops *ops = session->ops;
	struct nvme_mi_endpoint *endpoint = session->endpoint;
	bool slot1_silent = false, busy = false;
	int resource, ret;

	for (;;) {
		if (nvme_mi_is_reset(msg))
			nvme_mi_check_for_reset(session, msg);
		resource = ops->acquire(session, nvme_mi_usable_slots(session, msg, slot1_silent));
		ret = nvme_mi_run_and_release(session, resource, msg, job);
		if (!nvme_mi_wants_other_slot(ret) || resource < 0)
			break;
		if (msg->raw && ret == -ENOLINK)
			return nvme_mi_result_fail(&msg->result, -ETIMEDOUT);

		busy = ret == -EAGAIN;
		ret = 0;
		if (!busy)
			slot1_silent = true;
		else if (nvme_mi_usable_slots(session, msg, slot1_silent) & NVME_MI_ONLY(resource))
			ret = ops->sleep(session, NVME_MI_BUSY_SLEEP_US);
		if (ret || ops->now(session) >= session->deadline)
			return nvme_mi_result_fail(&msg->result, ret ? ret : -EBUSY);
	}

	/* The deadline may pass during another Get State to a slot that was busy. */
	if (busy && ret == -ETIMEDOUT && !(msg->result.flags & NVME_MI_RESULT_SENT))
		return nvme_mi_result_fail(&msg->result, -EBUSY);

	/* Only a response in slot 0 shows that slot 1 is dead, rather than the whole device. */
	if (slot1_silent && msg->result.context != NVME_MI_CONTEXT_HOST &&
	    !READ_ONCE(endpoint->slot1_works))
		WRITE_ONCE(endpoint->one_slot, true);
	return ret;
}

static int nvme_mi_run_verified(struct nvme_mi_session *session, struct nvme_mi_message *msg)
{
	return nvme_mi_run_in_free_slot(session, msg, nvme_mi_identity_exchange);
}

/* Moves @len bytes of @msg's data to or from @offset in the buffer. Failures go in its result. */
static int nvme_mi_transfer_buffer(struct nvme_mi_session *session, struct nvme_mi_message *msg,
				   __u32 offset, __u32 len)
{
	struct nvme_mi_request req = { .send = msg->req.send };
	struct nvme_mi_message piece;
	__u32 done = 0;
	int ret;

	req.opcode = req.send ? NVMEMI_OP_BUFFER_WRITE : NVMEMI_OP_BUFFER_READ;
	do {
		req.nmd0 = offset + done;
		req.nmd1 = len - done < NVMEMI_MAX_DATA ? len - done : NVMEMI_MAX_DATA;
		req.transfer_len = req.nmd1;
		req.data_len = req.nmd1;
		nvme_mi_message_from_request(&piece, &req, 0, len ? msg->data + done : NULL);
		piece.secret = msg->secret;

		/* A piece that only stages a command's data is safe to send again. */
		piece.repeatable |= !!(msg->flags & NVME_MI_CMD_VIA_BUFFER);

		/* Fetching a response needs no more checks of the device than any other read. */
		if (!req.send && (done || msg->flags & NVME_MI_CMD_VIA_BUFFER))
			piece.access = NVME_MI_ACCESS_READ;
		ret = nvme_mi_run_verified(session, &piece);
		done += req.nmd1;
	} while (!ret && done < len);

	if (ret) {
		/* NVME_MI_RESULT_SENT describes the caller's command, not this piece. */
		if (msg->flags & NVME_MI_CMD_VIA_BUFFER)
			piece.result.flags &= ~NVME_MI_RESULT_SENT;
		else if (done > req.nmd1)
			piece.result.flags |= NVME_MI_RESULT_SENT;
		piece.result.flags |= msg->result.flags & NVME_MI_RESULT_SENT;
		piece.result.data_len = 0;
		msg->result = piece.result;
	}
	return ret;
}

/* A reset zeroes the buffer (section 4.2.3). Those zeros must not be used as data. */
static int nvme_mi_check_buffer(struct nvme_mi_session *session, struct nvme_mi_message *msg,
				__u32 disturbances)
{
	if (READ_ONCE(session->endpoint->disturbances) == disturbances)
		return 0;
	msg->result.data_len = 0;
	return nvme_mi_result_fail(&msg->result, -ECONNRESET);
}

static int nvme_mi_run_with_buffer(struct nvme_mi_session *session, struct nvme_mi_message *msg)
{
	__u32 disturbances = READ_ONCE(session->endpoint->disturbances);
	const struct nvme_mi_request *req = &msg->req;
	int ret = 0;

	if (!(msg->flags & NVME_MI_CMD_VIA_BUFFER)) {
		if (req->nmd0 + req->transfer_len < req->nmd0)
			return nvme_mi_result_fail(&msg->result, -EINVAL);
		ret = nvme_mi_transfer_buffer(session, msg, req->nmd0, req->transfer_len);
		if (ret)
			return ret;
		msg->result.flags |= NVME_MI_RESULT_SENT;
		msg->result.data_len = req->send ? 0 : req->transfer_len;
		return nvme_mi_check_buffer(session, msg, disturbances);
	}

	if (req->send && req->transfer_len)
		ret = nvme_mi_transfer_buffer(session, msg, 0, req->transfer_len) ?:
		      nvme_mi_check_buffer(session, msg, disturbances);
	if (!ret)
		ret = nvme_mi_run_verified(session, msg);
	if (!ret && msg->result.data_len)
		return nvme_mi_transfer_buffer(session, msg, 0, msg->result.data_len) ?:
		       nvme_mi_check_buffer(session, msg, disturbances);
	msg->result.data_len = 0;
	return ret;
}

static bool nvme_mi_uses_buffer(const struct nvme_mi_message *msg)
{
	__u8 opcode = msg->req.opcode;

	return msg->head[2] & NVME_MI_HEADER_BUFFER ||
	       (msg->type == NVMEMI_MESSAGE_MI &&
		(opcode == NVMEMI_OP_BUFFER_READ || opcode == NVMEMI_OP_BUFFER_WRITE));
}

static int nvme_mi_primitive_job(struct nvme_mi_session *session, unsigned int slot,
				 struct nvme_mi_message *msg)
{
	return nvme_mi_exchange_primitive(session, msg);
}

static int nvme_mi_dispatch(struct nvme_mi_session *session, struct nvme_mi_message *msg)
{
	const struct nvme_mi_session_ops *ops = session->ops;
	bool primitive = msg->type == NVMEMI_MESSAGE_CONTROL && !msg->raw;
	int ret;

	if (msg->raw && nvme_mi_named_slot(msg) && READ_ONCE(session->endpoint->one_slot))
		return nvme_mi_result_fail(&msg->result, -EOPNOTSUPP);

	/* A check of the device would replace the response that a Replay is meant for. */
	if (msg->raw && msg->type == NVMEMI_MESSAGE_CONTROL && msg->repeatable)
		return nvme_mi_run_in_free_slot(session, msg, nvme_mi_exchange_command);

	if (primitive && !msg->repeatable)
		nvme_mi_check_for_primitive(session, msg);
	if (primitive) {
		ret = ops->acquire(session, NVME_MI_ONLY(NVME_MI_RESOURCE_PRIMITIVE));
		return nvme_mi_run_and_release(session, ret, msg, nvme_mi_primitive_job);
	}
	if (!nvme_mi_uses_buffer(msg))
		return nvme_mi_run_verified(session, msg);

	ret = ops->acquire(session, NVME_MI_ONLY(NVME_MI_RESOURCE_BUFFER));
	if (ret < 0)
		return nvme_mi_result_fail(&msg->result, ret);
	ret = msg->raw ? nvme_mi_run_verified(session, msg) : nvme_mi_run_with_buffer(session, msg);
	ops->release(session, NVME_MI_RESOURCE_BUFFER);
	return ret;
}

static void nvme_mi_begin_call(struct nvme_mi_session *session)
{
	session->extended_us = 0;
	session->check_until = 0;
	session->bus = (struct nvme_mi_bus) { };
}

/* Adds what is known of the cause to the result of a call that has ended with @error. */
static int nvme_mi_end_call(struct nvme_mi_session *session, struct nvme_mi_message *msg, int error)
{
	struct nvme_mi_result *result = &msg->result;

	if (error == -EMSGSIZE)
		result->nmresp = session->endpoint_unit;
	if (error != -ETIMEDOUT && error != -EHOSTUNREACH && error != -ECOMM)
		return error;

	if (session->bus.request == NVME_MI_REQUEST_REFUSED || session->bus.refusals)
		result->flags |= NVME_MI_RESULT_NO_ACK;
	if (nvme_mi_lacks_primitives(session->endpoint) &&
	    (!msg->repeatable || msg->type == NVMEMI_MESSAGE_CONTROL))
		result->flags |= NVME_MI_RESULT_NO_PRIMITIVES;
	if (error != -ETIMEDOUT)
		return error;

	if (session->extended_us)
		result->flags |= NVME_MI_RESULT_EXTENDED;
	if (nvme_mi_bus_was_busy(session)) {
		result->flags |= NVME_MI_RESULT_BUS_BUSY;
		if (!(result->flags & NVME_MI_RESULT_SENT))
			return nvme_mi_result_fail(result, -EBUSY);
	} else {
		nvme_mi_note_outage(session->endpoint);
	}
	nvme_mi_count(session, NVME_MI_COUNT_TIMEOUTS);
	return error;
}

int nvme_mi_endpoint_run(struct nvme_mi_session *session, struct nvme_mi_message *msg)
{
	nvme_mi_begin_call(session);
	session->extensible |= msg->extend_timeout;
	return nvme_mi_end_call(session, msg, nvme_mi_dispatch(session, msg));
}

static int nvme_mi_probe_job(struct nvme_mi_session *session, unsigned int slot,
			     struct nvme_mi_message *msg)
{
	int ret = nvme_mi_identity_probe(session, slot);

	return ret && !nvme_mi_wants_other_slot(ret) ? nvme_mi_result_fail(&msg->result, ret) : ret;
}

int nvme_mi_endpoint_probe(struct nvme_mi_session *session, struct nvme_mi_result *result)
{
	/* This only chooses the slot. Another caller's long command must not hold it up. */
	struct nvme_mi_message msg = {
		.type = NVMEMI_MESSAGE_MI,
		.repeatable = true,
		.quick = true,
	};
	int ret;

	nvme_mi_begin_call(session);
	ret = nvme_mi_run_in_free_slot(session, &msg, nvme_mi_probe_job);
	ret = nvme_mi_end_call(session, &msg, ret);
	*result = msg.result;
	return ret;
}

void nvme_mi_endpoint_describe(struct nvme_mi_info *info)
{
	info->abi_version = NVME_MI_ABI_VERSION;
	info->max_transfer = NVMEMI_MAX_DATA;
	info->capabilities = NVME_MI_CAP_COMMAND | NVME_MI_CAP_ADMIN | NVME_MI_CAP_PCIE |
			     NVME_MI_CAP_PRIMITIVE | NVME_MI_CAP_EXTEND_TIMEOUT |
			     NVME_MI_CAP_BOTH_WAYS | NVME_MI_CAP_PDA | NVME_MI_CAP_IGNORE_SHUTDOWN |
			     NVME_MI_CAP_RAW;
	info->default_timeout_ms = NVME_MI_DEFAULT_TIMEOUT_MS;
}
