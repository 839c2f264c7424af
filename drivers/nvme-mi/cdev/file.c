// SPDX-License-Identifier: GPL-2.0-only
/*
 * A node's file operations.
 */
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include "capture.h"
#include "cdev.h"
#include "command.h"
#include "enclosure/enclosure.h"
#include "file.h"
#include "oob.h"
#include "subscription.h"

static int nvme_mi_open(struct inode *inode, struct file *file)
{
	struct nvme_mi_node *node = nvme_mi_file_node(file);
	struct nvme_mi_file *state;

	if (READ_ONCE(node->removed))
		return -ENODEV;

	state = kzalloc(sizeof(*state), GFP_KERNEL_ACCOUNT);
	if (!state)
		return -ENOMEM;
	state->controller = READ_ONCE(node->passthru_controller);
	file->private_data = state;
	return stream_open(inode, file);
}

static int nvme_mi_release(struct inode *inode, struct file *file)
{
	nvme_mi_enclosure_unlock(nvme_mi_file_node(file), file);
	nvme_mi_subscription_release(file);
	nvme_mi_capture_release(file);
	kfree(file->private_data);
	return 0;
}

static int nvme_mi_ioctl_info(struct nvme_mi_node *node, struct nvme_mi_info __user *uinfo)
{
	struct nvme_mi_info info = node->info;

	if (READ_ONCE(node->removed))
		return -ENODEV;

	info.max_transfer = node->ops->max_transfer(node);
	return copy_to_user(uinfo, &info, sizeof(info)) ? -EFAULT : 0;
}

static int nvme_mi_ioctl_ses_lock(struct file *file, const void __user *argp)
{
	struct nvme_mi_node *node = nvme_mi_file_node(file);
	struct nvme_mi_ses_lock lock;

	if (!(node->info.capabilities & NVME_MI_CAP_SES_LOCK))
		return -ENOTTY;
	if (copy_from_user(&lock, argp, sizeof(lock)))
		return -EFAULT;
	if (lock.flags & ~NVME_MI_SES_UNLOCK || memchr_inv(lock.reserved, 0, sizeof(lock.reserved)))
		return -EINVAL;
	if (!(file->f_mode & FMODE_WRITE))
		return -EACCES;

	if (!(lock.flags & NVME_MI_SES_UNLOCK))
		return nvme_mi_enclosure_lock(node, file, lock.timeout_ms);
	nvme_mi_enclosure_unlock(node, file);
	return 0;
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
		return nvme_mi_ioctl_subscribe(file, argp);
	case NVME_MI_IOCTL_OCCURRENCE:
		return nvme_mi_ioctl_occurrence(file, argp);
	case NVME_MI_IOCTL_SES_LOCK:
		return nvme_mi_ioctl_ses_lock(file, argp);
	case NVME_MI_IOCTL_CAPTURE:
		return nvme_mi_ioctl_capture(file, argp);
	default:
		return nvme_mi_ioctl_oob(file, cmd, argp);
	}
}

const struct file_operations nvme_mi_node_fops = {
	.owner		= THIS_MODULE,
	.open		= nvme_mi_open,
	.release	= nvme_mi_release,
	.read		= nvme_mi_subscription_read,
	.poll		= nvme_mi_subscription_poll,
	.unlocked_ioctl	= nvme_mi_ioctl,
	.compat_ioctl	= compat_ptr_ioctl,
};
