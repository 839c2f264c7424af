// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ioctls that only an out-of-band node has. They take the same steps as
 * nvme_mi_ioctl_command(), but do not touch the health state.
 */
#include <linux/capability.h>
#include <linux/fs.h>
#include <linux/nvme_ioctl.h>
#include <linux/pagemap.h>
#include <linux/uaccess.h>

#include "capture.h"
#include "cdev.h"
#include "command.h"
#include "core/run.h"
#include "oob.h"
#include "passthru.h"
#include "proto/oob/message.h"
#include "proto/policy.h"
#include "proto/result.h"

/**
 * struct nvme_mi_oob_call - what the arguments of the three ioctls have in common
 * @msg: the message to send
 * @error: why it cannot be sent, or zero
 * @data: the caller's buffer
 * @timeout_ms: the caller's timeout
 * @uresult: where the result goes
 */
struct nvme_mi_oob_call {
	struct nvme_mi_message msg;
	int error;
	u64 data;
	u32 timeout_ms;
	struct nvme_mi_result __user *uresult;
};

static int nvme_mi_send_message(struct file *file, struct nvme_mi_oob_call *oob)
{
	struct nvme_mi_node *node = nvme_mi_file_node(file);
	struct nvme_mi_message *msg = &oob->msg;
	struct nvme_mi_user_call user = {
		.call.req = msg->req,
		.call.tap = nvme_mi_capture_tap(file),
		.file = file,
		.data = oob->data,
		.uresult = oob->uresult,
	};
	int ret;

	nvme_mi_set_deadline(&user, oob->timeout_ms);
	ret = READ_ONCE(node->removed) ? -ENODEV : oob->error;

	/* Clearing the result shows, before anything is sent, that it can be delivered. */
	if (clear_user(oob->uresult, sizeof(*oob->uresult)))
		return -EFAULT;

	if (!ret)
		ret = nvme_mi_copy_in_data(&user);
	if (!ret)
		ret = nvme_mi_check_access(&user, msg->access,
					   nvme_mi_flags_have_side_effects(msg->flags));
	if (ret)
		nvme_mi_result_fail(&user.call.result, ret);
	else
		ret = nvme_mi_run_message(node, &user.call, msg);
	return nvme_mi_copy_out(&user, ret);
}

static int nvme_mi_ioctl_admin(struct file *file, struct nvme_mi_admin_command __user *ucmd)
{
	struct nvme_mi_oob_call oob = { .uresult = &ucmd->result };
	struct nvme_mi_admin_command cmd;
	int ret;

	if (copy_from_user(&cmd, ucmd, sizeof(cmd)) || clear_user(ucmd->cqe, sizeof(cmd.cqe)))
		return -EFAULT;

	oob.error = nvme_mi_message_from_admin(&oob.msg, &cmd);
	oob.data = cmd.data;
	oob.timeout_ms = cmd.timeout_ms;
	ret = nvme_mi_send_message(file, &oob);
	return copy_to_user(ucmd->cqe, oob.msg.response, sizeof(cmd.cqe)) ? -EFAULT : ret;
}

static int nvme_mi_ioctl_pcie(struct file *file, struct nvme_mi_pcie_command __user *ucmd)
{
	struct nvme_mi_oob_call oob = { .uresult = &ucmd->result };
	struct nvme_mi_pcie_command cmd;

	if (copy_from_user(&cmd, ucmd, sizeof(cmd)))
		return -EFAULT;

	oob.error = nvme_mi_message_from_pcie(&oob.msg, &cmd);
	oob.data = cmd.data;
	oob.timeout_ms = cmd.timeout_ms;
	return nvme_mi_send_message(file, &oob);
}

static int nvme_mi_ioctl_primitive(struct file *file, struct nvme_mi_primitive __user *ucmd)
{
	struct nvme_mi_oob_call oob = { .uresult = &ucmd->result };
	struct nvme_mi_primitive cmd;
	int ret;

	if (copy_from_user(&cmd, ucmd, sizeof(cmd)) || put_user(0, &ucmd->response))
		return -EFAULT;

	oob.error = nvme_mi_message_from_primitive(&oob.msg, &cmd);
	oob.data = cmd.data;
	oob.timeout_ms = cmd.timeout_ms;
	ret = nvme_mi_send_message(file, &oob);
	return put_user(oob.msg.response[0], &ucmd->response) ? -EFAULT : ret;
}

static int nvme_mi_ioctl_raw(struct file *file, struct nvme_mi_raw __user *ucmd)
{
	struct nvme_mi_node *node = nvme_mi_file_node(file);
	struct nvme_mi_user_call user = {
		.call.tap = nvme_mi_capture_tap(file),
		.file = file,
		.uresult = &ucmd->result,
	};
	struct nvme_mi_message msg;
	struct nvme_mi_raw cmd;
	int ret;

	if (copy_from_user(&cmd, ucmd, sizeof(cmd)) ||
	    clear_user(&ucmd->result, sizeof(cmd.result)))
		return -EFAULT;

	nvme_mi_set_deadline(&user, cmd.timeout_ms);
	user.data = cmd.request;
	ret = READ_ONCE(node->removed) ? -ENODEV : nvme_mi_raw_request_init(&user.call.req, &cmd);
	if (!ret)
		ret = nvme_mi_check_access(&user, NVME_MI_ACCESS_ADMIN, false);
	if (!ret)
		ret = nvme_mi_copy_in_data(&user);
	if (!ret)
		ret = nvme_mi_message_from_raw(&msg, &user.call.req, cmd.flags, user.call.buf);

	user.data = cmd.response;
	if (!ret && ((uintptr_t)user.data != user.data ||
		     fault_in_safe_writeable(u64_to_user_ptr(user.data), cmd.response_len)))
		ret = -EFAULT;
	if (ret)
		nvme_mi_result_fail(&user.call.result, ret);
	else
		ret = nvme_mi_run_message(node, &user.call, &msg);
	return nvme_mi_copy_out(&user, ret);
}

long nvme_mi_ioctl_oob(struct file *file, unsigned int cmd, void __user *argp)
{
	struct nvme_mi_node *node = nvme_mi_file_node(file);

	if (!nvme_mi_is_out_of_band(node))
		return -ENOTTY;

	switch (cmd) {
	case NVME_MI_IOCTL_ADMIN:
		return nvme_mi_ioctl_admin(file, argp);
	case NVME_MI_IOCTL_PCIE:
		return nvme_mi_ioctl_pcie(file, argp);
	case NVME_MI_IOCTL_PRIMITIVE:
		return nvme_mi_ioctl_primitive(file, argp);
	case NVME_MI_IOCTL_RAW:
		return nvme_mi_ioctl_raw(file, argp);
	case NVME_IOCTL_ADMIN_CMD:
	case NVME_IOCTL_ADMIN64_CMD:
		return nvme_mi_ioctl_passthru(file, cmd, argp);
	case NVME_IOCTL_RESCAN:
		/* nvme-cli asks for this after a format. The node has no disks to update. */
		return capable(CAP_SYS_ADMIN) ? 0 : -EACCES;
	default:
		return -ENOTTY;
	}
}
