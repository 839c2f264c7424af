// SPDX-License-Identifier: GPL-2.0-only
/*
 * Admin commands whose caller can stop waiting, without harm to the controller.
 */
#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/pci.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "admin.h"
#include "core/compat.h"
#include "core/deadline.h"
#include "core/workqueue.h"

/*
 * The NVMe drivers answer an admin timeout with a controller reset, and a stuck
 * management command is not a reason to interrupt I/O. A reset or removal that comes
 * for another reason cancels our requests too. On PCIe, watchdog.c looks for such reasons.
 */
#define NVME_MI_BLOCK_TIMEOUT	min_t(unsigned long, UINT_MAX, MAX_JIFFY_OFFSET)

#define NVME_MI_GIVE_UP_STEP	(HZ / 10UL)

/* Other commands take this token last. */
#define NVME_MI_ALONE_TOKEN	BIT(NVME_MI_TUNNEL_DEPTH - 1)

static void nvme_mi_admin_leave(struct nvme_mi_admin_rq *arq)
{
	struct nvme_mi_admin *admin = arq->admin;

	if (arq->froze)
		nvme_mi_freeze_end(&admin->freeze);
	arq->froze = false;
	nvme_mi_sem_up(&admin->sem, arq - admin->rqs);
}

static void nvme_mi_admin_release(struct work_struct *work)
{
	struct nvme_mi_admin_rq *arq = container_of(work, struct nvme_mi_admin_rq, release);
	struct nvme_mi_admin *admin = arq->admin;

	kvfree(arq->buf);
	nvme_mi_admin_leave(arq);
	atomic_dec(&admin->abandoned);
	nvme_mi_admin_put(admin);
	/* Unloading drains the workqueue, so it waits for this function to return. */
	module_put(THIS_MODULE);
}

static void nvme_mi_admin_release_nudge(struct work_struct *work)
{
	struct nvme_mi_admin *admin = container_of(work, struct nvme_mi_admin, nudge.release);

	atomic_set(&admin->nudge.claimed, 0);
	nvme_mi_admin_put(admin);
	module_put(THIS_MODULE);
}

static int nvme_mi_admin_get_queue(struct device *dev, struct request_queue **q)
{
	const char *why;
	bool held;
	int live;

	live = nvme_mi_layout_is_live(dev);
	if (live <= 0)
		return live ?: -EAGAIN;

	rcu_read_lock();
	why = nvme_mi_layout_verify(dev, q);
	held = !why && blk_get_queue(*q);
	rcu_read_unlock();
	if (held)
		return 0;

	/* A reset or removal that began meanwhile is not a layout mismatch. */
	if (!why || nvme_mi_layout_is_live(dev) != 1)
		return -EAGAIN;

	dev_err(dev, "no NVMe-MI node: struct nvme_ctrl has an unknown layout: %s\n", why);
	return -EPROTONOSUPPORT;
}

/* @dev is a controller's class device. Fails with -EAGAIN unless it is live. */
struct nvme_mi_admin *nvme_mi_admin_open(struct device *dev)
{
	struct nvme_mi_admin *admin;
	int ret, i;

	admin = kzalloc(sizeof(*admin), GFP_KERNEL);
	if (!admin)
		return ERR_PTR(-ENOMEM);

	ret = nvme_mi_admin_get_queue(dev, &admin->q);
	if (ret) {
		kfree(admin);
		return ERR_PTR(ret);
	}

	admin->ctrl = dev_get_drvdata(dev);
	admin->dev = dev;
	admin->parent = dev->parent;
	admin->on_pcie = dev_is_pci(dev->parent);
	kref_init(&admin->ref);
	mutex_init(&admin->lock);
	nvme_mi_sem_init(&admin->sem, NVME_MI_TUNNEL_DEPTH);
	for (i = 0; i < NVME_MI_TUNNEL_DEPTH; i++) {
		admin->rqs[i].admin = admin;
		init_completion(&admin->rqs[i].done);
		INIT_WORK(&admin->rqs[i].release, nvme_mi_admin_release);
	}
	admin->nudge.admin = admin;
	INIT_WORK(&admin->nudge.release, nvme_mi_admin_release_nudge);
	nvme_mi_freeze_init(&admin->freeze);
	return admin;
}

static void nvme_mi_admin_free(struct kref *ref)
{
	struct nvme_mi_admin *admin = container_of(ref, struct nvme_mi_admin, ref);

	blk_put_queue(admin->q);
	mutex_destroy(&admin->lock);
	kfree(admin);
}

void nvme_mi_admin_put(struct nvme_mi_admin *admin)
{
	kref_put(&admin->ref, nvme_mi_admin_free);
}

void nvme_mi_admin_forget_ctrl(struct nvme_mi_admin *admin)
{
	mutex_lock(&admin->lock);
	admin->ctrl_removed = true;
	mutex_unlock(&admin->lock);
}

/* Returns the controller's class device, which stays until the unlock, or NULL if it is gone. */
struct device *nvme_mi_admin_lock_ctrl(struct nvme_mi_admin *admin)
{
	mutex_lock(&admin->lock);
	if (!admin->ctrl_removed)
		return admin->dev;
	mutex_unlock(&admin->lock);
	return NULL;
}

void nvme_mi_admin_unlock_ctrl(struct nvme_mi_admin *admin)
{
	mutex_unlock(&admin->lock);
}

/* In the worst case each page of a buffer is a segment, and one bio holds them all. */
u32 nvme_mi_admin_max_transfer(const struct nvme_mi_admin *admin)
{
	u64 pages = min_t(u64, queue_max_segments(admin->q), NVME_MI_BIO_PAGES);

	return min((u64)queue_max_hw_sectors(admin->q) << SECTOR_SHIFT, pages << PAGE_SHIFT);
}

static int nvme_mi_admin_error(const struct nvme_mi_admin_rq *arq, blk_status_t status)
{
	int state = nvme_mi_layout_state(arq->admin->ctrl);
	bool failed = status && !arq->cqe.status;

	if (arq->cqe.cancelled || arq->cqe.status == NVME_SC_HOST_PATH_ERROR ||
	    arq->cqe.status == NVME_SC_HOST_ABORTED_CMD || (failed && state))
		return state == -ENODEV ? -ENODEV : -ECONNRESET;

	/* Not blk_status_to_errno(): some of its values mean other things to our callers. */
	return failed ? -EIO : 0;
}

/* The controller exists, since the caller has a request of its queue. */
static int nvme_mi_admin_refuse_request(struct nvme_mi_admin *admin, const char *why)
{
	dev_err_ratelimited(admin->dev,
			    "no NVMe-MI node: struct nvme_request has an unknown layout: %s\n",
			    why);
	return -EPROTONOSUPPORT;
}

static void nvme_mi_admin_end(struct request *rq, blk_status_t status)
{
	struct nvme_mi_admin_rq *arq = rq->end_io_data;

	WRITE_ONCE(arq->sent_at, 0);
	arq->cqe = nvme_mi_layout_cqe(rq);
	arq->error = nvme_mi_admin_error(arq, status);
	/* nvme_mi_layout_verify_init() cannot find the flags and the status in such a kernel. */
	if (NVME_MI_CORE_ALLOCATES && !status && nvme_mi_layout_generation(rq) == arq->generation)
		arq->error = nvme_mi_admin_refuse_request(arq->admin, "it has no generation count");
	nvme_mi_done_with_request(rq);

	if (atomic_xchg(&arq->claimed, 1))
		queue_work(nvme_mi_wq, &arq->release);
	else
		complete(&arq->done);
}

NVME_MI_DEFINE_END_IO(nvme_mi_admin_end_io, nvme_mi_admin_end);

/*
 * To map a buffer for a device to fill, 32-bit Arm discards its cache lines. What the device
 * then leaves alone would be the memory's older contents, and not our zeros and markers.
 */
static int nvme_mi_admin_write_back(struct device *dev, void *buf, u32 len)
{
	void *pos;

	if (!IS_ENABLED(CONFIG_ARM) || !dev->dma_mask)
		return 0;

	for (pos = buf; pos < buf + len; pos += PAGE_SIZE) {
		struct page *page = is_vmalloc_addr(pos) ? vmalloc_to_page(pos) : virt_to_page(pos);
		dma_addr_t dma = dma_map_page(dev, page, 0, PAGE_SIZE, DMA_TO_DEVICE);

		if (dma_mapping_error(dev, dma))
			return -ENOMEM;
		dma_unmap_page(dev, dma, PAGE_SIZE, DMA_TO_DEVICE);
	}
	return 0;
}

/* The block layer's own wait for a tag can neither be killed nor time out. */
static struct request *nvme_mi_admin_alloc_request(struct nvme_mi_admin *admin,
						   struct nvme_command *sqe, unsigned long deadline)
{
	struct request *rq;

	for (;;) {
		if (fatal_signal_pending(current))
			return ERR_PTR(-EINTR);

		rq = nvme_mi_alloc_request(admin->q, sqe);
		if (!IS_ERR(rq))
			return rq;
		if (blk_queue_dying(admin->q))
			return ERR_PTR(-ENODEV);
		if (!nvme_mi_time_left(deadline))
			return ERR_PTR(-EBUSY);
		schedule_timeout_killable(1);
	}
}

static int nvme_mi_admin_verify_request(struct nvme_mi_admin *admin, struct request *rq)
{
	const char *why = NULL;

	if (!nvme_mi_layout_verify_request(rq, admin->ctrl))
		return nvme_mi_admin_refuse_request(admin, "its controller is not where expected");

	if (!NVME_MI_CORE_ALLOCATES && !READ_ONCE(admin->init_verified)) {
		why = nvme_mi_layout_verify_init(rq, nvme_mi_init_request);
		WRITE_ONCE(admin->init_verified, !why);
	}
	return why ? nvme_mi_admin_refuse_request(admin, why) : 0;
}

static int nvme_mi_admin_submit(struct nvme_mi_admin_rq *arq, struct nvme_mi_admin_cmd *cmd)
{
	struct nvme_mi_admin *admin = arq->admin;
	struct request *rq;
	int ret;

	arq->sqe = cmd->sqe;
	rq = nvme_mi_admin_alloc_request(admin, &arq->sqe, cmd->deadline);
	if (IS_ERR(rq))
		return PTR_ERR(rq);

	ret = nvme_mi_layout_state(admin->ctrl) ?: nvme_mi_admin_verify_request(admin, rq);
	if (!ret && cmd->len)
		ret = nvme_mi_admin_write_back(admin->parent, cmd->buf, cmd->len) ?:
		      nvme_mi_map_kern(rq, cmd->buf, cmd->len);
	/* Waiting for I/O counts as being late, as a failed controller never ends that I/O. */
	WRITE_ONCE(arq->sent_at, jiffies ?: 1);
	if (!ret && cmd->runs_alone) {
		ret = nvme_mi_freeze_begin(&admin->freeze, admin->dev, cmd->deadline,
					   nvme_mi_admin_timeout(admin));
		arq->froze = !ret;
		/* That took time, and an older PCIe driver would send it into a reset. */
		ret = ret ?: nvme_mi_layout_state(admin->ctrl);
	}
	if (ret) {
		WRITE_ONCE(arq->sent_at, 0);
		/* Only its completion frees the bio of a kernel buffer. */
		if (rq->bio)
			bio_io_error(rq->bio);
		blk_mq_free_request(rq);
		return ret;
	}

	nvme_mi_layout_init_request(rq, &arq->sqe);
	arq->generation = nvme_mi_layout_generation(rq);
	rq->timeout = NVME_MI_BLOCK_TIMEOUT;
	rq->end_io_data = arq;
	nvme_mi_execute_nowait(rq, nvme_mi_admin_end_io);
	cmd->sent = true;
	return 0;
}

/* Returns what wait_for_completion_killable_timeout() does. */
static long nvme_mi_admin_sleep(struct nvme_mi_admin_rq *arq, const struct nvme_mi_admin_cmd *cmd)
{
	unsigned long timeout = nvme_mi_time_left(cmd->deadline), step;
	long left;

	if (cmd->max_wait)
		timeout = min(timeout, cmd->max_wait);
	do {
		step = cmd->give_up ? min(timeout, NVME_MI_GIVE_UP_STEP) : timeout;
		left = wait_for_completion_killable_timeout(&arq->done, step);
		timeout -= step;
	} while (!left && timeout && !READ_ONCE(*cmd->give_up));
	return left;
}

/* On failure @arq is abandoned, and no longer the caller's. */
static int nvme_mi_admin_wait(struct nvme_mi_admin_rq *arq, struct nvme_mi_admin_cmd *cmd)
{
	struct nvme_mi_admin *admin = arq->admin;
	long left = nvme_mi_admin_sleep(arq, cmd);

	if (left > 0)
		return 0;

	nvme_mi_admin_get(admin);
	atomic_inc(&admin->abandoned);
	if (!atomic_xchg(&arq->claimed, 1)) {
		cmd->buf = NULL;
		return left ? -EINTR : -ETIMEDOUT;
	}

	/* The completion won the race, and is about to wake us. */
	wait_for_completion(&arq->done);
	atomic_dec(&admin->abandoned);
	nvme_mi_admin_put(admin);
	return 0;
}

/* Returns zero if the controller has completed the command, whatever the status. */
int nvme_mi_admin_execute(struct nvme_mi_admin *admin, struct nvme_mi_admin_cmd *cmd)
{
	struct nvme_mi_admin_rq *arq;
	int token, ret;

	/* An abandoned request still has a completion handler in this module. */
	if (!try_module_get(THIS_MODULE))
		return -ENODEV;

	token = nvme_mi_sem_down(&admin->sem, cmd->runs_alone ? NVME_MI_ALONE_TOKEN : UINT_MAX,
				 cmd->deadline);
	if (token < 0) {
		ret = token;
		goto out_module_put;
	}

	arq = &admin->rqs[token];
	arq->buf = cmd->buf;
	atomic_set(&arq->claimed, 0);

	ret = nvme_mi_admin_submit(arq, cmd);
	if (ret)
		goto out_leave;

	ret = nvme_mi_admin_wait(arq, cmd);
	if (ret)
		return ret;

	cmd->cqe = arq->cqe;
	ret = arq->error;
out_leave:
	nvme_mi_admin_leave(arq);
out_module_put:
	module_put(THIS_MODULE);
	return ret;
}

/* Of the requests that have been outstanding for @late jiffies, returns the least age, or zero. */
unsigned long nvme_mi_admin_least_late(const struct nvme_mi_admin *admin, unsigned long late)
{
	unsigned long least = 0;
	int i;

	for (i = 0; i < NVME_MI_TUNNEL_DEPTH; i++) {
		unsigned long sent_at = READ_ONCE(admin->rqs[i].sent_at);
		unsigned long age = jiffies - sent_at;

		if (sent_at && age >= late && age <= MAX_JIFFY_OFFSET)
			least = min_not_zero(least, age);
	}
	return least;
}

/*
 * Sends a command that changes nothing and that nobody waits for. On its interrupt, the NVMe driver
 * also finds the completions whose own interrupt was lost.
 */
void nvme_mi_admin_nudge(struct nvme_mi_admin *admin)
{
	struct nvme_mi_admin_cmd cmd = {
		.sqe.features = { .opcode = nvme_admin_get_features,
				  .fid = cpu_to_le32(NVME_FEAT_NUM_QUEUES) },
		.deadline = jiffies,
	};

	if (!try_module_get(THIS_MODULE))
		return;
	if (atomic_xchg(&admin->nudge.claimed, 1)) {
		module_put(THIS_MODULE);
		return;
	}

	nvme_mi_admin_get(admin);
	if (nvme_mi_admin_submit(&admin->nudge, &cmd))
		nvme_mi_admin_release_nudge(&admin->nudge.release);
}
