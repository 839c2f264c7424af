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

#define NVME_MI_READER_TIMEOUT_MS	60000U

static int nvme_mi_open(struct inode *inode, struct file *file)
{
	struct nvme_mi_node *node = nvme_mi_file_node(file);

	if (READ_ONCE(node->removed))
		return -ENODEV;

	return stream_open(inode, file);
}

/* A call to a silent endpoint holds a slot, and on I2C the bus, until its deadline. */
unsigned long nvme_mi_call_deadline(const struct file *file, u32 timeout_ms)
{
	const struct nvme_mi_node *node = nvme_mi_file_node(file);

	if (nvme_mi_is_out_of_band(node) && !(file->f_mode & FMODE_WRITE))
		timeout_ms = min(timeout_ms, NVME_MI_READER_TIMEOUT_MS);
	return nvme_mi_deadline(timeout_ms ?: NVME_MI_DEFAULT_TIMEOUT_MS);
}

/* Gives a call its buffer, with the driver's own copy of any data to send. */
int nvme_mi_call_fetch(struct nvme_mi_call *call, u64 data)
{
	const struct nvme_mi_request *req = &call->req;

	if (req->data_len && (uintptr_t)data != data)
		return -EFAULT;

	if (req->transfer_len) {
		/* Whole, clean pages: a device that overruns a little harms and learns nothing. */
		size_t size = PAGE_ALIGN(req->transfer_len);

		/* A page for each waiting task is not worth the time that charging takes. */
		call->buf = kvzalloc(size, size > PAGE_SIZE ? GFP_KERNEL_ACCOUNT : GFP_KERNEL);
		if (!call->buf)
			return -ENOMEM;
	}
	if (req->send && copy_from_user(call->buf, u64_to_user_ptr(data), req->transfer_len))
		return -EFAULT;
	return 0;
}

int nvme_mi_call_permit(const struct file *file, const struct nvme_mi_call *call, u64 data,
			enum nvme_mi_access access)
{
	const struct nvme_mi_request *req = &call->req;

	if (access >= NVME_MI_ACCESS_WRITE && !(file->f_mode & FMODE_WRITE))
		return -EACCES;
	if (access >= NVME_MI_ACCESS_ADMIN && !capable(CAP_SYS_ADMIN))
		return -EPERM;

	/* A poll that clears cannot be repeated, so find a bad buffer before, not after. */
	if (!req->send && access != NVME_MI_ACCESS_READ &&
	    fault_in_safe_writeable(u64_to_user_ptr(data), min(req->transfer_len, req->data_len)))
		return -EFAULT;
	return 0;
}

/* Delivers the data and the result of a call that came to @ret, and frees its buffer. */
int nvme_mi_call_finish(struct nvme_mi_call *call, int ret, u64 data,
			struct nvme_mi_result __user *uresult)
{
	struct nvme_mi_result *result = &call->result;

	if (copy_to_user(u64_to_user_ptr(data), call->buf, result->data_len)) {
		result->data_len = 0;
		ret = nvme_mi_result_fail(result, -EFAULT);
	}
	kvfree(call->buf);
	return copy_to_user(uresult, result, sizeof(*result)) ? -EFAULT : ret;
}

static int nvme_mi_prepare_call(struct file *file, const struct nvme_mi_cmd *cmd,
				struct nvme_mi_call *call)
{
	struct nvme_mi_node *node = nvme_mi_file_node(file);
	enum nvme_mi_access access;
	int ret;

	if (READ_ONCE(node->removed))
		return -ENODEV;

	ret = node->ops->parse(node, &call->req, cmd);
	if (!ret)
		ret = nvme_mi_call_fetch(call, cmd->data);
	if (ret)
		return ret;

	access = nvme_mi_access_with(cmd->flags, nvme_mi_access_needed(&call->req, call->buf));
	return nvme_mi_call_permit(file, call, cmd->data, access);
}

static int nvme_mi_ioctl_command(struct file *file, struct nvme_mi_cmd __user *ucmd)
{
	struct nvme_mi_call call = { .scratch = &ucmd->result };
	struct nvme_mi_node *node = nvme_mi_file_node(file);
	struct nvme_mi_cmd cmd;
	int ret;

	/* Send nothing whose result could not be delivered. */
	if (copy_from_user(&cmd, ucmd, sizeof(cmd)) ||
	    clear_user(&ucmd->result, sizeof(cmd.result)))
		return -EFAULT;

	call.flags = cmd.flags;
	call.deadline = nvme_mi_call_deadline(file, cmd.timeout_ms);
	ret = nvme_mi_prepare_call(file, &cmd, &call);
	if (ret)
		nvme_mi_result_fail(&call.result, ret);
	else
		ret = nvme_mi_node_command(node, &call);
	return nvme_mi_call_finish(&call, ret, cmd.data, &ucmd->result);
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
		return nvme_mi_ioctl_info(nvme_mi_file_node(file), argp);
	case NVME_MI_IOCTL_COMMAND:
		return nvme_mi_ioctl_command(file, argp);
	case NVME_MI_IOCTL_SUBSCRIBE:
		return nvme_mi_events_subscribe(file, argp);
	default:
		return nvme_mi_ioctl_oob(file, cmd, argp);
	}
}

const struct file_operations nvme_mi_node_fops = {
	.owner		= THIS_MODULE,
	.open		= nvme_mi_open,
	.release	= nvme_mi_events_release,
	.read		= nvme_mi_events_read,
	.poll		= nvme_mi_events_poll,
	.unlocked_ioctl	= nvme_mi_ioctl,
	.compat_ioctl	= compat_ptr_ioctl,
};
