/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_CDEV_OOB_H
#define NVME_MI_CDEV_OOB_H

#include <linux/errno.h>
#include <linux/fs.h>

#ifdef NVME_MI_OUT_OF_BAND
long nvme_mi_ioctl_oob(struct file *file, unsigned int cmd, void __user *argp);
#else
static inline long nvme_mi_ioctl_oob(struct file *file, unsigned int cmd, void __user *argp)
{
	return -ENOTTY;
}
#endif

#endif /* NVME_MI_CDEV_OOB_H */
