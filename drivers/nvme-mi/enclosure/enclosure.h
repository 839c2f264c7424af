/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_ENCLOSURE_ENCLOSURE_H
#define NVME_MI_ENCLOSURE_ENCLOSURE_H

#include <linux/fs.h>

#include "core/node.h"
#include "health/subsystem.h"

#if IS_REACHABLE(CONFIG_ENCLOSURE_SERVICES)
extern const struct attribute_group nvme_mi_enclosure_group;

/* Every node has this state, as an endpoint may turn out to be an enclosure only later. */
int nvme_mi_enclosure_alloc(struct nvme_mi_member *member);
void nvme_mi_enclosure_free(struct nvme_mi_node *node);

/* A transport calls this for an enclosure, once its node has been added. It does not wait. */
void nvme_mi_enclosure_start(struct nvme_mi_node *node);

/* Removes the slots of a node that is marked as removed, or whose slots are turned off. */
void nvme_mi_enclosure_remove(struct nvme_mi_node *node);

/* A caller has sent a control page, so the slots may have changed. */
void nvme_mi_enclosure_forget_status(struct nvme_mi_node *node);

/* As NVME_MI_IOCTL_SES_LOCK */
int nvme_mi_enclosure_lock(struct nvme_mi_node *node, struct file *file, u32 timeout_ms);
void nvme_mi_enclosure_unlock(struct nvme_mi_node *node, struct file *file);
#else
static inline int nvme_mi_enclosure_alloc(struct nvme_mi_member *member)
{
	return 0;
}

static inline void nvme_mi_enclosure_free(struct nvme_mi_node *node)
{
}

static inline void nvme_mi_enclosure_start(struct nvme_mi_node *node)
{
}

static inline void nvme_mi_enclosure_remove(struct nvme_mi_node *node)
{
}

static inline void nvme_mi_enclosure_forget_status(struct nvme_mi_node *node)
{
}

static inline int nvme_mi_enclosure_lock(struct nvme_mi_node *node, struct file *file,
					 u32 timeout_ms)
{
	return -ENOTTY;
}

static inline void nvme_mi_enclosure_unlock(struct nvme_mi_node *node, struct file *file)
{
}
#endif

#endif /* NVME_MI_ENCLOSURE_ENCLOSURE_H */
