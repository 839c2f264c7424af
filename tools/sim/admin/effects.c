// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <endian.h>
#include <nvmemi/wire.h>
#include <stdint.h>

#include "common/nvme-types.h"
#include "sim/base/macros.h"
#include "sim/model/catalog.h"
#include "sim/model/config.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/nvme/request.h"
#include "effects.h"

#define RELAXED		   BIT(14)
#define ALONE_IN_NAMESPACE (1 << 16)
#define RUNS_ALONE	   (2 << 16)

static const uint32_t fixed_effects[UINT8_MAX + 1] = {
	[nvme_admin_ns_mgmt] = NVME_CMD_EFFECTS_LBCC | NVME_CMD_EFFECTS_NIC,
	[nvme_admin_ns_attach] = NVME_CMD_EFFECTS_NIC,
	[nvme_admin_format_nvm] = NVME_CMD_EFFECTS_LBCC | NVME_CMD_EFFECTS_NCC | ALONE_IN_NAMESPACE,
	[nvme_admin_sanitize_nvm] = NVME_CMD_EFFECTS_LBCC | RUNS_ALONE,
};

/* Indexed by the setting "exclusive" */
static const struct {
	uint32_t send, receive;
} tunnel_effects[] = {
	[1] = { RUNS_ALONE, RUNS_ALONE },
	[EXCLUSIVE_RELAXED] = { RUNS_ALONE | RELAXED, RUNS_ALONE | RELAXED },
	[EXCLUSIVE_SEND] = { RUNS_ALONE, 0 },
};

static uint32_t effects_of(const struct drive *drive, uint8_t opcode)
{
	if (opcode == nvme_admin_nvme_mi_send)
		return tunnel_effects[drive->config.exclusive].send;
	if (opcode == nvme_admin_nvme_mi_recv)
		return tunnel_effects[drive->config.exclusive].receive;
	return fixed_effects[opcode];
}

/* A PCIe function carries these out itself, and the other buses do not have them. */
static void list_queue_commands(struct nvme_cmd_effects_log *log)
{
	static const uint8_t opcodes[] = { nvme_admin_delete_sq, nvme_admin_create_sq,
					   nvme_admin_delete_cq, nvme_admin_create_cq };

	for (size_t i = 0; i < ARRAY_SIZE(opcodes); i++)
		log->acs[opcodes[i]] = htole32(NVME_CMD_EFFECTS_CSUPP);
}

void log_admin_effects(const struct nvme_request *req, void *data)
{
	const struct drive *drive = req->ctrl->drive;
	struct nvme_cmd_effects_log *log = data;

	for (int opcode = 0; opcode <= UINT8_MAX; opcode++) {
		if (catalog_find(drive, req->path, NVMEMI_MESSAGE_ADMIN, opcode))
			log->acs[opcode] = htole32(NVME_CMD_EFFECTS_CSUPP |
						   effects_of(drive, opcode));
	}
	if (req->path != PATH_IN_BAND)
		return;

	if (controller_is_on_pcie(req->ctrl))
		list_queue_commands(log);
	log->iocs[nvme_cmd_flush] = log->iocs[nvme_cmd_read] = htole32(NVME_CMD_EFFECTS_CSUPP);
	log->iocs[nvme_cmd_write] = htole32(NVME_CMD_EFFECTS_CSUPP | NVME_CMD_EFFECTS_LBCC);
}

/* Every command that the path has is listed, with the whole subsystem as its scope. */
void log_mi_effects(const struct nvme_request *req, void *data)
{
	struct nvme_mi_cmd_supported_effects_log *log = data;

	for (int opcode = 0; opcode <= UINT8_MAX; opcode++) {
		uint32_t entry = NVME_MI_CMD_SUPPORTED_EFFECTS_CSUPP |
				 NVME_MI_CMD_SUPPORTED_EFFECTS_SCOPE_NSS
					 << NVME_MI_CMD_SUPPORTED_EFFECTS_SCOPE_SHIFT;

		if (opcode == NVMEMI_OP_RESET)
			entry |= NVME_MI_CMD_SUPPORTED_EFFECTS_CCC;
		if (catalog_find(req->ctrl->drive, req->path, NVMEMI_MESSAGE_MI, opcode))
			log->mi_cmd_support[opcode] = htole32(entry);
	}
}
