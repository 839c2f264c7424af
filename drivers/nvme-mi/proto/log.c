// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Reading a log page in pieces, without repeating what reading it does to the controller.
 */
#include "log.h"

/* In dword 10 */
#define NVME_MI_LOG_ID		0x00ff
#define NVME_MI_LOG_SPECIFIC	0x7f00

/* In dword 14: the offset counts entries, and not bytes. */
#define NVME_MI_LOG_BY_INDEX	0x00800000

/* Each read of this page takes one notification from a queue. */
#define NVME_MI_LOG_RESERVATION	0x80

/**
 * struct nvme_mi_log_rule - a page whose Log Specific Parameter is known
 * @id: the Log Page Identifier
 * @actions: the bits of dword 10 that make the controller do something
 * @selectors: those that only choose what is returned
 * @generation: the offset of the byte that changes with each capture, or zero
 */
struct nvme_mi_log_rule {
	__u8 id;
	__u16 actions;
	__u16 selectors;
	__u16 generation;
};

static const struct nvme_mi_log_rule nvme_mi_log_rules[] = {
	{ 0x07, 0x0f00, 0, 381 },	/* Telemetry Host-Initiated */
	{ 0x08, 0, 0, 383 },		/* Telemetry Controller-Initiated */
	{ 0x0c, 0, 0x0100, 0 },		/* Asymmetric Namespace Access */
	{ 0x0d, 0x0300, 0, 0 },		/* Persistent Event */
	{ 0x15, 0, 0x0100, 0 },		/* Boot Partition */
	{ 0x70, 0, 0x0700, 0 },		/* Discovery */
};

static struct nvme_mi_log_rule nvme_mi_log_rule(const struct nvme_mi_admin_command *cmd)
{
	size_t i;

	for (i = 0; i < sizeof(nvme_mi_log_rules) / sizeof(struct nvme_mi_log_rule); i++)
		if (nvme_mi_log_rules[i].id == (cmd->cdw10[0] & NVME_MI_LOG_ID))
			return nvme_mi_log_rules[i];
	return (struct nvme_mi_log_rule) { };
}

bool nvme_mi_log_can_split(const struct nvme_mi_admin_command *whole)
{
	struct nvme_mi_log_rule rule = nvme_mi_log_rule(whole);

	return !(whole->cdw10[0] & NVME_MI_LOG_SPECIFIC & ~(rule.actions | rule.selectors)) &&
	       !(whole->cdw10[4] & NVME_MI_LOG_BY_INDEX) &&
	       (whole->cdw10[0] & NVME_MI_LOG_ID) != NVME_MI_LOG_RESERVATION;
}

bool nvme_mi_log_is_short(const struct nvme_mi_admin_command *whole, __u64 len)
{
	__u64 offset = nvme_mi_log_offset(whole);

	return offset <= NVME_MI_SHORT_LOG_MAX && len <= NVME_MI_SHORT_LOG_MAX - offset;
}

void nvme_mi_log_piece(struct nvme_mi_admin_command *piece,
		       const struct nvme_mi_admin_command *whole, bool by_data_offset, __u64 done,
		       __u32 len)
{
	__u64 offset = nvme_mi_log_offset(whole) + done;
	__u32 skipped = by_data_offset ? offset : 0;

	*piece = *whole;
	piece->data_offset = skipped;
	piece->data_len = len;

	/* Only the host may clear events, and out of band RAE must be set (Figure 114). */
	piece->cdw10[0] = ((skipped + len) / 4 - 1) << 16 | NVME_MI_LOG_RETAIN_EVENT |
			  (whole->cdw10[0] & (NVME_MI_LOG_SPECIFIC | NVME_MI_LOG_ID));
	piece->cdw10[1] &= 0xffff0000;
	piece->cdw10[2] = (offset - skipped) & 0xffffffff;
	piece->cdw10[3] = (offset - skipped) >> 32;
	if (done)
		piece->cdw10[0] &= ~nvme_mi_log_rule(whole).actions;
}

__u32 nvme_mi_log_recheck(struct nvme_mi_admin_command *piece,
			  const struct nvme_mi_admin_command *whole)
{
	struct nvme_mi_log_rule rule = nvme_mi_log_rule(whole);

	if (!rule.generation || nvme_mi_log_offset(whole))
		return 0;
	nvme_mi_log_piece(piece, whole, false, 0, NVME_MI_TELEMETRY_BLOCK);
	piece->cdw10[0] &= ~rule.actions;
	return rule.generation;
}
