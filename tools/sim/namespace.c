// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A drive's one namespace, if it has any: blocks in memory, shared by its controllers.
 */
#include <endian.h>
#include <string.h>

#include "admin.h"

#define NSID	    1
#define BLOCK_SHIFT 9

static uint64_t size_of(const struct drive *drive)
{
	return (uint64_t)drive->config.namespace_mib << 20;
}

bool namespace_exists(const struct admin_request *req)
{
	return size_of(req->ctrl->drive) && admin_cdw(req, 1) == NSID;
}

int identify_namespace(struct admin_request *req, void *data)
{
	struct nvme_id_ns *id = data;

	if (!namespace_exists(req))
		return ADMIN_ERROR(NVME_SC_INVALID_NS);
	id->nsze = id->ncap = id->nuse = htole64(size_of(req->ctrl->drive) >> BLOCK_SHIFT);
	id->nmic = req->ctrl->drive->nr_controllers > 1;
	id->lbaf[0].ds = BLOCK_SHIFT;
	return NVME_SC_SUCCESS;
}

int identify_namespace_list(struct admin_request *req, void *data)
{
	if (size_of(req->ctrl->drive) && admin_cdw(req, 1) < NSID)
		put_le32(data, NSID);
	return NVME_SC_SUCCESS;
}

/* The host takes paths for one namespace only if it has an identifier, unique to the machine. */
int identify_namespace_names(struct admin_request *req, void *data)
{
	const struct drive *drive = req->ctrl->drive;
	struct nvme_ns_id_desc *desc = data;

	if (!namespace_exists(req))
		return ADMIN_ERROR(NVME_SC_INVALID_NS);
	desc->nidt = NVME_NIDT_UUID;
	desc->nidl = NVME_NIDT_UUID_LEN;
	put_le32(desc->nid, drive->tcp_port);
	put_le32(desc->nid + 4, drive->index);
	return NVME_SC_SUCCESS;
}

static uint8_t *blocks_of(const struct admin_request *req)
{
	struct drive *drive = req->ctrl->drive;
	uint64_t first = admin_cdw(req, 10) | (uint64_t)admin_cdw(req, 11) << 32;

	if (first > size_of(drive) >> BLOCK_SHIFT ||
	    (first << BLOCK_SHIFT) + req->len > size_of(drive))
		return NULL;
	if (!drive->blocks)
		drive->blocks = zalloc(size_of(drive));
	return drive->blocks + (first << BLOCK_SHIFT);
}

static void write_blocks(struct admin_request *req)
{
	memcpy(blocks_of(req), req->data, req->len);
	admin_complete(req, NVME_SC_SUCCESS);
}

int namespace_io(struct admin_request *req)
{
	uint8_t opcode = req->sqe[0];

	if (!namespace_exists(req))
		return ADMIN_ERROR(NVME_SC_INVALID_NS);
	if (opcode == nvme_cmd_flush)
		return NVME_SC_SUCCESS;
	if (opcode != nvme_cmd_read && opcode != nvme_cmd_write)
		return ADMIN_ERROR(NVME_SC_INVALID_OPCODE);
	if (admin_check(req) || req->len != ((admin_cdw(req, 12) & 0xffff) + 1) << BLOCK_SHIFT)
		return ADMIN_INVALID_FIELD;
	if (!blocks_of(req))
		return ADMIN_ERROR(NVME_SC_LBA_RANGE);

	if (opcode == nvme_cmd_read)
		return admin_reply(req, blocks_of(req), req->len);
	admin_fetch(req, write_blocks);
	return ADMIN_PENDING;
}
