/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NVME_MI_PROTO_TUNNEL_H
#define NVME_MI_PROTO_TUNNEL_H

#include "command.h"
#include "tap.h"

#define NVME_MI_ADMIN_SEND		0x1d
#define NVME_MI_ADMIN_RECEIVE		0x1e

/* How many of an admin queue's 30 tags we may use, including for abandoned requests */
#define NVME_MI_TUNNEL_DEPTH		4

/* In log page 05h: Command Submission and Execution, and its Relaxations */
#define NVME_MI_EFFECTS_CSE		0x70000
#define NVME_MI_EFFECTS_CSER		0x0c000

/* How long PCIe controllers may take to come back after a Reset, and how often they are checked */
#define NVME_MI_RECOVERY_MS		120000
#define NVME_MI_RECOVERY_POLL_MS	20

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
bool nvme_mi_tunnel_shorten(const struct nvme_mi_request *req, struct nvme_mi_request *first);
bool nvme_mi_tunnel_needs_more(const struct nvme_mi_request *req, const __u8 *page,
			       struct nvme_mi_result *result);
void nvme_mi_tunnel_map(struct nvme_mi_tunnel *tunnel, const struct nvme_mi_request *req,
			void *buf, __u32 random);
int nvme_mi_tunnel_complete(const struct nvme_mi_tunnel *tunnel, const struct nvme_mi_request *req,
			    __u16 nvme_status, __u32 dword0, struct nvme_mi_result *result);
int nvme_mi_tunnel_fail(const struct nvme_mi_request *req, int error, bool silent,
			struct nvme_mi_result *result);

/* These record the command in a capture, as nvme_mi_tap_submission() and its completion do. */
__u32 nvme_mi_tunnel_tap_submission(const struct nvme_mi_tunnel *tunnel, struct nvme_mi_tap *tap);
void nvme_mi_tunnel_tap_completion(const struct nvme_mi_tunnel *tunnel, struct nvme_mi_tap *tap,
				   __u32 command, __u16 nvme_status, __u32 dword0);

#endif /* NVME_MI_PROTO_TUNNEL_H */
