// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Opening the device that a command names.
 */
#include "cli.h"

int cli_try_open(const struct cli *cli, const char *name, unsigned int flags,
		 struct nvmemi_device **device)
{
	return nvmemi_device_open(name, flags | cli->route, cli->timeout_ms, device);
}

int cli_open(struct cli *cli, unsigned int flags, struct nvmemi_device **device)
{
	int ret = cli_try_open(cli, cli->args[0], flags, device);

	if (ret)
		return cli_fail_library(cli, cli->args[0], ret);
	report_device(cli->report, *device);
	return STATUS_DONE;
}

void report_device(struct field *parent, const struct nvmemi_device *device)
{
	enum nvmemi_route route = nvmemi_device_route(device);

	report_string(parent, "device", NULL, nvmemi_device_name(device));
	report_name(parent, "route", route == NVMEMI_ROUTE_NODE ? NULL : "Route",
		    NVMEMI_NAMES_ROUTE, route);
}

int cli_check(struct cli *cli, const struct nvmemi_device *device, int ret)
{
	return ret < 0 ? cli_fail_library(cli, nvmemi_device_name(device), ret) : STATUS_DONE;
}
