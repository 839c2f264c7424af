// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdio.h>

#include "admin.h"
#include "proto/result.h"

#define STATUS_CODE	       0x7ff
#define SPECIFIC(code)	       (NVME_SCT_CMD_SPECIFIC << NVME_SCT_SHIFT | (code))
#define STATUS_PROHIBITED      0x023
#define STATUS_CANNOT_PROHIBIT SPECIFIC(0x28)

#define LOG_RETAIN_EVENT (1U << 15)

/* Set Features says Invalid Field for a bad value too, so there it proves nothing. */
static bool means_unsupported(const struct mi_admin *cmd)
{
	if (cmd->result.context == NVME_MI_CONTEXT_MI)
		return cmd->result.mi_status == NVMEMI_SC_INVALID_OPCODE;

	switch (cmd->result.nvme_status & STATUS_CODE) {
	case NVME_SC_INVALID_OPCODE:
	case SPECIFIC(NVME_SC_INVALID_LOG_PAGE):
	case STATUS_CANNOT_PROHIBIT:
		return true;
	case NVME_SC_INVALID_FIELD:
		return cmd->opcode == nvme_admin_get_log_page ||
		       cmd->opcode == nvme_admin_get_features;
	default:
		return false;
	}
}

static int explain(const char *what, const struct mi_admin *cmd, bool in_band, int error)
{
	const struct nvmemi_name *name = nvmemi_name_find(NVMEMI_NAMES_ADMIN_OPCODE, cmd->opcode);
	__u16 status = cmd->result.nvme_status;
	char action[128];

	snprintf(action, sizeof(action), "%s of %s", name->title, what);
	if (error == -EREMOTEIO && means_unsupported(cmd))
		error = mi_fail(-EOPNOTSUPP, "the device does not support %s", action);
	else if (error == -EPERM && in_band)
		mi_set_error(
			"%s not sent: it takes root, and the controller's own node in /dev: use sudo",
			action);
	else if ((status & STATUS_CODE) == STATUS_PROHIBITED)
		mi_set_error(
			"%s failed: it is locked down on this path (NVMe status %04Xh); unlock it first",
			action, status);
	else
		return mi_explain_result(action, &cmd->result, cmd->timeout_ms, error);

	mi_set_error_result(&cmd->result);
	return error;
}

int mi_admin(struct nvmemi_device *device, const char *what, struct mi_admin *cmd)
{
	bool changes = cmd->opcode == nvme_admin_set_features || cmd->opcode == nvme_admin_lockdown;
	int ret;

	cmd->timeout_ms = device->timeout_ms;
	cmd->result = (struct nvme_mi_result){};
	if (changes && !device->writable)
		ret = nvme_mi_result_fail(&cmd->result, -EACCES);
	else
		ret = device->ops->admin(device, cmd);
	return ret ? explain(what, cmd, mi_in_band(device), ret) : 0;
}

int mi_get_log(struct nvmemi_device *device, const char *what, __u8 id, __u8 specific, void *data,
	       __u32 len)
{
	/* Events are the host's to clear, and out of band the bit must be set (Figure 114). */
	struct mi_admin cmd = {
		.opcode = nvme_admin_get_log_page,
		.cdw10 = (len / 4 - 1) << 16 | LOG_RETAIN_EVENT | specific << 8 | id,
		.data = data,
		.len = len,
	};

	return mi_admin(device, what, &cmd);
}
