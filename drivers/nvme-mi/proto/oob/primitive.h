/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NVME_MI_PROTO_PRIMITIVE_H
#define NVME_MI_PROTO_PRIMITIVE_H

#include "wait.h"

/* Figures 40 and 43 */
#define NVME_MI_CLEAR_FLAGS	0x0001
#define NVME_MI_REPLAYED	0x0001

#define NVME_MI_UNTIL_ANSWERED	0

/*
 * Sends a primitive up to @tries times, until it is answered or a response to the command
 * arrives instead. Returns an &enum nvme_mi_arrival, or a negative errno.
 */
int nvme_mi_send_primitive(struct nvme_mi_exchange *x, __u8 opcode, __u16 parameter,
			   unsigned int tries);

/* The same for Get State. Its answer shows whether the endpoint has Control Primitives. */
int nvme_mi_get_state(struct nvme_mi_exchange *x, unsigned int tries);

int nvme_mi_abort(struct nvme_mi_exchange *x);

/* Sends a caller's Control Primitive. The caller holds NVME_MI_RESOURCE_PRIMITIVE. */
int nvme_mi_exchange_primitive(struct nvme_mi_session *session, struct nvme_mi_message *msg);

/* Sends a raw message once, and completes it. What a Replay brings is only captured. */
int nvme_mi_send_raw_primitive(struct nvme_mi_exchange *x);

#endif /* NVME_MI_PROTO_PRIMITIVE_H */
