// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/bytes.h"
#include "sim/base/memory.h"
#include "sim/model/config.h"
#include "sim/model/drive.h"
#include "sim/oob/exchange.h"
#include "sim/oob/message.h"
#include "endpoint.h"
#include "faults.h"
#include "mctp.h"
#include "primitive.h"
#include "slot.h"
#include "state.h"
#include "transmit.h"

/* Figure 34 */
#define REQUEST_TAG	  5
#define REQUEST_PARAMETER 6
#define REQUEST_SIZE	  8

/* Figure 35 */
enum opcode {
	OP_PAUSE,
	OP_RESUME,
	OP_ABORT,
	OP_GET_STATE,
	OP_REPLAY,
	NR_OPCODES
};

/* Figure 39 */
enum abort_status {
	ABORTED_AFTER,
	ABORTED_BEFORE,
	ABORTED_DURING
};

struct primitive {
	struct slot *slot;
	struct endpoint *endpoint;
	struct mctp_peer peer;
	const struct blob *request;
	struct exchange x;
	/* The low byte of CPSP; only a vendor's primitive uses the other. */
	uint8_t parameter;
};

static void respond(struct primitive *p, uint8_t status)
{
	struct blob response = {};

	exchange_respond(&p->x, status, RESPONSE_SIZE, &response);
	message_breach_response(p->x.drive, p->request, &response);
	if (inject_response_faults(p->x.drive, p->request, &response))
		transmit_at_once(&p->endpoint->port, p->peer, &response);
	blob_set(&response, NULL, 0);
}

static void succeed(struct primitive *p, uint16_t result)
{
	p->x.detail = result << 8 | p->x.request[REQUEST_TAG];
	respond(p, NVMEMI_SC_SUCCESS);
}

static void do_pause(struct primitive *p)
{
	p->x.drive->oob.pauses++;
	endpoint_pause(p->endpoint);

	/* From revision 2.0 the two flags are obsolete, and always set. */
	if (p->x.drive->config.revision >= REVISION(2, 0))
		succeed(p, 3);
	else
		succeed(p, p->endpoint->slots[1].paused << 1 | p->endpoint->slots[0].paused);
}

static void do_resume(struct primitive *p)
{
	p->x.drive->oob.resumes++;
	succeed(p, 0);
	endpoint_resume(p->endpoint);
}

static void do_abort(struct primitive *p)
{
	enum slot_state state = slot_state(p->slot);
	enum abort_status status = ABORTED_AFTER;

	if (state == SLOT_PROCESS && p->slot->response.len)
		status = ABORTED_DURING;
	else if (state == SLOT_PROCESS || state == SLOT_RECEIVE)
		status = ABORTED_BEFORE;
	if (state == SLOT_PROCESS &&
	    message_take_fault(p->x.drive, &p->slot->command, FAULT_UNABORTABLE)) {
		respond(p, NVMEMI_SC_UNABLE_TO_ABORT);
		return;
	}
	p->x.drive->oob.aborts++;
	if (!message_breaches(p->x.drive, BREACH_ABORT_NOTHING, p->request))
		slot_clear(p->slot);
	if (message_breaches(p->x.drive, BREACH_ABORT_BOTH, p->request))
		slot_clear(&p->endpoint->slots[!p->slot->number]);
	succeed(p, status);
}

static void do_get_state(struct primitive *p)
{
	p->x.drive->oob.get_states++;
	succeed(p,
		(p->slot->paused ? STATE_PAUSED : 0) | p->endpoint->errors | slot_state(p->slot));
	if (p->parameter & 1)
		p->endpoint->errors = 0;
}

static void do_replay(struct primitive *p)
{
	struct slot *slot = p->slot;
	enum slot_state state = slot_state(slot);
	bool more = state == SLOT_PROCESS && slot->sent_more_processing;
	bool final = (state == SLOT_IDLE || state == SLOT_TRANSMIT) && slot->response.len;

	p->x.drive->oob.replays++;
	if ((more && p->parameter) ||
	    (final && p->parameter >= mctp_packets(&slot->response, slot->unit))) {
		respond(p, exchange_invalid(&p->x, REQUEST_PARAMETER, 0));
		return;
	}

	/* A response that is halfway out is dropped, so the implied Resume must skip it. */
	if (final)
		slot_end_transmit(slot);
	if (final && message_breaches(p->x.drive, BREACH_REPLAY_OTHER, p->request)) {
		slot->response.data[HEADER_SIZE + 1]++;
		message_set_mic(&slot->response);
	}
	succeed(p, more || final);
	endpoint_resume(p->endpoint);
	if (final)
		slot_transmit(slot, p->peer, p->parameter);
	else if (more)
		slot_send_more_processing(slot, p->peer);
}

/* The simulator's own primitive returns its parameter inverted. */
static void do_vendor(struct primitive *p)
{
	succeed(p, ~get_le16(p->x.request + REQUEST_PARAMETER));
}

static uint8_t check(struct exchange *x)
{
	if (x->drive->config.primitives == PRIMITIVES_REFUSE)
		return NVMEMI_SC_INVALID_OPCODE;
	if (x->len != REQUEST_SIZE)
		return NVMEMI_SC_INVALID_SIZE;
	if (exchange_uses_buffer(x))
		return exchange_invalid_buffer(x);
	if (x->request[2] & HEADER_AUTO_PAUSE)
		return exchange_invalid(x, 2, 1);
	if (x->request[HEADER_SIZE] >= NR_OPCODES &&
	    x->request[HEADER_SIZE] != NVMEMI_PRIMITIVE_VENDOR)
		return NVMEMI_SC_INVALID_OPCODE;
	if (x->request[HEADER_SIZE] <= OP_RESUME && message_slot(x->request))
		return exchange_invalid(x, 1, 0);
	return NVMEMI_SC_SUCCESS;
}

void primitive_receive(struct endpoint *endpoint, struct mctp_peer peer, const struct blob *request)
{
	static void (*const handlers[NR_OPCODES])(struct primitive * p) = {
		[OP_PAUSE] = do_pause,	       [OP_RESUME] = do_resume, [OP_ABORT] = do_abort,
		[OP_GET_STATE] = do_get_state, [OP_REPLAY] = do_replay,
	};
	struct primitive p = {
		.slot = &endpoint->slots[message_slot(request->data)],
		.endpoint = endpoint,
		.peer = peer,
		.request = request,
		.x = { endpoint->port.drive, request->data, request->len - MIC_SIZE },
		.parameter = request->data[REQUEST_PARAMETER],
	};
	uint8_t status = check(&p.x);

	if (p.x.drive->config.primitives == PRIMITIVES_IGNORE)
		return;
	if (status)
		respond(&p, status);
	else if (request->data[HEADER_SIZE] == NVMEMI_PRIMITIVE_VENDOR)
		do_vendor(&p);
	else
		handlers[request->data[HEADER_SIZE]](&p);
}
