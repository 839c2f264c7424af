// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where the kernel's source is at hand, the compiler compares what we know of nvme-core with its
 * private header. That includes the prototypes, which conflict if they differ.
 */
#include <linux/build_bug.h>
#include <linux/errno.h>

#include "nvme/host/nvme.h"

#include "core/compat.h"
#include "layout.h"

#define NVME_MI_SAME_FIELD(ours, theirs, field, start)					\
	static_assert(offsetof(struct ours, field) == offsetof(struct theirs, field) - (start) && \
		      sizeof_field(struct ours, field) == sizeof_field(struct theirs, field))

#define NVME_MI_QUEUES_START	offsetof(struct nvme_ctrl, admin_q)

NVME_MI_SAME_FIELD(nvme_mi_ctrl_head, nvme_ctrl, state, 0);
NVME_MI_SAME_FIELD(nvme_mi_ctrl_queues, nvme_ctrl, dev, NVME_MI_QUEUES_START);
NVME_MI_SAME_FIELD(nvme_mi_ctrl_queues, nvme_ctrl, instance, NVME_MI_QUEUES_START);
NVME_MI_SAME_FIELD(nvme_mi_ctrl_queues, nvme_ctrl, admin_tagset, NVME_MI_QUEUES_START);

NVME_MI_SAME_FIELD(nvme_mi_rq_head, nvme_request, cmd, 0);
NVME_MI_SAME_FIELD(nvme_mi_rq_head, nvme_request, result, 0);
NVME_MI_SAME_FIELD(nvme_mi_rq_head, nvme_request, flags, 0);
NVME_MI_SAME_FIELD(nvme_mi_rq_head, nvme_request, status, 0);

static_assert((int)NVME_MI_CTRL_LIVE == (int)NVME_CTRL_LIVE);
static_assert((int)NVME_MI_CTRL_DELETING == (int)NVME_CTRL_DELETING);
static_assert((int)NVME_MI_RQ_CANCELLED == (int)NVME_REQ_CANCELLED);
static_assert((int)NVME_MI_RQ_USERCMD == (int)NVME_REQ_USERCMD);
