// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sysfs attributes that every node has.
 */
#include <linux/device.h>
#include <linux/kernel.h>

#include "aem-sysfs.h"
#include "cdev.h"
#include "enclosure/enclosure.h"
#include "health/monitor.h"
#include "health/subsystem.h"
#include "sysfs.h"

static ssize_t transport_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", to_nvme_mi_node(dev)->ops->name);
}
static DEVICE_ATTR_RO(transport);

static ssize_t max_transfer_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nvme_mi_node *node = to_nvme_mi_node(dev);

	return sysfs_emit(buf, "%u\n", node->ops->max_transfer(node));
}
static DEVICE_ATTR_RO(max_transfer);

static ssize_t nvmsr_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "0x%02x\n", to_nvme_mi_node(dev)->info.nvmsr);
}
static DEVICE_ATTR_RO(nvmsr);

static ssize_t poll_interval_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_nvme_mi_node(dev)->poll_interval_ms));
}

static ssize_t poll_interval_ms_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct nvme_mi_cdev *cdev = dev_get_drvdata(dev);
	unsigned int ms;

	if (kstrtouint(buf, 0, &ms) || ms < NVME_MI_MIN_INTERVAL_MS || ms > NVME_MI_MAX_INTERVAL_MS)
		return -EINVAL;

	nvme_mi_monitor_set_interval(&cdev->monitor, ms);
	return count;
}
static DEVICE_ATTR_RW(poll_interval_ms);

static ssize_t reader_side_effects_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	struct nvme_mi_cdev *cdev = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(cdev->health.member.reader_side_effects));
}

static ssize_t reader_side_effects_store(struct device *dev, struct device_attribute *attr,
					 const char *buf, size_t count)
{
	struct nvme_mi_cdev *cdev = dev_get_drvdata(dev);
	bool allow;
	int ret;

	ret = kstrtobool(buf, &allow);
	if (ret)
		return ret;

	ret = nvme_mi_side_effects_allow(&cdev->health.member, allow);
	return ret ? ret : count;
}
static DEVICE_ATTR_RW(reader_side_effects);

static struct attribute *nvme_mi_node_attrs[] = {
	&dev_attr_nvmsr.attr,
	&dev_attr_poll_interval_ms.attr,
	&dev_attr_reader_side_effects.attr,
	&dev_attr_transport.attr,
	&dev_attr_max_transfer.attr,
	NULL
};

static const struct attribute_group nvme_mi_node_group = {
	.attrs = nvme_mi_node_attrs,
};

const struct attribute_group *nvme_mi_node_groups[] = {
	&nvme_mi_node_group,
	&nvme_mi_aem_group,
#if IS_REACHABLE(CONFIG_ENCLOSURE_SERVICES)
	&nvme_mi_enclosure_group,
#endif
	NULL
};
