/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_ENCLOSURE_LOCK_H
#define NVME_MI_ENCLOSURE_LOCK_H

#include "state.h"

/* @file is NULL for a write to sysfs. Fails with -EBUSY, -EINTR or -ENODEV. */
int nvme_mi_turn_take(struct nvme_mi_enclosure *enclosure, struct file *file,
		      unsigned int timeout_ms);
void nvme_mi_turn_release(struct nvme_mi_enclosure *enclosure, struct file *file);

#endif /* NVME_MI_ENCLOSURE_LOCK_H */
