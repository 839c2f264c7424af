// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Messages to packets and back (section 3.2), and the MCTP control protocol.
 */
#include <string.h>

#include "endpoint.h"

#define HEADER_VERSION 1
#define FLAG_START     0x80
#define FLAG_END       0x40
#define FLAG_TAG_OWNER 0x08
#define SEQUENCE_SHIFT 4
#define NR_SEQUENCES   4
#define NR_TAGS	       8

#define TYPE_CONTROL	    0
#define CONTROL_REQUEST	    0x80
#define CONTROL_DATAGRAM    0x40
#define CONTROL_INSTANCE    0x1f
#define CONTROL_GET_EID	    0x02
#define CONTROL_GET_TYPES   0x05
#define CONTROL_UNSUPPORTED 0x05
#define EID_IS_STATIC	    0x01

/* A request that is arriving. It is unused while @len is 0. */
struct assembly {
	size_t len;
	uint8_t source;
	uint8_t sequence;
	int64_t started;
	uint8_t bytes[MESSAGE_MAX];
};

long mctp_network;

/* By drive and tag */
static struct assembly (*assemblies)[NR_TAGS];

bool mctp_start(long network)
{
	if (!serial_open(network))
		return false;
	mctp_network = network;
	assemblies = zalloc(nr_drives * sizeof(*assemblies));
	for (unsigned int i = 0; i < nr_drives; i++)
		endpoint_create(&drives[i]);
	return true;
}

void mctp_send(const struct drive *drive, struct mctp_peer peer, const struct blob *message,
	       size_t first, size_t end)
{
	uint8_t packet[MCTP_HEADER_SIZE + MCTP_UNIT] = { HEADER_VERSION, peer.eid,
							 MCTP_FIRST_EID + drive->index };

	for (size_t i = first; i < end; i++) {
		size_t len = MIN(message->len - i * MCTP_UNIT, MCTP_UNIT);

		packet[3] = (i ? 0 : FLAG_START) | (i + 1 < mctp_packets(message) ? 0 : FLAG_END) |
			    i % NR_SEQUENCES << SEQUENCE_SHIFT | peer.tag;
		memcpy(packet + MCTP_HEADER_SIZE, message->data + i * MCTP_UNIT, len);
		serial_queue(packet, MCTP_HEADER_SIZE + len);
	}
	serial_flush();
}

static bool is_for_slot(const struct assembly *assembly, int slot)
{
	return assembly->len && assembly->bytes[0] == MESSAGE_TYPE_BYTE &&
	       slot_of(assembly->bytes) == slot;
}

bool mctp_is_assembling(const struct drive *drive, int slot)
{
	for (int tag = 0; tag < NR_TAGS; tag++) {
		if (is_for_slot(&assemblies[drive->index][tag], slot))
			return true;
	}
	return false;
}

void mctp_discard_assembly(const struct drive *drive, int slot)
{
	for (int tag = 0; tag < NR_TAGS; tag++) {
		if (is_for_slot(&assemblies[drive->index][tag], slot))
			assemblies[drive->index][tag].len = 0;
	}
}

static void answer_control(const struct drive *drive, struct mctp_peer peer,
			   const struct blob *request)
{
	uint8_t bytes[7] = { TYPE_CONTROL };
	struct blob response = { bytes, 4 };

	if (request->len < 3 ||
	    (request->data[1] & (CONTROL_REQUEST | CONTROL_DATAGRAM)) != CONTROL_REQUEST)
		return;
	bytes[1] = request->data[1] & CONTROL_INSTANCE;
	bytes[2] = request->data[2];

	if (bytes[2] == CONTROL_GET_EID) {
		bytes[4] = MCTP_FIRST_EID + drive->index;
		bytes[5] = EID_IS_STATIC;
		response.len = 7;
	} else if (bytes[2] == CONTROL_GET_TYPES) {
		/* The list leaves out the control protocol itself. */
		bytes[4] = drive->config.mctp_mi;
		bytes[5] = MESSAGE_TYPE;
		response.len = 5 + bytes[4];
	} else {
		bytes[3] = CONTROL_UNSUPPORTED;
	}
	mctp_send(drive, peer, &response, 0, 1);
}

/* Returns the flag of Figure 41 for what is wrong with the packet, or 0. */
static uint16_t assemble(struct assembly *assembly, const uint8_t *packet, size_t len)
{
	uint8_t flags = packet[3], sequence = (flags >> SEQUENCE_SHIFT) % NR_SEQUENCES;

	if (flags & FLAG_START) {
		assembly->len = 0;
		assembly->source = packet[2];
		assembly->started = now_us();
	} else if (!assembly->len || assembly->source != packet[2]) {
		return STATE_UNEXPECTED_PACKET;
	} else if (sequence != (assembly->sequence + 1) % NR_SEQUENCES) {
		return STATE_OUT_OF_SEQUENCE;
	}

	len -= MCTP_HEADER_SIZE;
	if (len > MCTP_UNIT)
		return STATE_UNSUPPORTED_UNIT;
	if ((len < MCTP_UNIT && !(flags & FLAG_END)) || assembly->len + len > MESSAGE_MAX)
		return STATE_INCORRECT_UNIT;

	memcpy(assembly->bytes + assembly->len, packet + MCTP_HEADER_SIZE, len);
	assembly->len += len;
	assembly->sequence = sequence;
	return 0;
}

/* The drives share the line, so each sees a packet that is for none of them. */
static void flag_all(uint16_t flag)
{
	for (unsigned int i = 0; i < nr_drives; i++)
		drives[i].endpoint->errors |= flag;
}

void mctp_bad_packet(void)
{
	flag_all(STATE_BAD_PACKET);
}

static void receive(struct drive *drive, const uint8_t *packet, size_t len)
{
	struct mctp_peer peer = { packet[2], packet[3] % NR_TAGS };
	struct assembly *assembly = &assemblies[drive->index][peer.tag];
	struct blob message;
	uint16_t error;

	if (!(packet[3] & FLAG_TAG_OWNER)) {
		drive->endpoint->errors |= STATE_BAD_TAG;
		return;
	}
	error = assemble(assembly, packet, len);
	if (!error && !(packet[3] & FLAG_END))
		return;

	message = (struct blob){ assembly->bytes, assembly->len };
	assembly->len = 0;
	if (error)
		drive->endpoint->errors |= error;
	else if (message.data[0] == TYPE_CONTROL)
		answer_control(drive, peer, &message);
	else if ((message.data[0] & 0x7f) == MESSAGE_TYPE && drive->config.mctp_mi)
		endpoint_receive(drive->endpoint, peer, &message, assembly->started);
}

void mctp_receive(const uint8_t *packet, size_t len)
{
	if (len <= MCTP_HEADER_SIZE)
		mctp_bad_packet();
	else if ((packet[0] & 0xf) != HEADER_VERSION)
		flag_all(STATE_BAD_VERSION);
	else if (packet[1] < MCTP_FIRST_EID || packet[1] >= MCTP_FIRST_EID + nr_drives)
		flag_all(STATE_UNKNOWN_DESTINATION);
	else
		receive(&drives[packet[1] - MCTP_FIRST_EID], packet, len);
}
