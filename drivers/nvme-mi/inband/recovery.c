// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bringing the PCIe controllers of an NVM subsystem back after it has been reset.
 *
 * The reset clears the configuration space of each function. A controller reset
 * does not restore that, and disables the controller for good if it fails.
 */
#include <linux/module.h>
#include <linux/pci.h>
#include <linux/slab.h>

#include "core/compat.h"
#include "core/workqueue.h"
#include "layout.h"
#include "proto/tunnel.h"
#include "recovery.h"

/**
 * struct nvme_mi_function - a PCI function that is not back yet
 * @entry: in the recovery's list
 * @covered: in nvme_mi_covered
 * @pdev: the function, on which we hold a reference
 * @restarted: we have restored it and started its controller's reset
 */
struct nvme_mi_function {
	struct list_head entry;
	struct list_head covered;
	struct pci_dev *pdev;
	bool restarted;
};

/* The functions of all recoveries */
static LIST_HEAD(nvme_mi_covered);
static DEFINE_SPINLOCK(nvme_mi_covered_lock);

/**
 * struct nvme_mi_recovery - the controllers that one Reset takes down
 * @ref: held by the caller, and by @work from its start to its end
 * @class: the nvme class
 * @functions: belongs to @work once that is started
 * @work: polls the functions, and goes on if the caller stops waiting
 * @give_up: when @work stops polling, in jiffies
 * @if_lost: the Reset may have been refused, so an intact function is left alone
 * @error: why a controller is not back
 * @done: completed when @work has ended
 */
struct nvme_mi_recovery {
	struct kref ref;
	struct class *class;
	struct list_head functions;
	struct delayed_work work;
	unsigned long give_up;
	bool if_lost;
	int error;
	struct completion done;
};

/* Returns 1 if it is as its driver set it up, 0 if not, or -EAGAIN if it does not answer. */
int nvme_mi_function_is_intact(struct pci_dev *pdev)
{
	u32 command;

	/* The Vendor ID cannot be used, as that of a virtual function is always FFFFh. */
	pci_read_config_dword(pdev, PCI_COMMAND, &command);
	if (PCI_POSSIBLE_ERROR(command))
		return -EAGAIN;
	return !!(command & PCI_COMMAND_MASTER);
}

/* Whether a recovery is prepared or running for @pdev, so that nobody else should reset it. */
bool nvme_mi_recovery_covers(struct pci_dev *pdev)
{
	struct nvme_mi_function *function;
	bool found = false;

	spin_lock(&nvme_mi_covered_lock);
	list_for_each_entry(function, &nvme_mi_covered, covered)
		found |= function->pdev == pdev;
	spin_unlock(&nvme_mi_covered_lock);
	return found;
}

static void nvme_mi_function_free(struct nvme_mi_function *function)
{
	spin_lock(&nvme_mi_covered_lock);
	list_del(&function->covered);
	spin_unlock(&nvme_mi_covered_lock);
	list_del(&function->entry);
	pci_dev_put(function->pdev);
	kfree(function);
}

/*
 * Returns -EAGAIN until the controller is back. The device lock keeps the
 * controller from being removed, and error recovery from starting.
 */
static int nvme_mi_function_restart(struct nvme_mi_recovery *recovery,
				    struct nvme_mi_function *function, struct device *ctrl)
{
	struct pci_dev *pdev = function->pdev;
	int live, intact;

	device_lock_assert(&pdev->dev);

	live = nvme_mi_layout_is_live(ctrl);
	if (live <= 0)
		return live == -ENODEV ? live : -EAGAIN;
	if (function->restarted)
		return 0;

	intact = nvme_mi_function_is_intact(pdev);
	if (intact < 0)
		return intact;
	if (intact && recovery->if_lost)
		return 0;

	pci_restore_state(pdev);
	function->restarted = !nvme_reset_ctrl(dev_get_drvdata(ctrl));
	return -EAGAIN;
}

static int nvme_mi_is_child_of(struct device *dev, const void *parent)
{
	return dev->parent == parent;
}

static int nvme_mi_recovery_advance(struct nvme_mi_recovery *recovery,
				    struct nvme_mi_function *function)
{
	struct pci_dev *pdev = function->pdev;
	struct device *ctrl;
	int ret;

	if (!pci_dev_trylock(pdev))
		return -EAGAIN;

	ctrl = class_find_device(recovery->class, NULL, &pdev->dev, nvme_mi_is_child_of);
	if (!device_is_registered(&pdev->dev))
		ret = 0;	/* The hot-plug driver has removed it, and will add it again. */
	else if (pci_channel_offline(pdev))
		ret = -EAGAIN;	/* Error recovery or the hot-plug driver has it. */
	else
		ret = ctrl ? nvme_mi_function_restart(recovery, function, ctrl) : -ENODEV;

	put_device(ctrl);
	pci_dev_unlock(pdev);
	return ret;
}

static void nvme_mi_recovery_free(struct kref *ref)
{
	struct nvme_mi_recovery *recovery = container_of(ref, struct nvme_mi_recovery, ref);
	struct nvme_mi_function *function, *next;

	list_for_each_entry_safe(function, next, &recovery->functions, entry)
		nvme_mi_function_free(function);
	kfree(recovery);
}

void nvme_mi_recovery_put(struct nvme_mi_recovery *recovery)
{
	if (recovery)
		kref_put(&recovery->ref, nvme_mi_recovery_free);
}

static void nvme_mi_recovery_work(struct work_struct *work)
{
	struct nvme_mi_recovery *recovery = container_of(to_delayed_work(work),
							 struct nvme_mi_recovery, work);
	struct nvme_mi_function *function, *next;

	list_for_each_entry_safe(function, next, &recovery->functions, entry) {
		int ret = nvme_mi_recovery_advance(recovery, function);

		if (ret == -EAGAIN && time_before(jiffies, recovery->give_up))
			continue;
		if (ret) {
			pci_warn(function->pdev, "not back after an NVM Subsystem Reset\n");
			recovery->error = ret == -EAGAIN ? -ETIMEDOUT : ret;
		}
		nvme_mi_function_free(function);
	}

	if (!list_empty(&recovery->functions)) {
		queue_delayed_work(nvme_mi_wq, &recovery->work,
				   msecs_to_jiffies(NVME_MI_RECOVERY_POLL_MS));
		return;
	}

	complete(&recovery->done);
	nvme_mi_recovery_put(recovery);
	/* Unloading drains the workqueue, so it waits for this function to return. */
	module_put(THIS_MODULE);
}

static void nvme_mi_recovery_start(struct nvme_mi_recovery *recovery, unsigned int delay_ms)
{
	__module_get(THIS_MODULE);
	kref_get(&recovery->ref);
	recovery->give_up = jiffies + msecs_to_jiffies(delay_ms + NVME_MI_RECOVERY_MS);
	queue_delayed_work(nvme_mi_wq, &recovery->work, msecs_to_jiffies(delay_ms));
}

/* Returns zero once every controller is back, and waits at most @timeout jiffies for that. */
int nvme_mi_recovery_run(struct nvme_mi_recovery *recovery, unsigned long timeout)
{
	long left;

	if (!recovery)
		return 0;

	nvme_mi_recovery_start(recovery, 0);
	left = wait_for_completion_killable_timeout(&recovery->done, timeout);
	if (left <= 0)
		return left ? -EINTR : -ETIMEDOUT;
	return recovery->error;
}

/* For a Reset that may or may not have happened by @delay_ms from now. This does not wait. */
void nvme_mi_recovery_run_if_lost(struct nvme_mi_recovery *recovery, unsigned int delay_ms)
{
	if (!recovery)
		return;

	recovery->if_lost = true;
	nvme_mi_recovery_start(recovery, delay_ms);
}

struct nvme_mi_search {
	struct nvme_mi_recovery *recovery;
	struct device *ctrl;
};

static int nvme_mi_recovery_add(struct device *ctrl, void *data)
{
	struct nvme_mi_search *search = data;
	struct nvme_mi_function *function;
	int ret;

	if (!ctrl->parent || !dev_is_pci(ctrl->parent))
		return 0;
	ret = ctrl == search->ctrl ? 1 : nvme_mi_layout_is_sibling(ctrl, search->ctrl);
	if (ret <= 0)
		return ret;

	function = kzalloc(sizeof(*function), GFP_KERNEL);
	if (!function)
		return -ENOMEM;
	function->pdev = pci_dev_get(to_pci_dev(ctrl->parent));
	list_add_tail(&function->entry, &search->recovery->functions);
	spin_lock(&nvme_mi_covered_lock);
	list_add(&function->covered, &nvme_mi_covered);
	spin_unlock(&nvme_mi_covered_lock);
	return 0;
}

/*
 * The NVMe driver saves the state when it enables a function, but some kernels
 * restore a saved state only once, and a resume from suspend may have done so.
 */
static void nvme_mi_function_save(struct pci_dev *pdev)
{
	if (!pci_dev_trylock(pdev))
		return;
	if (!pci_channel_offline(pdev) && nvme_mi_function_is_intact(pdev) == 1)
		pci_save_state(pdev);
	pci_dev_unlock(pdev);
}

/*
 * Call this before sending a Reset to the controller whose class device is @ctrl.
 * Returns NULL if there is nothing to do. The other functions accept that.
 */
struct nvme_mi_recovery *nvme_mi_recovery_prepare(struct device *ctrl)
{
	struct nvme_mi_search search = { .ctrl = ctrl };
	struct nvme_mi_function *function;
	struct nvme_mi_recovery *recovery;
	int ret;

	recovery = kzalloc(sizeof(*recovery), GFP_KERNEL);
	if (!recovery)
		return ERR_PTR(-ENOMEM);

	kref_init(&recovery->ref);
	recovery->class = (struct class *)ctrl->class;
	INIT_LIST_HEAD(&recovery->functions);
	INIT_DELAYED_WORK(&recovery->work, nvme_mi_recovery_work);
	init_completion(&recovery->done);

	search.recovery = recovery;
	ret = class_for_each_device(recovery->class, NULL, &search, nvme_mi_recovery_add);
	if (ret || list_empty(&recovery->functions)) {
		nvme_mi_recovery_put(recovery);
		return ret ? ERR_PTR(ret) : NULL;
	}

	list_for_each_entry(function, &recovery->functions, entry)
		nvme_mi_function_save(function->pdev);
	return recovery;
}
