/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_CORE_NODE_H
#define NVME_MI_CORE_NODE_H

#include <linux/device.h>
#include <linux/nvme-mi.h>

#include "call.h"

#define NVME_MI_LOWEST_CONTROLLER	(-1)

struct nvme_mi_enclosure;
struct nvme_mi_message;
struct nvme_mi_node;

/**
 * struct nvme_mi_listener_ops - how a transport receives Asynchronous Event Messages
 * @start: starts to keep the device's messages, or checks that this still works. Returns zero,
 *	-EADDRINUSE if another program receives them, -ENOLINK if a mux may cut the device off,
 *	or another negative errno. With @force it goes ahead in spite of those two where it can.
 * @stop: undoes @start, if that has succeeded
 * @take: moves the newest message to @frame, which holds %NVMEMI_MAX_MESSAGE bytes. Returns
 *	its length without its MIC, or zero if no sound message has come.
 * @disruptions: returns a count that grows when the device may have been reset
 *
 * The transport calls nvme_mi_node_wake() when a message has come.
 */
struct nvme_mi_listener_ops {
	int (*start)(struct nvme_mi_node *node, bool force);
	void (*stop)(struct nvme_mi_node *node);
	u32 (*take)(struct nvme_mi_node *node, u8 *frame);
	u32 (*disruptions)(struct nvme_mi_node *node);
};

/**
 * struct nvme_mi_node_ops - what a transport implements
 * @name: the value of the sysfs attribute "transport"
 * @parse: checks a command and fills in the request. Returns zero, -EINVAL, or
 *	-EOPNOTSUPP if the command is prohibited on this path.
 * @command: sends a command and waits for it, killably. Returns zero or a negative errno.
 * @message: does the same for any out-of-band message. It is NULL in band.
 * @max_transfer: returns the most data that one command can carry, in bytes that make
 *	a whole number of dwords
 * @has_abandoned: returns whether the device still has a request that nobody waits for.
 *	It may be NULL.
 * @listener: how event messages are received. It is NULL in band.
 * @free: frees the node after its last reference is gone
 */
struct nvme_mi_node_ops {
	const char *name;
	int (*parse)(struct nvme_mi_node *node, struct nvme_mi_request *req,
		     const struct nvme_mi_cmd *cmd);
	int (*command)(struct nvme_mi_node *node, struct nvme_mi_call *call);
	int (*message)(struct nvme_mi_node *node, struct nvme_mi_message *msg,
		       const struct nvme_mi_call *call);
	u32 (*max_transfer)(struct nvme_mi_node *node);
	bool (*has_abandoned)(struct nvme_mi_node *node);
	const struct nvme_mi_listener_ops *listener;
	void (*free)(struct nvme_mi_node *node);
};

/**
 * struct nvme_mi_node - a /dev/nvme-mi* device, as every layer of the driver sees it
 * @dev: the class device. Its reference count is the node's.
 * @ops: the transport
 * @info: the answer to NVME_MI_IOCTL_INFO, except for its max_transfer
 * @poll_interval_ms: the time between two health polls of the driver's own
 * @passthru_controller: out of band, the ID of the controller that gets the NVMe driver's ioctls,
 *	or %NVME_MI_LOWEST_CONTROLLER
 * @enclosure: its slots in the enclosure class, which only enclosure/ looks into
 * @removed: new calls are refused
 * @spare: a page that an earlier call has used as its buffer, or NULL
 *
 * Lifetime: a transport embeds the node in its own structure, and holds one reference from
 * nvme_mi_node_add() to nvme_mi_node_remove(). Open files and queued work hold others.
 * Removal does not wait for calls that are under way, so @ops must stay safe to call until
 * @ops->free.
 *
 * Lock order: &nvme_mi_subsystem.lock comes first, and &nvme_mi_aem.lock second. Their holder
 * may call @ops, which take the transport's locks, or take &nvme_mi_events.lock. A transport may
 * hold a lock that @ops never take while it adds or removes a node, which takes the last two.
 */
struct nvme_mi_node {
	struct device dev;
	const struct nvme_mi_node_ops *ops;
	struct nvme_mi_info info;
	unsigned int poll_interval_ms;
	int passthru_controller;
	struct nvme_mi_enclosure *enclosure;
	bool removed;
	void *spare;
};

static inline struct nvme_mi_node *to_nvme_mi_node(struct device *dev)
{
	return container_of(dev, struct nvme_mi_node, dev);
}

static inline bool nvme_mi_is_out_of_band(const struct nvme_mi_node *node)
{
	return node->ops->message;
}

#endif /* NVME_MI_CORE_NODE_H */
