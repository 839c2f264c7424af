// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdio.h>

#include "admin.h"

#define STATUS_PROHIBITED      0x023
#define STATUS_CANNOT_PROHIBIT MI_SPECIFIC_STATUS(0x28)

/* Set Features says Invalid Field for a bad value too, so there it proves nothing. */
static bool means_unsupported(const struct nvme_mi_admin_command *cmd)
{
	if (cmd->result.context == NVME_MI_CONTEXT_MI)
		return cmd->result.mi_status == NVMEMI_SC_INVALID_OPCODE;

	switch (cmd->result.nvme_status & NVME_MI_NVME_STATUS_CODE) {
	case NVME_SC_INVALID_OPCODE:
	case MI_SPECIFIC_STATUS(NVME_SC_INVALID_LOG_PAGE):
	case STATUS_CANNOT_PROHIBIT:
		return true;
	case NVME_SC_INVALID_FIELD:
		return (cmd->opcode == nvme_admin_get_log_page && !cmd->cdw10[2]) ||
		       cmd->opcode == nvme_admin_get_features;
	default:
		return false;
	}
}

/* @what is NULL for a command that the caller has put together. */
static int explain(const struct nvmemi_device *device, const char *what,
		   const struct nvme_mi_admin_command *cmd, int error)
{
	const struct nvmemi_name *name = nvmemi_name_find(NVMEMI_NAMES_ADMIN_OPCODE, cmd->opcode);
	__u16 status = cmd->result.nvme_status;
	char action[128];

	if (name)
		snprintf(action, sizeof(action), "%s%s%s", name->title, what ? " of " : "",
			 what ? what : "");
	else
		snprintf(action, sizeof(action), "Admin command %02Xh", cmd->opcode);

	if (error == -EOPNOTSUPP)
		mi_set_error(
			"%s not sent: it belongs to a host, and is prohibited out of band (Figure 114)",
			action);
	else if (error == -EINVAL)
		mi_set_error(
			"%s not sent: its data and offset must be whole dwords, its reserved fields zero, and its data at most 4096 bytes unless the endpoint's buffer takes this command",
			action);
	else if (error == -EREMOTEIO && what && means_unsupported(cmd))
		error = mi_fail(-EOPNOTSUPP, "the device does not support %s", action);
	else if (error == -EPERM && mi_in_band(device))
		mi_set_error(
			"%s not sent: it takes root, and the controller's own node in /dev: use sudo",
			action);
	else if ((status & NVME_MI_NVME_STATUS_CODE) == STATUS_PROHIBITED)
		mi_set_error(
			"%s failed: it is locked down on this path (NVMe status %04Xh); unlock it first",
			action, status);
	else
		return mi_explain_result(action, &cmd->result,
					 mi_admin_field_at(cmd->result.error_byte), cmd->timeout_ms,
					 error);

	mi_set_error_result(&cmd->result);
	return error;
}

static int submit(struct nvmemi_device *device, const char *what, struct nvme_mi_admin_command *cmd)
{
	struct nvme_mi_admin_command sent = *cmd;
	int ret;

	memset(&sent.result, 0, sizeof(sent.result));
	if (!sent.timeout_ms)
		sent.timeout_ms = mi_timeout_for(device, sent.data_len);
	ret = mi_choose_buffer(device, NVMEMI_MESSAGE_ADMIN, sent.opcode, sent.data_len,
			       &sent.flags, &cmd->result);
	if (ret)
		return ret;

	ret = device->ops->admin(device, &sent);
	memcpy(cmd->cqe, sent.cqe, sizeof(cmd->cqe));
	cmd->result = sent.result;
	return ret ? explain(device, what, &sent, ret) : 0;
}

int nvmemi_device_admin(struct nvmemi_device *device, struct nvme_mi_admin_command *cmd)
{
	return submit(device, NULL, cmd);
}

int mi_admin(struct nvmemi_device *device, const char *what, struct nvme_mi_admin_command *cmd)
{
	cmd->controller_id = device->info.controller_id;
	return submit(device, what, cmd);
}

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
		return mi_fail(-EINVAL, "Identify has 4096 bytes, and %u from byte %u are more",
			       len, offset);
	return mi_admin(device, NULL, &cmd);
}

/* By the log's own offset: some drives refuse the message's for this command. */
static int read_log(struct nvmemi_device *device, const char *what, const struct nvmemi_log *log,
		    __u8 *data, size_t len)
{
	int ret = 0;

	if (!len || (len | log->offset) % 4 || log->specific > 0x7f)
		return mi_fail(
			-EINVAL,
			"a log page is read in whole dwords, with a parameter of at most 127");

	for (size_t done = 0, piece; !ret && done < len; done += piece) {
		__u64 offset = log->offset + done;
		struct nvme_mi_admin_command cmd = {
			.opcode = nvme_admin_get_log_page,
			.nsid = log->nsid,
			.cdw10 = { [1] = (__u32)log->specific_id << 16, offset, offset >> 32 },
			.data = (uintptr_t)(data + done),
		};

		/* Events are the host's to clear, and out of band the bit must be set (Figure 114). */
		cmd.data_len = piece = len - done < NVMEMI_MAX_DATA ? len - done : NVMEMI_MAX_DATA;
		cmd.cdw10[0] = (piece / 4 - 1) << 16 | NVME_MI_LOG_RETAIN_EVENT |
			       log->specific << 8 | log->id;
		ret = mi_admin(device, what, &cmd);
	}
	return ret;
}

int nvmemi_get_log(struct nvmemi_device *device, const struct nvmemi_log *log, void *data,
		   size_t len)
{
	char what[16];

	snprintf(what, sizeof(what), "page %02Xh", log->id);
	return read_log(device, what, log, data, len);
}

int mi_get_log(struct nvmemi_device *device, const char *what, __u8 id, __u8 specific, void *data,
	       __u32 len)
{
	return read_log(device, what, &(struct nvmemi_log){ id, specific }, data, len);
}
