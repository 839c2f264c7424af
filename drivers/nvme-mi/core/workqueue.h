/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_CORE_WORKQUEUE_H
#define NVME_MI_CORE_WORKQUEUE_H

#include <linux/workqueue.h>

/* For the transports' deferred work. Unloading the module drains it. */
extern struct workqueue_struct *nvme_mi_wq;

/* For reading enclosures. Loading the module waits for the first queue, and never for this one. */
extern struct workqueue_struct *nvme_mi_enclosure_wq;

int nvme_mi_workqueue_init(void);
void nvme_mi_workqueue_exit(void);

#endif /* NVME_MI_CORE_WORKQUEUE_H */
