/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_ENCLOSURE_STATE_H
#define NVME_MI_ENCLOSURE_STATE_H

#include <linux/enclosure.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>

#include "core/sem.h"
#include "core/workqueue.h"
#include "survey.h"

/**
 * struct nvme_mi_enclosure - the slots of a node's device, if it is an enclosure
 * @member: the node
 * @schedule_lock: keeps @work from being queued once it has been cancelled for good
 * @is_enclosure: the transport has found that the device is one
 * @enabled: root has not turned the slots off
 * @work: reads the pages, and publishes the slots. It holds a reference to the node.
 * @retry_ms: the time until @work runs again if it fails; only @work uses it
 * @turn: held for a whole change of an element, by a write to sysfs or through the ioctl
 * @holder: the open file that holds @turn, or NULL
 * @held_since: when it took that, in jiffies
 * @io_lock: protects @survey and the status, and is held while pages are read or sent
 * @survey: the latest pages, or NULL
 * @status: the latest Enclosure Status page, which is of the generation of @survey, or empty
 * @status_error: why that is empty
 * @status_expires: when those two must be read again, in jiffies
 * @status_sends: the value of @sends before they were read
 * @sends: counts the SES Send commands of the node's callers
 * @publish_lock: protects the fields below. No command is sent under it, but removing a component
 *	waits for its attributes, which may be sending one.
 * @edev: the device in the enclosure class, or NULL. Its scratch pointer is the survey that it was
 *	made from, and that of each component is the slot in that survey.
 * @id: the logical ID of the primary subenclosure
 * @entry: in the list of links.c, whose lock protects this and @linked
 * @linked: the survey that says which drive is in each component
 *
 * It lives as long as the node. Lock order: @publish_lock, then either the lock of links.c or
 * @turn and @io_lock, and last @schedule_lock.
 */
struct nvme_mi_enclosure {
	struct nvme_mi_member *member;

	spinlock_t schedule_lock; /* innermost */
	bool is_enclosure;
	bool enabled;
	struct delayed_work work;
	unsigned int retry_ms;

	struct nvme_mi_sem turn;
	struct file *holder;
	unsigned long held_since;

	struct mutex io_lock; /* held across commands */
	struct nvme_mi_survey *survey;
	struct nvme_mi_span status;
	int status_error;
	u64 status_expires;
	int status_sends;
	atomic_t sends;

	struct mutex publish_lock; /* outermost */
	struct enclosure_device *edev;
	u64 id;
	struct list_head entry;
	struct nvme_mi_survey *linked;
};

static inline struct device *nvme_mi_enclosure_dev(const struct nvme_mi_enclosure *enclosure)
{
	return &enclosure->member->node->dev;
}

static inline bool nvme_mi_enclosure_is_wanted(const struct nvme_mi_enclosure *enclosure)
{
	return READ_ONCE(enclosure->is_enclosure) && READ_ONCE(enclosure->enabled) &&
	       !READ_ONCE(enclosure->member->node->removed);
}

/* Has the pages read again in @ms, whether or not that was planned for another time. */
static inline void nvme_mi_enclosure_schedule(struct nvme_mi_enclosure *enclosure, unsigned int ms)
{
	struct device *dev = get_device(nvme_mi_enclosure_dev(enclosure));
	bool queued;

	spin_lock(&enclosure->schedule_lock);
	queued = nvme_mi_enclosure_is_wanted(enclosure) &&
		 !mod_delayed_work(nvme_mi_enclosure_wq, &enclosure->work, msecs_to_jiffies(ms));
	spin_unlock(&enclosure->schedule_lock);
	if (!queued)
		put_device(dev);
}

#endif /* NVME_MI_ENCLOSURE_STATE_H */
