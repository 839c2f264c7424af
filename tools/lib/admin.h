/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The Admin commands that the typed calls are made of, on either path. */
#ifndef LIBNVMEMI_ADMIN_H
#define LIBNVMEMI_ADMIN_H

#include <nvme/types.h>

#include "device.h"

/**
 * struct mi_admin - an Admin command
 * @opcode: its low bit says that the data goes to the device
 * @nsid: the namespace, or zero
 * @cdw10: dword 10
 * @cdw11: dword 11
 * @data: the data
 * @len: its size, in whole dwords
 * @whole_len: if not zero, the command returns this much, of which @len is wanted
 * @timeout_ms: the deadline
 * @result: out: how it ended
 */
struct mi_admin {
	__u8 opcode;
	__u32 nsid;
	__u32 cdw10;
	__u32 cdw11;
	void *data;
	__u32 len;
	__u32 whole_len;
	__u32 timeout_ms;
	struct nvme_mi_result result;
};

static inline bool mi_admin_sends(const struct mi_admin *cmd)
{
	return cmd->opcode & 1;
}

/*
 * @what names the page, feature or command in messages. A refusal that means that the
 * controller lacks it becomes -EOPNOTSUPP.
 */
int mi_admin(struct nvmemi_device *device, const char *what, struct mi_admin *cmd);

/* @specific is the Log Specific Parameter. */
int mi_get_log(struct nvmemi_device *device, const char *what, __u8 id, __u8 specific, void *data,
	       __u32 len);

/* identify.c: also leaves the bytes in @data. */
int mi_identify(struct nvmemi_device *device, __u8 data[NVMEMI_IDENTITY_SIZE],
		struct nvmemi_identity *identity);

#endif /* LIBNVMEMI_ADMIN_H */
