// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "common/nvme-types.h"
#include "sim/admin/commands.h"
#include "sim/admin/erase.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/model/buffer.h"
#include "sim/model/catalog.h"
#include "sim/model/config.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/nvme/request.h"
#include "admin.h"
#include "exchange.h"
#include "message.h"

/* Figure 116 */
#define REQUEST_OPCODE	   4
#define REQUEST_FLAGS	   5
#define REQUEST_CONTROLLER 6
#define REQUEST_OFFSET	   28
#define REQUEST_LENGTH	   32
#define REQUEST_DATA	   68

#define LENGTH_VALID	BIT(0)
#define OFFSET_VALID	BIT(1)
#define IGNORE_SHUTDOWN BIT(2)
#define LENGTH_MAX	4096

/* The Data Transfer bits of an opcode */
#define TO_DRIVE   BIT(0)
#define FROM_DRIVE BIT(1)

#define STATUS_MEDIA_NOT_READY STATUS_ERROR(0x24)

#define STATUS_SHIFT 17
#define JUNK	     0xdeadbeef

/* No completion data is longer, which bounds what a Data Offset can make us allocate. */
#define COMPLETION_MAX (2 * BUFFER_MAX_SIZE)

struct call {
	struct nvme_request req;
	uint16_t status;
};

/* Figure 114 */
static bool is_prohibited(uint8_t opcode)
{
	static const uint8_t prohibited[] = {
		nvme_admin_delete_sq,	 nvme_admin_create_sq,	    nvme_admin_delete_cq,
		nvme_admin_create_cq,	 nvme_admin_abort_cmd,	    nvme_admin_async_event,
		nvme_admin_keep_alive,	 nvme_admin_directive_send, nvme_admin_directive_recv,
		nvme_admin_nvme_mi_send, nvme_admin_nvme_mi_recv,   nvme_admin_dbbuf,
		nvme_admin_fabrics,
	};

	return memchr(prohibited, opcode, sizeof(prohibited));
}

static uint32_t offset_of(const struct exchange *x)
{
	return get_le32(x->request + REQUEST_OFFSET);
}

static uint32_t length_of(const struct exchange *x)
{
	return get_le32(x->request + REQUEST_LENGTH);
}

static struct controller *controller_of(const struct exchange *x)
{
	return controller_find(x->drive, get_le16(x->request + REQUEST_CONTROLLER));
}

static uint8_t check_flags(struct exchange *x)
{
	uint8_t flags = x->request[REQUEST_FLAGS];

	if (x->drive->config.revision > REVISION(1, 1))
		return NVMEMI_SC_SUCCESS;
	if (length_of(x) && !(flags & LENGTH_VALID))
		return exchange_invalid(x, REQUEST_FLAGS, 0);
	if (offset_of(x) && !(flags & OFFSET_VALID))
		return exchange_invalid(x, REQUEST_FLAGS, 1);
	return NVMEMI_SC_SUCCESS;
}

static uint8_t check_window(struct exchange *x, uint8_t opcode)
{
	/* Most features have no data, whatever the opcode says, and neither has a deletion. */
	bool may_be_empty = opcode == nvme_admin_get_features ||
			    opcode == nvme_admin_set_features || opcode == nvme_admin_ns_mgmt;
	size_t max = exchange_uses_buffer(x) ? buffer_size(x->drive) : LENGTH_MAX;
	uint32_t offset = offset_of(x), length = length_of(x);

	if (offset && opcode == nvme_admin_get_log_page && x->drive->config.no_dofst) {
		x->completion[0] = x->completion[1] = x->completion[2] = JUNK;
		x->full_size = true;
		return exchange_invalid(x, REQUEST_OFFSET, 0);
	}
	if (offset % 4 || (offset && !(opcode & FROM_DRIVE)))
		return exchange_invalid(x, REQUEST_OFFSET, 0);

	if (!(opcode & (TO_DRIVE | FROM_DRIVE)))
		max = 0;
	if (length % 4 || length > max || (max && !length && !may_be_empty))
		return exchange_invalid(x, REQUEST_LENGTH, 0);
	return NVMEMI_SC_SUCCESS;
}

/* Section 6.2 */
static uint8_t check(struct exchange *x)
{
	const struct catalog_entry *command;
	bool buffered = exchange_uses_buffer(x);
	uint8_t opcode, status;

	if (x->len < REQUEST_DATA)
		return NVMEMI_SC_INVALID_SIZE;
	opcode = x->request[REQUEST_OPCODE];
	if (is_prohibited(opcode))
		return exchange_invalid(x, REQUEST_OPCODE, 0);
	command = catalog_find(x->drive, PATH_OUT_OF_BAND, NVMEMI_MESSAGE_ADMIN, opcode);
	if (!command || x->drive->config.no_admin)
		return NVMEMI_SC_INVALID_OPCODE;
	if (drive_is_locked(x->drive, PATH_OUT_OF_BAND, LOCK_ADMIN, opcode))
		return NVMEMI_SC_ACCESS_DENIED;
	if (!controller_of(x) && !x->drive->config.vague_errors)
		return exchange_invalid(x, REQUEST_CONTROLLER, 0);
	if (buffered && (!command->buffered || !buffer_size(x->drive)))
		return exchange_invalid_buffer(x);
	if (buffered && x->len > REQUEST_DATA)
		return exchange_invalid(x, REQUEST_DATA, 0);

	status = check_flags(x) ?: check_window(x, opcode);
	if (status || buffered)
		return status;
	return exchange_check_size(x, REQUEST_DATA, opcode & TO_DRIVE, length_of(x));
}

/* With the setting "vague-errors", the request may be left without a controller. */
static void fill_request(const struct exchange *x, struct nvme_request *req)
{
	req->path = PATH_OUT_OF_BAND;
	req->ctrl = controller_of(x);
	req->sqe[0] = x->request[REQUEST_OPCODE];
	memcpy(req->sqe + 4, x->request + 8, 5 * sizeof(uint32_t));
	memcpy(req->sqe + 40, x->request + 44, 6 * sizeof(uint32_t));
}

/* A Format that will be refused is refused at once. */
long exchange_admin_duration(const struct exchange *x)
{
	struct exchange trial = *x;
	struct nvme_request req = {};

	if (check(&trial) || x->request[REQUEST_OPCODE] != nvme_admin_format_nvm)
		return 0;
	fill_request(x, &req);
	if (!req.ctrl || x->drive->config.sanitize || admin_format_check(&req))
		return 0;
	return x->drive->config.format_ms;
}

static void fetch(struct nvme_request *req)
{
	req->fetched(req);
}

static void complete(struct nvme_request *req, uint16_t status)
{
	container_of(req, struct call, req)->status = status;
}

/* Figure 119 */
static uint8_t return_window(struct exchange *x, const struct blob *reply)
{
	uint32_t offset = offset_of(x), length = length_of(x);

	if (offset && offset >= reply->len)
		return exchange_invalid(x, REQUEST_OFFSET, 0);
	if (length > reply->len - offset)
		return exchange_invalid(x, REQUEST_LENGTH, 0);

	if (exchange_uses_buffer(x))
		buffer_fill(x->drive, reply->data + offset, length);
	else if (length)
		blob_set(&x->data, reply->data + offset, length);
	return NVMEMI_SC_SUCCESS;
}

/* Figure 114, note 2 */
static bool would_clear_event(const struct nvme_request *req)
{
	return req->sqe[0] == nvme_admin_get_log_page && !request_retains_event(req) &&
	       req->ctrl->drive->config.revision > REVISION(1, 1);
}

/* From revision 2.0, a controller that is shut down uses its media only if it is told to. */
static bool lacks_media(const struct exchange *x, const struct nvme_request *req)
{
	return (req->sqe[0] == nvme_admin_format_nvm || req->sqe[0] == nvme_admin_sanitize_nvm ||
		req->sqe[0] == nvme_admin_fw_download) &&
	       x->drive->config.revision >= REVISION(2, 0) && controller_is_shut_down(req->ctrl) &&
	       !(x->request[REQUEST_FLAGS] & IGNORE_SHUTDOWN);
}

/* Every command that is allowed out of band has completed when admin_submit() returns. */
uint8_t exchange_admin(struct exchange *x)
{
	static const struct request_ops ops = { fetch, complete };
	struct call call = { .req = { .ops = &ops } };
	struct nvme_request *req = &call.req;
	const uint8_t *data = x->request + REQUEST_DATA;
	uint8_t status = check(x);

	if (status)
		return status;
	fill_request(x, req);

	if (req->sqe[0] & TO_DRIVE) {
		req->len = length_of(x);
		if (exchange_uses_buffer(x))
			status = buffer_get(x->drive, 0, req->len, &data);
		if (status)
			return status;
		req->data = memcpy(zalloc(req->len), data, req->len);
	} else if (req->sqe[0] & FROM_DRIVE) {
		req->len = MIN((uint64_t)offset_of(x) + MAX(length_of(x), LENGTH_MAX),
			       COMPLETION_MAX);
	}

	if (!req->ctrl || would_clear_event(req))
		call.status = STATUS_INVALID_FIELD;
	else if (lacks_media(x, req))
		call.status = STATUS_MEDIA_NOT_READY;
	else
		admin_submit(req);

	if (!call.status && req->sqe[0] & FROM_DRIVE)
		status = return_window(x, &req->reply);
	if (!call.status && !status)
		exchange_add_extra_data(x, ADMIN_RESPONSE_SIZE);
	if (!status) {
		x->completion[0] = req->result;
		x->completion[1] = req->result >> 32;
		x->completion[2] = (uint32_t)call.status << STATUS_SHIFT;
	}
	free(req->data);
	free(req->reply.data);
	return status;
}
