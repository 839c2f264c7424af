// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Passing a command to a device's route. The caller's command is changed only in its outputs.
 */
#include <errno.h>
#include <stdint.h>
#include <string.h>

#include <nvmemi/wire.h>

#include "common/nvme-types.h"
#include "lib/base/clock.h"
#include "lib/base/error.h"
#include "lib/route/device.h"
#include "lib/route/explain.h"
#include "lib/route/mtu.h"
#include "proto/command.h"
#include "proto/result.h"
#include "submit.h"

__u32 mi_transfer_length(const struct nvme_mi_cmd *cmd)
{
	__u32 len = nvme_mi_command_length(cmd->opcode, cmd->nmd0, cmd->nmd1);

	if (cmd->opcode == NVMEMI_OP_READ_STRUCTURE)
		return 0;
	return len == NVME_MI_LENGTH_UNKNOWN ? cmd->data_len : len;
}

int mi_check_capabilities(const struct nvmemi_device *device, __u64 needed,
			  struct nvme_mi_result *result)
{
	if (!(needed & ~device->info.capabilities))
		return 0;
	*result = (struct nvme_mi_result){};
	nvme_mi_result_fail(result, -EOPNOTSUPP);
	mi_set_error(
		"command not sent: %s",
		mi_in_band(device) ?
			"it is possible only out of band" :
			"the nvme-mi module that is loaded is too old for it; reload the module, or detach the endpoint");
	mi_set_error_result(result);
	return -EOPNOTSUPP;
}

int mi_submit_command(struct nvmemi_device *device, struct nvme_mi_cmd *cmd, __u32 flags)
{
	struct nvme_mi_cmd sent = *cmd;
	int64_t start_ms = mi_now_ms();
	int ret = mi_check_capabilities(device,
					(cmd->unit ? NVME_MI_CAP_PDA : 0) |
						(cmd->response_len ? NVME_MI_CAP_BOTH_WAYS : 0),
					&cmd->result);

	if (ret)
		return ret;
	memset(&sent.result, 0, sizeof(sent.result));
	sent.flags |= flags;
	if (!sent.timeout_ms) {
		sent.timeout_ms = mi_timeout_for(device, mi_transfer_length(&sent));
		sent.flags |= mi_timeout_flags(device);
	}

	ret = device->ops->command(device, &sent);
	if (mi_mtu_correct(device, &sent.result, ret, start_ms, &sent.timeout_ms))
		ret = device->ops->command(device, &sent);
	cmd->result = sent.result;
	return ret ? mi_explain_command(device, &sent, ret) : 0;
}

int mi_submit_admin(struct nvmemi_device *device, const char *what,
		    struct nvme_mi_admin_command *cmd, __u32 flags)
{
	struct nvme_mi_admin_command sent = *cmd;
	int64_t start_ms = mi_now_ms();
	int ret;

	sent.flags |= flags | (device->ignore_shutdown ? NVME_MI_CMD_IGNORE_SHUTDOWN : 0);
	if (sent.flags & NVME_MI_CMD_IGNORE_SHUTDOWN &&
	    mi_check_capabilities(device, NVME_MI_CAP_IGNORE_SHUTDOWN, &cmd->result))
		return -EOPNOTSUPP;

	memset(&sent.result, 0, sizeof(sent.result));
	if (!sent.timeout_ms) {
		sent.timeout_ms = mi_timeout_for(device, sent.data_len);
		sent.flags |= mi_timeout_flags(device);
	}

	ret = device->ops->admin(device, &sent);
	if (mi_mtu_correct(device, &sent.result, ret, start_ms, &sent.timeout_ms))
		ret = device->ops->admin(device, &sent);
	memcpy(cmd->cqe, sent.cqe, sizeof(cmd->cqe));
	cmd->result = sent.result;
	return ret ? mi_explain_admin(device, what, &sent, ret) : 0;
}

int mi_identify_controller(struct nvmemi_device *device, void *data, __u32 len,
			   unsigned int timeout_ms)
{
	struct nvme_mi_admin_command cmd = {
		.opcode = nvme_admin_identify,
		.controller_id = device->info.controller_id,
		.cdw10 = { NVME_IDENTIFY_CNS_CTRL },
		.data = (uintptr_t)data,
		.data_len = len,
		.timeout_ms = timeout_ms,
	};

	return mi_submit_admin(device, NULL, &cmd, 0);
}
