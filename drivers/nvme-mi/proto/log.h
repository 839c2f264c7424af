/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NVME_MI_PROTO_LOG_H
#define NVME_MI_PROTO_LOG_H

#include "command.h"

/* The header of a telemetry page, which is also the least that can be read of one */
#define NVME_MI_TELEMETRY_BLOCK		512

/* Without extended data, the Number of Dwords has 12 bits. */
#define NVME_MI_SHORT_LOG_MAX		16384

/* The dword of Identify Controller with the Log Page Attributes, and its bit for extended data */
#define NVME_MI_LPA_DWORD		260
#define NVME_MI_LPA_EXTENDED		0x00000400

static inline __u64 nvme_mi_log_offset(const struct nvme_mi_admin_command *cmd)
{
	return cmd->cdw10[2] | (__u64)cmd->cdw10[3] << 32;
}

/* Whether pieces of the Get Log Page @whole are known to give what one command would. */
bool nvme_mi_log_can_split(const struct nvme_mi_admin_command *whole);

/* Whether the message's Data Offset reaches all @len bytes of @whole. */
bool nvme_mi_log_is_short(const struct nvme_mi_admin_command *whole, __u64 len);

/*
 * Fills in the command that reads @len bytes from @done bytes into what @whole asks for. The
 * Log Page Offset is preferred, because some drives refuse the message's Data Offset here. But a
 * controller without extended data ignores it, and needs @by_data_offset.
 */
void nvme_mi_log_piece(struct nvme_mi_admin_command *piece,
		       const struct nvme_mi_admin_command *whole, bool by_data_offset, __u64 done,
		       __u32 len);

/*
 * The controller, or another requester, may make a new capture between two pieces. For a page that
 * shows this, returns the offset of the byte that changes, and fills in the command that reads
 * its header again. Otherwise returns zero.
 */
__u32 nvme_mi_log_recheck(struct nvme_mi_admin_command *piece,
			  const struct nvme_mi_admin_command *whole);

#endif /* NVME_MI_PROTO_LOG_H */
