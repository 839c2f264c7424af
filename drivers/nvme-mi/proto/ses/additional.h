/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NVME_MI_PROTO_SES_ADDITIONAL_H
#define NVME_MI_PROTO_SES_ADDITIONAL_H

#include "ses.h"

/* An NVMe drive in a slot. Its texts may hold any bytes. */
struct nvme_mi_ses_drive {
	__u16 vendor_id;
	struct nvme_mi_span serial;
	struct nvme_mi_span model;
};

/* A field is -1 if the enclosure does not report it. @routing_id is bus, device and function. */
struct nvme_mi_ses_port {
	int controller_id;
	int routing_id;
	int physical_slot;
};

/* The page must hold its long header, and the status page must have been decoded. */
void nvme_mi_ses_decode_additional(struct nvme_mi_ses *ses);

/* For a @slot that has a drive, and a @port that is below its number of ports */
struct nvme_mi_ses_drive nvme_mi_ses_drive_in(const struct nvme_mi_ses_element *slot);
struct nvme_mi_ses_port nvme_mi_ses_port_of(const struct nvme_mi_ses_element *slot, size_t port);

#endif /* NVME_MI_PROTO_SES_ADDITIONAL_H */
