// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where the kernel's source is at hand, the compiler compares what we know of nvme-core with its
 * private header. That includes the prototypes, which conflict if they differ.
 */
#include <linux/build_bug.h>
#include <linux/errno.h>

#include <nvme/host/nvme.h>

#include "core/compat.h"
#include "layout.h"

#define NVME_MI_QUEUES_START	offsetof(struct nvme_ctrl, admin_q)

static_assert(offsetofend(struct nvme_mi_ctrl_head, state) ==
	      offsetofend(struct nvme_ctrl, state));
static_assert(offsetofend(struct nvme_mi_ctrl_queues, dev) ==
	      offsetofend(struct nvme_ctrl, dev) - NVME_MI_QUEUES_START);
static_assert(offsetofend(struct nvme_mi_ctrl_queues, instance) ==
	      offsetofend(struct nvme_ctrl, instance) - NVME_MI_QUEUES_START);
static_assert(offsetofend(struct nvme_mi_ctrl_queues, admin_tagset) ==
	      offsetofend(struct nvme_ctrl, admin_tagset) - NVME_MI_QUEUES_START);

static_assert(offsetofend(struct nvme_mi_rq_head, cmd) ==
	      offsetofend(struct nvme_request, cmd));
static_assert(offsetofend(struct nvme_mi_rq_head, result) ==
	      offsetofend(struct nvme_request, result));
static_assert(offsetofend(struct nvme_mi_rq_head, flags) ==
	      offsetofend(struct nvme_request, flags));
static_assert(offsetofend(struct nvme_mi_rq_head, status) ==
	      offsetofend(struct nvme_request, status));

static_assert((int)NVME_MI_CTRL_LIVE == (int)NVME_CTRL_LIVE);
static_assert((int)NVME_MI_CTRL_DELETING == (int)NVME_CTRL_DELETING);
static_assert((int)NVME_MI_RQ_CANCELLED == (int)NVME_REQ_CANCELLED);
static_assert((int)NVME_MI_RQ_USERCMD == (int)NVME_REQ_USERCMD);
