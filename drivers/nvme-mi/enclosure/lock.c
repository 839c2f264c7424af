// SPDX-License-Identifier: GPL-2.0-only
/*
 * Taking turns to change an enclosure's elements. A program may be stopped during its turn, so
 * whoever waits ends a turn that has lasted too long.
 */
#include "core/deadline.h"
#include "lock.h"

/* How often a waiter looks for such a turn, and for the node's removal */
#define NVME_MI_TURN_LOOK_MS	200

void nvme_mi_turn_release(struct nvme_mi_enclosure *enclosure, struct file *file)
{
	if (!file || cmpxchg(&enclosure->holder, file, NULL) == file)
		nvme_mi_sem_up(&enclosure->turn, 0);
}

static void nvme_mi_turn_end_if_overdue(struct nvme_mi_enclosure *enclosure)
{
	/* Pairs with the store in nvme_mi_turn_take(), so that the time is that holder's. */
	struct file *holder = smp_load_acquire(&enclosure->holder);
	unsigned long since = READ_ONCE(enclosure->held_since);

	if (holder && time_is_before_jiffies(since + msecs_to_jiffies(NVME_MI_SES_LOCK_MS)))
		nvme_mi_turn_release(enclosure, holder);
}

int nvme_mi_turn_take(struct nvme_mi_enclosure *enclosure, struct file *file,
		      unsigned int timeout_ms)
{
	unsigned long deadline = nvme_mi_deadline(timeout_ms ?: 2 * NVME_MI_SES_LOCK_MS);
	int ret;

	do {
		unsigned long wait = min(nvme_mi_time_left(deadline),
					 msecs_to_jiffies(NVME_MI_TURN_LOOK_MS));

		if (READ_ONCE(enclosure->member->node->removed))
			return -ENODEV;
		nvme_mi_turn_end_if_overdue(enclosure);
		ret = nvme_mi_sem_down(&enclosure->turn, BIT(0), jiffies + wait);
	} while (ret == -EBUSY && nvme_mi_time_left(deadline));
	if (ret)
		return ret;

	WRITE_ONCE(enclosure->held_since, jiffies);
	/* Pairs with the load in nvme_mi_turn_end_if_overdue(). */
	smp_store_release(&enclosure->holder, file);
	return 0;
}
