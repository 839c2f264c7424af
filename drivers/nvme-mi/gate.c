// SPDX-License-Identifier: GPL-2.0-only
#include <linux/completion.h>

#include "gate.h"
#include "nvme-mi.h"

struct nvme_mi_gate_waiter {
	struct list_head entry;
	struct completion admitted;
};

void nvme_mi_gate_init(struct nvme_mi_gate *gate, unsigned int places)
{
	spin_lock_init(&gate->lock);
	INIT_LIST_HEAD(&gate->waiters);
	gate->free = places;
}

/* Returns -EBUSY at @deadline, and -EINTR for a caller that was killed. */
int nvme_mi_gate_enter(struct nvme_mi_gate *gate, unsigned long deadline)
{
	struct nvme_mi_gate_waiter waiter;
	bool admitted;
	long left;

	spin_lock(&gate->lock);
	if (gate->free) {
		gate->free--;
		spin_unlock(&gate->lock);
		return 0;
	}
	init_completion(&waiter.admitted);
	list_add_tail(&waiter.entry, &gate->waiters);
	spin_unlock(&gate->lock);

	left = wait_for_completion_killable_timeout(&waiter.admitted, nvme_mi_time_left(deadline));

	spin_lock(&gate->lock);
	admitted = list_empty(&waiter.entry);
	list_del(&waiter.entry);
	spin_unlock(&gate->lock);

	if (left > 0)
		return 0;
	if (admitted)
		nvme_mi_gate_leave(gate);
	return left ? -EINTR : -EBUSY;
}

/* The place goes straight to the first in line, so that nobody can overtake. */
void nvme_mi_gate_leave(struct nvme_mi_gate *gate)
{
	struct nvme_mi_gate_waiter *next;

	spin_lock(&gate->lock);
	next = list_first_entry_or_null(&gate->waiters, struct nvme_mi_gate_waiter, entry);
	if (next) {
		list_del_init(&next->entry);
		complete(&next->admitted);
	} else {
		gate->free++;
	}
	spin_unlock(&gate->lock);
}
