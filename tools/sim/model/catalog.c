// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>

#include "common/nvme-types.h"
#include "sim/base/macros.h"
#include "buffer.h"
#include "catalog.h"
#include "config.h"
#include "drive.h"

/* Figures 58 and 59 */
static const struct catalog_entry mi_commands[] = {
	{ NVMEMI_OP_READ_STRUCTURE, BOTH_PATHS, IN_BAND, NEEDS_OPTIONS, .enclosure = OUT_OF_BAND },
	{ NVMEMI_OP_SUBSYSTEM_HEALTH, BOTH_PATHS },
	{ NVMEMI_OP_CONTROLLER_HEALTH, BOTH_PATHS },
	{ NVMEMI_OP_CONFIG_SET, BOTH_PATHS, IN_BAND, NEEDS_OPTIONS, .enclosure = OUT_OF_BAND },
	{ NVMEMI_OP_CONFIG_GET, BOTH_PATHS, IN_BAND, NEEDS_OPTIONS, .enclosure = OUT_OF_BAND },
	{ NVMEMI_OP_VPD_READ, BOTH_PATHS, .buffered = true },
	{ NVMEMI_OP_VPD_WRITE, BOTH_PATHS, BOTH_PATHS, NEEDS_OPTIONS, .buffered = true },
	{ NVMEMI_OP_RESET, BOTH_PATHS, BOTH_PATHS, NEEDS_OPTIONS },
	{ NVMEMI_OP_SES_RECEIVE, BOTH_PATHS, BOTH_PATHS, NEEDS_ENCLOSURE, .buffered = true,
	  .enclosure = BOTH_PATHS },
	{ NVMEMI_OP_SES_SEND, BOTH_PATHS, BOTH_PATHS, NEEDS_ENCLOSURE, .buffered = true,
	  .enclosure = BOTH_PATHS },
	{ NVMEMI_OP_BUFFER_READ, OUT_OF_BAND, OUT_OF_BAND, NEEDS_BUFFER, .enclosure = OUT_OF_BAND },
	{ NVMEMI_OP_BUFFER_WRITE, OUT_OF_BAND, OUT_OF_BAND, NEEDS_BUFFER,
	  .enclosure = OUT_OF_BAND },
	{ NVMEMI_OP_SHUTDOWN, BOTH_PATHS, BOTH_PATHS, NEEDS_OPTIONS_1_2 },
	{ NVMEMI_OP_PDA_READ, OUT_OF_BAND, OUT_OF_BAND, NEEDS_PDA },
	{ NVMEMI_OP_PDA_WRITE, OUT_OF_BAND, OUT_OF_BAND, NEEDS_PDA },
	{ NVMEMI_OP_PDA_WRITE_ZEROES, OUT_OF_BAND, OUT_OF_BAND, NEEDS_PDA },
	{ OP_STORE, BOTH_PATHS, BOTH_PATHS, NEEDS_OPTIONS, .buffered = true },
	{ OP_RECALL, BOTH_PATHS, BOTH_PATHS, NEEDS_OPTIONS, .buffered = true },
	{ OP_COUNT, BOTH_PATHS, BOTH_PATHS, NEEDS_OPTIONS },
	{},
};

/* Figure 114 */
static const struct catalog_entry admin_commands[] = {
	{ nvme_admin_get_log_page, BOTH_PATHS, .buffered = true },
	{ nvme_admin_identify, BOTH_PATHS },
	{ nvme_admin_abort_cmd, IN_BAND },
	{ nvme_admin_set_features, BOTH_PATHS, BOTH_PATHS, NEEDS_NOTHING },
	{ nvme_admin_get_features, BOTH_PATHS },
	{ nvme_admin_async_event, IN_BAND },
	{ nvme_admin_ns_mgmt, BOTH_PATHS, BOTH_PATHS, NEEDS_STORAGE_OPTIONS },
	{ nvme_admin_ns_attach, BOTH_PATHS, BOTH_PATHS, NEEDS_STORAGE_OPTIONS },
	{ nvme_admin_keep_alive, IN_BAND },
	{ nvme_admin_lockdown, BOTH_PATHS, BOTH_PATHS, NEEDS_OPTIONS_1_2 },
	{ nvme_admin_fw_commit, BOTH_PATHS, BOTH_PATHS, NEEDS_OPTIONS },
	{ nvme_admin_fw_download, BOTH_PATHS, BOTH_PATHS, NEEDS_OPTIONS },
	{ nvme_admin_format_nvm, BOTH_PATHS, BOTH_PATHS, NEEDS_OPTIONS },
	{ nvme_admin_sanitize_nvm, BOTH_PATHS, BOTH_PATHS, NEEDS_OPTIONS },
	{ nvme_admin_dev_self_test, BOTH_PATHS, BOTH_PATHS, NEEDS_OPTIONS },
	{ nvme_admin_security_send, BOTH_PATHS, BOTH_PATHS, NEEDS_STORAGE_OPTIONS },
	{ nvme_admin_security_recv, BOTH_PATHS, BOTH_PATHS, NEEDS_STORAGE_OPTIONS },
	{ nvme_admin_nvme_mi_send, IN_BAND },
	{ nvme_admin_nvme_mi_recv, IN_BAND },
	{},
};

/* Figure 128: the read and the write of configuration, memory and I/O space */
static const struct catalog_entry pcie_commands[] = {
	{ 0x00, OUT_OF_BAND, OUT_OF_BAND, NEEDS_OPTIONS },
	{ 0x01, OUT_OF_BAND, OUT_OF_BAND, NEEDS_OPTIONS },
	{ 0x02, OUT_OF_BAND, OUT_OF_BAND, NEEDS_OPTIONS },
	{ 0x03, OUT_OF_BAND, OUT_OF_BAND, NEEDS_OPTIONS },
	{ 0x04, OUT_OF_BAND, OUT_OF_BAND, NEEDS_OPTIONS },
	{ 0x05, OUT_OF_BAND, OUT_OF_BAND, NEEDS_OPTIONS },
	{},
};

static bool meets(const struct drive *drive, enum requirement needs)
{
	switch (needs) {
	case NEEDS_OPTIONS:
		return drive_has_option(drive, REVISION(1, 0));
	case NEEDS_OPTIONS_1_2:
		return drive_has_option(drive, REVISION(1, 2));
	case NEEDS_STORAGE_OPTIONS:
		return drive_has_option(drive, REVISION(1, 0)) && !drive_is_enclosure(drive);
	case NEEDS_BUFFER:
		return buffer_size(drive);
	case NEEDS_ENCLOSURE:
		return drive_is_enclosure(drive);
	case NEEDS_PDA:
		return drive_pda_size(drive);
	default:
		return true;
	}
}

const struct catalog_entry *catalog_find(const struct drive *drive, enum path path,
					 enum nvmemi_message_type set, uint8_t opcode)
{
	static const struct catalog_entry *const sets[] = {
		[NVMEMI_MESSAGE_MI] = mi_commands,
		[NVMEMI_MESSAGE_ADMIN] = admin_commands,
		[NVMEMI_MESSAGE_PCIE] = pcie_commands,
	};

	for (const struct catalog_entry *entry = sets[set]; entry->paths; entry++) {
		if (entry->opcode != opcode || !(entry->paths & BIT(path)))
			continue;
		return !(entry->optional & BIT(path)) || meets(drive, entry->needs) ? entry : NULL;
	}
	return NULL;
}

bool catalog_is_optional(const struct drive *drive, enum path path,
			 const struct catalog_entry *entry)
{
	return (drive_is_enclosure(drive) ? ~entry->enclosure : entry->optional) & BIT(path);
}
