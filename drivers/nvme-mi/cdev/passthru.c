// SPDX-License-Identifier: GPL-2.0-only
/*
 * The NVMe driver's admin ioctls on an out-of-band node, for programs such as nvme-cli and
 * smartctl. They return a negative errno, or else the status that the controller gave.
 */
#include <linux/capability.h>
#include <linux/compat.h>
#include <linux/nvme.h>
#include <linux/nvme_ioctl.h>
#include <linux/pagemap.h>
#include <linux/uaccess.h>

#include "capture.h"
#include "cdev.h"
#include "core/transfer.h"
#include "passthru.h"
#include "proto/oob/message.h"

/* The default of nvme_core.admin_timeout, and the most that a caller without privilege gets */
#define NVME_MI_PASSTHRU_TIMEOUT_MS	60000U

#define NVME_MI_DIRECTION		0x03
#define NVME_MI_SELECT_CAPABILITIES	3

/* Figure 125: these belong to the host, and can only be read out of band. */
static const u8 nvme_mi_host_features[] = {
	0x01, 0x03, 0x05, 0x06, 0x07, 0x08, 0x09, 0x0a, 0x0b, 0x0d, 0x0f, 0x12, 0x13, 0x14, 0x15,
	0x16, 0x18, 0x80, 0x81, 0x82, 0x83, 0x84,
};

/* The features that have no data, whatever buffer a program offers */
static const u8 nvme_mi_dword_features[] = {
	0x01, 0x02, 0x04, 0x05, 0x06, 0x07, 0x08, 0x09, 0x0a, 0x0b, 0x0f, 0x10, 0x11, 0x12, 0x17,
};

/* A controller ignores the rest of a buffer that is too long, but an endpoint refuses it. */
static u64 nvme_mi_passthru_stated_length(const struct nvme_passthru_cmd64 *cmd)
{
	switch (cmd->opcode) {
	case nvme_admin_identify:
		return NVME_IDENTIFY_DATA_SIZE;
	case nvme_admin_get_log_page:
		return ((cmd->cdw10 >> 16 | cmd->cdw11 << 16) + 1ULL) * sizeof(u32);
	case nvme_admin_download_fw:
		return (cmd->cdw10 + 1ULL) * sizeof(u32);
	case nvme_admin_security_send:
	case nvme_admin_security_recv:
		return cmd->cdw11;
	case nvme_admin_get_features:
		if ((cmd->cdw10 >> 8 & 7) == NVME_MI_SELECT_CAPABILITIES)
			return 0;
		fallthrough;
	case nvme_admin_set_features:
		if (memchr(nvme_mi_dword_features, cmd->cdw10 & 0xff,
			   sizeof(nvme_mi_dword_features)))
			return 0;
		break;
	}
	return cmd->opcode & NVME_MI_DIRECTION ? cmd->data_len : 0;
}

static int nvme_mi_passthru_parse(struct nvme_mi_transfer *transfer,
				  const struct nvme_passthru_cmd64 *cmd)
{
	u64 stated = nvme_mi_passthru_stated_length(cmd);
	struct nvme_mi_message msg;

	if (cmd->flags || (cmd->metadata && cmd->metadata_len))
		return -EINVAL;

	transfer->whole.opcode = cmd->opcode;
	transfer->whole.nsid = cmd->nsid;
	transfer->whole.cdw2[0] = cmd->cdw2;
	transfer->whole.cdw2[1] = cmd->cdw3;
	transfer->whole.cdw10[0] = cmd->cdw10;
	transfer->whole.cdw10[1] = cmd->cdw11;
	transfer->whole.cdw10[2] = cmd->cdw12;
	transfer->whole.cdw10[3] = cmd->cdw13;
	transfer->whole.cdw10[4] = cmd->cdw14;
	transfer->whole.cdw10[5] = cmd->cdw15;
	if (cmd->opcode == nvme_admin_get_log_page)
		transfer->whole.cdw10[0] |= NVME_MI_LOG_RETAIN_EVENT;

	/* As in the NVMe driver, a 32-bit program may leave anything in the upper half. */
	transfer->data = u64_to_user_ptr((in_compat_syscall() ? (u32)cmd->addr : cmd->addr));
	transfer->len = transfer->data ? min_t(u64, cmd->data_len, stated) : 0;
	if (cmd->opcode == nvme_admin_download_fw && transfer->len < stated)
		return -EINVAL;

	/* A message carries an Admin command's data in one direction only. */
	if (transfer->len && (cmd->opcode & NVME_MI_DIRECTION) == NVME_MI_DIRECTION)
		return -EOPNOTSUPP;
	if (cmd->opcode == nvme_admin_set_features &&
	    memchr(nvme_mi_host_features, cmd->cdw10 & 0xff, sizeof(nvme_mi_host_features)))
		return -EOPNOTSUPP;
	return nvme_mi_message_from_admin(&msg, &transfer->whole);
}

/*
 * These programs often open a device read-only even to change it, so the mode of the file does not
 * count here. No piece of a command needs more than the whole.
 */
static int nvme_mi_passthru_check(struct nvme_mi_transfer *transfer)
{
	bool reads = nvme_mi_admin_access_needed(&transfer->whole) == NVME_MI_ACCESS_READ;

	if (reads && transfer->timeout_ms > NVME_MI_PASSTHRU_TIMEOUT_MS && !capable(CAP_SYS_ADMIN))
		transfer->timeout_ms = NVME_MI_PASSTHRU_TIMEOUT_MS;
	if (reads)
		return 0;
	if (!capable(CAP_SYS_ADMIN))
		return -EACCES;

	/* The command may not be repeatable, so find a bad buffer before any of it is sent. */
	if (transfer->whole.opcode & 1)
		return fault_in_readable(transfer->data, transfer->len) ? -EFAULT : 0;
	return fault_in_safe_writeable(transfer->data, transfer->len) ? -EFAULT : 0;
}

/* The endpoint has refused the message, so no controller has given a status. */
static int nvme_mi_passthru_errno(const struct nvme_mi_result *result)
{
	switch (result->mi_status) {
	case NVMEMI_SC_INVALID_OPCODE:
		return -EOPNOTSUPP;
	case NVMEMI_SC_INVALID_PARAMETER:
		return result->error_byte == NVMEMI_REQUEST_OPCODE ? -EOPNOTSUPP : -EINVAL;
	case NVMEMI_SC_INVALID_SIZE:
	case NVMEMI_SC_INVALID_DATA_SIZE:
		return -EINVAL;
	case NVMEMI_SC_ACCESS_DENIED:
		return -EPERM;
	case NVMEMI_SC_SANITIZE_IN_PROGRESS:
		return -EBUSY;
	default:
		return -EREMOTEIO;
	}
}

static int nvme_mi_passthru_run(struct file *file, const struct nvme_passthru_cmd64 *cmd,
				u64 *result)
{
	const struct nvme_mi_file *state = file->private_data;
	struct nvme_mi_node *node = nvme_mi_file_node(file);
	struct nvme_mi_transfer transfer = {
		.node = node,
		.timeout_ms = cmd->timeout_ms ?: NVME_MI_PASSTHRU_TIMEOUT_MS,
		.default_timeout = !cmd->timeout_ms,
		.tap = nvme_mi_capture_tap(file),
	};
	int ret;

	if (READ_ONCE(node->removed))
		return -ENODEV;
	transfer.whole.controller_id = state->controller == NVME_MI_LOWEST_CONTROLLER ?
				       READ_ONCE(node->info.controller_id) : state->controller;

	ret = nvme_mi_passthru_parse(&transfer, cmd);
	if (!ret)
		ret = nvme_mi_passthru_check(&transfer);
	if (!ret)
		ret = nvme_mi_transfer_run(&transfer);

	*result = transfer.cqe;
	if (ret != -EREMOTEIO)
		return ret;
	return transfer.result.nvme_status ?: nvme_mi_passthru_errno(&transfer.result);
}

int nvme_mi_ioctl_passthru(struct file *file, unsigned int cmd, void __user *argp)
{
	struct nvme_passthru_cmd64 __user *wide = argp;
	struct nvme_passthru_cmd __user *narrow = argp;
	struct nvme_passthru_cmd64 copy = { };
	u64 result;
	int ret;

	/* The two structures differ only in their result. */
	BUILD_BUG_ON(offsetof(struct nvme_passthru_cmd, timeout_ms) !=
		     offsetof(struct nvme_passthru_cmd64, timeout_ms));
	if (copy_from_user(&copy, argp, offsetofend(struct nvme_passthru_cmd, timeout_ms)))
		return -EFAULT;

	ret = nvme_mi_passthru_run(file, &copy, &result);
	if (ret < 0)
		return ret;
	if (cmd == NVME_IOCTL_ADMIN64_CMD)
		return put_user(result, &wide->result) ?: ret;
	return put_user(lower_32_bits(result), &narrow->result) ?: ret;
}
