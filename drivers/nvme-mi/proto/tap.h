/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NVME_MI_PROTO_TAP_H
#define NVME_MI_PROTO_TAP_H

#include "env.h"

#define NVME_MI_SQE_DWORDS	16
#define NVME_MI_SQE_SIZE	64
#define NVME_MI_CQE_SIZE	16

/**
 * struct nvme_mi_tap - receives the records of one caller's commands
 * @record: stamps @record with the time, and keeps it with its bytes. The first @head_len of those
 *	are at @head, and the rest at @data. It may sleep, and several calls may run at once.
 * @commands: the number of the last in-band command
 */
struct nvme_mi_tap {
	void (*record)(struct nvme_mi_tap *tap, struct nvme_mi_record *record, const void *head,
		       __u32 head_len, const void *data);
	__u32 commands;
};

/* The data of Security Send and Security Receive may be passwords and keys. */
static inline bool nvme_mi_admin_is_secret(__u8 opcode)
{
	return opcode == 0x81 || opcode == 0x82;
}

/* Each of these does nothing if @tap is NULL. This one keeps at most @keep of the @len bytes. */
void nvme_mi_tap_message(struct nvme_mi_tap *tap, enum nvme_mi_record_kind kind, bool damaged,
			 const __u8 *frame, __u32 len, __u32 keep);

/* Returns the command's number. @data is its buffer, which is recorded if it is to be sent. */
__u32 nvme_mi_tap_submission(struct nvme_mi_tap *tap, const __u32 sqe[NVME_MI_SQE_DWORDS],
			     const void *data, __u32 len);
void nvme_mi_tap_completion(struct nvme_mi_tap *tap, __u32 command, __u8 opcode, __u16 status,
			    __u32 dword0, const void *data, __u32 len);
void nvme_mi_tap_no_completion(struct nvme_mi_tap *tap, __u32 command, int error, bool sent);

#endif /* NVME_MI_PROTO_TAP_H */
