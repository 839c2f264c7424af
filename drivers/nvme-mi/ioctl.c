// SPDX-License-Identifier: GPL-2.0-only
/*
 * The calls on a node: copy in, check, hand to the transport, copy out.
 */
#include <linux/capability.h>
#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/pagemap.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "nvme-mi.h"
#include "proto/policy.h"
#include "proto/result.h"
#include "trace.h"

static int nvme_mi_open(struct inode *inode, struct file *file)
{
	struct nvme_mi_node *node = container_of(inode->i_cdev, struct nvme_mi_node, cdev);

	if (READ_ONCE(node->removed))
		return -ENODEV;

	file->private_data = node;
	return stream_open(inode, file);
}

static int nvme_mi_permit(const struct file *file, enum nvme_mi_access access)
{
	if (access >= NVME_MI_ACCESS_WRITE && !(file->f_mode & FMODE_WRITE))
		return -EACCES;
	if (access >= NVME_MI_ACCESS_ADMIN && !capable(CAP_SYS_ADMIN))
		return -EPERM;
	return 0;
}

static int nvme_mi_prepare_call(struct file *file, const struct nvme_mi_cmd *cmd,
				struct nvme_mi_call *call)
{
	struct nvme_mi_node *node = file->private_data;
	void __user *data = u64_to_user_ptr(cmd->data);
	struct nvme_mi_request *req = &call->req;
	enum nvme_mi_access access;
	int ret;

	if (READ_ONCE(node->removed))
		return -ENODEV;
	if (nvme_mi_request_init(req, cmd, node->ops->max_transfer(node)))
		return -EINVAL;
	if (node->ops->prohibits(req))
		return -EOPNOTSUPP;
	if (req->data_len && (uintptr_t)cmd->data != cmd->data)
		return -EFAULT;

	if (req->transfer_len) {
		/* Whole, clean pages: a device that overruns a little harms and learns nothing. */
		call->buf = kvzalloc(PAGE_ALIGN(req->transfer_len), GFP_KERNEL_ACCOUNT);
		if (!call->buf)
			return -ENOMEM;
	}
	if (req->send && copy_from_user(call->buf, data, req->transfer_len))
		return -EFAULT;

	access = nvme_mi_access_needed(req, call->buf);
	ret = nvme_mi_permit(file, access);
	if (ret)
		return ret;

	/* A poll that clears cannot be repeated, so find a bad buffer before, not after. */
	if (!req->send && access != NVME_MI_ACCESS_READ &&
	    fault_in_safe_writeable(data, min(req->transfer_len, req->data_len)))
		return -EFAULT;
	return 0;
}

static int nvme_mi_run_call(struct nvme_mi_node *node, struct nvme_mi_call *call,
			    void __user *data)
{
	struct nvme_mi_result *result = &call->result;
	int ret;

	trace_nvme_mi_request(node, call);
	ret = node->ops->command(node, call);
	trace_nvme_mi_complete(node, call);

	if (copy_to_user(data, call->buf, result->data_len)) {
		result->data_len = 0;
		return nvme_mi_result_fail(result, -EFAULT);
	}
	return ret;
}

static int nvme_mi_ioctl_command(struct file *file, struct nvme_mi_cmd __user *ucmd)
{
	struct nvme_mi_call call = { };
	struct nvme_mi_cmd cmd;
	int ret;

	/* Send nothing whose result could not be delivered. */
	if (copy_from_user(&cmd, ucmd, sizeof(cmd)) ||
	    copy_to_user(&ucmd->result, &call.result, sizeof(call.result)))
		return -EFAULT;

	call.deadline = nvme_mi_deadline(cmd.timeout_ms ?: NVME_MI_DEFAULT_TIMEOUT_MS);
	ret = nvme_mi_prepare_call(file, &cmd, &call);
	if (ret)
		nvme_mi_result_fail(&call.result, ret);
	else
		ret = nvme_mi_run_call(file->private_data, &call, u64_to_user_ptr(cmd.data));
	kvfree(call.buf);

	if (copy_to_user(&ucmd->result, &call.result, sizeof(call.result)))
		return -EFAULT;
	return ret;
}

static int nvme_mi_ioctl_info(struct nvme_mi_node *node, struct nvme_mi_info __user *uinfo)
{
	struct nvme_mi_info info = node->info;

	if (READ_ONCE(node->removed))
		return -ENODEV;

	info.max_transfer = node->ops->max_transfer(node);
	return copy_to_user(uinfo, &info, sizeof(info)) ? -EFAULT : 0;
}

static long nvme_mi_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	void __user *argp = (void __user *)arg;

	switch (cmd) {
	case NVME_MI_IOCTL_INFO:
		return nvme_mi_ioctl_info(file->private_data, argp);
	case NVME_MI_IOCTL_COMMAND:
		return nvme_mi_ioctl_command(file, argp);
	default:
		return -ENOTTY;
	}
}

const struct file_operations nvme_mi_node_fops = {
	.owner		= THIS_MODULE,
	.open		= nvme_mi_open,
	.unlocked_ioctl	= nvme_mi_ioctl,
	.compat_ioctl	= compat_ptr_ioctl,
};
