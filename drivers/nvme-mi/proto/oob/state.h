/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What the calls to one Management Endpoint share, and keep from one call to the next.
 */
#ifndef NVME_MI_PROTO_STATE_H
#define NVME_MI_PROTO_STATE_H

#include "proto/env.h"

/*
 * Each resource has one holder at a time. A call that needs the Management Endpoint Buffer
 * acquires it before a Command Slot, never after.
 */
enum nvme_mi_resource {
	NVME_MI_RESOURCE_SLOT0,
	NVME_MI_RESOURCE_SLOT1,
	NVME_MI_RESOURCE_PRIMITIVE,
	NVME_MI_RESOURCE_BUFFER,
	NVME_MI_RESOURCES,
};

/* The sources of a device's identity, best first. An enclosure need not support Identify. */
enum nvme_mi_source {
	NVME_MI_SOURCE_IDENTIFY,
	NVME_MI_SOURCE_ENCLOSURE,
	NVME_MI_SOURCE_VPD,
	NVME_MI_SOURCES,
};

/* How an endpoint has last dealt with a Control Primitive */
enum nvme_mi_support {
	NVME_MI_SUPPORT_UNKNOWN,
	NVME_MI_SUPPORT_ANSWERED,
	NVME_MI_SUPPORT_REFUSED,
	NVME_MI_SUPPORT_IGNORED,
};

/**
 * struct nvme_mi_slot - what is known of a Command Slot; only its holder writes this
 * @known_idle: the slot is idle, and no further response will come from it
 * @disturbances: the value of &nvme_mi_endpoint.disturbances when it became idle
 * @protected_s: the second until which not even a Reset aborts an abandoned command
 *	that changes the device
 * @recheck_s: the second until which a command that may use either slot avoids this one
 */
struct nvme_mi_slot {
	__u32 known_idle;
	__u32 disturbances;
	__u32 protected_s;
	__u32 recheck_s;
};

/**
 * struct nvme_mi_endpoint - what all callers know of an endpoint; it starts as all zeros
 * @slots: its Command Slots
 * @primitive_tags: for each resource, the Tag of the last Control Primitive that its
 *	holder sent. Only the holder writes it.
 * @disturbances: counts the Control Primitives and Resets that callers have sent. After
 *	one of these, a slot may no longer be as its holder left it.
 * @last_response_us: the low bits of the time when the endpoint last sent anything
 * @needs_no_gap: the endpoint is known to accept a request straight after a response
 * @one_slot: slot 1 must not be used
 * @slot1_works: slot 1 has answered a command
 * @abandoned_s: for each slot, the second until which the command in it is assumed to be
 *	a read that one of our callers has abandoned. Only the slot's holder writes it.
 * @flag_clears: counts the times that the error flags of Get State have been cleared
 * @outages: counts the times that the endpoint did not answer or could not be reached
 * @fingerprint: on the direct route, that of the device which the other fields describe
 * @primitives: an &enum nvme_mi_support for Get State
 * @replay: the same for Replay
 * @paused_by_caller: for each slot, a caller has paused its command and not resumed it
 * @gap_us: the time that the endpoint seems to need between a response and a request, or zero
 * @gap_period: how many answers come between two trials of a shorter gap
 * @gap_answers: how many have come since the last
 * @quiet_at: for each slot, when no response to an earlier command can come any more. This
 *	stands in for Get State where that is missing. Only the slot's holder uses it.
 * @secret_in_slot: for each slot, the response to its last command must not be captured
 *
 * Fields that belong to no holder have no lock, and are accessed atomically. Processes on
 * the direct route share this structure through a file, so add fields only at the end.
 */
struct nvme_mi_endpoint {
	struct nvme_mi_slot slots[2];
	__u32 primitive_tags[NVME_MI_RESOURCES];
	__u32 disturbances;
	__u32 last_response_us;
	__u32 needs_no_gap;
	__u32 one_slot;
	__u32 slot1_works;
	__u32 abandoned_s[2];
	__u32 flag_clears;
	__u32 outages;
	__u32 fingerprint;
	__u32 primitives;
	__u32 replay;
	__u32 paused_by_caller[2];
	__u32 gap_us;
	__u32 gap_period;
	__u32 gap_answers;
	__aligned_u64 quiet_at[2];
	__u32 secret_in_slot[2];
};

/**
 * struct nvme_mi_identity - the device that a node or a handle belongs to
 * @fingerprints: one for each source, zero until it is learned. Checks use the best one.
 * @controller_id: the controller that answered Identify
 * @outages: the value of &nvme_mi_endpoint.outages when the last check began
 * @due_s: the second from which a read is preceded by a check
 * @check_hangs: for each slot, a check timed out there although the endpoint was
 *	present, and no check has ended in any other way since
 * @busy_with_ours: for each slot, it was last seen busy with a command of this node or
 *	handle, and it has answered every Control Primitive since
 * @replaced: another device has been found at the address. This is never cleared.
 *
 * The structure is all zeros until the device has answered. The holders of both slots may
 * run a check at the same time, so the fields are accessed atomically.
 */
struct nvme_mi_identity {
	__u32 fingerprints[NVME_MI_SOURCES];
	__u32 controller_id;
	__u32 outages;
	__u32 due_s;
	__u32 check_hangs[2];
	__u32 busy_with_ours[2];
	__u32 replaced;
};

static inline void nvme_mi_increment(__u32 *counter)
{
	__u32 count;

	do
		count = READ_ONCE(*counter);
	while (cmpxchg(counter, count, count + 1) != count);
}

/* After an outage another device may answer, and it may need a gap before each request. */
static inline void nvme_mi_note_outage(struct nvme_mi_endpoint *endpoint)
{
	WRITE_ONCE(endpoint->needs_no_gap, false);
	nvme_mi_increment(&endpoint->outages);
}

static inline bool nvme_mi_lacks_primitives(const struct nvme_mi_endpoint *endpoint)
{
	return READ_ONCE(endpoint->primitives) >= NVME_MI_SUPPORT_REFUSED;
}

/* Approximates seconds with a shift, because not every architecture can divide 64 bits. */
static inline __u32 nvme_mi_seconds(__u64 us)
{
	return us >> 20;
}

#endif /* NVME_MI_PROTO_STATE_H */
