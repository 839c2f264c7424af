// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <stddef.h>
#include <string.h>
#include <sys/param.h>

#include <nvmemi/nvmemi.h>

#include "common/bytes.h"
#include "exchange.h"

#define ADMIN_MI_SEND	 0x1d
#define ADMIN_MI_RECEIVE 0x1e
#define SQE_SIZE	 64
#define CQE_SIZE	 16

/* Figure 116: revisions before 1.2 need these. */
#define LENGTH_VALID 0x01
#define OFFSET_VALID 0x02

/* The driver sends a raw primitive only once. */
#define PRIMITIVE_TRIES 3
#define PRIMITIVE_MS	1500

static bool is_primitive(const uint8_t *message)
{
	return !(message[1] & HEADER_TYPE);
}

static void observe_request(struct exchange *x, const struct nvme_mi_record *record,
			    const uint8_t *bytes)
{
	if (record->len == x->request.len + MIC_SIZE &&
	    !memcmp(bytes, x->request.bytes, x->request.len)) {
		x->sent_ns = record->time_ns;
		x->delay_ns = 0;
		x->announcements = 0;
		x->replaying = false;
		x->is_last_command = true;
	} else if (!is_primitive(bytes)) {
		x->is_last_command = false;
	} else if (bytes[NVMEMI_REQUEST_OPCODE] == NVMEMI_PRIMITIVE_REPLAY) {
		x->replaying = true;
	}
}

/* The driver sends primitives and commands of its own around the request. */
static void observe(void *context, const struct nvme_mi_record *record, const uint8_t *bytes)
{
	struct exchange *x = context;

	if (record->kind == NVME_MI_RECORD_SENT && record->len >= RESPONSE_SIZE)
		observe_request(x, record, bytes);
	if (record->kind != NVME_MI_RECORD_RECEIVED || !x->is_last_command ||
	    (record->len > 1 && is_primitive(bytes) && !is_primitive(x->request.bytes)))
		return;

	x->last.len = MIN(record->len, sizeof(x->last.bytes));
	memcpy(x->last.bytes, bytes, x->last.len);
	x->delay_ns = x->delay_ns ?: record->time_ns - x->sent_ns;
	if (record->flags & NVME_MI_RECORD_DAMAGED)
		x->damaged++;
	else if (bytes[4] == NVMEMI_SC_MORE_PROCESSING && !x->replaying)
		x->announcements++;
}

int exchange_init(struct exchange *exchange, struct nvmemi_device *device, unsigned int timeout_ms)
{
	*exchange = (struct exchange){ .device = device, .timeout_ms = timeout_ms };
	return exchange_is_in_band(exchange) ? 0 : nvmemi_device_observe(device, observe, exchange);
}

static void append(struct message *message, const void *data, size_t len)
{
	len = MIN(len, sizeof(message->bytes) - message->len);
	if (len)
		memcpy(message->bytes + message->len, data, len);
	message->len += len;
}

static uint16_t controller_of(const struct exchange *x, const struct request *request)
{
	return nvmemi_device_info(x->device)->controller_id + request->controller;
}

static void build_message(struct exchange *x, const struct request *request)
{
	uint8_t *bytes = x->request.bytes;

	bytes[0] = NVMEMI_MCTP_TYPE;
	bytes[1] = request->type << 3 | request->slot;
	bytes[2] = request->flags;
	bytes[NVMEMI_REQUEST_OPCODE] = request->opcode;
	if (request->type == NVMEMI_MESSAGE_CONTROL) {
		/* The driver's own Tags are those from 80h up. */
		x->tags = x->tags % 0x7f + 1;
		bytes[5] = x->tags;
		put_le16(bytes + 6, request->dword0);
		x->request.len = RESPONSE_SIZE;
	} else if (request->type == NVMEMI_MESSAGE_ADMIN) {
		bytes[5] = (request->length ? LENGTH_VALID : 0) |
			   (request->offset ? OFFSET_VALID : 0);
		put_le16(bytes + 6, controller_of(x, request));
		put_le32(bytes + 8, request->nsid);
		put_le32(bytes + 28, request->offset);
		put_le32(bytes + 32, request->length);
		put_le32(bytes + 44, request->dword0);
		x->request.len = ADMIN_REQUEST_SIZE;
	} else {
		put_le32(bytes + NVMEMI_REQUEST_NMD0, request->dword0);
		put_le32(bytes + NVMEMI_REQUEST_NMD1, request->dword1);
		x->request.len = NVMEMI_REQUEST_DATA;
	}
	append(&x->request, request->data, request->data_len);
	x->request.len = request->size ?: x->request.len;
}

static void parse_response(struct exchange *x, const struct request *request)
{
	const uint8_t *bytes = x->response.bytes;
	uint32_t start = RESPONSE_SIZE;

	x->status = bytes[4];
	x->detail = get_le32(bytes + 4) >> 8;
	if (request->type == NVMEMI_MESSAGE_ADMIN && !x->status) {
		start = ADMIN_RESPONSE_SIZE;
		x->nvme_status = get_le32(bytes + 16) >> 17;
	}
	x->data_len = MAX(x->response.len, start) - start;
	memcpy(x->data, bytes + start, x->data_len);
}

/* The driver aborts an abandoned read by itself, before the slot's next command, but no change. */
static void abort_if_busy(struct exchange *x, uint8_t slot)
{
	struct nvme_mi_primitive get_state = { NVMEMI_PRIMITIVE_GET_STATE, slot,
					       .timeout_ms = PRIMITIVE_MS };
	struct nvme_mi_primitive abort = { NVMEMI_PRIMITIVE_ABORT, slot };

	if (!nvmemi_device_primitive(x->device, &get_state) &&
	    get_state.response & NVMEMI_STATE_SLOT)
		nvmemi_device_primitive(x->device, &abort);
}

static void run_out_of_band(struct exchange *x, const struct request *request)
{
	bool primitive = request->type == NVMEMI_MESSAGE_CONTROL;
	int tries = primitive ? PRIMITIVE_TRIES : 1;
	struct nvme_mi_raw raw = {
		.request = (uintptr_t)x->request.bytes,
		.response = (uintptr_t)x->response.bytes,
		.response_len = NVMEMI_MAX_MESSAGE - MIC_SIZE,
		.flags = (request->changes ? 0 : NVME_MI_RAW_REPEATABLE) |
			 (request->wrong_mic ? NVME_MI_RAW_WRONG_MIC : 0),
		.timeout_ms = x->timeout_ms	?:
				      primitive ? PRIMITIVE_MS :
						  0,
	};

	build_message(x, request);
	raw.request_len = x->request.len;
	do
		x->error = nvmemi_device_raw(x->device, &raw);
	while ((x->error == -ETIMEDOUT || x->error == -EILSEQ) && --tries);

	x->is_last_command = false;
	x->was_sent = raw.result.flags & NVME_MI_RESULT_SENT;
	x->response.len = raw.result.data_len;
	if (raw.result.flags & NVME_MI_RESULT_NO_RESPONSE)
		x->error = -ENODATA;
	if (x->error == -EILSEQ)
		x->response = x->last;
	if (x->error == -ETIMEDOUT && x->was_sent && !primitive && request->changes)
		abort_if_busy(x, request->slot);
	if (!x->error)
		parse_response(x, request);
}

static struct nvme_mi_admin_command admin_command_of(struct exchange *x,
						     const struct request *request)
{
	bool send = nvmemi_command_direction(request->opcode) == NVME_MI_CMD_SEND;

	if (request->type == NVMEMI_MESSAGE_ADMIN)
		return (struct nvme_mi_admin_command){ request->opcode, .nsid = request->nsid,
						       .cdw10 = { request->dword0 },
						       .data_len = request->length };

	if (request->data_len)
		memcpy(x->data, request->data, request->data_len);
	return (struct nvme_mi_admin_command){
		.opcode = send ? ADMIN_MI_SEND : ADMIN_MI_RECEIVE,
		.cdw10 = { NVMEMI_IN_BAND_HEADER, request->opcode, request->dword0,
			   request->dword1 },
		.data_len = send ? roundup(request->data_len, 4) : NVMEMI_MAX_DATA,
	};
}

/* The node would refuse what is wrong on purpose, so this goes by passthrough. */
static void run_in_band(struct exchange *x, const struct request *request)
{
	struct nvme_mi_admin_command cmd = admin_command_of(x, request);
	uint32_t shown;

	x->request.bytes[0] = cmd.opcode;
	put_le32(x->request.bytes + 4, cmd.nsid);
	for (size_t i = 0; i < 4; i++)
		put_le32(x->request.bytes + 40 + 4 * i, cmd.cdw10[i]);
	x->request.len = SQE_SIZE;
	append(&x->request, request->data, request->data_len);

	cmd.data = (uintptr_t)x->data;
	cmd.timeout_ms = x->timeout_ms;
	x->error = nvmemi_device_admin(x->device, &cmd);
	x->was_sent = cmd.result.flags & NVME_MI_RESULT_SENT;
	x->nvme_status = cmd.result.nvme_status;
	if (x->error && !x->nvme_status)
		return;

	x->error = 0;
	x->data_len = cmd.result.data_len;
	if (request->type != NVMEMI_MESSAGE_ADMIN && !x->nvme_status) {
		x->status = cmd.cqe[0];
		x->detail = cmd.cqe[0] >> 8;
	}
	put_le32(x->response.bytes, cmd.cqe[0]);
	put_le16(x->response.bytes + 14, x->nvme_status << 1);
	x->response.len = CQE_SIZE;
	for (shown = x->data_len; shown && !x->data[shown - 1];)
		shown--;
	append(&x->response, x->data, roundup(shown, 4));
}

bool exchange_run(struct exchange *exchange, const struct request *request)
{
	memset(&exchange->request, 0, sizeof(*exchange) - offsetof(struct exchange, request));
	if (exchange_is_in_band(exchange))
		run_in_band(exchange, request);
	else
		run_out_of_band(exchange, request);
	return !exchange->error;
}
