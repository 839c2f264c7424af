// SPDX-License-Identifier: GPL-2.0-only
/*
 * Polling a device's health for its subscribers.
 */
#include "nvme-mi.h"

#define NVME_MI_DEFAULT_INTERVAL_MS	1000
#define NVME_MI_MIN_INTERVAL_MS		10
#define NVME_MI_MAX_INTERVAL_MS		3600000

/* One poll may fail by bad luck. */
#define NVME_MI_FAILURES_TO_LOSE	2

static struct workqueue_struct *nvme_mi_monitor_wq;

/* Returns whether the device has answered. */
static bool nvme_mi_check_presence(struct nvme_mi_node *node, u8 *health)
{
	int ret = nvme_mi_status_poll(node, 0, health);

	/* An endpoint whose slots other callers hold has not been asked. */
	if (!ret || ret == -ENOMEM || (ret == -EBUSY && nvme_mi_is_out_of_band(node)))
		return !ret;
	if (!atomic_add_unless(&node->monitor.failures, 1, NVME_MI_FAILURES_TO_LOSE - 1))
		nvme_mi_events_report(node, NULL, 0, ret);
	return false;
}

static void nvme_mi_monitor_work(struct work_struct *work)
{
	struct nvme_mi_node *node = container_of(work, struct nvme_mi_node, monitor.work.work);
	unsigned long next = jiffies + msecs_to_jiffies(READ_ONCE(node->monitor.interval_ms));
	unsigned long deadline = nvme_mi_deadline(NVME_MI_DEFAULT_TIMEOUT_MS);
	u8 health[NVMEMI_SUBSYSTEM_HEALTH_SIZE];

	if (nvme_mi_subsystem_lock(node->subsys, deadline)) {
		nvme_mi_check_presence(node, health);
	} else {
		if (nvme_mi_check_presence(node, health))
			nvme_mi_status_collect(node, health);
		nvme_mi_subsystem_unlock(node->subsys);
	}

	spin_lock(&node->events.lock);
	nvme_mi_monitor_schedule(node, max(nvme_mi_time_left(next),
					   msecs_to_jiffies(NVME_MI_MIN_INTERVAL_MS)));
	spin_unlock(&node->events.lock);
	put_device(&node->dev);
}

/* Both are for a caller who has a reference to the node. */
void nvme_mi_monitor_schedule(struct nvme_mi_node *node, unsigned long delay)
{
	lockdep_assert_held(&node->events.lock);
	if (list_empty(&node->events.subscribers) || READ_ONCE(node->removed))
		return;

	get_device(&node->dev);
	if (!queue_delayed_work(nvme_mi_monitor_wq, &node->monitor.work, delay))
		put_device(&node->dev);
}

void nvme_mi_monitor_cancel(struct nvme_mi_node *node)
{
	lockdep_assert_held(&node->events.lock);
	if (cancel_delayed_work(&node->monitor.work))
		put_device(&node->dev);
}

static ssize_t poll_interval_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_nvme_mi_node(dev)->monitor.interval_ms));
}

static ssize_t poll_interval_ms_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct nvme_mi_node *node = to_nvme_mi_node(dev);
	unsigned int ms;

	if (kstrtouint(buf, 0, &ms) || ms < NVME_MI_MIN_INTERVAL_MS || ms > NVME_MI_MAX_INTERVAL_MS)
		return -EINVAL;

	spin_lock(&node->events.lock);
	WRITE_ONCE(node->monitor.interval_ms, ms);
	nvme_mi_monitor_cancel(node);
	nvme_mi_monitor_schedule(node, msecs_to_jiffies(ms));
	spin_unlock(&node->events.lock);
	return count;
}
DEVICE_ATTR_RW(poll_interval_ms);

void nvme_mi_monitor_init(struct nvme_mi_monitor *monitor)
{
	INIT_DELAYED_WORK(&monitor->work, nvme_mi_monitor_work);
	monitor->interval_ms = NVME_MI_DEFAULT_INTERVAL_MS;
}

/* Freezable, so that a device is not taken for lost while the machine sleeps. */
int __init nvme_mi_monitor_module_init(void)
{
	nvme_mi_monitor_wq = alloc_workqueue("nvme-mi-monitor", WQ_UNBOUND | WQ_FREEZABLE,
					     WQ_MAX_ACTIVE);
	return nvme_mi_monitor_wq ? 0 : -ENOMEM;
}

void nvme_mi_monitor_module_exit(void)
{
	destroy_workqueue(nvme_mi_monitor_wq);
}
