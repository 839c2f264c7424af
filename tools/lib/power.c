// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Reset and Shutdown, sections 5.8 and 5.11.
 */
#include <string.h>
#include <unistd.h>

#include "host.h"
#include "passthru.h"
#include "proto/command.h"

#define SHUTDOWN_TIMEOUT_MS 60000

/* The route sees to the controller that carried the command. Its siblings are as lost. */
static void reset_siblings(struct nvmemi_device *device, const glob_t *controllers)
{
	for (size_t i = 0; i < controllers->gl_pathc; i++) {
		const char *name = strrchr(controllers->gl_pathv[i], '/') + 1;
		int fd = strcmp(name, device->name) ? mi_passthru_open(name) : -1;

		/* One that cannot be opened is not live, and so on its way back already. */
		if (fd >= 0) {
			mi_passthru_reset(fd);
			close(fd);
		}
	}
}

int nvmemi_reset(struct nvmemi_device *device)
{
	struct nvme_mi_cmd cmd = { .opcode = NVMEMI_OP_RESET };
	glob_t controllers;
	int ret = mi_host_controllers(device, &controllers);

	/* A shorter deadline would end before the silence that means success. */
	if (device->timeout_ms < NVME_MI_DEFAULT_TIMEOUT_MS)
		cmd.timeout_ms = NVME_MI_DEFAULT_TIMEOUT_MS;

	/* A device that does not say who it is may need a Reset all the more. */
	if (!ret || ret == -EBUSY)
		ret = nvmemi_device_command(device, &cmd);
	if (!ret)
		reset_siblings(device, &controllers);
	globfree(&controllers);
	return ret;
}

int nvmemi_shutdown(struct nvmemi_device *device, enum nvmemi_shutdown_type type)
{
	struct nvme_mi_cmd cmd = {
		.opcode = NVMEMI_OP_SHUTDOWN,
		.nmd0 = (__u32)type << 24,
		.timeout_ms = mi_timeout(device, SHUTDOWN_TIMEOUT_MS),
	};

	if (type != NVMEMI_SHUTDOWN_NORMAL && type != NVMEMI_SHUTDOWN_ABRUPT)
		return mi_fail(-EINVAL, "unknown shutdown type %u", type);
	return nvmemi_device_command(device, &cmd);
}
