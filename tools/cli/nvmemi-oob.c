// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "commands.h"

/* clang-format off */
static const struct command *const commands[] = {
	&scan_command, &list_attached_command, &attach_endpoint_command, &detach_command,
	COMMON_COMMANDS,
	&reset_command, &shutdown_command, &raw_command,
	&admin_identify_command, &admin_get_log_command,
	&admin_get_feature_command, &admin_set_feature_command,
	&admin_fw_download_command, &admin_fw_commit_command, &admin_passthru_command,
	&pcie_read_command, &pcie_write_command, &buffer_read_command, &buffer_write_command,
	&control_state_command, &control_pause_command, &control_resume_command,
	&control_abort_command, &control_replay_command,
	&smbus_status_command, &smbus_scan_command, &smbus_vpd_command,
	&smbus_mux_command, &smbus_udid_command,
	NULL,
};
/* clang-format on */

static const struct program program = {
	.name = "nvmemi-oob",
	.summary = "Manage NVMe drives and enclosures by NVMe-MI, out of band",
	.devices =
		"DEV is an endpoint (mctp:NET,EID), one of its controllers (mctp:NET,EID:ID), or its\n"
		"node (/dev/nvme-mi-mctpNET.EID).\n",
	.example_device = "mctp:1,9",
	.transport = NVME_MI_TRANSPORT_MCTP,
	.commands = commands,
};

int main(int argc, char **argv)
{
	return cli_main(&program, argc, argv);
}
