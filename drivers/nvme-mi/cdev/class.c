// SPDX-License-Identifier: GPL-2.0-only
/*
 * The nvme-mi class: adding and removing the nodes that the transports create.
 */
#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "cdev.h"
#include "class.h"
#include "enclosure/enclosure.h"
#include "file.h"
#include "health/events.h"
#include "health/monitor.h"
#include "sysfs.h"

#define NVME_MI_MINORS	(MINORMASK + 1)

static dev_t nvme_mi_devt;
static DEFINE_IDA(nvme_mi_minors);

static bool reader_side_effects = true;
module_param(reader_side_effects, bool, 0644);
MODULE_PARM_DESC(reader_side_effects,
		 "let read-only callers of new nodes cause side effects on the device (default: Y)");

static void nvme_mi_node_release(struct device *dev)
{
	struct nvme_mi_node *node = to_nvme_mi_node(dev);
	struct nvme_mi_cdev *cdev = dev_get_drvdata(dev);

	if (dev->devt)
		ida_free(&nvme_mi_minors, MINOR(dev->devt));
	if (cdev->health.member.subsys)
		nvme_mi_subsystem_leave(&cdev->health.member);
	kfree(cdev);
	nvme_mi_enclosure_free(node);
	kvfree(node->spare);
	node->ops->free(node);
}

static struct class nvme_mi_class = {
	.name		= "nvme-mi",
	.dev_groups	= nvme_mi_node_groups,
	.dev_release	= nvme_mi_node_release,
};

static struct nvme_mi_cdev *nvme_mi_cdev_alloc(struct nvme_mi_node *node)
{
	struct nvme_mi_cdev *cdev = kzalloc(sizeof(*cdev), GFP_KERNEL);

	if (!cdev)
		return NULL;

	cdev->node = node;
	cdev->health.member.node = node;
	cdev->health.member.reader_side_effects = READ_ONCE(reader_side_effects);
	nvme_mi_events_init(&cdev->health.events, &cdev->health.member);
	nvme_mi_monitor_init(&cdev->monitor, &cdev->health);
	return cdev;
}

/*
 * Publishes a node whose ops, info, parent and own attributes the transport has
 * set. @id is as for nvme_mi_subsystem_join(). On failure the node is freed.
 */
int nvme_mi_node_add(struct nvme_mi_node *node, const struct nvme_mi_subsystem_id *id,
		     const char *fmt, ...)
{
	struct va_format name = { .fmt = fmt };
	struct nvme_mi_cdev *cdev;
	va_list args;
	int ret;

	cdev = nvme_mi_cdev_alloc(node);
	if (!cdev) {
		node->ops->free(node);
		return -ENOMEM;
	}

	node->info.abi_version = NVME_MI_ABI_VERSION;
	node->info.capabilities |= NVME_MI_CAP_COMMAND | NVME_MI_CAP_EVENTS | NVME_MI_CAP_CAPTURE;
	if (node->ops->listener)
		node->info.capabilities |= NVME_MI_CAP_OCCURRENCES;
	node->info.default_timeout_ms = NVME_MI_DEFAULT_TIMEOUT_MS;

	device_initialize(&node->dev);
	device_set_pm_not_required(&node->dev);
	node->dev.class = &nvme_mi_class;
	dev_set_drvdata(&node->dev, cdev);

	ret = nvme_mi_subsystem_join(&cdev->health.member, id) ?:
	      nvme_mi_enclosure_alloc(&cdev->health.member);
	if (ret)
		goto out_put;

	ret = ida_alloc_max(&nvme_mi_minors, NVME_MI_MINORS - 1, GFP_KERNEL);
	if (ret < 0)
		goto out_put;
	node->dev.devt = MKDEV(MAJOR(nvme_mi_devt), ret);

	va_start(args, fmt);
	name.va = &args;
	ret = dev_set_name(&node->dev, "%pV", &name);
	va_end(args);
	if (ret)
		goto out_put;

	cdev_init(&cdev->cdev, &nvme_mi_node_fops);
	cdev->cdev.owner = THIS_MODULE;
	ret = cdev_device_add(&cdev->cdev, &node->dev);
	if (ret)
		goto out_put;
	return 0;

out_put:
	put_device(&node->dev);
	return ret;
}

/* An event message has come. This may be called from &nvme_mi_listener_ops.start until .stop. */
void nvme_mi_node_wake(struct nvme_mi_node *node)
{
	struct nvme_mi_cdev *cdev = dev_get_drvdata(&node->dev);

	nvme_mi_monitor_wake(&cdev->monitor);
}

/* A transport with a listener calls this before it stops running the node's commands. */
void nvme_mi_node_disarm(struct nvme_mi_node *node)
{
	struct nvme_mi_cdev *cdev = dev_get_drvdata(&node->dev);

	nvme_mi_aem_stop(&cdev->monitor.aem, true);
}

void nvme_mi_node_remove(struct nvme_mi_node *node)
{
	struct nvme_mi_cdev *cdev = dev_get_drvdata(&node->dev);

	WRITE_ONCE(node->removed, true);

	spin_lock(&cdev->health.events.lock);
	nvme_mi_events_end(&cdev->health.events);
	nvme_mi_monitor_cancel(&cdev->monitor);
	spin_unlock(&cdev->health.events.lock);

	nvme_mi_enclosure_remove(node);
	cdev_device_del(&cdev->cdev, &node->dev);
	put_device(&node->dev);
}

int __init nvme_mi_class_init(void)
{
	int ret;

	ret = alloc_chrdev_region(&nvme_mi_devt, 0, NVME_MI_MINORS, "nvme-mi");
	if (ret)
		return ret;

	ret = class_register(&nvme_mi_class);
	if (ret)
		unregister_chrdev_region(nvme_mi_devt, NVME_MI_MINORS);
	return ret;
}

void nvme_mi_class_exit(void)
{
	class_unregister(&nvme_mi_class);
	unregister_chrdev_region(nvme_mi_devt, NVME_MI_MINORS);
	ida_destroy(&nvme_mi_minors);
}
