/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_CDEV_CAPTURE_H
#define NVME_MI_CDEV_CAPTURE_H

#include <linux/fs.h>

#include "proto/tap.h"

/* Returns NULL unless the file's commands are being captured. The tap lasts as long as the file. */
struct nvme_mi_tap *nvme_mi_capture_tap(const struct file *file);

int nvme_mi_ioctl_capture(struct file *file, struct nvme_mi_capture __user *ucapture);
void nvme_mi_capture_release(struct file *file);

#endif /* NVME_MI_CDEV_CAPTURE_H */
