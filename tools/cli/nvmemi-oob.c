// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "commands.h"

static const struct command *const commands[] = {
	&smbus_status_command, &smbus_scan_command, &smbus_vpd_command,
	&smbus_mux_command,    &smbus_udid_command, NULL,
};

static const struct program program = {
	.name = "nvmemi-oob",
	.summary = "Manage NVMe drives and enclosures by NVMe-MI, out of band",
	.devices = "",
	.example_device = "",
	.commands = commands,
};

int main(int argc, char **argv)
{
	return cli_main(&program, argc, argv);
}
