// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping /sys/class/enclosure in step with an NVMe Enclosure. Its pages are read in the
 * background: when it is found, when a drive comes, and when a slot's status shows a change.
 */
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "components.h"
#include "enclosure.h"
#include "links.h"
#include "lock.h"
#include "slot.h"

#define NVME_MI_FIRST_SURVEY_RETRY_MS	1000U
#define NVME_MI_LAST_SURVEY_RETRY_MS	30000U

static bool enclosure_slots = true;
module_param(enclosure_slots, bool, 0644);
MODULE_PARM_DESC(enclosure_slots,
		 "show the slots of new nodes in /sys/class/enclosure (default: Y)");

static void nvme_mi_enclosure_withdraw(struct nvme_mi_enclosure *enclosure)
{
	lockdep_assert_held(&enclosure->publish_lock);
	if (!enclosure->edev)
		return;
	nvme_mi_links_update(enclosure, NULL);
	nvme_mi_components_remove(enclosure);
}

/* The class cannot add or remove one component, so a different set of slots replaces them all. */
static int nvme_mi_enclosure_publish(struct nvme_mi_enclosure *enclosure,
				     struct nvme_mi_survey *survey)
{
	int ret = 0;

	lockdep_assert_held(&enclosure->publish_lock);
	if (!nvme_mi_enclosure_is_wanted(enclosure))
		return -ENODEV;

	if (enclosure->edev && !nvme_mi_components_match(enclosure, survey))
		nvme_mi_enclosure_withdraw(enclosure);
	if (!enclosure->edev)
		ret = nvme_mi_components_add(enclosure, survey);
	if (!ret)
		nvme_mi_links_update(enclosure, survey);
	return ret;
}

static int nvme_mi_enclosure_refresh(struct nvme_mi_enclosure *enclosure)
{
	struct nvme_mi_survey *survey = nvme_mi_slots_survey(enclosure);
	int ret;

	if (IS_ERR(survey))
		return PTR_ERR(survey);

	mutex_lock(&enclosure->publish_lock);
	ret = nvme_mi_enclosure_publish(enclosure, survey);
	mutex_unlock(&enclosure->publish_lock);
	nvme_mi_survey_put(survey);
	return ret;
}

static void nvme_mi_enclosure_work(struct work_struct *work)
{
	struct nvme_mi_enclosure *enclosure =
		container_of(to_delayed_work(work), struct nvme_mi_enclosure, work);
	struct device *dev = nvme_mi_enclosure_dev(enclosure);
	unsigned int retry_ms = 0;
	int ret = nvme_mi_enclosure_refresh(enclosure);

	switch (ret) {
	case 0:
	case -ENODEV:
		break;
	case -EOPNOTSUPP:
		dev_dbg(dev, "no slots: the enclosure is a simple one, or refuses its SES pages\n");
		break;
	case -EBADMSG:
		dev_warn_ratelimited(dev, "cannot list the slots: the SES pages are damaged\n");
		break;
	case -E2BIG:
		dev_warn_ratelimited(dev, "cannot list the slots: there are too many\n");
		break;
	default:
		if (!enclosure->retry_ms)
			dev_info(dev, "cannot list the slots yet (%d), and will try again\n", ret);
		retry_ms = clamp(2 * enclosure->retry_ms, NVME_MI_FIRST_SURVEY_RETRY_MS,
				 NVME_MI_LAST_SURVEY_RETRY_MS);
		nvme_mi_enclosure_schedule(enclosure, retry_ms);
	}
	enclosure->retry_ms = retry_ms;
	put_device(dev);
}

int nvme_mi_enclosure_alloc(struct nvme_mi_member *member)
{
	struct nvme_mi_enclosure *enclosure = kzalloc(sizeof(*enclosure), GFP_KERNEL);

	if (!enclosure)
		return -ENOMEM;

	enclosure->member = member;
	enclosure->enabled = READ_ONCE(enclosure_slots);
	spin_lock_init(&enclosure->schedule_lock);
	INIT_DELAYED_WORK(&enclosure->work, nvme_mi_enclosure_work);
	nvme_mi_sem_init(&enclosure->turn, 1);
	mutex_init(&enclosure->io_lock);
	mutex_init(&enclosure->publish_lock);
	INIT_LIST_HEAD(&enclosure->entry);
	member->node->enclosure = enclosure;
	member->node->info.capabilities |= NVME_MI_CAP_SES_LOCK;
	return 0;
}

void nvme_mi_enclosure_free(struct nvme_mi_node *node)
{
	if (!node->enclosure)
		return;
	nvme_mi_survey_put(node->enclosure->survey);
	kvfree(node->enclosure->status.data);
	kfree(node->enclosure);
}

void nvme_mi_enclosure_start(struct nvme_mi_node *node)
{
	WRITE_ONCE(node->enclosure->is_enclosure, true);
	nvme_mi_enclosure_schedule(node->enclosure, 0);
}

/* Work that is running is not waited for. It finds that it is no longer wanted. */
void nvme_mi_enclosure_remove(struct nvme_mi_node *node)
{
	struct nvme_mi_enclosure *enclosure = node->enclosure;
	bool cancelled;

	spin_lock(&enclosure->schedule_lock);
	cancelled = !nvme_mi_enclosure_is_wanted(enclosure) &&
		    cancel_delayed_work(&enclosure->work);
	spin_unlock(&enclosure->schedule_lock);
	if (cancelled)
		put_device(&node->dev);

	mutex_lock(&enclosure->publish_lock);
	if (!nvme_mi_enclosure_is_wanted(enclosure))
		nvme_mi_enclosure_withdraw(enclosure);
	mutex_unlock(&enclosure->publish_lock);
}

void nvme_mi_enclosure_forget_status(struct nvme_mi_node *node)
{
	atomic_inc(&node->enclosure->sends);
}

int nvme_mi_enclosure_lock(struct nvme_mi_node *node, struct file *file, u32 timeout_ms)
{
	return nvme_mi_turn_take(node->enclosure, file, timeout_ms);
}

void nvme_mi_enclosure_unlock(struct nvme_mi_node *node, struct file *file)
{
	nvme_mi_turn_release(node->enclosure, file);
}

static ssize_t enclosure_slots_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(to_nvme_mi_node(dev)->enclosure->enabled));
}

static ssize_t enclosure_slots_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct nvme_mi_node *node = to_nvme_mi_node(dev);
	bool enable;
	int ret;

	ret = kstrtobool(buf, &enable);
	if (ret)
		return ret;

	WRITE_ONCE(node->enclosure->enabled, enable);
	if (enable)
		nvme_mi_enclosure_schedule(node->enclosure, 0);
	else
		nvme_mi_enclosure_remove(node);
	return count;
}
static DEVICE_ATTR_RW(enclosure_slots);

static struct attribute *nvme_mi_enclosure_attrs[] = {
	&dev_attr_enclosure_slots.attr,
	NULL
};

const struct attribute_group nvme_mi_enclosure_group = {
	.attrs = nvme_mi_enclosure_attrs,
};
