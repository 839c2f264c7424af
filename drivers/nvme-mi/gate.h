/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_GATE_H
#define NVME_MI_GATE_H

#include <linux/list.h>
#include <linux/spinlock.h>

/**
 * struct nvme_mi_gate - lets a few callers in at a time, in order of arrival
 * @lock: protects the other fields
 * @free: a mask of the places that nobody holds, and that no waiter wants
 * @waiters: the queue
 *
 * A semaphore, but its places are numbered, and its wait is both killable and timed.
 */
struct nvme_mi_gate {
	spinlock_t lock; /* innermost */
	unsigned int free;
	struct list_head waiters;
};

void nvme_mi_gate_init(struct nvme_mi_gate *gate, unsigned int places);
int nvme_mi_gate_enter(struct nvme_mi_gate *gate, unsigned int wanted, unsigned long deadline);
void nvme_mi_gate_leave(struct nvme_mi_gate *gate, unsigned int place);

#endif /* NVME_MI_GATE_H */
