// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdbool.h>

#include "common/nvme-types.h"
#include "sim/base/memory.h"
#include "sim/model/drive.h"
#include "sim/model/fault/chance.h"
#include "sim/model/fault/fault.h"
#include "sim/model/hardware.h"
#include "sim/oob/message.h"
#include "endpoint.h"
#include "faults.h"
#include "mctp-control.h"
#include "mctp.h"
#include "primitive.h"
#include "receive.h"
#include "replay.h"
#include "slot.h"
#include "state.h"

static void record(struct drive *drive, const struct blob *message)
{
	blob_set(&drive->oob.last_request, message->data, message->len);
	if (message->len < HEADER_SIZE || message_type(message->data) == NVMEMI_MESSAGE_CONTROL)
		return;
	blob_set(&drive->oob.last_command, message->data, message->len);
	blob_set(&drive->oob.last_answer, NULL, 0);
	if (message_type(message->data) == NVMEMI_MESSAGE_MI)
		blob_set(&drive->oob.last_mi_command, message->data, message->len);
	drive->oob.messages++;
	drive->oob.slot_1_messages += message_slot(message->data);
	drive->oob.identifies += message_type(message->data) == NVMEMI_MESSAGE_ADMIN &&
				 message->len > HEADER_SIZE &&
				 message->data[HEADER_SIZE] == nvme_admin_identify;
}

static bool is_lost(struct endpoint *endpoint, const struct blob *message, int64_t arrived)
{
	struct drive *drive = endpoint->port.drive;

	if (message_slot(message->data) >= drive->config.slots)
		return true;
	if (drive->config.gap_us && arrived - endpoint->port.last_sent < drive->config.gap_us) {
		drive->oob.gap_drops++;
		return true;
	}
	return message_take_fault(drive, message, FAULT_DROP_REQUEST) ||
	       by_chance(drive, drive->config.lose_requests) || ack_is_lost(drive, message);
}

static void start_command(struct endpoint *endpoint, struct slot *slot, struct mctp_peer peer,
			  const struct blob *command)
{
	slot_accept(slot, peer, command);
	if (command->data[2] & HEADER_AUTO_PAUSE)
		endpoint_pause(endpoint);
	if (!replay_command(slot))
		slot_process(slot);
}

static bool passes_integrity_check(struct endpoint *endpoint, struct mctp_peer peer,
				   const struct blob *message)
{
	const struct drive *drive = endpoint->port.drive;

	if (message_is_valid(message))
		return true;
	if (message->len < HEADER_SIZE + MIC_SIZE || message->data[0] != MESSAGE_TYPE_BYTE) {
		endpoint->errors |= STATE_BAD_MIC;
		return false;
	}
	if (!message_breaches(drive, BREACH_HIDE_MIC_ERROR, message))
		endpoint->errors |= STATE_BAD_MIC;
	replay_damaged(endpoint, peer, message);
	return message_breaches(drive, BREACH_IGNORE_MIC, message);
}

/* @arrived is the time of its first packet. */
static void receive_message(struct endpoint *endpoint, struct mctp_peer peer, struct blob *message,
			    int64_t arrived)
{
	struct slot *slot;

	record(endpoint->port.drive, message);
	if (!passes_integrity_check(endpoint, peer, message) ||
	    message->data[1] & HEADER_RESPONSE || is_lost(endpoint, message, arrived))
		return;

	message_breach_request(endpoint->port.drive, message);
	slot = &endpoint->slots[message_slot(message->data)];
	if (message_type(message->data) != NVMEMI_MESSAGE_CONTROL && slot->state != SLOT_IDLE)
		endpoint->errors |= STATE_SLOT_NOT_IDLE;
	else if (message_type(message->data) != NVMEMI_MESSAGE_CONTROL)
		start_command(endpoint, slot, peer, message);
	else if (!replay_primitive(endpoint, peer, message))
		primitive_receive(endpoint, peer, message);
}

static void receive_request(struct endpoint *endpoint, struct mctp_request *request)
{
	struct mctp_port *port = &endpoint->port;
	uint8_t type = request->message.data[0];

	if (type == MCTP_TYPE_CONTROL)
		mctp_control_receive(port, request->peer, &request->message);
	else if ((type & 0x7f) == MCTP_TYPE_NVME_MI && port->drive->config.mctp_mi)
		receive_message(endpoint, request->peer, &request->message, request->started);
}

void endpoint_receive_packet(struct endpoint *endpoint, const uint8_t *packet, size_t len)
{
	struct mctp_request request = {};

	endpoint->errors |= mctp_assemble(&endpoint->port, packet, len, &request);
	if (request.message.len)
		receive_request(endpoint, &request);

	/* A slot that was paused in Receive may have lost its command, and Idle is never paused. */
	for (int i = 0; i < NR_SLOTS; i++)
		endpoint->slots[i].paused &= slot_state(&endpoint->slots[i]) != SLOT_IDLE;
}
