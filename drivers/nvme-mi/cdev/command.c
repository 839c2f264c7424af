// SPDX-License-Identifier: GPL-2.0-only
/*
 * The way of a command through the driver. Start at nvme_mi_ioctl_command(), at the end.
 */
#include <linux/capability.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "capture.h"
#include "cdev.h"
#include "command.h"
#include "core/compat.h"
#include "core/deadline.h"
#include "core/run.h"
#include "enclosure/enclosure.h"
#include "health/status.h"
#include "health/subsystem.h"
#include "proto/policy.h"
#include "proto/result.h"

#define NVME_MI_READER_TIMEOUT_MS	60000U

void nvme_mi_set_deadline(struct nvme_mi_user_call *user, u32 timeout_ms)
{
	const struct nvme_mi_node *node = nvme_mi_file_node(user->file);

	/* A call to a silent endpoint holds a slot until its deadline. */
	if (nvme_mi_is_out_of_band(node) && !(user->file->f_mode & FMODE_WRITE))
		timeout_ms = min(timeout_ms, NVME_MI_READER_TIMEOUT_MS);

	user->call.deadline = nvme_mi_deadline(timeout_ms ?: NVME_MI_DEFAULT_TIMEOUT_MS);
	user->call.default_deadline = !timeout_ms;
}

/* Gives the call its buffer, with the driver's own copy of any data to send. */
int nvme_mi_copy_in_data(struct nvme_mi_user_call *user)
{
	const struct nvme_mi_request *req = &user->call.req;
	int ret;

	if (req->data_len && (uintptr_t)user->data != user->data)
		return -EFAULT;

	ret = nvme_mi_alloc_buffer(nvme_mi_file_node(user->file), &user->call);
	if (ret)
		return ret;

	if (req->send &&
	    copy_from_user(user->call.buf, u64_to_user_ptr(user->data), req->transfer_len))
		return -EFAULT;
	return 0;
}

static int nvme_mi_copy_in(struct nvme_mi_user_call *user, const struct nvme_mi_cmd *cmd)
{
	struct nvme_mi_node *node = nvme_mi_file_node(user->file);
	int ret;

	user->data = cmd->data;
	user->call.flags = cmd->flags;
	nvme_mi_set_deadline(user, cmd->timeout_ms);

	if (READ_ONCE(node->removed))
		return -ENODEV;
	ret = node->ops->parse(node, &user->call.req, cmd) ?: nvme_mi_copy_in_data(user);
	if (ret || !cmd->response_len)
		return ret;

	/* From here on, the caller's buffer is the one for the response. */
	user->data = cmd->response;
	if ((uintptr_t)user->data != user->data ||
	    fault_in_safe_writeable(u64_to_user_ptr(user->data), cmd->response_len))
		return -EFAULT;
	return 0;
}

int nvme_mi_check_access(struct nvme_mi_user_call *user, enum nvme_mi_access access,
			 bool has_side_effects)
{
	const struct nvme_mi_request *req = &user->call.req;
	bool writer = user->file->f_mode & FMODE_WRITE;

	if (access >= NVME_MI_ACCESS_WRITE && !writer)
		return -EACCES;
	if (access >= NVME_MI_ACCESS_ADMIN && !capable(CAP_SYS_ADMIN))
		return -EPERM;

	/* A poll that clears bits cannot be repeated, so find a bad buffer before it is sent. */
	if (!req->send && access != NVME_MI_ACCESS_READ &&
	    fault_in_safe_writeable(u64_to_user_ptr(user->data),
				    min(req->transfer_len, req->data_len)))
		return -EFAULT;

	if (!has_side_effects || writer)
		return 0;
	if (!nvme_mi_side_effect_begin(&nvme_mi_file_cdev(user->file)->health.member)) {
		user->call.result.flags |= NVME_MI_RESULT_SIDE_EFFECT;
		return -EACCES;
	}
	user->in_side_effect = true;
	return 0;
}

static int nvme_mi_check_permission(struct nvme_mi_user_call *user)
{
	const struct nvme_mi_call *call = &user->call;
	enum nvme_mi_access access = nvme_mi_access_needed(&call->req, call->buf);

	return nvme_mi_check_access(user, nvme_mi_access_with(call->flags, access),
				    nvme_mi_flags_have_side_effects(call->flags) ||
				    nvme_mi_request_has_side_effects(&call->req));
}

/*
 * Delivers the data and the result of a call that has ended with @ret. It also releases what
 * the earlier steps have taken, so it must follow them whether or not they succeed.
 */
int nvme_mi_copy_out(struct nvme_mi_user_call *user, int ret)
{
	struct nvme_mi_result *result = &user->call.result;

	if (user->in_side_effect)
		nvme_mi_side_effect_end(&nvme_mi_file_cdev(user->file)->health.member);

	if (copy_to_user(u64_to_user_ptr(user->data), user->call.buf, result->data_len)) {
		result->data_len = 0;
		ret = nvme_mi_result_fail(result, -EFAULT);
	}
	nvme_mi_free_buffer(nvme_mi_file_node(user->file), &user->call);
	return copy_to_user(user->uresult, result, sizeof(*result)) ? -EFAULT : ret;
}

int nvme_mi_ioctl_command(struct file *file, struct nvme_mi_cmd __user *ucmd)
{
	struct nvme_mi_cdev *cdev = nvme_mi_file_cdev(file);
	struct nvme_mi_user_call user = {
		.call.tap = nvme_mi_capture_tap(file),
		.file = file,
		.uresult = &ucmd->result,
	};
	struct nvme_mi_status_update update;
	struct nvme_mi_cmd cmd;
	int ret;

	/* Clearing the result shows, before anything is sent, that it can be delivered. */
	if (copy_from_user(&cmd, ucmd, sizeof(cmd)) ||
	    clear_user(&ucmd->result, sizeof(cmd.result)))
		return -EFAULT;

	ret = nvme_mi_copy_in(&user, &cmd);
	if (!ret)
		ret = nvme_mi_check_permission(&user);
	if (ret) {
		nvme_mi_result_fail(&user.call.result, ret);
		goto out;
	}

	ret = nvme_mi_status_begin(&cdev->health, &user.call, &update);
	if (ret)
		goto out;

	ret = nvme_mi_run_command(cdev->node, &user.call);
	nvme_mi_status_end(&cdev->health, &user.call, &update, ret);
	if (cmd.opcode == NVMEMI_OP_SES_SEND)
		nvme_mi_enclosure_forget_status(cdev->node);
out:
	return nvme_mi_copy_out(&user, ret);
}
