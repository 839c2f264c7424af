// SPDX-License-Identifier: GPL-2.0-only
/*
 * Following NVMe controllers as they come and go, and adding a node for each that has NVMe-MI.
 */
#include <linux/slab.h>
#include <linux/xarray.h>

#include "admin.h"
#include "cdev/class.h"
#include "core/compat.h"
#include "core/workqueue.h"
#include "discovery.h"
#include "enclosure/links.h"
#include "nvme-class.h"
#include "transport.h"

/* The class announces a controller before it is live, so the probe retries until it is. */
#define NVME_MI_FIRST_RETRY_MS	10
#define NVME_MI_LAST_RETRY_MS	500

/**
 * struct nvme_mi_ctrl - a controller, with or without a node
 * @ref: held by nvme_mi_ctrls, by @probe while queued or running, and by lookups
 * @lock: protects the fields below
 * @dev: its class device, on which we hold no reference; NULL once removed
 * @admin: its admin queue, from when it was first live
 * @node: its node, if any
 * @drive: its record for the links from slots, if it has one
 * @detached: its node was removed, and @probe must not bring it back
 * @retry_ms: the time to the next @probe
 * @probe: adds the node. It is never flushed, because removal may run on a workqueue
 *	that is used for memory reclaim.
 */
struct nvme_mi_ctrl {
	struct kref ref;
	struct mutex lock; /* taken inside the nvme class's lock */
	struct device *dev;
	struct nvme_mi_admin *admin;
	struct nvme_mi_node *node;
	struct nvme_mi_drive *drive;
	bool detached;
	unsigned int retry_ms;
	struct delayed_work probe;
};

/* All controllers, by instance number */
static DEFINE_XARRAY(nvme_mi_ctrls);

static void nvme_mi_ctrl_free(struct kref *ref)
{
	struct nvme_mi_ctrl *ctrl = container_of(ref, struct nvme_mi_ctrl, ref);

	if (ctrl->admin)
		nvme_mi_admin_put(ctrl->admin);
	mutex_destroy(&ctrl->lock);
	kfree(ctrl);
}

static void nvme_mi_ctrl_put(struct nvme_mi_ctrl *ctrl)
{
	kref_put(&ctrl->ref, nvme_mi_ctrl_free);
}

static struct nvme_mi_ctrl *nvme_mi_ctrl_find_get(u32 instance)
{
	struct nvme_mi_ctrl *ctrl;

	xa_lock(&nvme_mi_ctrls);
	ctrl = xa_load(&nvme_mi_ctrls, instance);
	if (ctrl)
		kref_get(&ctrl->ref);
	xa_unlock(&nvme_mi_ctrls);
	return ctrl;
}

/* Any controller may be in an enclosure's slot, whether or not it has NVMe-MI. */
static void nvme_mi_ctrl_announce_drive(struct nvme_mi_ctrl *ctrl)
{
	char serial[sizeof_field(struct nvme_id_ctrl, sn) + 1];

	if (!ctrl->drive && !nvme_mi_layout_serial(ctrl->dev, serial, sizeof(serial)))
		ctrl->drive = nvme_mi_drive_add(ctrl->dev, serial);
}

static int nvme_mi_ctrl_add_node(struct nvme_mi_ctrl *ctrl, bool force)
{
	struct nvme_mi_node *node;

	lockdep_assert_held(&ctrl->lock);

	if (!ctrl->dev)
		return -ENODEV;
	if (ctrl->node)
		return -EEXIST;

	/* In Linux 6.1 and 6.12, nvme-loop makes a new admin queue at each reset. */
	if (ctrl->admin && blk_queue_dying(ctrl->admin->q)) {
		nvme_mi_admin_forget_ctrl(ctrl->admin);
		nvme_mi_admin_put(ctrl->admin);
		ctrl->admin = NULL;
	}
	if (!ctrl->admin) {
		struct nvme_mi_admin *admin = nvme_mi_admin_open(ctrl->dev);

		if (IS_ERR(admin))
			return PTR_ERR(admin);
		ctrl->admin = admin;
		nvme_mi_ctrl_announce_drive(ctrl);
	}

	node = nvme_mi_inband_add(ctrl->dev, ctrl->admin, force);
	if (IS_ERR(node))
		return PTR_ERR(node);
	ctrl->node = node;
	return 0;
}

static int nvme_mi_ctrl_remove_node(struct nvme_mi_ctrl *ctrl)
{
	lockdep_assert_held(&ctrl->lock);

	if (!ctrl->node)
		return -ENOENT;
	nvme_mi_node_remove(ctrl->node);
	ctrl->node = NULL;
	ctrl->detached = true;
	return 0;
}

static void nvme_mi_ctrl_queue_probe(struct nvme_mi_ctrl *ctrl)
{
	kref_get(&ctrl->ref);
	queue_delayed_work(nvme_mi_wq, &ctrl->probe, msecs_to_jiffies(ctrl->retry_ms));
	ctrl->retry_ms = clamp_t(unsigned int, ctrl->retry_ms * 2, NVME_MI_FIRST_RETRY_MS,
				 NVME_MI_LAST_RETRY_MS);
}

static void nvme_mi_ctrl_probe(struct work_struct *work)
{
	struct nvme_mi_ctrl *ctrl = container_of(to_delayed_work(work), struct nvme_mi_ctrl, probe);
	int ret;

	mutex_lock(&ctrl->lock);
	ret = ctrl->detached ? 0 : nvme_mi_ctrl_add_node(ctrl, false);
	switch (ret) {
	case -EAGAIN:
	case -ECONNRESET:
	case -EBUSY:
	case -ETIMEDOUT:
	case -ENOMEM:
		nvme_mi_ctrl_queue_probe(ctrl);
		break;
	case 0:
	case -EEXIST:
	case -ENODEV:
	case -EOPNOTSUPP:
		break;
	default:
		dev_warn(ctrl->dev, "cannot probe for NVMe-MI: %pe\n", ERR_PTR(ret));
	}
	mutex_unlock(&ctrl->lock);
	nvme_mi_ctrl_put(ctrl);
}

static int nvme_mi_ctrl_set_attached(u32 instance, bool attach, bool force)
{
	struct nvme_mi_ctrl *ctrl = nvme_mi_ctrl_find_get(instance);
	int ret;

	if (!ctrl)
		return -ENODEV;

	ret = mutex_lock_killable(&ctrl->lock);
	if (!ret) {
		ret = attach ? nvme_mi_ctrl_add_node(ctrl, force) : nvme_mi_ctrl_remove_node(ctrl);
		mutex_unlock(&ctrl->lock);
	}
	nvme_mi_ctrl_put(ctrl);
	return ret;
}

int nvme_mi_ctrl_attach(u32 instance, bool force)
{
	return nvme_mi_ctrl_set_attached(instance, true, force);
}

int nvme_mi_ctrl_detach(u32 instance)
{
	return nvme_mi_ctrl_set_attached(instance, false, false);
}

static int nvme_mi_ctrl_added(struct device *dev)
{
	struct nvme_mi_ctrl *ctrl;
	int ret = -ENOMEM;

	ctrl = kzalloc(sizeof(*ctrl), GFP_KERNEL);
	if (!ctrl)
		goto out_warn;

	kref_init(&ctrl->ref);
	mutex_init(&ctrl->lock);
	INIT_DELAYED_WORK(&ctrl->probe, nvme_mi_ctrl_probe);
	ctrl->dev = dev;

	ret = xa_insert(&nvme_mi_ctrls, MINOR(dev->devt), ctrl, GFP_KERNEL);
	if (ret)
		goto out_put;

	mutex_lock(&ctrl->lock);
	nvme_mi_ctrl_queue_probe(ctrl);
	mutex_unlock(&ctrl->lock);
	return 0;

out_put:
	nvme_mi_ctrl_put(ctrl);
out_warn:
	dev_warn(dev, "cannot probe for NVMe-MI: %pe\n", ERR_PTR(ret));
	return ret;
}

/* Unless we are being unloaded, the admin queue is gone and so are our requests. */
static void nvme_mi_ctrl_removed(struct device *dev)
{
	struct nvme_mi_ctrl *ctrl = xa_erase(&nvme_mi_ctrls, MINOR(dev->devt));

	if (!ctrl)
		return;

	mutex_lock(&ctrl->lock);
	nvme_mi_ctrl_remove_node(ctrl);
	nvme_mi_drive_remove(ctrl->drive);
	if (ctrl->admin)
		nvme_mi_admin_forget_ctrl(ctrl->admin);
	ctrl->dev = NULL;
	mutex_unlock(&ctrl->lock);

	if (cancel_delayed_work(&ctrl->probe))
		nvme_mi_ctrl_put(ctrl);
	nvme_mi_ctrl_put(ctrl);
}

/* Before Linux 6.4 the callbacks have a second argument. */
static int __maybe_unused nvme_mi_ctrl_added2(struct device *dev, struct class_interface *unused)
{
	return nvme_mi_ctrl_added(dev);
}

static void __maybe_unused nvme_mi_ctrl_removed2(struct device *dev, struct class_interface *unused)
{
	nvme_mi_ctrl_removed(dev);
}

static struct class_interface nvme_mi_ctrl_interface = {
	.add_dev	= NVME_MI_PICK_BY_TYPE(struct class_interface, add_dev,
					       nvme_mi_ctrl_added, nvme_mi_ctrl_added2),
	.remove_dev	= NVME_MI_PICK_BY_TYPE(struct class_interface, remove_dev,
					       nvme_mi_ctrl_removed, nvme_mi_ctrl_removed2),
};

int __init nvme_mi_discovery_init(struct device *any)
{
	int ret = nvme_mi_class_watch(&nvme_mi_ctrl_interface, any);

	/* Live controllers have their nodes when modprobe returns. */
	flush_workqueue(nvme_mi_wq);
	return ret;
}

void nvme_mi_discovery_exit(void)
{
	nvme_mi_class_unwatch();
}
