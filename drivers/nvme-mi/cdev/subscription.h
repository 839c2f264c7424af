/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_CDEV_SUBSCRIPTION_H
#define NVME_MI_CDEV_SUBSCRIPTION_H

#include <linux/fs.h>
#include <linux/poll.h>

int nvme_mi_ioctl_subscribe(struct file *file, const void __user *argp);
int nvme_mi_ioctl_occurrence(struct file *file, void __user *argp);
void nvme_mi_subscription_release(struct file *file);
ssize_t nvme_mi_subscription_read(struct file *file, char __user *buf, size_t len, loff_t *pos);
__poll_t nvme_mi_subscription_poll(struct file *file, poll_table *wait);

#endif /* NVME_MI_CDEV_SUBSCRIPTION_H */
