// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What enters and leaves a Management Endpoint, and what goes wrong on the way.
 */
#include "endpoint.h"
#include "nonsense.h"

void endpoint_create(struct drive *drive)
{
	drive->endpoint = zalloc(sizeof(*drive->endpoint));
	drive->endpoint->drive = drive;
	for (int i = 0; i < NR_SLOTS; i++)
		slot_init(&drive->endpoint->slots[i], drive, i);
}

/* Section 8.3 */
void endpoint_reset(struct endpoint *endpoint)
{
	for (int i = 0; i < NR_SLOTS; i++)
		slot_clear(&endpoint->slots[i]);
	endpoint->errors = STATE_SUBSYSTEM_RESET;
}

struct fault_site endpoint_site(struct drive *drive, const struct blob *request)
{
	return (struct fault_site){ drive, request->data[HEADER_SIZE], PHASE_NONE, UINT8_MAX,
				    kind_of(request->data) };
}

static bool strikes(struct drive *drive, const struct blob *request, enum fault_type type)
{
	struct fault_site site;
	struct fault fault;

	if (!request)
		return false;
	site = endpoint_site(drive, request);
	return fault_take(&site, type, &fault);
}

bool endpoint_spoil(struct drive *drive, const struct blob *request, struct blob *message)
{
	uint8_t *bytes;

	if (drive->config.nonsense)
		nonsense_out_of_band(drive, message);
	bytes = message->data;
	if (strikes(drive, request, FAULT_DROP_RESPONSE) ||
	    by_chance(drive, drive->config.lose_responses))
		return false;

	if (strikes(drive, request, FAULT_WRONG_SLOT)) {
		bytes[1] ^= HEADER_SLOT;
		message_seal(message);
	}
	if (strikes(drive, request, FAULT_WRONG_TYPE)) {
		int other = kind_of(bytes) == KIND_MI ? KIND_ADMIN : KIND_MI;

		bytes[1] = (bytes[1] & ~HEADER_KIND) | other << HEADER_KIND_SHIFT;
		message_seal(message);
	}
	if (strikes(drive, request, FAULT_DAMAGE)) {
		bytes[message->len / 2] ^= 1;
	} else if (by_chance(drive, drive->config.damage_responses)) {
		size_t bit = random_below(drive, 8 * (message->len - 1));

		bytes[1 + bit / 8] ^= BIT(bit % 8);
	}
	return true;
}

void endpoint_send_packets(struct drive *drive, struct mctp_peer peer, const struct blob *message,
			   size_t first, size_t end)
{
	if (first == end)
		return;
	blob_set(&drive->oob.last_response, message->data, message->len);
	drive->oob.response_bytes += MIN(end * MCTP_UNIT, message->len) - first * MCTP_UNIT;
	drive->endpoint->last_sent = now_us();
	mctp_send(drive, peer, message, first, end);
}

void endpoint_send(struct drive *drive, struct mctp_peer peer, const struct blob *request,
		   struct blob *message)
{
	if (endpoint_spoil(drive, request, message))
		endpoint_send_packets(drive, peer, message, 0, mctp_packets(message));
	blob_set(message, NULL, 0);
}

static void record(struct drive *drive, const struct blob *message)
{
	blob_set(&drive->oob.last_request, message->data, message->len);
	if (message->len < HEADER_SIZE || kind_of(message->data) == KIND_CONTROL)
		return;
	blob_set(&drive->oob.last_command, message->data, message->len);
	blob_set(&drive->oob.last_answer, NULL, 0);
	drive->oob.messages++;
	drive->oob.slot_1_messages += slot_of(message->data);
}

static bool is_lost(struct endpoint *endpoint, const struct blob *message, int64_t arrived)
{
	struct drive *drive = endpoint->drive;

	if (slot_of(message->data) >= drive->config.slots)
		return true;
	if (drive->config.gap_us && arrived - endpoint->last_sent < drive->config.gap_us) {
		drive->oob.gap_drops++;
		return true;
	}
	return strikes(drive, message, FAULT_DROP_REQUEST) ||
	       by_chance(drive, drive->config.lose_requests);
}

void endpoint_receive(struct endpoint *endpoint, struct mctp_peer peer, const struct blob *message,
		      int64_t arrived)
{
	struct slot *slot;

	record(endpoint->drive, message);
	if (!message_is_sound(message)) {
		endpoint->errors |= STATE_BAD_MIC;
		return;
	}
	if (message->data[1] & HEADER_RESPONSE || is_lost(endpoint, message, arrived))
		return;

	slot = &endpoint->slots[slot_of(message->data)];
	if (kind_of(message->data) == KIND_CONTROL)
		primitive_receive(slot, peer, message);
	else if (slot->state != SLOT_IDLE)
		endpoint->errors |= STATE_SLOT_NOT_IDLE;
	else
		slot_accept(slot, peer, message);
}
