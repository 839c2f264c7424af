// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stopping I/O for a command that must run alone. The NVMe driver's own way of doing so waits
 * without limit, and keeps I/O stopped for as long as the device keeps the command.
 */
#include <linux/blk-mq.h>
#include <linux/blkdev.h>
#include <linux/sched/signal.h>

#include "core/compat.h"
#include "core/deadline.h"
#include "freeze.h"

/* The block layer's wait cannot be killed, so it is taken in steps. */
#define NVME_MI_DRAIN_STEP	(HZ / 10)
#define NVME_MI_LONGEST_GAP	HZ

static void nvme_mi_freeze_forget(struct nvme_mi_freeze *freeze)
{
	struct request_queue *q;
	unsigned long index;

	xa_for_each(&freeze->queues, index, q)
		blk_put_queue(q);
	xa_destroy(&freeze->queues);
}

static void nvme_mi_freeze_thaw(struct nvme_mi_freeze *freeze)
{
	struct request_queue *q;
	unsigned long index;

	xa_for_each(&freeze->queues, index, q)
		blk_mq_unfreeze_queue_non_owner(q);
	freeze->ended = jiffies;
}

static void nvme_mi_freeze_expire(struct work_struct *work)
{
	nvme_mi_freeze_thaw(container_of(to_delayed_work(work), struct nvme_mi_freeze, expiry));
	pr_warn_ratelimited("nvme-mi: restarting I/O although a command that must run alone has not completed\n");
}

void nvme_mi_freeze_init(struct nvme_mi_freeze *freeze)
{
	xa_init_flags(&freeze->queues, XA_FLAGS_ALLOC);
	INIT_DELAYED_WORK(&freeze->expiry, nvme_mi_freeze_expire);
}

/* With multipath too, each namespace has a disk under the controller, although a hidden one. */
static int nvme_mi_freeze_add(struct device *child, void *data)
{
	struct nvme_mi_freeze *freeze = data;
	struct request_queue *q;
	u32 index;
	int ret;

	if (!child->class || strcmp(child->class->name, "block"))
		return 0;
	q = dev_to_disk(child)->queue;
	if (!blk_get_queue(q))
		return 0;

	ret = xa_alloc(&freeze->queues, &index, q, xa_limit_32b, GFP_KERNEL);
	if (ret)
		blk_put_queue(q);
	return ret;
}

/* I/O may run for as long as it last stood still, so that commands in a row cannot starve it. */
static int nvme_mi_freeze_wait_for_turn(struct nvme_mi_freeze *freeze, unsigned long deadline)
{
	unsigned long gap = min_t(unsigned long, freeze->ended - freeze->began,
				  NVME_MI_LONGEST_GAP);

	while (jiffies - freeze->ended < gap) {
		if (fatal_signal_pending(current))
			return -EINTR;
		if (!nvme_mi_time_left(deadline))
			return -EBUSY;
		schedule_timeout_killable(1);
	}
	return 0;
}

static int nvme_mi_freeze_drain(struct request_queue *q, unsigned long deadline)
{
	unsigned long step;

	do {
		if (fatal_signal_pending(current))
			return -EINTR;
		step = min_t(unsigned long, nvme_mi_time_left(deadline), NVME_MI_DRAIN_STEP);
		if (blk_mq_freeze_queue_wait_timeout(q, step))
			return 0;
	} while (step);
	return -EBUSY;
}

/*
 * Stops the I/O of the controller whose class device is @ctrl, for at most @limit jiffies. Fails
 * with -EBUSY if what is in progress has not ended by @deadline. After success, and until
 * nvme_mi_freeze_end(), the caller must not allocate memory in a way that may wait for I/O.
 */
int nvme_mi_freeze_begin(struct nvme_mi_freeze *freeze, struct device *ctrl,
			 unsigned long deadline, unsigned long limit)
{
	struct request_queue *q;
	unsigned long index;
	int ret;

	ret = nvme_mi_freeze_wait_for_turn(freeze, deadline) ?:
	      device_for_each_child(ctrl, freeze, nvme_mi_freeze_add);
	if (ret)
		goto out_forget;

	freeze->began = jiffies;
	deadline = freeze->began + min(nvme_mi_time_left(deadline), limit / 2);
	xa_for_each(&freeze->queues, index, q)
		blk_freeze_queue_start_non_owner(q);
	xa_for_each(&freeze->queues, index, q) {
		ret = nvme_mi_freeze_drain(q, deadline);
		if (ret)
			goto out_thaw;
	}

	/* Memory reclaim may be waiting for this I/O, and kblockd runs even then. */
	kblockd_mod_delayed_work_on(WORK_CPU_UNBOUND, &freeze->expiry,
				    nvme_mi_time_left(freeze->began + limit));
	return 0;

out_thaw:
	nvme_mi_freeze_thaw(freeze);
out_forget:
	nvme_mi_freeze_forget(freeze);
	return ret;
}

void nvme_mi_freeze_end(struct nvme_mi_freeze *freeze)
{
	if (cancel_delayed_work_sync(&freeze->expiry))
		nvme_mi_freeze_thaw(freeze);
	nvme_mi_freeze_forget(freeze);
}
