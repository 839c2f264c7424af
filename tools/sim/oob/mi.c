// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "sim/base/memory.h"
#include "sim/mi/commands.h"
#include "sim/mi/request.h"
#include "sim/model/buffer.h"
#include "sim/model/catalog.h"
#include "sim/model/drive.h"
#include "sim/model/fault/fault.h"
#include "exchange.h"
#include "message.h"
#include "mi.h"

static bool take_fault(const struct mi_request *req, enum fault_type type, struct fault *fault)
{
	struct fault_site site = { req->drive, req->opcode, PHASE_NONE, UINT8_MAX,
				   NVMEMI_MESSAGE_MI };

	return fault_take(&site, type, fault);
}

static uint8_t inject_failure(struct mi_request *req)
{
	struct fault fault;

	if (!take_fault(req, FAULT_FAIL, &fault))
		return NVMEMI_SC_SUCCESS;
	if (fault.status == FAULT_UNSET || fault.status == NVMEMI_SC_INVALID_PARAMETER)
		return mi_invalid(req, fault.byte, fault.bit);
	return fault.status;
}

static uint8_t invalid_buffer(struct mi_request *req)
{
	return mi_invalid(req, 2, 0);
}

/* Section 4.2.3. A command that states no length takes NMD1 bytes, or else the whole buffer. */
static uint8_t use_buffer(struct mi_request *req, const struct mi_command *command)
{
	size_t size = buffer_size(req->drive);

	if (!size || !catalog_find(req->drive, req->path, NVMEMI_MESSAGE_MI, req->opcode)->buffered)
		return invalid_buffer(req);
	if (req->len)
		return mi_invalid(req, NVMEMI_REQUEST_DATA, 0);
	if (command->data == MI_DATA_NONE)
		return NVMEMI_SC_SUCCESS;

	req->len = command->data == MI_DATA_LENGTH ? mi_data_length(req) : (req->nmd1 ?: size);
	if (req->len > size)
		return mi_invalid(req, NVMEMI_REQUEST_NMD1, 0);
	return buffer_get(req->drive, 0, req->len, &req->data);
}

static uint8_t run(struct mi_request *req, bool buffered)
{
	const struct mi_command *command = mi_find(req);
	uint8_t status = inject_failure(req) ?: mi_check_command(req);

	if (!status && buffered)
		status = use_buffer(req, command);
	status = status ?: mi_check_data(req) ?: mi_execute(req);
	if (status || command->send)
		return status;

	if (req->response.len > (buffered ? buffer_size(req->drive) : MI_RESPONSE_DATA_MAX))
		return invalid_buffer(req);
	if (buffered) {
		buffer_fill(req->drive, req->response.data, req->response.len);
		blob_set(&req->response, NULL, 0);
	}
	return NVMEMI_SC_SUCCESS;
}

uint8_t exchange_mi(struct exchange *x)
{
	struct mi_request req = { .drive = x->drive, .path = PATH_OUT_OF_BAND };
	struct fault fault;
	uint8_t status;

	if (x->len < NVMEMI_REQUEST_DATA)
		return NVMEMI_SC_INVALID_SIZE;
	req.opcode = x->request[NVMEMI_REQUEST_OPCODE];
	req.unit = x->request[NVMEMI_REQUEST_OPCODE + 1];
	req.nmd0 = get_le32(x->request + NVMEMI_REQUEST_NMD0);
	req.nmd1 = get_le32(x->request + NVMEMI_REQUEST_NMD1);
	req.data = x->request + NVMEMI_REQUEST_DATA;
	req.len = x->len - NVMEMI_REQUEST_DATA;

	status = run(&req, exchange_uses_buffer(x));
	x->data = req.response;
	x->detail = req.nmresp;
	x->reset_subsystem = req.reset_subsystem;
	if (status || x->reset_subsystem)
		return status;

	if (take_fault(&req, FAULT_NMRESP, &fault))
		x->detail = fault.value;
	if (x->data.len && take_fault(&req, FAULT_SHORT, &fault)) {
		x->unpadded = (size_t)fault.length < x->data.len;
		x->data.len = MIN(x->data.len, (size_t)fault.length);
	}
	exchange_add_extra_data(x, RESPONSE_SIZE);
	return NVMEMI_SC_SUCCESS;
}
