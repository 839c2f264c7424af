// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Turning messages and queue entries into the records of a capture.
 */
#include "tap.h"

void nvme_mi_tap_message(struct nvme_mi_tap *tap, enum nvme_mi_record_kind kind, bool damaged,
			 const __u8 *frame, __u32 len, __u32 keep)
{
	struct nvme_mi_record record;

	if (!tap)
		return;
	record = (struct nvme_mi_record) {
		.len = nvme_mi_min(nvme_mi_min(len, keep), NVMEMI_MAX_MESSAGE),
		.full_len = len,
		.kind = kind,
		.flags = damaged ? NVME_MI_RECORD_DAMAGED : 0,
	};
	tap->record(tap, &record, frame, record.len, NULL);
}

static void nvme_mi_tap_entry(struct nvme_mi_tap *tap, struct nvme_mi_record *record, __u8 opcode,
			      const __u8 *entry, __u32 entry_len, const void *data, __u32 len)
{
	record->full_len = entry_len + len;
	record->len = nvme_mi_min(record->full_len, NVME_MI_RECORD_MAX);
	if (nvme_mi_admin_is_secret(opcode))
		record->len = entry_len;
	tap->record(tap, record, entry, entry_len, data);
}

__u32 nvme_mi_tap_submission(struct nvme_mi_tap *tap, const __u32 sqe[NVME_MI_SQE_DWORDS],
			     const void *data, __u32 len)
{
	struct nvme_mi_record record = { .kind = NVME_MI_RECORD_SUBMISSION };
	__u8 entry[NVME_MI_SQE_SIZE];
	size_t i;

	if (!tap)
		return 0;
	do
		record.command = READ_ONCE(tap->commands) + 1;
	while (cmpxchg(&tap->commands, record.command - 1, record.command) != record.command - 1);

	for (i = 0; i < NVME_MI_SQE_DWORDS; i++)
		nvme_mi_put_le(entry + 4 * i, 4, sqe[i]);
	nvme_mi_tap_entry(tap, &record, entry[0], entry, sizeof(entry), data,
			  entry[0] & 1 ? len : 0);
	return record.command;
}

void nvme_mi_tap_completion(struct nvme_mi_tap *tap, __u32 command, __u8 opcode, __u16 status,
			    __u32 dword0, const void *data, __u32 len)
{
	struct nvme_mi_record record = { .kind = NVME_MI_RECORD_COMPLETION, .command = command };
	__u8 entry[NVME_MI_CQE_SIZE] = { };

	if (!tap)
		return;
	nvme_mi_put_le(entry, 4, dword0);
	nvme_mi_put_le(entry + 14, 2, status << 1);
	nvme_mi_tap_entry(tap, &record, opcode, entry, sizeof(entry), data,
			  status || opcode & 1 ? 0 : len);
}

void nvme_mi_tap_no_completion(struct nvme_mi_tap *tap, __u32 command, int error, bool sent)
{
	struct nvme_mi_record record = {
		.command = command,
		.error = -error,
		.kind = NVME_MI_RECORD_NO_COMPLETION,
		.flags = sent ? 0 : NVME_MI_RECORD_NOT_SENT,
	};

	if (tap)
		tap->record(tap, &record, NULL, 0, NULL);
}
