/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_CDEV_CDEV_H
#define NVME_MI_CDEV_CDEV_H

#include <linux/cdev.h>
#include <linux/fs.h>

#include "core/node.h"
#include "health/monitor.h"
#include "health/status.h"

/**
 * struct nvme_mi_cdev - a node's character device, and the state behind its files
 * @cdev: the character device. Open files hold a reference to @node through it.
 * @node: the node
 * @health: its health state and its subscribers
 * @monitor: finds the changes that the subscribers wait for
 *
 * It is the driver data of @node->dev, and is freed together with @node.
 */
struct nvme_mi_cdev {
	struct cdev cdev;
	struct nvme_mi_node *node;
	struct nvme_mi_health health;
	struct nvme_mi_monitor monitor;
};

/**
 * struct nvme_mi_file - the private data of an open node
 * @subscriber: its queue of events, or NULL; under &nvme_mi_events.lock
 * @controller: the node's @passthru_controller when it was opened, so that a program's commands
 *	all go to one controller
 * @recorder: its capture, or NULL. It is set once, and lasts until the file is released.
 */
struct nvme_mi_file {
	struct nvme_mi_subscriber *subscriber;
	int controller;
	struct nvme_mi_recorder *recorder;
};

static inline struct nvme_mi_cdev *nvme_mi_file_cdev(const struct file *file)
{
	return container_of(file_inode(file)->i_cdev, struct nvme_mi_cdev, cdev);
}

static inline struct nvme_mi_node *nvme_mi_file_node(const struct file *file)
{
	return nvme_mi_file_cdev(file)->node;
}

#endif /* NVME_MI_CDEV_CDEV_H */
