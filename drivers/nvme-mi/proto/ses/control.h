/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NVME_MI_PROTO_SES_CONTROL_H
#define NVME_MI_PROTO_SES_CONTROL_H

#include "ses.h"

/* Of an element's four bytes, the first is in bits 31:24. */
#define SES_SELECT		0x80000000
#define SES_PREDICTED_FAILURE	0x40000000
#define SES_DISABLED		0x20000000

/* A slot's requests. Its status reports all but the first in the same bit. */
#define SES_SLOT_ACTIVE		0x00008000
#define SES_SLOT_DO_NOT_REMOVE	0x00004000
#define SES_SLOT_LOCATE		0x00000200
#define SES_SLOT_FAULT		0x00000020
#define SES_SLOT_OFF		0x00000010

#define SES_SLOT_FAULT_SENSED	0x00000040

/* Returns the control element that selects a slot, and repeats the requests in its @status. */
__u32 nvme_mi_ses_slot_control(__u8 type, __u32 status);

/* Whether a page with four bytes for each element has exactly @count of them, and padding */
bool nvme_mi_ses_holds_exactly(struct nvme_mi_span page, size_t count);

/*
 * Turns a status page of @count elements into the control page of the same generation that has
 * only @control, at @position. Returns its length.
 */
size_t nvme_mi_ses_make_control(__u8 *page, size_t count, size_t position, __u32 control);

/* Finds a @slot of the pages @then in the pages @now. Returns NULL if there is any doubt. */
const struct nvme_mi_ses_element *nvme_mi_ses_find_again(const struct nvme_mi_ses *then,
							 const struct nvme_mi_ses_element *slot,
							 const struct nvme_mi_ses *now);

#endif /* NVME_MI_PROTO_SES_CONTROL_H */
