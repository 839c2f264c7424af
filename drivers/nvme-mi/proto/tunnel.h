/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NVME_MI_PROTO_TUNNEL_H
#define NVME_MI_PROTO_TUNNEL_H

#include "command.h"

#define NVME_MI_ADMIN_SEND		0x1d
#define NVME_MI_ADMIN_RECEIVE		0x1e

/* Our share of an admin queue's 30 tags, abandoned requests included. */
#define NVME_MI_TUNNEL_DEPTH		4

/**
 * struct nvme_mi_tunnel - an admin command; the fields that are not here are zero
 * @opcode: NVME_MI_ADMIN_SEND or NVME_MI_ADMIN_RECEIVE
 * @cdw10: dword 0 of the Request Message
 * @cdw11: dword 1
 * @cdw12: dword 2
 * @cdw13: dword 3
 * @buf: the data
 * @len: its size, in whole dwords
 * @marker: what @buf is filled with before a response lands in it
 */
struct nvme_mi_tunnel {
	__u8 opcode;
	__u32 cdw10;
	__u32 cdw11;
	__u32 cdw12;
	__u32 cdw13;
	__u32 *buf;
	__u32 len;
	__u32 marker;
};

bool nvme_mi_tunnel_prohibits(const struct nvme_mi_request *req);
void nvme_mi_tunnel_map(struct nvme_mi_tunnel *tunnel, const struct nvme_mi_request *req,
			void *buf, __u32 random);
int nvme_mi_tunnel_complete(const struct nvme_mi_tunnel *tunnel, const struct nvme_mi_request *req,
			    __u16 nvme_status, __u32 dword0, struct nvme_mi_result *result);
int nvme_mi_tunnel_fail(const struct nvme_mi_request *req, int error, bool silent,
			struct nvme_mi_result *result);

#endif /* NVME_MI_PROTO_TUNNEL_H */
