/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What we know of the structures in nvme-core's private header, drivers/nvme/host/nvme.h, which
 * is in no headers package. Only the files layout*.c look inside these.
 */
#ifndef NVME_MI_INBAND_LAYOUT_H
#define NVME_MI_INBAND_LAYOUT_H

#include <linux/blk-mq.h>
#include <linux/device.h>
#include <linux/nvme.h>

struct nvme_ctrl;

/* Exported by nvme-core. Modversions cannot check a declaration of ours. */
int nvme_reset_ctrl(struct nvme_ctrl *ctrl);

/* The start of struct nvme_ctrl: a few bools, then enum nvme_ctrl_state. */
struct nvme_mi_ctrl_head {
	bool flags[4];
	u32 state;
};

enum {
	NVME_MI_CTRL_LIVE	= 1,
	NVME_MI_CTRL_DELETING	= 4,	/* and all above are final too */
};

/* Further on in struct nvme_ctrl, behind locks whose size depends on the configuration. */
struct nvme_mi_ctrl_queues {
	struct request_queue *admin_q;
	struct request_queue *connect_q;
	struct request_queue *fabrics_q;
	struct device *dev;
	int instance;
	int numa_node;
	struct blk_mq_tag_set *tagset;
	struct blk_mq_tag_set *admin_tagset;
};

/* struct nvme_request. Some kernels have a time stamp before the controller. */
struct nvme_mi_rq_head {
	struct nvme_command *cmd;
	union nvme_result result;
	u8 genctr;
	u8 retries;
	u8 flags;
	u16 status;
	struct nvme_ctrl *ctrl[2];
};

enum {
	NVME_MI_RQ_CANCELLED	= 1 << 0,
	NVME_MI_RQ_USERCMD	= 1 << 1,
};

/**
 * struct nvme_mi_cqe - how nvme-core ended a request
 * @dword0: of the completion queue entry
 * @status: its Status Field, which the host may have made up
 * @cancelled: the controller was reset or removed while it had the request
 */
struct nvme_mi_cqe {
	u32 dword0;
	u16 status;
	bool cancelled;
};

int nvme_mi_layout_is_live(struct device *dev);
int nvme_mi_layout_serial(struct device *dev, char *serial, size_t size);
int nvme_mi_layout_is_sibling(struct device *dev, struct device *other);
const char *nvme_mi_layout_verify(struct device *dev, struct request_queue **admin_q);
int nvme_mi_layout_state(const struct nvme_ctrl *ctrl);
bool nvme_mi_layout_verify_request(struct request *rq, const struct nvme_ctrl *ctrl);
const char *nvme_mi_layout_verify_init(struct request *rq,
				       void (*init)(struct request *rq, struct nvme_command *sqe));
u8 nvme_mi_layout_generation(struct request *rq);
void nvme_mi_layout_init_request(struct request *rq, struct nvme_command *sqe);
struct nvme_mi_cqe nvme_mi_layout_cqe(struct request *rq);

#endif /* NVME_MI_INBAND_LAYOUT_H */
