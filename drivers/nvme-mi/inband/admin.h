/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_INBAND_ADMIN_H
#define NVME_MI_INBAND_ADMIN_H

#include <linux/completion.h>
#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "core/sem.h"
#include "freeze.h"
#include "layout.h"
#include "proto/tunnel.h"

/**
 * struct nvme_mi_admin_rq - a command that has been submitted to the block layer
 * @admin: its queue
 * @claimed: set by the completion and by a caller who gives up. If the caller is
 *	first, the request is abandoned and @release frees it.
 * @done: wakes the caller
 * @release: frees an abandoned request, which may sleep and so cannot be done on completion
 * @sent_at: when it was submitted, in jiffies; zero unless it awaits a completion
 * @froze: it has stopped I/O
 * @generation: the request's count of uses before this one
 * @sqe: the command, which an older nvme-core reads only when it sends it
 * @buf: the data
 * @cqe: the completion
 * @error: the failure of the host or the transport, if any
 */
struct nvme_mi_admin_rq {
	struct nvme_mi_admin *admin;
	atomic_t claimed;
	struct completion done;
	struct work_struct release;
	unsigned long sent_at;
	bool froze;
	u8 generation;
	struct nvme_command sqe;
	void *buf;
	struct nvme_mi_cqe cqe;
	int error;
};

/**
 * struct nvme_mi_admin - our reference to a controller's admin queue
 * @ref: held by the controller's record, its node and each abandoned request
 * @q: the queue. Our reference keeps its memory, but the queue may be dying.
 * @ctrl: the controller, on which we hold no reference: the last one must go
 *	before its transport's module does. It exists while a request from @q is
 *	allocated, and under @lock until @ctrl_removed.
 * @dev: its class device, which exists as long as @ctrl
 * @parent: its PCI function or fabric, which exists as long as @ctrl
 * @on_pcie: @parent is a PCI function
 * @init_verified: a request has passed nvme_mi_layout_verify_init()
 * @lock: protects @ctrl_removed
 * @ctrl_removed: the controller has been removed
 * @sem: limits the number of our requests, abandoned ones included
 * @rqs: one for each token of @sem
 * @nudge: the request of nvme_mi_admin_nudge(), which is in use while it is claimed
 * @freeze: belongs to the holder of the last token
 * @abandoned: requests that the controller still has and nobody waits for
 */
struct nvme_mi_admin {
	struct kref ref;
	struct request_queue *q;
	struct nvme_ctrl *ctrl;
	struct device *dev;
	struct device *parent;
	bool on_pcie;
	bool init_verified;
	struct mutex lock; /* taken inside a PCI function's device lock */
	bool ctrl_removed;
	struct nvme_mi_sem sem;
	struct nvme_mi_admin_rq rqs[NVME_MI_TUNNEL_DEPTH];
	struct nvme_mi_admin_rq nudge;
	struct nvme_mi_freeze freeze;
	atomic_t abandoned;
};

/**
 * struct nvme_mi_admin_cmd - an admin command
 * @sqe: in: the command
 * @buf: in: its data, from kvmalloc(). Out: NULL if the request was abandoned and
 *	took the buffer with it.
 * @len: in: the size of the data
 * @deadline: in: in jiffies
 * @max_wait: in: if not zero, no completion is expected, and this is the longest wait for one
 *	after the command is sent, in jiffies
 * @give_up: in: if not NULL, the wait also ends soon after this becomes true
 * @runs_alone: in: I/O and other such commands must stop while it is outstanding
 * @sent: out: the controller may have received it
 * @cqe: out: its completion
 */
struct nvme_mi_admin_cmd {
	struct nvme_command sqe;
	void *buf;
	u32 len;
	unsigned long deadline;
	unsigned long max_wait;
	const bool *give_up;
	bool runs_alone;
	bool sent;
	struct nvme_mi_cqe cqe;
};

struct nvme_mi_admin *nvme_mi_admin_open(struct device *dev);
void nvme_mi_admin_forget_ctrl(struct nvme_mi_admin *admin);
void nvme_mi_admin_put(struct nvme_mi_admin *admin);
u32 nvme_mi_admin_max_transfer(const struct nvme_mi_admin *admin);
int nvme_mi_admin_execute(struct nvme_mi_admin *admin, struct nvme_mi_admin_cmd *cmd);
struct device *nvme_mi_admin_lock_ctrl(struct nvme_mi_admin *admin);
void nvme_mi_admin_unlock_ctrl(struct nvme_mi_admin *admin);
unsigned long nvme_mi_admin_least_late(const struct nvme_mi_admin *admin, unsigned long late);
void nvme_mi_admin_nudge(struct nvme_mi_admin *admin);

/* nvme_core.admin_timeout, in jiffies, as it was when the controller was added */
static inline unsigned long nvme_mi_admin_timeout(const struct nvme_mi_admin *admin)
{
	return READ_ONCE(admin->q->rq_timeout);
}

static inline int nvme_mi_admin_abandoned(const struct nvme_mi_admin *admin)
{
	return atomic_read(&admin->abandoned);
}

static inline struct nvme_mi_admin *nvme_mi_admin_get(struct nvme_mi_admin *admin)
{
	kref_get(&admin->ref);
	return admin;
}

#endif /* NVME_MI_INBAND_ADMIN_H */
