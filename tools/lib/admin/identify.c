// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Identify, and the NVMe-MI fields of Identify Controller and of log page 13h.
 */
#include <errno.h>
#include <stddef.h>
#include <stdint.h>

#include <nvmemi/admin.h>
#include <nvmemi/identify.h>
#include <nvmemi/wire.h>

#include "common/nvme-types.h"
#include "lib/base/bytes.h"
#include "lib/base/error.h"
#include "log.h"
#include "send.h"

#define AT(field) offsetof(struct nvme_id_ctrl, field)

#define OACS_LOCKDOWN (1 << 10)
#define VWCI_VALID    0x80
#define LOG_EFFECTS   0x13
#define OPCODES	      256

int nvmemi_identify(struct nvmemi_device *device, __u8 cns, __u32 nsid, __u32 offset, void *data,
		    __u32 len)
{
	struct nvme_mi_admin_command cmd = {
		.opcode = nvme_admin_identify,
		.nsid = nsid,
		.cdw10 = { cns },
		.data_offset = offset,
		.data = (uintptr_t)data,
		.data_len = len,
	};

	if (offset > NVME_IDENTIFY_DATA_SIZE || len > NVME_IDENTIFY_DATA_SIZE - offset)
		return mi_fail(
			-EINVAL,
			"cannot read %u bytes from offset %u: Identify data has only 4096 bytes",
			len, offset);
	return mi_admin(device, NULL, &cmd);
}

int nvmemi_identity_decode(const void *data, size_t len, struct nvmemi_identity *identity)
{
	const __u8 *bytes = data;

	if (len < NVMEMI_IDENTITY_SIZE)
		return mi_too_short("the Identify data", len, NVMEMI_IDENTITY_SIZE);

	*identity = (struct nvmemi_identity){
		.subsystem_report = bytes[NVMEMI_IDENTIFY_NVMSR],
		.vpd_write_cycle_info = bytes[NVMEMI_IDENTIFY_VWCI],
		.endpoint_capabilities = bytes[NVMEMI_IDENTIFY_MEC],
		.in_band = get_le16(bytes + AT(oacs)) & NVMEMI_OACS_SUPPORTED,
		.lockdown = get_le16(bytes + AT(oacs)) & OACS_LOCKDOWN,
		.vpd_write_cycles = -1,
		.vendor_id = get_le16(bytes + AT(vid)),
		.controller_id = get_le16(bytes + AT(cntlid)),
		.nvme_version = get_le32(bytes + AT(ver)),
	};
	if (identity->vpd_write_cycle_info & VWCI_VALID)
		identity->vpd_write_cycles = identity->vpd_write_cycle_info & ~VWCI_VALID;
	mi_copy_text(identity->serial, bytes + AT(sn), sizeof(identity->serial) - 1);
	mi_copy_text(identity->model, bytes + AT(mn), sizeof(identity->model) - 1);
	mi_copy_text(identity->firmware, bytes + AT(fr), sizeof(identity->firmware) - 1);
	return 0;
}

int nvmemi_identity_read(struct nvmemi_device *device, struct nvmemi_identity *identity)
{
	__u8 data[NVMEMI_IDENTITY_SIZE];
	int ret = nvmemi_identify(device, NVME_IDENTIFY_CNS_CTRL, 0, 0, data, sizeof(data));

	return ret ? ret : nvmemi_identity_decode(data, sizeof(data), identity);
}

int nvmemi_command_effects_read(struct nvmemi_device *device, __u32 effects[OPCODES])
{
	__u8 page[OPCODES][sizeof(__u32)];
	int ret = mi_get_log(device, "the NVMe-MI commands' effects (13h)", LOG_EFFECTS, 0, page,
			     sizeof(page));

	for (size_t i = 0; !ret && i < OPCODES; i++)
		effects[i] = get_le32(page[i]);
	return ret;
}
