// SPDX-License-Identifier: GPL-2.0-only
/*
 * Looking into nvme-core's private structures, and making sure first that they
 * are what layout.h says.
 */
#include <linux/string.h>
#include <linux/uaccess.h>

#include "core/compat.h"
#include "layout.h"

/* The class device is part of struct nvme_ctrl, and no further into it than this. */
#define NVME_MI_MAX_DEVICE_OFFSET	4096

static struct device_attribute *nvme_mi_find_attr(struct device *dev, const char *name)
{
	const struct attribute_group **group;
	struct attribute *const *attr;

	for (group = dev->groups; group && *group; group++)
		for (attr = (*group)->attrs; attr && *attr; attr++)
			if (!strcmp((*attr)->name, name))
				return container_of(*attr, struct device_attribute, attr);
	return NULL;
}

/*
 * Reads the "state" attribute of the class device @dev, which is ABI and so does not
 * depend on a layout. Returns 1 if the controller is live, 0 if it is not, -ENODEV if
 * it never will be again, or another negative errno.
 */
int nvme_mi_layout_is_live(struct device *dev)
{
	struct device_attribute *state = nvme_mi_find_attr(dev, "state");
	char *page;
	int live;

	if (!state)
		return -EPROTONOSUPPORT;

	page = (char *)get_zeroed_page(GFP_KERNEL);
	if (!page)
		return -ENOMEM;
	live = state->show(dev, state, page) > 0 && sysfs_streq(page, "live");
	if (sysfs_streq(page, "dead") || str_has_prefix(page, "deleting"))
		live = -ENODEV;
	free_page((unsigned long)page);
	return live;
}

/* Copies the serial number of a controller that has been live, without its padding. */
int nvme_mi_layout_serial(struct device *dev, char *serial, size_t size)
{
	struct device_attribute *attr = nvme_mi_find_attr(dev, "serial");
	char *page = (char *)get_zeroed_page(GFP_KERNEL);
	bool found = attr && page && attr->show(dev, attr, page) > 0;

	if (found)
		strscpy(serial, strim(page), size);
	free_page((unsigned long)page);
	return found ? 0 : -ENODATA;
}

/* Only a controller that has been live is sure to have a subsystem. */
static bool nvme_mi_read_subsystem(struct device *dev, char *page)
{
	struct device_attribute *nqn = nvme_mi_find_attr(dev, "subsysnqn");

	return nqn && nvme_mi_layout_is_live(dev) == 1 && nqn->show(dev, nqn, page) > 0;
}

/* Returns 1 if both controllers are live and in one NVM subsystem, 0 if not, or -ENOMEM. */
int nvme_mi_layout_is_sibling(struct device *dev, struct device *other)
{
	char *first = (char *)get_zeroed_page(GFP_KERNEL);
	char *second = (char *)get_zeroed_page(GFP_KERNEL);
	int ret = -ENOMEM;

	if (first && second)
		ret = nvme_mi_read_subsystem(dev, first) && nvme_mi_read_subsystem(other, second) &&
		      !strcmp(first, second);
	free_page((unsigned long)first);
	free_page((unsigned long)second);
	return ret;
}

/* Finds the structure by its two fields whose values we know: the device and the instance. */
static const struct nvme_mi_ctrl_queues *nvme_mi_find_queues(const void *ctrl, struct device *dev)
{
	const struct nvme_mi_ctrl_queues *queues, *found = NULL;
	const void *pos;

	for (pos = ctrl; pos + sizeof(*queues) <= (void *)dev; pos += sizeof(void *)) {
		queues = pos;
		if (queues->dev != dev->parent || queues->instance != MINOR(dev->devt))
			continue;
		if (found)
			return NULL;
		found = queues;
	}
	return found;
}

static bool nvme_mi_is_admin_queue(struct request_queue *q, struct blk_mq_tag_set *admin_tagset)
{
	struct blk_mq_tag_set *set;
	unsigned int cmd_size;

	return q && admin_tagset &&
	       !get_kernel_nofault(set, &q->tag_set) && set == admin_tagset &&
	       !get_kernel_nofault(cmd_size, &set->cmd_size) &&
	       cmd_size >= sizeof(struct nvme_mi_rq_head);
}

/*
 * Finds the admin queue of the live controller whose class device is @dev.
 * Returns NULL, or what does not match. The caller holds the RCU read lock, which keeps
 * the queue's memory from going away.
 */
const char *nvme_mi_layout_verify(struct device *dev, struct request_queue **admin_q)
{
	const struct nvme_mi_ctrl_queues *queues;
	const void *ctrl = dev_get_drvdata(dev);

	if (!dev->parent || (uintptr_t)dev - (uintptr_t)ctrl > NVME_MI_MAX_DEVICE_OFFSET)
		return "the class device is not inside the controller";

	queues = nvme_mi_find_queues(ctrl, dev);
	if (!queues)
		return "its device and instance are not at one unique offset";
	if (nvme_mi_layout_state(ctrl))
		return "its state is not where expected";

	*admin_q = READ_ONCE(queues->admin_q);
	if (!nvme_mi_is_admin_queue(*admin_q, queues->admin_tagset))
		return "its admin queue is not where expected";
	return NULL;
}

/* Returns 0 if the controller is live, -EAGAIN if it may be again, else -ENODEV. */
int nvme_mi_layout_state(const struct nvme_ctrl *ctrl)
{
	u32 state = READ_ONCE(((const struct nvme_mi_ctrl_head *)ctrl)->state);

	if (state == NVME_MI_CTRL_LIVE)
		return 0;
	return state < NVME_MI_CTRL_DELETING ? -EAGAIN : -ENODEV;
}

bool nvme_mi_layout_verify_request(struct request *rq, const struct nvme_ctrl *ctrl)
{
	const struct nvme_mi_rq_head *head = blk_mq_rq_to_pdu(rq);

	return head->ctrl[0] == ctrl || head->ctrl[1] == ctrl;
}

/* nvme-core clears the retries, the flags and the status, and leaves the fields before them. */
static bool nvme_mi_init_clears_fields(struct request *rq, struct nvme_command *sqe,
				       void (*init)(struct request *rq, struct nvme_command *sqe))
{
	struct nvme_mi_rq_head *head = blk_mq_rq_to_pdu(rq);
	struct nvme_mi_rq_head saved;
	bool cleared;

	memcpy(&saved, head, sizeof(saved));
	head->result.u64 = cpu_to_le64(U64_MAX);
	head->genctr = U8_MAX;
	head->retries = U8_MAX;
	head->flags = U8_MAX;
	head->status = U16_MAX;
	init(rq, sqe);
	cleared = le64_to_cpu(head->result.u64) == U64_MAX && head->genctr == U8_MAX &&
		  !head->retries && !head->flags && !head->status;
	memcpy(head, &saved, offsetof(struct nvme_mi_rq_head, ctrl));
	return cleared;
}

/*
 * Tries nvme-core's @init on a request that has not been sent, and looks at what it has done. That
 * shows whether its arguments and the request's fields are the ones that we know. Returns NULL, or
 * what does not match.
 */
const char *nvme_mi_layout_verify_init(struct request *rq,
				       void (*init)(struct request *rq, struct nvme_command *sqe))
{
	const struct nvme_mi_rq_head *head = blk_mq_rq_to_pdu(rq);
	struct nvme_command trial = { }, copy;

	if (copy_from_kernel_nofault(&copy, head->cmd, sizeof(copy)))
		return "its command is not where expected";

	/* It must differ from the command that the request had last. */
	trial.common.opcode = nvme_admin_get_features;
	trial.common.cdw15 = ~copy.common.cdw15;
	init(rq, &trial);
	if (copy_from_kernel_nofault(&copy, head->cmd, sizeof(copy)) ||
	    memcmp(&copy, &trial, sizeof(copy)))
		return "nvme_init_request() does not copy the command into it";
	if (!(rq->cmd_flags & REQ_FAILFAST_DRIVER))
		return "nvme_init_request() does not turn retries off";
	if (!nvme_mi_init_clears_fields(rq, &trial, init))
		return "its result, flags and status are not where expected";
	return NULL;
}

u8 nvme_mi_layout_generation(struct request *rq)
{
	return ((const struct nvme_mi_rq_head *)blk_mq_rq_to_pdu(rq))->genctr;
}

void nvme_mi_layout_init_request(struct request *rq, struct nvme_command *sqe)
{
	struct nvme_mi_rq_head *head = blk_mq_rq_to_pdu(rq);

	nvme_mi_init_request(rq, sqe);
	/*
	 * Makes nvme-core keep the request out of a reset that begins after our check. On PCIe,
	 * Linux 5.10 does that for no request, not even for those of its own ioctls.
	 */
	head->flags |= NVME_MI_RQ_USERCMD;
}

struct nvme_mi_cqe nvme_mi_layout_cqe(struct request *rq)
{
	const struct nvme_mi_rq_head *head = blk_mq_rq_to_pdu(rq);

	return (struct nvme_mi_cqe) {
		.dword0 = le32_to_cpu(head->result.u32),
		.status = head->status,
		.cancelled = head->flags & NVME_MI_RQ_CANCELLED,
	};
}
