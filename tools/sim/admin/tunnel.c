// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "common/nvme-types.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/mi/commands.h"
#include "sim/mi/request.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/fault/breach.h"
#include "sim/model/fault/fault.h"
#include "sim/model/fault/hold.h"
#include "sim/model/power.h"
#include "sim/nvme/request.h"
#include "tunnel.h"

#define LAST_PHASE 5

/* The queue entry has the start of the Request Message from this byte on. */
#define SQE_MESSAGE   40
#define RESPONSE_SIZE 8

/* From a phase that carries the command on by itself. */
#define LATER (-1)

struct tunnel {
	struct nvme_request *req;
	struct mi_request mi;
	struct hold hold;
	bool send;
	int phase;
};

enum context {
	CONTEXT_NONE,
	CONTEXT_NVME,
	CONTEXT_MI
};

struct phase {
	/* Returns a status of @context, or LATER. */
	int (*run)(struct tunnel *t);
	enum context context;
	uint16_t default_failure;
	/* If set and false, the phase is skipped. */
	bool (*applies)(const struct tunnel *t);
};

static const struct phase *current(const struct tunnel *t);
static void enter_next_phase(struct tunnel *t);

static struct fault_site site_of(const struct tunnel *t)
{
	static const uint16_t max_status[] = { [CONTEXT_NVME] = 0x7fff, [CONTEXT_MI] = 0xff };

	return (struct fault_site){ t->mi.drive, t->mi.opcode, t->phase,
				    max_status[current(t)->context], NVMEMI_MESSAGE_MI };
}

static bool take_fault(const struct tunnel *t, enum fault_type type, struct fault *fault)
{
	struct fault_site site = site_of(t);

	return fault_take(&site, type, fault);
}

static int check_entry(struct tunnel *t)
{
	return request_check(t->req);
}

static int check_command(struct tunnel *t)
{
	/* Figure 18: MT, IC, NMIMT, ROR, MEB and CIAP. The rest is reserved in band. */
	static const uint32_t header_fields[] = { 0x7f, 0x80, 0x7800, 0x8000, 0x10000, 0x20000 };
	const struct mi_command *command = mi_find(&t->mi);
	uint32_t wrong = request_cdw(t->req, 10) ^ NVMEMI_IN_BAND_HEADER;

	for (size_t i = 0; i < ARRAY_SIZE(header_fields); i++) {
		if (wrong & header_fields[i])
			return mi_invalid(&t->mi, 0, __builtin_ctz(header_fields[i]));
	}
	if (command && command->send != t->send)
		return NVMEMI_SC_INVALID_OPCODE;
	return mi_check_command(&t->mi);
}

static bool has_request_data(const struct tunnel *t)
{
	return mi_wants_data(&t->mi);
}

static void on_request_data(struct nvme_request *req)
{
	struct tunnel *t = req->context;

	t->mi.data = req->data;
	blob_set(&t->mi.drive->last_data, req->data, req->len);
	enter_next_phase(t);
}

static int fetch_request_data(struct tunnel *t)
{
	request_fetch(t->req, on_request_data);
	return LATER;
}

static int check_request_data(struct tunnel *t)
{
	return mi_check_data(&t->mi);
}

static int execute(struct tunnel *t)
{
	return mi_execute(&t->mi);
}

static bool has_response_data(const struct tunnel *t)
{
	return t->mi.response.len;
}

/* Figure 52 pads the data to a dword. A smaller buffer gets the start of it. */
static int return_response_data(struct tunnel *t)
{
	size_t len = roundup(t->mi.response.len, 4);
	uint8_t *padded = memcpy(zalloc(len), t->mi.response.data, t->mi.response.len);
	struct fault fault;

	if (take_fault(t, FAULT_SHORT, &fault))
		len = MIN(len, (size_t)fault.length);
	request_reply(t->req, padded, len);
	free(padded);
	return NVME_SC_SUCCESS;
}

static int succeed(struct tunnel *t)
{
	return NVME_SC_SUCCESS;
}

static const struct phase send_phases[LAST_PHASE] = {
	{ check_entry, CONTEXT_NVME, STATUS_INVALID_FIELD },
	{ check_command, CONTEXT_MI, NVMEMI_SC_INVALID_PARAMETER },
	{ fetch_request_data, CONTEXT_NVME, NVME_SC_DATA_XFER_ERROR, has_request_data },
	{ check_request_data, CONTEXT_MI, NVMEMI_SC_INVALID_DATA_SIZE, has_request_data },
	{ execute, CONTEXT_MI, NVMEMI_SC_INTERNAL },
};

static const struct phase receive_phases[LAST_PHASE] = {
	{ check_entry, CONTEXT_NVME, STATUS_INVALID_FIELD },
	{ check_command, CONTEXT_MI, NVMEMI_SC_INVALID_PARAMETER },
	{ execute, CONTEXT_MI, NVMEMI_SC_INTERNAL },
	{ return_response_data, CONTEXT_NVME, NVME_SC_DATA_XFER_ERROR, has_response_data },
	{ succeed, CONTEXT_NONE },
};

static const struct phase *current(const struct tunnel *t)
{
	return &(t->send ? send_phases : receive_phases)[t->phase - 1];
}

static void free_tunnel(struct nvme_request *req)
{
	struct tunnel *t = req->context;

	hold_cancel(&t->hold);
	free(t->mi.response.data);
	free(t);
}

/* Applies the setting "break" to the Response Message. Returns the NVMe status. */
static uint16_t breach_completion(struct nvme_request *req)
{
	const struct drive *drive = req->ctrl->drive;
	const uint8_t *request = req->sqe + SQE_MESSAGE;
	struct blob response = { zalloc(RESPONSE_SIZE + req->reply.len),
				 RESPONSE_SIZE + req->reply.len };

	put_le32(response.data + 4, req->result);
	if (req->reply.len)
		memcpy(response.data + RESPONSE_SIZE, req->reply.data, req->reply.len);
	if (breach_response(drive, request, NVMEMI_REQUEST_DATA, &response)) {
		req->result = get_le32(response.data + 4);
		request_reply(req, response.data + RESPONSE_SIZE, response.len - RESPONSE_SIZE);
	}
	free(response.data);

	if (!(req->result & 0xff) ||
	    !breach_is(drive, BREACH_NVME_ERROR, request, NVMEMI_REQUEST_DATA))
		return NVME_SC_SUCCESS;
	req->result = 0;
	return STATUS_INVALID_FIELD;
}

static void finish(struct tunnel *t, uint16_t status)
{
	struct nvme_request *req = t->req;
	struct drive *drive = t->mi.drive;
	struct fault fault;

	if (t->mi.reset_subsystem) {
		request_cancel(req);
		drive_reset(drive);
		return;
	}

	/* Figures 48 and 53: dword 0 stays zero after an error in the NVMe context. */
	if (current(t)->context != CONTEXT_NVME) {
		if (take_fault(t, FAULT_NMRESP, &fault))
			t->mi.nmresp = fault.value;
		req->result = t->mi.nmresp << 8 | status;
		status = drive->config.breach ? breach_completion(req) : NVME_SC_SUCCESS;
	}
	req->loses_interrupt = take_fault(t, FAULT_LOSE_INTERRUPT, &fault);
	req->writes_stray = take_fault(t, FAULT_STRAY_WRITE, &fault);
	free_tunnel(req);
	request_complete(req, status);
}

static int inject_failure(struct tunnel *t)
{
	struct fault fault;

	if (!take_fault(t, FAULT_FAIL, &fault))
		return 0;
	if (fault.status == FAULT_UNSET)
		fault.status = current(t)->default_failure;
	if (current(t)->context == CONTEXT_MI && fault.status == NVMEMI_SC_INVALID_PARAMETER)
		return mi_invalid(&t->mi, fault.byte, fault.bit);
	return fault.status;
}

static void run_phase(struct hold *hold)
{
	struct tunnel *t = container_of(hold, struct tunnel, hold);
	int status = inject_failure(t) ?: current(t)->run(t);

	if (status == LATER)
		return;
	if (status || t->phase == LAST_PHASE)
		finish(t, status);
	else
		enter_next_phase(t);
}

static void enter_next_phase(struct tunnel *t)
{
	struct fault_site site;

	do
		t->phase++;
	while (current(t)->applies && !current(t)->applies(t));

	site = site_of(t);
	if (!hold_start(&t->hold, &site, t->phase == 1 ? site.drive->config.latency : 0, run_phase))
		run_phase(&t->hold);
}

int admin_tunnel(struct nvme_request *req)
{
	struct drive *drive = req->ctrl->drive;
	struct tunnel *t = zalloc(sizeof(*t));

	breach_request(drive, req->sqe + SQE_MESSAGE, NVMEMI_REQUEST_DATA);
	t->req = req;
	t->send = req->sqe[0] == nvme_admin_nvme_mi_send;
	/* Figures 45 and 51 */
	t->mi = (struct mi_request){
		.drive = drive,
		.path = PATH_IN_BAND,
		.opcode = request_cdw(req, 11),
		.nmd0 = request_cdw(req, 12),
		.nmd1 = request_cdw(req, 13),
		.len = t->send ? req->len : 0,
	};
	req->context = t;
	req->cancel = free_tunnel;

	drive->commands++;
	blob_set(&drive->last_sqe, req->sqe, SQE_SIZE);
	if (t->send)
		blob_set(&drive->last_data, NULL, 0);

	enter_next_phase(t);
	return STATUS_PENDING;
}
