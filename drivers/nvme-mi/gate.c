// SPDX-License-Identifier: GPL-2.0-only
#include <linux/bitops.h>
#include <linux/completion.h>

#include "gate.h"
#include "nvme-mi.h"

struct nvme_mi_gate_waiter {
	struct list_head entry;
	struct completion admitted;
	unsigned int wanted;
	int place;
};

void nvme_mi_gate_init(struct nvme_mi_gate *gate, unsigned int places)
{
	spin_lock_init(&gate->lock);
	INIT_LIST_HEAD(&gate->waiters);
	gate->free = BIT(places) - 1;
}

/*
 * Returns the number of a place out of the mask @wanted; or -EBUSY at @deadline, and
 * -EINTR for a caller that was killed.
 */
int nvme_mi_gate_enter(struct nvme_mi_gate *gate, unsigned int wanted, unsigned long deadline)
{
	struct nvme_mi_gate_waiter waiter = { .wanted = wanted, .place = -1 };
	long left;

	spin_lock(&gate->lock);
	if (gate->free & wanted) {
		waiter.place = __ffs(gate->free & wanted);
		gate->free &= ~BIT(waiter.place);
		spin_unlock(&gate->lock);
		return waiter.place;
	}
	init_completion(&waiter.admitted);
	list_add_tail(&waiter.entry, &gate->waiters);
	spin_unlock(&gate->lock);

	left = wait_for_completion_killable_timeout(&waiter.admitted, nvme_mi_time_left(deadline));

	spin_lock(&gate->lock);
	list_del(&waiter.entry);
	spin_unlock(&gate->lock);

	if (left > 0)
		return waiter.place;
	if (waiter.place >= 0)
		nvme_mi_gate_leave(gate, waiter.place);
	return left ? -EINTR : -EBUSY;
}

/* The place goes straight to the first in line who wants it, so that nobody can overtake. */
void nvme_mi_gate_leave(struct nvme_mi_gate *gate, unsigned int place)
{
	struct nvme_mi_gate_waiter *next;

	spin_lock(&gate->lock);
	list_for_each_entry(next, &gate->waiters, entry) {
		if (next->wanted & BIT(place)) {
			next->place = place;
			list_del_init(&next->entry);
			complete(&next->admitted);
			goto out_unlock;
		}
	}
	gate->free |= BIT(place);
out_unlock:
	spin_unlock(&gate->lock);
}
