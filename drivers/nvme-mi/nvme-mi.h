/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_H
#define NVME_MI_H

#include <linux/cdev.h>
#include <linux/device.h>
#include <linux/fs.h>
#include <linux/jiffies.h>
#include <linux/poll.h>
#include <linux/workqueue.h>
#include <linux/xarray.h>

#include "gate.h"
#include "proto/message.h"

struct nvme_mi_node;

/**
 * struct nvme_mi_call - one command on its way through the driver
 * @req: the command
 * @flags: the caller's
 * @result: how it ended
 * @deadline: in jiffies
 * @scratch: user memory, of the size of a result, that the transport may overwrite;
 *	NULL if no process makes the call
 * @buf: its data, from kvmalloc(). A transport that leaves a request with the
 *	device takes the buffer over, and sets this to NULL.
 */
struct nvme_mi_call {
	struct nvme_mi_request req;
	u32 flags;
	struct nvme_mi_result result;
	unsigned long deadline;
	void __user *scratch;
	void *buf;
};

/**
 * struct nvme_mi_node_ops - a path to a Responder
 * @name: what sysfs calls it
 * @parse: checks a command. Returns -EOPNOTSUPP if it is prohibited on this path.
 * @command: sends one and waits, killably. Returns zero or a negative errno.
 * @message: the same for any out-of-band message; NULL in band
 * @max_transfer: the most data in one command, a whole number of dwords
 * @has_abandoned: whether the device sits on a request that nobody waits for; may be NULL
 * @free: frees the node after its last user
 */
struct nvme_mi_node_ops {
	const char *name;
	int (*parse)(struct nvme_mi_node *node, struct nvme_mi_request *req,
		     const struct nvme_mi_cmd *cmd);
	int (*command)(struct nvme_mi_node *node, struct nvme_mi_call *call);
	int (*message)(struct nvme_mi_node *node, struct nvme_mi_message *msg,
		       unsigned long deadline, void __user *scratch);
	u32 (*max_transfer)(struct nvme_mi_node *node);
	bool (*has_abandoned)(struct nvme_mi_node *node);
	void (*free)(struct nvme_mi_node *node);
};

/**
 * struct nvme_mi_events - a node's subscribers
 * @lock: protects the other fields, and the subscribers' queues
 * @subscribers: the list of them
 * @wait: woken by each event
 * @latest: the last event; its count is zero until the device has been asked
 */
struct nvme_mi_events {
	spinlock_t lock; /* taken with the subsystem's gate held */
	struct list_head subscribers;
	wait_queue_head_t wait;
	struct nvme_mi_event latest;
};

/**
 * struct nvme_mi_monitor - the polling of a node's health
 * @work: while pending or running, holds a reference to the node
 * @interval_ms: between two polls
 * @sibling: in the subsystem's list of nodes
 * @untold: status bits that the driver has seen, and this node's subscribers have not
 * @failures: polls in a row without an answer
 */
struct nvme_mi_monitor {
	struct delayed_work work;
	unsigned int interval_ms;
	struct list_head sibling;
	atomic_t untold;
	atomic_t failures;
};

/* From Identify Controller. Some drives share an NQN by mistake, so that alone will not do. */
struct nvme_mi_subsystem_id {
	char serial[20];
	char model[40];
	char nqn[256];
};

/* In &nvme_mi_subsystem.unarmed: flags may be set that nobody knows of. */
#define NVME_MI_UNARMED_UNKNOWN		BIT(16)

/**
 * struct nvme_mi_subsystem - what the driver knows of a device's status bits
 * @entry: in the list of those that nodes can share
 * @nodes: the nodes that lead to it. It is freed with the last.
 * @id: what tells it from the others
 * @subscribers: how many all its nodes have
 * @held: status bits that the driver may have cleared, and no caller has
 * @unarmed: status bits that have been told of, and that a controller's own flag may
 *	keep from being raised again
 * @gate: one place, for whoever clears status bits or polls controllers; protects the
 *	fields below
 * @flags: by controller ID, the changed flags that no caller has cleared; see flags.c
 * @reported: status bits that subscribers know of, and that are still set
 */
struct nvme_mi_subsystem {
	struct list_head entry;
	struct list_head nodes;
	struct nvme_mi_subsystem_id id;
	atomic_t subscribers;
	atomic_t held;
	atomic_t unarmed;
	struct nvme_mi_gate gate;
	struct xarray flags;
	u16 reported;
};

/**
 * struct nvme_mi_node - a character device in front of one Responder
 * @dev: its reference count is the node's. The transport holds one reference
 *	until nvme_mi_node_remove(), and open files hold one through @cdev.
 * @cdev: the character device
 * @ops: the transport
 * @info: what never changes of NVME_MI_IOCTL_INFO
 * @subsys: the device behind it
 * @events: who waits for changes of health
 * @monitor: finds those changes
 * @removed: turns new calls away. Calls that are under way hold no lock: the
 *	transport must stay safe to call until @ops->free.
 */
struct nvme_mi_node {
	struct device dev;
	struct cdev cdev;
	const struct nvme_mi_node_ops *ops;
	struct nvme_mi_info info;
	struct nvme_mi_subsystem *subsys;
	struct nvme_mi_events events;
	struct nvme_mi_monitor monitor;
	bool removed;
};

static inline struct nvme_mi_node *to_nvme_mi_node(struct device *dev)
{
	return container_of(dev, struct nvme_mi_node, dev);
}

static inline struct nvme_mi_node *nvme_mi_file_node(const struct file *file)
{
	return container_of(file_inode(file)->i_cdev, struct nvme_mi_node, cdev);
}

static inline bool nvme_mi_is_out_of_band(const struct nvme_mi_node *node)
{
	return node->ops->message;
}

/* Returns zero, or a negative errno without the gate. */
static inline int nvme_mi_subsystem_lock(struct nvme_mi_subsystem *subsys, unsigned long deadline)
{
	return nvme_mi_gate_enter(&subsys->gate, BIT(0), deadline);
}

static inline void nvme_mi_subsystem_unlock(struct nvme_mi_subsystem *subsys)
{
	nvme_mi_gate_leave(&subsys->gate, 0);
}

static inline unsigned long nvme_mi_deadline(unsigned int timeout_ms)
{
	/* One more, as the current jiffy is partly over. */
	return jiffies + msecs_to_jiffies(timeout_ms) + 1;
}

static inline unsigned long nvme_mi_time_left(unsigned long deadline)
{
	return max_t(long, deadline - jiffies, 0);
}

/* main.c */
extern struct workqueue_struct *nvme_mi_wq;

/* node.c */
int nvme_mi_node_init(void);
void nvme_mi_node_exit(void);
__printf(3, 4) int nvme_mi_node_add(struct nvme_mi_node *node,
				    const struct nvme_mi_subsystem_id *id, const char *fmt, ...);
void nvme_mi_node_remove(struct nvme_mi_node *node);

/* ioctl.c */
extern const struct file_operations nvme_mi_node_fops;
unsigned long nvme_mi_call_deadline(const struct file *file, u32 timeout_ms);
int nvme_mi_call_fetch(struct nvme_mi_call *call, u64 data);
int nvme_mi_call_permit(const struct file *file, const struct nvme_mi_call *call, u64 data,
			enum nvme_mi_access access);
int nvme_mi_call_finish(struct nvme_mi_call *call, int ret, u64 data,
			struct nvme_mi_result __user *uresult);

/* subsystem.c */
int nvme_mi_subsystem_join(struct nvme_mi_node *node, const struct nvme_mi_subsystem_id *id);
void nvme_mi_subsystem_leave(struct nvme_mi_node *node);
void nvme_mi_subsystem_raise(struct nvme_mi_subsystem *subsys, u16 changes);

/* command.c */
int nvme_mi_node_send(struct nvme_mi_node *node, struct nvme_mi_call *call);
int nvme_mi_node_ask(struct nvme_mi_node *node, const struct nvme_mi_call *caller,
		     const struct nvme_mi_request *req, void *data, struct nvme_mi_result *result);

/* flags.c */
int nvme_mi_flags_take(struct nvme_mi_node *node);
void nvme_mi_flags_suspect(struct nvme_mi_node *node, u16 status);
int nvme_mi_flags_poll(struct nvme_mi_node *node, struct nvme_mi_call *call);

/* events.c */
void nvme_mi_events_init(struct nvme_mi_events *events);
int nvme_mi_events_subscribe(struct file *file, const void __user *argp);
int nvme_mi_events_release(struct inode *inode, struct file *file);
ssize_t nvme_mi_events_read(struct file *file, char __user *buf, size_t len, loff_t *pos);
__poll_t nvme_mi_events_poll(struct file *file, poll_table *wait);
void nvme_mi_events_report(struct nvme_mi_node *node, const u8 *health, u16 changes, int error);
void nvme_mi_events_end(struct nvme_mi_node *node);

/* monitor.c */
extern struct device_attribute dev_attr_poll_interval_ms;
int nvme_mi_monitor_module_init(void);
void nvme_mi_monitor_module_exit(void);
void nvme_mi_monitor_init(struct nvme_mi_monitor *monitor);
void nvme_mi_monitor_schedule(struct nvme_mi_node *node, unsigned long delay);
void nvme_mi_monitor_cancel(struct nvme_mi_node *node);

/* status.c */
int nvme_mi_status_poll(struct nvme_mi_node *node, u32 nmd1, u8 *health);
void nvme_mi_status_collect(struct nvme_mi_node *node, u8 *health);
int nvme_mi_node_command(struct nvme_mi_node *node, struct nvme_mi_call *call);

/* ioctl-oob.c, mctp.c */
#if IS_ENABLED(CONFIG_MCTP)
long nvme_mi_ioctl_oob(struct file *file, unsigned int cmd, void __user *argp);
int nvme_mi_mctp_init(void);
void nvme_mi_mctp_exit(void);
int nvme_mi_mctp_attach(const struct nvme_mi_address *address, u32 flags);
int nvme_mi_mctp_detach(const struct nvme_mi_address *address);
#else
static inline long nvme_mi_ioctl_oob(struct file *file, unsigned int cmd, void __user *argp)
{
	return -ENOTTY;
}

static inline int nvme_mi_mctp_init(void)
{
	return 0;
}

static inline void nvme_mi_mctp_exit(void)
{
}

static inline int nvme_mi_mctp_attach(const struct nvme_mi_address *address, u32 flags)
{
	return -EAFNOSUPPORT;
}

static inline int nvme_mi_mctp_detach(const struct nvme_mi_address *address)
{
	return -EAFNOSUPPORT;
}
#endif

/* control.c */
extern struct miscdevice nvme_mi_control;

/* discovery.c */
#if IS_ENABLED(CONFIG_NVME_CORE)
int nvme_mi_discovery_init(struct device *any);
void nvme_mi_discovery_exit(void);
int nvme_mi_ctrl_attach(u32 instance, bool force);
int nvme_mi_ctrl_detach(u32 instance);
#else
static inline int nvme_mi_discovery_init(struct device *any)
{
	return 0;
}

static inline void nvme_mi_discovery_exit(void)
{
}

static inline int nvme_mi_ctrl_attach(u32 instance, bool force)
{
	return -ENODEV;
}

static inline int nvme_mi_ctrl_detach(u32 instance)
{
	return -ENODEV;
}
#endif

#endif /* NVME_MI_H */
