// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdint.h>
#include <string.h>

#include "common/nvme-types.h"
#include "sim/model/controller.h"
#include "sim/model/namespace.h"
#include "io.h"
#include "request.h"

static int find_blocks(const struct nvme_request *req, uint8_t **blocks)
{
	uint64_t first = request_cdw(req, 10) | (uint64_t)request_cdw(req, 11) << 32;
	struct nvm_namespace *ns;
	int status = request_find_namespace(req, &ns);

	if (status)
		return status;
	*blocks = namespace_blocks(ns, first, req->len);
	return *blocks ? NVME_SC_SUCCESS : STATUS_ERROR(NVME_SC_LBA_RANGE);
}

/* The namespace may have gone while the data was on its way. */
static void write_blocks(struct nvme_request *req)
{
	uint8_t *blocks;
	int status = find_blocks(req, &blocks);

	if (!status)
		memcpy(blocks, req->data, req->len);
	request_complete(req, status);
}

int io_execute(struct nvme_request *req)
{
	uint8_t opcode = req->sqe[0], *blocks;
	struct nvm_namespace *ns;
	int status;

	if (opcode == nvme_cmd_flush)
		return request_find_namespace(req, &ns);
	if (opcode != nvme_cmd_read && opcode != nvme_cmd_write)
		return STATUS_ERROR(NVME_SC_INVALID_OPCODE);
	if (request_check(req) || req->len != ((request_cdw(req, 12) & 0xffff) + 1) << BLOCK_SHIFT)
		return STATUS_INVALID_FIELD;
	status = find_blocks(req, &blocks);
	if (status)
		return status;

	if (opcode == nvme_cmd_read)
		return request_reply(req, blocks, req->len);
	request_fetch(req, write_blocks);
	return STATUS_PENDING;
}
