// SPDX-License-Identifier: GPL-2.0-only
/*
 * Looking at a PCIe controller that is late with one of our commands.
 *
 * The NVMe driver notices a failed controller or a lost interrupt only when a request times out,
 * and ours never do. Over fabrics, the Keep Alive command has that job.
 */
#include <linux/io.h>
#include <linux/module.h>
#include <linux/nvme-mi.h>
#include <linux/pci.h>
#include <linux/slab.h>

#include "core/compat.h"
#include "core/workqueue.h"
#include "recovery.h"
#include "watchdog.h"

#define NVME_MI_WATCH_PERIOD	HZ
#define NVME_MI_LONGEST_NUDGE	(60 * HZ)

enum nvme_mi_condition {
	NVME_MI_CONDITION_UNKNOWN,	/* somebody else is working on the controller */
	NVME_MI_CONDITION_READY,
	NVME_MI_CONDITION_FATAL,
	NVME_MI_CONDITION_SHUT_DOWN,
	NVME_MI_CONDITION_NOT_READY,
	NVME_MI_CONDITION_WAS_RESET,	/* the function has lost its configuration */
	NVME_MI_CONDITION_NO_LINK,
};

/**
 * struct nvme_mi_watchdog - watches over the requests of one admin queue
 * @ref: held by its creator, and by @work while queued or running
 * @admin: the queue, on which we hold a reference
 * @callers: how many are between nvme_mi_watchdog_begin() and nvme_mi_watchdog_end()
 * @lock: orders the queueing of @work and @destroyed
 * @destroyed: @work must not be queued again
 * @work: runs once a period while there are callers or abandoned requests. Like the probe, it is
 *	never flushed. The fields below belong to it.
 * @link_down: for how long the function has had no link, in jiffies
 * @nudged: the last time at which the controller was sent a command for the sake of its interrupt
 */
struct nvme_mi_watchdog {
	struct kref ref;
	struct nvme_mi_admin *admin;
	atomic_t callers;
	spinlock_t lock; /* innermost */
	bool destroyed;
	struct delayed_work work;
	unsigned long link_down;
	unsigned long nudged;
};

static enum nvme_mi_condition nvme_mi_function_condition(struct pci_dev *pdev)
{
	int intact = nvme_mi_function_is_intact(pdev);
	void __iomem *registers;
	u32 csts;

	if (intact <= 0)
		return intact ? NVME_MI_CONDITION_NO_LINK : NVME_MI_CONDITION_WAS_RESET;

	registers = pci_iomap(pdev, 0, NVME_REG_DBS);
	if (!registers)
		return NVME_MI_CONDITION_UNKNOWN;
	csts = ioread32(registers + NVME_REG_CSTS);
	pci_iounmap(pdev, registers);

	if (PCI_POSSIBLE_ERROR(csts))
		return NVME_MI_CONDITION_NO_LINK;
	if (csts & NVME_CSTS_CFS)
		return NVME_MI_CONDITION_FATAL;
	if (csts & NVME_CSTS_SHST_MASK)
		return NVME_MI_CONDITION_SHUT_DOWN;
	return csts & NVME_CSTS_RDY ? NVME_MI_CONDITION_READY : NVME_MI_CONDITION_NOT_READY;
}

/* The function's device lock keeps a reset, a suspend or a removal from beginning. */
static enum nvme_mi_condition nvme_mi_ctrl_condition(struct device *ctrl)
{
	enum nvme_mi_condition condition = NVME_MI_CONDITION_UNKNOWN;
	struct pci_dev *pdev = to_pci_dev(ctrl->parent);

	if (!device_trylock(&pdev->dev))
		return condition;
	if (!pci_channel_offline(pdev) && !nvme_mi_layout_state(dev_get_drvdata(ctrl)))
		condition = nvme_mi_function_condition(pdev);
	/* A controller reset that began meanwhile disables the function for a moment. */
	if (nvme_mi_layout_state(dev_get_drvdata(ctrl)))
		condition = NVME_MI_CONDITION_UNKNOWN;
	device_unlock(&pdev->dev);
	return condition;
}

static void nvme_mi_watchdog_reset(struct device *ctrl, const char *why)
{
	if (!nvme_reset_ctrl(dev_get_drvdata(ctrl)))
		dev_warn(ctrl, "an NVMe-MI command is late and %s; resetting the controller\n",
			 why);
}

static void nvme_mi_watchdog_restore(struct device *ctrl)
{
	struct nvme_mi_recovery *recovery = nvme_mi_recovery_prepare(ctrl);

	if (IS_ERR(recovery))
		return;
	nvme_mi_recovery_run_if_lost(recovery, 0);
	nvme_mi_recovery_put(recovery);
}

/* Returns the condition in which it found the controller. */
static enum nvme_mi_condition nvme_mi_watchdog_mend(struct nvme_mi_watchdog *watchdog)
{
	struct device *ctrl = nvme_mi_admin_lock_ctrl(watchdog->admin);
	enum nvme_mi_condition condition = NVME_MI_CONDITION_UNKNOWN;

	if (!ctrl)
		return condition;

	if (!nvme_mi_recovery_covers(to_pci_dev(ctrl->parent)))
		condition = nvme_mi_ctrl_condition(ctrl);
	if (condition == NVME_MI_CONDITION_FATAL || condition == NVME_MI_CONDITION_NOT_READY)
		nvme_mi_watchdog_reset(ctrl, "the controller has failed");
	else if (condition == NVME_MI_CONDITION_WAS_RESET)
		nvme_mi_watchdog_restore(ctrl);
	/* The link may come back, and a reset without it disables the controller for good. */
	else if (condition == NVME_MI_CONDITION_NO_LINK &&
		 watchdog->link_down >= 2 * nvme_mi_admin_timeout(watchdog->admin))
		nvme_mi_watchdog_reset(ctrl, "the PCIe link stays down");

	nvme_mi_admin_unlock_ctrl(watchdog->admin);
	return condition;
}

static void nvme_mi_watchdog_free(struct kref *ref)
{
	struct nvme_mi_watchdog *watchdog = container_of(ref, struct nvme_mi_watchdog, ref);

	nvme_mi_admin_put(watchdog->admin);
	kfree(watchdog);
}

static void nvme_mi_watchdog_put(struct nvme_mi_watchdog *watchdog)
{
	kref_put(&watchdog->ref, nvme_mi_watchdog_free);
}

static void nvme_mi_watchdog_queue(struct nvme_mi_watchdog *watchdog)
{
	spin_lock(&watchdog->lock);
	if (!watchdog->destroyed && !delayed_work_pending(&watchdog->work)) {
		kref_get(&watchdog->ref);
		queue_delayed_work(nvme_mi_wq, &watchdog->work, NVME_MI_WATCH_PERIOD);
	}
	spin_unlock(&watchdog->lock);
}

static void nvme_mi_watchdog_work(struct work_struct *work)
{
	struct nvme_mi_watchdog *watchdog = container_of(to_delayed_work(work),
							 struct nvme_mi_watchdog, work);
	enum nvme_mi_condition condition = NVME_MI_CONDITION_UNKNOWN;
	unsigned long age = nvme_mi_admin_least_late(watchdog->admin, NVME_MI_WATCH_PERIOD);

	/* The request, which holds the module, may complete at any time. */
	if (age && try_module_get(THIS_MODULE)) {
		condition = nvme_mi_watchdog_mend(watchdog);
		module_put(THIS_MODULE);
	}
	if (condition == NVME_MI_CONDITION_NO_LINK)
		watchdog->link_down += NVME_MI_WATCH_PERIOD;
	else
		watchdog->link_down = 0;

	/* The longer a command has hung, the less likely it is that only its interrupt is lost. */
	if (condition == NVME_MI_CONDITION_READY &&
	    jiffies - watchdog->nudged >= min_t(unsigned long, age / 2, NVME_MI_LONGEST_NUDGE)) {
		watchdog->nudged = jiffies;
		nvme_mi_admin_nudge(watchdog->admin);
	}

	if (atomic_read(&watchdog->callers) || nvme_mi_admin_abandoned(watchdog->admin))
		nvme_mi_watchdog_queue(watchdog);
	nvme_mi_watchdog_put(watchdog);
}

/* Returns NULL if the controller is not on PCIe. The other functions accept that. */
struct nvme_mi_watchdog *nvme_mi_watchdog_create(struct nvme_mi_admin *admin)
{
	struct nvme_mi_watchdog *watchdog;

	if (!admin->on_pcie)
		return NULL;
	watchdog = kzalloc(sizeof(*watchdog), GFP_KERNEL);
	if (!watchdog)
		return ERR_PTR(-ENOMEM);

	kref_init(&watchdog->ref);
	watchdog->admin = nvme_mi_admin_get(admin);
	spin_lock_init(&watchdog->lock);
	INIT_DELAYED_WORK(&watchdog->work, nvme_mi_watchdog_work);
	return watchdog;
}

void nvme_mi_watchdog_destroy(struct nvme_mi_watchdog *watchdog)
{
	if (!watchdog)
		return;

	spin_lock(&watchdog->lock);
	watchdog->destroyed = true;
	spin_unlock(&watchdog->lock);
	if (cancel_delayed_work(&watchdog->work))
		nvme_mi_watchdog_put(watchdog);
	nvme_mi_watchdog_put(watchdog);
}

/* Call these two around nvme_mi_admin_execute(). */
void nvme_mi_watchdog_begin(struct nvme_mi_watchdog *watchdog)
{
	if (watchdog && atomic_inc_return(&watchdog->callers) == 1)
		nvme_mi_watchdog_queue(watchdog);
}

void nvme_mi_watchdog_end(struct nvme_mi_watchdog *watchdog)
{
	if (watchdog)
		atomic_dec(&watchdog->callers);
}

static enum nvme_mi_condition nvme_mi_watchdog_look(struct nvme_mi_watchdog *watchdog)
{
	struct device *ctrl = watchdog ? nvme_mi_admin_lock_ctrl(watchdog->admin) : NULL;
	enum nvme_mi_condition condition;

	if (!ctrl)
		return NVME_MI_CONDITION_UNKNOWN;
	condition = nvme_mi_ctrl_condition(ctrl);
	nvme_mi_admin_unlock_ctrl(watchdog->admin);
	return condition;
}

/* Whether the controller is in one of the states that an NVM Subsystem Reset would have ended. */
bool nvme_mi_watchdog_has_stopped(struct nvme_mi_watchdog *watchdog)
{
	enum nvme_mi_condition condition = nvme_mi_watchdog_look(watchdog);

	return condition == NVME_MI_CONDITION_FATAL || condition == NVME_MI_CONDITION_SHUT_DOWN;
}

/* Returns the result flag that says why the controller does not answer, or zero. */
u32 nvme_mi_watchdog_explain(struct nvme_mi_watchdog *watchdog)
{
	switch (nvme_mi_watchdog_look(watchdog)) {
	case NVME_MI_CONDITION_FATAL:
	case NVME_MI_CONDITION_NOT_READY:
		return NVME_MI_RESULT_FATAL;
	case NVME_MI_CONDITION_SHUT_DOWN:
		return NVME_MI_RESULT_SHUT_DOWN;
	case NVME_MI_CONDITION_WAS_RESET:
	case NVME_MI_CONDITION_NO_LINK:
		return NVME_MI_RESULT_LINK_LOST;
	default:
		return 0;
	}
}
