// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * An endpoint that answers from a capture.
 *
 * What a requester sends to recover depends on its timing, which a replay does not repeat. So the
 * model's Command Slots carry the recorded responses, and the model answers the Control Primitives
 * of that recovery. It also answers the commands with which a requester identifies a device.
 */
#include <nvmemi/wire.h>
#include <string.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "common/capture/entries.h"
#include "common/nvme-types.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/model/drive.h"
#include "sim/model/fault/fault.h"
#include "sim/model/fault/hold.h"
#include "sim/model/power.h"
#include "sim/oob/exchange.h"
#include "sim/oob/message.h"
#include "sim/replay/answers.h"
#include "endpoint.h"
#include "replay.h"
#include "slot.h"
#include "transmit.h"

#define ADMIN_REQUEST_SIZE 68
#define MOST_ANNOUNCEMENTS 8

static bool is_recovery(const uint8_t *primitive)
{
	return primitive[PRIMITIVE_TAG] & RECOVERY_TAG;
}

static bool matches(const struct replay *replay, const struct capture_entry *recorded,
		    const void *arg)
{
	const struct blob *request = arg;
	size_t len = request->len - MIC_SIZE;
	int type = message_type(request->data);

	if (recorded->len != request->len || (recorded->bytes[1] ^ request->data[1]) & ~HEADER_SLOT)
		return false;
	if (type == NVMEMI_MESSAGE_CONTROL && len > PRIMITIVE_TAG)
		return !is_recovery(recorded->bytes) &&
		       !memcmp(recorded->bytes, request->data, PRIMITIVE_TAG) &&
		       !memcmp(recorded->bytes + PRIMITIVE_TAG + 1,
			       request->data + PRIMITIVE_TAG + 1, len - PRIMITIVE_TAG - 1);

	if (replay->anonymized || recorded->zeroed)
		len = MIN(len,
			  type == NVMEMI_MESSAGE_ADMIN ? ADMIN_REQUEST_SIZE : NVMEMI_REQUEST_DATA);
	return !memcmp(recorded->bytes + 2, request->data + 2, len - 2) &&
	       capture_is_sound(recorded) == message_is_valid(request);
}

/* Gives a recorded message the slot and the Tag of @request, and keeps whatever was wrong in it. */
static void adapt(struct blob *message, const struct capture_entry *from,
		  const struct recorded *recorded, const struct blob *request)
{
	uint32_t error;

	blob_set(message, from->bytes, from->len);
	error = get_le32(from->bytes + from->len - MIC_SIZE) ^
		crc32c(from->bytes, from->len - MIC_SIZE);
	message->data[1] ^= (recorded->request->bytes[1] ^ request->data[1]) & HEADER_SLOT;
	if (message_type(request->data) == NVMEMI_MESSAGE_CONTROL && from == recorded->response &&
	    !from->bytes[HEADER_SIZE])
		message->data[PRIMITIVE_TAG] ^= recorded->request->bytes[PRIMITIVE_TAG] ^
						request->data[PRIMITIVE_TAG];
	put_le32(message->data + from->len - MIC_SIZE,
		 crc32c(message->data, from->len - MIC_SIZE) ^ error);
}

static void send_copy(struct mctp_port *port, struct mctp_peer peer,
		      const struct capture_entry *from, const struct recorded *recorded,
		      const struct blob *request)
{
	struct blob message = {};

	if (!from)
		return;
	adapt(&message, from, recorded, request);
	transmit_at_once(port, peer, &message);
	blob_set(&message, NULL, 0);
}

static void respond(struct hold *hold)
{
	struct slot *slot = container_of(hold, struct slot, hold);
	const struct recorded *recorded = slot->recorded;

	adapt(&slot->response, recorded->response ?: recorded->damaged, recorded, &slot->command);
	if (recorded->response && recorded->damaged) {
		send_copy(slot->port, slot->peer, recorded->damaged, recorded, &slot->command);
		slot_end_transmit(slot);
	} else {
		slot_transmit(slot, slot->peer, 0);
	}
}

static bool is_mi_command(const struct blob *command, uint8_t opcode)
{
	return message_type(command->data) == NVMEMI_MESSAGE_MI &&
	       command->len == NVMEMI_REQUEST_DATA + MIC_SIZE &&
	       command->data[NVMEMI_REQUEST_OPCODE] == opcode;
}

static bool identifies_device(const struct blob *command)
{
	const uint8_t *bytes = command->data;

	if (is_mi_command(command, NVMEMI_OP_READ_STRUCTURE))
		return get_le32(bytes + NVMEMI_REQUEST_NMD0) == NVMEMI_DTYP_CONTROLLER_LIST << 24;
	return message_type(bytes) == NVMEMI_MESSAGE_ADMIN &&
	       command->len == ADMIN_REQUEST_SIZE + MIC_SIZE && bytes[4] == nvme_admin_identify &&
	       bytes[44] == NVME_IDENTIFY_CNS_CTRL && !get_le32(bytes + 28) &&
	       get_le32(bytes + 32) <= REPLAY_IDENTITY_SIZE;
}

static void refuse_unrecorded(struct drive *drive, const struct blob *request,
			      struct blob *response)
{
	struct exchange x = { drive, request->data, request->len - MIC_SIZE };

	replay_note_unrecorded(drive, "message", x.request, x.len);
	x.detail = NVMEMI_NOT_RECORDED;
	exchange_respond(&x, UNRECORDED_STATUS, RESPONSE_SIZE, response);
}

static void play(struct slot *slot, const struct recorded *recorded)
{
	struct fault_site site = { slot->drive, 0, PHASE_NONE, 0, NVMEMI_MESSAGE_CONTROL };

	slot->recorded = recorded;
	for (unsigned int i = 0; i < MIN(recorded->extra_count, MOST_ANNOUNCEMENTS); i++)
		send_copy(slot->port, slot->peer, recorded->extra, recorded, &slot->command);

	if (recorded->response || recorded->damaged) {
		if (!hold_start(&slot->hold, &site,
				recorded->damaged ? 0 :
						    MIN(replay_delay_ms(recorded), FAULT_MAX_MS),
				respond))
			respond(&slot->hold);
	} else if (is_mi_command(&slot->command, NVMEMI_OP_RESET)) {
		drive_reset(slot->drive);
	} else if (!recorded->stayed_busy && !recorded->extra) {
		slot_clear(slot);
	}
}

bool replay_command(struct slot *slot)
{
	struct drive *drive = slot->drive;
	const struct recorded *recorded;

	if (!drive->replay)
		return false;
	recorded = replay_find(drive->replay, matches, &slot->command);
	if (recorded) {
		play(slot, recorded);
		return true;
	}
	if (identifies_device(&slot->command))
		return false;
	refuse_unrecorded(drive, &slot->command, &slot->response);
	slot_transmit(slot, slot->peer, 0);
	return true;
}

bool replay_primitive(struct endpoint *endpoint, struct mctp_peer peer, const struct blob *request)
{
	struct drive *drive = endpoint->port.drive;
	uint8_t opcode = request->data[HEADER_SIZE];
	const struct recorded *recorded;
	struct blob response = {};

	if (!drive->replay || is_recovery(request->data))
		return false;
	recorded = replay_find(drive->replay, matches, request);
	if (!recorded && (opcode == NVMEMI_PRIMITIVE_GET_STATE || opcode == NVMEMI_PRIMITIVE_ABORT))
		return false;

	if (!recorded) {
		refuse_unrecorded(drive, request, &response);
		transmit_at_once(&endpoint->port, peer, &response);
		blob_set(&response, NULL, 0);
		return true;
	}
	if (opcode == NVMEMI_PRIMITIVE_ABORT)
		slot_clear(&endpoint->slots[message_slot(request->data)]);
	send_copy(&endpoint->port, peer, recorded->response, recorded, request);
	send_copy(&endpoint->port, peer, recorded->extra, recorded, request);
	return true;
}

void replay_damaged(struct endpoint *endpoint, struct mctp_peer peer, const struct blob *request)
{
	struct replay *replay = endpoint->port.drive->replay;
	const struct recorded *recorded = replay ? replay_find(replay, matches, request) : NULL;

	if (recorded)
		send_copy(&endpoint->port, peer, recorded->response, recorded, request);
}
