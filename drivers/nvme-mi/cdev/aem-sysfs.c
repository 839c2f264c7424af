// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sysfs attributes of a node that can receive Asynchronous Event Messages.
 */
#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "aem-sysfs.h"
#include "cdev.h"
#include "health/aem.h"
#include "health/monitor.h"

static const char * const nvme_mi_policies[] = {
	[NVME_MI_AEM_POLICY_AUTO]	= "auto",
	[NVME_MI_AEM_POLICY_FORCE]	= "force",
	[NVME_MI_AEM_POLICY_OFF]	= "off",
};

static struct nvme_mi_monitor *dev_to_monitor(struct device *dev)
{
	struct nvme_mi_cdev *cdev = dev_get_drvdata(dev);

	return &cdev->monitor;
}

static ssize_t event_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[NVME_MI_AEM_IDLE]		= "idle",
		[NVME_MI_AEM_MESSAGES]		= "messages",
		[NVME_MI_AEM_UNHEARD]		= "polling-unheard",
		[NVME_MI_AEM_STARTING]		= "polling-starting",
		[NVME_MI_AEM_UNSUPPORTED]	= "polling-unsupported",
		[NVME_MI_AEM_OFF]		= "polling-off",
		[NVME_MI_AEM_FORBIDDEN]		= "polling-forbidden",
		[NVME_MI_AEM_MUX]		= "polling-mux",
		[NVME_MI_AEM_SOCKET_TAKEN]	= "polling-socket-taken",
		[NVME_MI_AEM_ENDPOINT_TAKEN]	= "polling-endpoint-taken",
	};

	return sysfs_emit(buf, "%s\n", names[READ_ONCE(dev_to_monitor(dev)->aem.mode)]);
}
static DEVICE_ATTR_RO(event_mode);

static ssize_t event_policy_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nvme_mi_aem *aem = &dev_to_monitor(dev)->aem;

	return sysfs_emit(buf, "%s\n", nvme_mi_policies[READ_ONCE(aem->policy)]);
}

static ssize_t event_policy_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct nvme_mi_monitor *monitor = dev_to_monitor(dev);
	int policy = sysfs_match_string(nvme_mi_policies, buf);

	if (policy < 0)
		return policy;
	WRITE_ONCE(monitor->aem.policy, policy);
	nvme_mi_monitor_wake(monitor);
	return count;
}
static DEVICE_ATTR_RW(event_policy);

static ssize_t safety_interval_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(dev_to_monitor(dev)->aem.safety_interval_ms));
}

static ssize_t safety_interval_ms_store(struct device *dev, struct device_attribute *attr,
					const char *buf, size_t count)
{
	unsigned int ms;

	if (kstrtouint(buf, 0, &ms) || ms < NVME_MI_MIN_INTERVAL_MS || ms > NVME_MI_MAX_INTERVAL_MS)
		return -EINVAL;
	WRITE_ONCE(dev_to_monitor(dev)->aem.safety_interval_ms, ms);
	return count;
}
static DEVICE_ATTR_RW(safety_interval_ms);

static ssize_t event_messages_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%lu\n", READ_ONCE(dev_to_monitor(dev)->aem.messages));
}
static DEVICE_ATTR_RO(event_messages);

static ssize_t event_resyncs_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%lu\n", READ_ONCE(dev_to_monitor(dev)->aem.resyncs));
}
static DEVICE_ATTR_RO(event_resyncs);

static struct attribute *nvme_mi_aem_attrs[] = {
	&dev_attr_event_mode.attr,
	&dev_attr_event_policy.attr,
	&dev_attr_safety_interval_ms.attr,
	&dev_attr_event_messages.attr,
	&dev_attr_event_resyncs.attr,
	NULL
};

static umode_t nvme_mi_aem_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	return to_nvme_mi_node(kobj_to_dev(kobj))->ops->listener ? attr->mode : 0;
}

const struct attribute_group nvme_mi_aem_group = {
	.attrs		= nvme_mi_aem_attrs,
	.is_visible	= nvme_mi_aem_is_visible,
};
