// SPDX-License-Identifier: GPL-2.0-only
/*
 * The workqueues that all nodes share.
 */
#include <linux/errno.h>
#include <linux/init.h>

#include "workqueue.h"

struct workqueue_struct *nvme_mi_wq;
struct workqueue_struct *nvme_mi_enclosure_wq;

int __init nvme_mi_workqueue_init(void)
{
	nvme_mi_wq = alloc_workqueue("nvme-mi", WQ_UNBOUND | WQ_FREEZABLE, 0);
	if (!nvme_mi_wq)
		return -ENOMEM;

	nvme_mi_enclosure_wq = alloc_workqueue("nvme-mi-enclosure", WQ_UNBOUND | WQ_FREEZABLE, 0);
	if (nvme_mi_enclosure_wq)
		return 0;
	destroy_workqueue(nvme_mi_wq);
	return -ENOMEM;
}

void nvme_mi_workqueue_exit(void)
{
	/* A command that ends there may still queue work here. */
	destroy_workqueue(nvme_mi_enclosure_wq);
	destroy_workqueue(nvme_mi_wq);
}
