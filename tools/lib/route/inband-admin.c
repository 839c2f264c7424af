// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Admin commands in band, which go by passthrough on either route.
 */
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/nvme-types.h"
#include "lib/base/clock.h"
#include "lib/route/passthru/command.h"
#include "lib/route/passthru/effects.h"
#include "proto/policy.h"
#include "proto/result.h"
#include "device.h"
#include "inband-admin.h"
#include "presence.h"

/* The controller does not know the size of the buffer, and Identify always writes 4 KiB. */
static int submit_admin(struct nvmemi_device *device, int fd, struct nvme_mi_admin_command *cmd)
{
	__u32 len = cmd->data_offset + cmd->data_len;
	__u8 *data = (__u8 *)(uintptr_t)cmd->data;
	bool sends = cmd->opcode & 1;
	struct mi_passthru passthru = {
		.cmd.opcode = cmd->opcode,
		.cmd.nsid = cmd->nsid,
		.cmd.cdw2 = cmd->cdw2[0],
		.cmd.cdw3 = cmd->cdw2[1],
		.cmd.cdw10 = cmd->cdw10[0],
		.cmd.cdw11 = cmd->cdw10[1],
		.cmd.cdw12 = cmd->cdw10[2],
		.cmd.cdw13 = cmd->cdw10[3],
		.cmd.cdw14 = cmd->cdw10[4],
		.cmd.cdw15 = cmd->cdw10[5],
		.cmd.data_len = cmd->opcode == nvme_admin_identify &&
						len < NVME_IDENTIFY_DATA_SIZE ?
					NVME_IDENTIFY_DATA_SIZE :
					len,
		.tap = mi_tap_of(device->tap),
		.deadline = mi_deadline(cmd->timeout_ms),
	};
	int ret = mi_effects_stop_io(&device->effects, fd, device->name, cmd->opcode,
				     passthru.deadline);

	if (ret < 0)
		return nvme_mi_result_fail(&cmd->result, ret);
	passthru.stops_io = ret;

	passthru.buf = calloc(1, passthru.cmd.data_len + 1);
	ret = passthru.buf ? 0 : -ENOMEM;
	if (!ret && cmd->data_len && sends)
		memcpy(passthru.buf, data, cmd->data_len);
	if (!ret)
		ret = mi_passthru_execute(fd, device->name, &passthru);
	if (passthru.sent)
		cmd->result.flags |= NVME_MI_RESULT_SENT;

	if (ret) {
		nvme_mi_result_fail(&cmd->result, ret);
	} else if (passthru.status) {
		cmd->result.context = NVME_MI_CONTEXT_NVME;
		cmd->result.nvme_status = passthru.status;
		ret = -EREMOTEIO;
	} else if (cmd->data_len && !sends) {
		memcpy(data, (__u8 *)passthru.buf + cmd->data_offset, cmd->data_len);
		cmd->result.data_len = cmd->data_len;
	}
	cmd->cqe[0] = passthru.dword0;
	cmd->cqe[1] = 0;
	free(passthru.buf);
	return ret;
}

static int check_admin(const struct nvmemi_device *device, const struct nvme_mi_admin_command *cmd)
{
	bool reads = cmd->opcode == nvme_admin_get_features ||
		     nvme_mi_admin_access_needed(cmd) == NVME_MI_ACCESS_READ;

	if (cmd->flags || cmd->reserved0 || cmd->cdw2[2] || cmd->cdw2[3] ||
	    !nvme_mi_is_zero(cmd->reserved, sizeof(cmd->reserved)) ||
	    (cmd->data_len | cmd->data_offset) % 4 || (cmd->opcode & 1 && cmd->data_offset) ||
	    cmd->data_len > NVME_MI_MAX_BUFFERED || cmd->data_offset > NVME_MI_MAX_BUFFERED)
		return -EINVAL;
	if (cmd->data_len && !cmd->data)
		return -EFAULT;
	return reads || device->writable ? 0 : -EACCES;
}

/* Returns a new descriptor for the controller of an in-band handle, or a negative errno. */
static int open_own_controller(const struct nvmemi_device *device)
{
	int fd = mi_passthru_open(device->name);
	int ret = mi_check_present(device);

	if (ret && fd >= 0)
		close(fd);
	if (ret)
		return ret;
	/* A container may have been given the node alone. */
	return fd == -ENODEV || fd == -EACCES ? -EPERM : fd;
}

int mi_inband_admin(struct nvmemi_device *device, struct nvme_mi_admin_command *cmd)
{
	int ret = check_admin(device, cmd);
	int fd = ret ?: open_own_controller(device);

	if (fd < 0)
		return nvme_mi_result_fail(&cmd->result, fd);
	ret = submit_admin(device, fd, cmd);
	close(fd);
	return ret;
}
