// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "commands.h"

static const struct command *const commands[] = {
	&list_command,	 COMMON_COMMANDS,   &metadata_publish_command,
	&reset_command,	 &shutdown_command, &raw_command,
	&attach_command, &detach_command,   NULL,
};

static const struct program program = {
	.name = "nvmemi-inband",
	.summary = "Manage NVMe drives and enclosures by NVMe-MI, through the host's NVMe driver",
	.devices =
		"DEV is a controller (nvme0, /dev/nvme0), its node (/dev/nvme-mi0), a namespace\n"
		"(/dev/nvme0n1) or a PCI address (0000:3b:00.0).\n",
	.example_device = "nvme0",
	.transport = NVME_MI_TRANSPORT_IN_BAND,
	.commands = commands,
};

int main(int argc, char **argv)
{
	return cli_main(&program, argc, argv);
}
