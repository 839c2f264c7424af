// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <event2/event.h>
#include <nvmemi/wire.h>
#include <string.h>
#include <sys/param.h>

#include "sim/base/loop.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/model/config.h"
#include "sim/model/drive.h"
#include "sim/model/fault/fault.h"
#include "sim/model/fault/hold.h"
#include "sim/model/occurrence.h"
#include "sim/model/power.h"
#include "sim/oob/admin.h"
#include "sim/oob/exchange.h"
#include "sim/oob/message.h"
#include "sim/oob/mi.h"
#include "sim/oob/pcie.h"
#include "faults.h"
#include "mctp.h"
#include "slot.h"
#include "transmit.h"

/* The time allowed for a response (section 4.2.2.1), which is also the unit of Figure 31 */
#define RESPONSE_TIME_US 100000
#define REMINDER_US	 1000000

/* How long a drive that is told to answer late stays silent */
#define LATE_MS 150

static struct exchange exchange_of(const struct slot *slot)
{
	return (struct exchange){ slot->drive, slot->command.data, slot->command.len - MIC_SIZE };
}

enum slot_state slot_state(const struct slot *slot)
{
	if (slot->state == SLOT_IDLE && mctp_is_assembling(slot->port, slot->number))
		return SLOT_RECEIVE;
	return slot->state;
}

void slot_clear(struct slot *slot)
{
	hold_cancel(&slot->hold);
	evtimer_del(slot->slow_bus);
	evtimer_del(slot->reminder);
	mctp_discard_assembly(slot->port, slot->number);
	transmit_cancel(slot->port, &slot->more_processing);
	blob_set(&slot->response, NULL, 0);
	slot_end_transmit(slot);
}

void slot_end_transmit(struct slot *slot)
{
	transmit_cancel(slot->port, &slot->outgoing);
	slot->state = SLOT_IDLE;
	slot->paused = false;
}

/* Only the fault "stall" stops a response before its last packet. */
static void on_response_stopped(struct transmission *t)
{
	struct slot *slot = container_of(t, struct slot, outgoing);

	t->end = mctp_packets(&t->message, t->unit);
	if (t->next < t->end)
		slot->paused = true;
	else
		slot_end_transmit(slot);
}

static void inject_packet_faults(struct slot *slot)
{
	struct fault_site site = message_fault_site(slot->drive, &slot->command);
	struct transmission *t = &slot->outgoing;
	size_t packets = t->end;
	struct fault fault;

	if (packets > 1 && fault_take(&site, FAULT_DROP_PACKET, &fault))
		t->lost = packets - MIN((size_t)MAX(fault.from_end, 1), packets);
	if (!slot->paused && fault_take(&site, FAULT_STALL, &fault))
		t->end = packets > 1;
}

void slot_transmit(struct slot *slot, struct mctp_peer peer, size_t offset)
{
	/* Section 4.2.1.5: the header goes first, whatever the offset. */
	size_t skip = offset ? offset * slot->unit - HEADER_SIZE : 0;
	struct transmission *t = &slot->outgoing;
	bool arrives;

	transmit_cancel(slot->port, &slot->more_processing);
	blob_set(&t->message, slot->response.data + skip, slot->response.len - skip);
	memcpy(t->message.data, slot->response.data, HEADER_SIZE);
	slot->state = SLOT_TRANSMIT;
	slot->peer = peer;

	arrives = inject_response_faults(slot->drive, &slot->command, &t->message);
	transmit_prepare(t, peer, slot->unit);
	if (arrives)
		inject_packet_faults(slot);
	else
		t->next = t->end;
	if (!slot->paused)
		transmit_start(slot->port, t);
}

static int64_t time_left(const struct slot *slot)
{
	return slot->hold.hung_on ? REMINDER_US : MAX(slot->due - now_us(), 1);
}

void slot_send_more_processing(struct slot *slot, struct mctp_peer peer)
{
	const struct drive_config *config = &slot->drive->config;
	long units = MIN(howmany(time_left(slot), RESPONSE_TIME_US), UINT16_MAX);
	struct exchange x = exchange_of(slot);
	struct transmission *t = &slot->more_processing;
	bool arrives;

	transmit_cancel(slot->port, t);
	x.detail = (config->mpr_time < 0 ? units : config->mpr_time) << 8;
	exchange_respond(&x, NVMEMI_SC_MORE_PROCESSING,
			 config->padded_mpr ? ADMIN_RESPONSE_SIZE : RESPONSE_SIZE, &t->message);
	arrives = inject_response_faults(slot->drive, NULL, &t->message);
	transmit_prepare(t, peer, slot->unit);
	if (!arrives)
		t->next = t->end;
	transmit_start(slot->port, t);
}

static void on_more_processing_sent(struct transmission *t)
{
	container_of(t, struct slot, more_processing)->sent_more_processing = true;
}

/* A command gets one More Processing Required, unless the setting "repeat-mpr" is on. */
static void announce_delay(struct slot *slot)
{
	if (slot->paused || slot->more_processing.queued ||
	    (slot->sent_more_processing && !slot->drive->config.repeat_mpr))
		return;
	slot_send_more_processing(slot, slot->peer);
}

static void wait_for(struct slot *slot, int64_t us)
{
	slot->due = now_us() + us;
	if (slot->hold.hung_on)
		timer_start_us(slot->reminder, REMINDER_US);
	if (slot->hold.hung_on || us > RESPONSE_TIME_US)
		announce_delay(slot);
}

/* If the command has been released meanwhile, it needs at most its own duration. */
static void on_reminder(evutil_socket_t fd, short what, void *arg)
{
	struct slot *slot = arg;

	wait_for(slot, slot->hold.ms * 1000LL);
}

static void on_slow_bus(evutil_socket_t fd, short what, void *arg)
{
	struct slot *slot = arg;

	slot_transmit(slot, slot->peer, 0);
}

static uint8_t dispatch(struct exchange *x)
{
	switch (message_type(x->request)) {
	case NVMEMI_MESSAGE_MI:
		return exchange_mi(x);
	case NVMEMI_MESSAGE_ADMIN:
		return exchange_admin(x);
	case NVMEMI_MESSAGE_PCIE:
		return exchange_pcie(x);
	default:
		return exchange_invalid(x, 1, HEADER_TYPE_SHIFT);
	}
}

static void execute(struct hold *hold)
{
	struct slot *slot = container_of(hold, struct slot, hold);
	struct drive *drive = slot->drive;
	struct exchange x = exchange_of(slot);
	bool admin = message_type(x.request) == NVMEMI_MESSAGE_ADMIN;
	uint8_t status;
	bool full;

	drive->occurrences->requester = slot->peer.eid;
	status = dispatch(&x);
	full = admin && (!status || x.full_size || !drive->config.short_errors);

	evtimer_del(slot->reminder);
	if (x.reset_subsystem) {
		slot_clear(slot);
		drive_reset(drive);
		return;
	}
	exchange_respond(&x, status, full ? ADMIN_RESPONSE_SIZE : RESPONSE_SIZE, &slot->response);
	message_breach_response(drive, &slot->command, &slot->response);
	blob_set(&drive->oob.last_answer, slot->response.data, slot->response.len);

	if (admin && drive->config.byte_us) {
		int64_t us = (int64_t)drive->config.byte_us * slot->response.len;

		timer_start_us(slot->slow_bus, us);
		wait_for(slot, us);
	} else {
		slot_transmit(slot, slot->peer, 0);
	}
}

void slot_accept(struct slot *slot, struct mctp_peer peer, const struct blob *command)
{
	blob_set(&slot->command, command->data, command->len);
	blob_set(&slot->response, NULL, 0);
	slot->peer = peer;
	slot->unit = mctp_unit(slot->port);
	slot->state = SLOT_PROCESS;
	slot->sent_more_processing = false;
}

static void announce_twice(struct slot *slot)
{
	struct exchange x = exchange_of(slot);
	struct blob message = {};

	x.detail = 1 << 8;
	exchange_respond(&x, NVMEMI_SC_MORE_PROCESSING, RESPONSE_SIZE, &message);
	for (int i = 0; i < 2; i++)
		transmit_at_once(slot->port, slot->peer, &message);
	blob_set(&message, NULL, 0);
}

void slot_process(struct slot *slot)
{
	struct fault_site site = message_fault_site(slot->drive, &slot->command);
	long ms = 0;

	if (site.message_type == NVMEMI_MESSAGE_MI) {
		slot->drive->commands++;
		ms = slot->drive->config.latency;
	} else if (site.message_type == NVMEMI_MESSAGE_ADMIN) {
		struct exchange x = exchange_of(slot);

		ms = exchange_admin_duration(&x);
	}

	if (message_breaches(slot->drive, BREACH_ANNOUNCE_TWICE, &slot->command))
		announce_twice(slot);
	if (message_breaches(slot->drive, BREACH_LATE, &slot->command))
		hold_start(&slot->hold, &site, LATE_MS, execute);
	else if (hold_start(&slot->hold, &site, ms, execute))
		wait_for(slot, slot->hold.ms * 1000LL);
	else
		execute(&slot->hold);
}

/* Section 4.2.1.1 */
void slot_pause(struct slot *slot)
{
	slot->paused = slot_state(slot) != SLOT_IDLE;
	transmit_suspend(slot->port, &slot->more_processing);
	transmit_suspend(slot->port, &slot->outgoing);
}

/* Section 4.2.1.2 */
void slot_resume(struct slot *slot)
{
	if (!slot->paused)
		return;
	slot->paused = false;
	if (slot->state == SLOT_TRANSMIT)
		transmit_start(slot->port, &slot->outgoing);
	else if (slot->state == SLOT_PROCESS && !slot->sent_more_processing &&
		 time_left(slot) > RESPONSE_TIME_US)
		announce_delay(slot);
}

void slot_init(struct slot *slot, struct mctp_port *port, int number)
{
	slot->drive = port->drive;
	slot->port = port;
	slot->number = number;
	slot->more_processing.stopped = on_more_processing_sent;
	slot->outgoing.stopped = on_response_stopped;
	slot->slow_bus = check_alloc(evtimer_new(loop, on_slow_bus, slot));
	slot->reminder = check_alloc(evtimer_new(loop, on_reminder, slot));
}
