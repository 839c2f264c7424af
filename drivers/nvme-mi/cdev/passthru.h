/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_CDEV_PASSTHRU_H
#define NVME_MI_CDEV_PASSTHRU_H

#include <linux/fs.h>

/* @cmd is NVME_IOCTL_ADMIN_CMD or NVME_IOCTL_ADMIN64_CMD, and the node is out of band. */
int nvme_mi_ioctl_passthru(struct file *file, unsigned int cmd, void __user *argp);

#endif /* NVME_MI_CDEV_PASSTHRU_H */
