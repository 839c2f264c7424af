// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Sharing an I2C bus with other drives, and with the fans and sensors on it.
 *
 * mctp-i2c locks the bus from a tag's first packet until the link has no used tag left. So
 * calls take turns on a link, and a turn lasts for about one response. sendmsg() only queues a
 * request, so the link's counters are watched to see what becomes of it. Other links lock
 * nothing, and on those a turn is no more than the life of the tags.
 */
#include "bus.h"

/* How often the link is looked at while a request is queued, and after it has left */
#define NVME_MI_QUEUED_LOOK_US		12000
#define NVME_MI_LEFT_LOOK_US		32000

/* The longest message and a primitive's response have this many packets. */
#define NVME_MI_MAX_PACKETS		(NVMEMI_MAX_MESSAGE / NVME_MI_BASELINE_UNIT + 1)

/* At 100 kHz, a turn with the longest response has ended by this time. */
#define NVME_MI_FULL_TURN_US		445000

/* An endpoint that has not acknowledged this many requests in a row is taken to be absent. */
#define NVME_MI_MAX_REFUSALS		4
#define NVME_MI_REFUSAL_PAUSE_US	4000

/* A few silences are lost messages. After more, the other users of the bus come first. */
#define NVME_MI_FREE_SILENCES		2
#define NVME_MI_SILENCE_PAUSE_US	100000

#define NVME_MI_MAX_PAUSE_US		500000
#define NVME_MI_FULL_QUEUE_US		10000

/* The time limit of a check is meant for the endpoint, so waiting for the bus does not count. */
static void nvme_mi_bus_note_wait(struct nvme_mi_session *session, __u64 us)
{
	session->bus.waited_us += us;
	if (session->check_until)
		session->check_until += us;
}

int nvme_mi_bus_enter(struct nvme_mi_session *session)
{
	struct nvme_mi_bus *bus = &session->bus;
	__u64 start;
	int ret;

	if (bus->entered || !session->ops->begin_turn)
		return 0;

	start = session->ops->now(session);
	if (!bus->since)
		bus->since = start;
	ret = session->ops->begin_turn(session);
	if (ret)
		nvme_mi_bus_note_wait(session, session->ops->now(session) - start);
	if (ret == -ETIMEDOUT)
		bus->request = NVME_MI_REQUEST_QUEUED;
	if (ret < 0)
		return ret;

	bus->entered = true;
	bus->is_i2c = ret;
	bus->has_turn = ret;
	return 0;
}

void nvme_mi_bus_admit_others(struct nvme_mi_session *session)
{
	if (session->bus.has_turn)
		session->ops->end_turn(session);
	session->bus.has_turn = false;
}

void nvme_mi_bus_leave(struct nvme_mi_session *session)
{
	session->ops->drop_tags(session);
	nvme_mi_bus_admit_others(session);
	session->bus.entered = false;
	session->bus.full_at = 0;
}

int nvme_mi_bus_send(struct nvme_mi_session *session, enum nvme_mi_tag tag, __u32 len)
{
	struct nvme_mi_bus *bus = &session->bus;
	__u64 start;
	int ret;

	if (bus->is_i2c) {
		session->ops->read_link(session, &bus->link);
		bus->looked_at = session->ops->now(session);
		bus->received = bus->link.received;
		if (!bus->full_at)
			bus->full_at = bus->looked_at + NVME_MI_FULL_TURN_US;
	}
	ret = session->ops->send(session, tag, session->frame, len);
	bus->request = bus->is_i2c || ret == -ENOBUFS ? NVME_MI_REQUEST_QUEUED :
							NVME_MI_REQUEST_LEFT;
	if (ret != -ENOBUFS)
		return ret;

	start = session->ops->now(session);
	ret = nvme_mi_session_sleep(session, NVME_MI_FULL_QUEUE_US);
	nvme_mi_bus_note_wait(session, session->ops->now(session) - start);
	return ret ?: -ENOBUFS;
}

bool nvme_mi_bus_was_busy(struct nvme_mi_session *session)
{
	const struct nvme_mi_bus *bus = &session->bus;

	return bus->request == NVME_MI_REQUEST_QUEUED && !bus->silences && !bus->refusals &&
	       2 * bus->waited_us >= session->ops->now(session) - bus->since;
}

/*
 * Whether a response has begun, and waiting out another silence would keep others from the bus
 * for too long. Its drive may only have paused, so a call gives the bus up for this just once.
 */
static bool nvme_mi_bus_should_yield(const struct nvme_mi_bus *bus, __u64 now)
{
	return !bus->yielded && bus->received != bus->link.received &&
	       now + NVME_MI_WAIT_US > bus->full_at;
}

/* Whether the previous look was the one that is made when the turn becomes full */
static bool nvme_mi_bus_was_just_full(const struct nvme_mi_bus *bus)
{
	return bus->looked_at >= bus->full_at &&
	       bus->looked_at < bus->full_at + NVME_MI_LEFT_LOOK_US;
}

/* Returns the new time at which the endpoint counts as silent. */
static __u64 nvme_mi_bus_look(struct nvme_mi_session *session, __u64 until, __u64 wait_us,
			      bool may_yield)
{
	struct nvme_mi_bus *bus = &session->bus;
	__u64 now = session->ops->now(session);
	struct nvme_mi_link link;

	session->ops->read_link(session, &link);
	if (bus->request == NVME_MI_REQUEST_QUEUED) {
		nvme_mi_bus_note_wait(session, now - bus->looked_at);
		until = now + wait_us;

		if (link.queued) {
			bus->full_at += now - bus->looked_at;
		} else if (link.refused != bus->link.refused && link.sent == bus->link.sent) {
			/* Other programs may use the link too, but then not every packet fails. */
			bus->request = NVME_MI_REQUEST_REFUSED;
			bus->all_refusals++;
		} else {
			bus->request = NVME_MI_REQUEST_LEFT;
		}
	} else if (link.received != bus->received) {
		if (until < now + NVME_MI_WAIT_US &&
		    link.received - bus->link.received <= NVME_MI_MAX_PACKETS)
			until = now + NVME_MI_WAIT_US;
	} else if (may_yield && nvme_mi_bus_was_just_full(bus) &&
		   nvme_mi_bus_should_yield(bus, now)) {
		until = now;
	}
	bus->received = link.received;
	bus->looked_at = now;
	return bus->request == NVME_MI_REQUEST_REFUSED ? now : until;
}

static __u64 nvme_mi_bus_next_look(const struct nvme_mi_bus *bus, __u64 now)
{
	if (!bus->is_i2c)
		return ~0ULL;
	if (bus->request == NVME_MI_REQUEST_QUEUED)
		return now + NVME_MI_QUEUED_LOOK_US;
	if (bus->looked_at < bus->full_at)
		return nvme_mi_min(now + NVME_MI_LEFT_LOOK_US, bus->full_at);
	return now + NVME_MI_LEFT_LOOK_US;
}

int nvme_mi_bus_receive(struct nvme_mi_session *session, __u64 *until, __u64 wait_us,
			bool may_yield)
{
	struct nvme_mi_bus *bus = &session->bus;
	int ret;

	/* Check the time before each message too, as a device may never stop sending. */
	for (;;) {
		__u64 now = session->ops->now(session);
		__u64 end = nvme_mi_session_end(session);

		if (now >= end)
			return -ETIMEDOUT;
		if (now >= *until) {
			if (may_yield && nvme_mi_bus_should_yield(bus, now)) {
				bus->yielded = true;
				nvme_mi_bus_leave(session);
			}
			return 0;
		}

		end = nvme_mi_min(nvme_mi_min(end, *until), nvme_mi_bus_next_look(bus, now));
		ret = session->ops->receive(session, session->frame, sizeof(session->frame), end);
		if (ret != -ETIMEDOUT)
			break;
		if (bus->is_i2c)
			*until = nvme_mi_bus_look(session, *until, wait_us, may_yield);
	}
	if (ret < 0)
		return ret;

	WRITE_ONCE(session->endpoint->last_response_us, (__u32)session->ops->now(session));
	bus->request = NVME_MI_REQUEST_LEFT;
	bus->heard = true;
	bus->silences = 0;
	bus->refusals = 0;
	return ret;
}

int nvme_mi_bus_back_off(struct nvme_mi_session *session)
{
	struct nvme_mi_bus *bus = &session->bus;
	__u64 us = 0;

	if (!bus->is_i2c) {
		bus->silences++;
		return 0;
	}

	nvme_mi_bus_leave(session);
	if (bus->request == NVME_MI_REQUEST_REFUSED) {
		/* A drive that has answered this call is probably resetting, and will be back. */
		if (++bus->refusals >= NVME_MI_MAX_REFUSALS && session->extensible && !bus->heard)
			return -EHOSTUNREACH;
		us = (__u64)bus->refusals * bus->refusals * NVME_MI_REFUSAL_PAUSE_US;
	} else {
		bus->refusals = 0;
		if (++bus->silences > NVME_MI_FREE_SILENCES)
			us = (__u64)(bus->silences - NVME_MI_FREE_SILENCES) *
			     NVME_MI_SILENCE_PAUSE_US;
	}
	return nvme_mi_session_sleep(session, nvme_mi_min(us, NVME_MI_MAX_PAUSE_US));
}
