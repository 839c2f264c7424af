// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdint.h>
#include <sys/param.h>

#include "common/nvme-types.h"
#include "sim/admin/features/addresses.h"
#include "sim/admin/features/metadata.h"
#include "sim/model/catalog.h"
#include "sim/model/config.h"
#include "sim/model/namespace.h"
#include "sim/nvme/request.h"
#include "length.h"

/* More than any drive's MDTS, so that the command is refused */
#define TOO_LONG INT32_MAX

static size_t dwords(uint64_t count)
{
	return MIN(4 * count, TOO_LONG);
}

static size_t feature_length(uint8_t id)
{
	if (id == FEATURE_EMBEDDED_ADDRESS || id == FEATURE_HOST_ADDRESS)
		return ADDRESS_SIZE;
	if (id >= NVME_FEAT_FID_ENH_CTRL_METADATA && id <= NVME_FEAT_FID_NS_METADATA)
		return METADATA_SIZE;
	return 0;
}

/* The vendor's commands take their length from all of NMD1. */
static size_t mi_length(const struct nvme_request *req)
{
	size_t unstated = req->sqe[0] == nvme_admin_nvme_mi_recv ? NVMEMI_MAX_DATA : 0;
	uint32_t nmd1 = request_cdw(req, 13);

	switch (request_cdw(req, 11) & 0xff) {
	case NVMEMI_OP_VPD_READ:
	case NVMEMI_OP_VPD_WRITE:
	case NVMEMI_OP_SES_RECEIVE:
	case NVMEMI_OP_SES_SEND:
		return dwords(howmany(nmd1 & 0xffff, 4));
	case OP_STORE:
	case OP_RECALL:
		return dwords(howmany((uint64_t)nmd1, 4)) ?: unstated;
	default:
		return unstated;
	}
}

size_t admin_data_length(const struct nvme_request *req)
{
	uint32_t cdw10 = request_cdw(req, 10);

	switch (req->sqe[0]) {
	case nvme_admin_identify:
		return NVME_IDENTIFY_DATA_SIZE;
	case nvme_admin_get_log_page:
		return dwords((cdw10 >> 16 | request_cdw(req, 11) << 16) + 1ULL);
	case nvme_admin_get_features:
	case nvme_admin_set_features:
		return feature_length(cdw10);
	case nvme_admin_ns_mgmt:
		return (cdw10 & 0xf) == NVME_NS_MGMT_SEL_CREATE ? sizeof(struct nvme_id_ns) : 0;
	case nvme_admin_ns_attach:
		return sizeof(struct nvme_ctrl_list);
	case nvme_admin_fw_download:
		return dwords(cdw10 + 1ULL);
	case nvme_admin_security_send:
	case nvme_admin_security_recv:
		return dwords(howmany((uint64_t)request_cdw(req, 11), 4));
	case nvme_admin_nvme_mi_send:
	case nvme_admin_nvme_mi_recv:
		return mi_length(req);
	default:
		return 0;
	}
}

size_t io_data_length(const struct nvme_request *req)
{
	if (req->sqe[0] != nvme_cmd_read && req->sqe[0] != nvme_cmd_write)
		return 0;
	return ((request_cdw(req, 12) & 0xffff) + 1) << BLOCK_SHIFT;
}
