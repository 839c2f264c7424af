/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NVME_MI_PROTO_BUS_H
#define NVME_MI_PROTO_BUS_H

#include "session.h"

/* The longest that a silent endpoint may keep an I2C bus waiting for one response */
#define NVME_MI_MAX_HOLD_US	330000

/* Waits for the call's turn, unless it has that already. */
int nvme_mi_bus_enter(struct nvme_mi_session *session);

/* Drops the tags, which unlocks an I2C bus, and ends the turn. */
void nvme_mi_bus_leave(struct nvme_mi_session *session);

/* Lets other calls use the link, although this one keeps the bus locked. */
void nvme_mi_bus_admit_others(struct nvme_mi_session *session);

/*
 * Sends the @len bytes in the session's frame. The call must have its turn. If the host cannot
 * take them, it returns -ENOBUFS after a pause.
 */
int nvme_mi_bus_send(struct nvme_mi_session *session, enum nvme_mi_tag tag, __u32 len);

/*
 * Returns the length of the next message, or zero when the endpoint has been silent for
 * @wait_us. *@until is when that will be, and moves while the bus is busy for us. With @may_yield,
 * it leaves the bus and returns zero if a response has stopped late in the turn.
 */
int nvme_mi_bus_receive(struct nvme_mi_session *session, __u64 *until, __u64 wait_us,
			bool may_yield);

/* Comes between a request that got no answer and the next attempt. */
int nvme_mi_bus_back_off(struct nvme_mi_session *session);

/* Whether the call is waiting for the link and mostly has been, so the endpoint is not at fault */
bool nvme_mi_bus_was_busy(struct nvme_mi_session *session);

#endif /* NVME_MI_PROTO_BUS_H */
