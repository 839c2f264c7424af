/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_CORE_CALL_H
#define NVME_MI_CORE_CALL_H

#include <linux/types.h>

#include "proto/command.h"
#include "proto/tap.h"

/**
 * struct nvme_mi_call - one command on its way through the driver
 * @req: the command
 * @flags: the caller's &enum nvme_mi_cmd_flag
 * @result: how the command ended
 * @deadline: in jiffies
 * @default_deadline: the caller has not given a timeout
 * @background: the driver makes the call by itself, and not for a caller
 * @holds_node: the node cannot be removed until the call ends, so that must end it
 * @tap: where its traffic is recorded, or NULL
 * @buf: the data, from kvmalloc(). A transport that abandons a request to the device
 *	takes the buffer over, and sets this to NULL.
 */
struct nvme_mi_call {
	struct nvme_mi_request req;
	u32 flags;
	struct nvme_mi_result result;
	unsigned long deadline;
	bool default_deadline;
	bool background;
	bool holds_node;
	struct nvme_mi_tap *tap;
	void *buf;
};

#endif /* NVME_MI_CORE_CALL_H */
