/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_CORE_TRANSFER_H
#define NVME_MI_CORE_TRANSFER_H

#include "node.h"

/**
 * struct nvme_mi_transfer - an Admin command of any length, on an out-of-band node
 * @node: in: the node
 * @whole: in: the command, without its data
 * @data: in: the caller's buffer
 * @len: in: how much data the command moves
 * @timeout_ms: in: the time for the whole command
 * @default_timeout: in: the caller has not chosen that time, so each piece gets all of it
 * @tap: in: where its traffic is recorded, or NULL
 * @cqe: out: dwords 0 and 1 of the last completion
 * @result: out: how the last piece ended
 * @call: the piece that is being sent; only transfer.c uses it
 */
struct nvme_mi_transfer {
	struct nvme_mi_node *node;
	struct nvme_mi_admin_command whole;
	void __user *data;
	u32 len;
	u32 timeout_ms;
	bool default_timeout;
	struct nvme_mi_tap *tap;
	u64 cqe;
	struct nvme_mi_result result;
	struct nvme_mi_call call;
};

/*
 * Returns zero or a negative errno. A command that is too long for a message and cannot be split
 * is not sent, and gives -E2BIG. A telemetry page that was replaced meanwhile gives -ESTALE.
 */
int nvme_mi_transfer_run(struct nvme_mi_transfer *transfer);

#endif /* NVME_MI_CORE_TRANSFER_H */
