// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdint.h>

#include "common/nvme-types.h"
#include "sim/base/macros.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/nvme/request.h"
#include "addresses.h"
#include "lockdown.h"

#define CONTENTS_RESERVED     3
#define INTERFACE_BOTH	      1
#define INTERFACE_OUT_OF_BAND 2
#define CANNOT_PROHIBIT	      0x28

/* clang-format off */
static const bool prohibitable[NR_LOCK_SCOPES][UINT8_MAX + 1] = {
	[LOCK_ADMIN] = {
		[nvme_admin_ns_mgmt] = true, [nvme_admin_ns_attach] = true,
		[nvme_admin_fw_commit] = true, [nvme_admin_fw_download] = true,
		[nvme_admin_format_nvm] = true, [nvme_admin_sanitize_nvm] = true,
	},
	[LOCK_FEATURE] = {
		[NVME_FEAT_FID_TEMP_THRESH] = true,
		[FEATURE_EMBEDDED_ADDRESS] = true, [FEATURE_HOST_ADDRESS] = true,
	},
	[LOCK_MI] = {
		[NVMEMI_OP_VPD_WRITE] = true, [NVMEMI_OP_RESET] = true,
		[NVMEMI_OP_SES_SEND] = true, [NVMEMI_OP_SHUTDOWN] = true,
	},
	[LOCK_PCIE] = {
		[NVMEMI_PCIE_CONFIG_WRITE] = true, [NVMEMI_PCIE_MEMORY_WRITE] = true,
		[NVMEMI_PCIE_IO_WRITE] = true,
	},
};
/* clang-format on */

static bool scope_is_reserved(uint8_t scope)
{
	return scope != LOCK_ADMIN && (scope < LOCK_FEATURE || scope > LOCK_PCIE);
}

int admin_lockdown(struct nvme_request *req)
{
	static const uint8_t paths[] = {
		IN_BAND, [INTERFACE_BOTH] = BOTH_PATHS, [INTERFACE_OUT_OF_BAND] = OUT_OF_BAND
	};
	uint32_t cdw10 = request_cdw(req, 10), interface = cdw10 >> 5 & 3;
	uint8_t scope = cdw10 & 0xf, id = cdw10 >> 8;

	if (interface >= ARRAY_SIZE(paths) || scope_is_reserved(scope) ||
	    (scope == LOCK_PCIE && interface != INTERFACE_OUT_OF_BAND))
		return STATUS_INVALID_FIELD;
	if (!prohibitable[scope][id])
		return STATUS_SPECIFIC_ERROR(CANNOT_PROHIBIT);

	if (cdw10 & BIT(4))
		req->ctrl->drive->locks[scope][id] |= paths[interface];
	else
		req->ctrl->drive->locks[scope][id] &= ~paths[interface];
	return NVME_SC_SUCCESS;
}

int log_lockdown_check(struct nvme_request *req)
{
	uint8_t selected = request_cdw(req, 10) >> 8 & 0x3f;

	if (selected >> 4 == CONTENTS_RESERVED || scope_is_reserved(selected & 0xf))
		return STATUS_INVALID_FIELD;
	return NVME_SC_SUCCESS;
}

/* Contents 0 is what can be prohibited, 1 what is in band, and 2 what is out of band. */
void log_lockdown(const struct nvme_request *req, void *data)
{
	uint8_t *page = data, selected = request_cdw(req, 10) >> 8 & 0x3f;
	uint8_t contents = selected >> 4, scope = selected & 0xf;

	page[0] = selected;
	for (int id = 0; id <= UINT8_MAX; id++) {
		if (contents ? drive_is_locked(req->ctrl->drive, contents - 1, scope, id) :
			       prohibitable[scope][id])
			page[4 + page[3]++] = id;
	}
}
