// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The packets that stand for a message, a queue entry or an I2C transfer.
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <time.h>

#include <nvmemi/wire.h>

#include "common/capture-format.h"
#include "lib/base/bytes.h"
#include "lib/base/crc32c.h"
#include "proto/oob/message.h"
#include "packets.h"

/* In epb_flags */
#define INBOUND	  0x00000001
#define OUTBOUND  0x00000002
#define CRC_ERROR 0x01000000

#define MCTP_VERSION 1

/* The Basic Management Command's status, which precedes the serial number */
#define BASIC_ADDRESS	  0x6a
#define BASIC_STATUS_SIZE 8
#define I2C_LONGEST	  32

__u64 mi_capture_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

/*
 * A socket sees neither the packets of a message, nor always its tag or the host's endpoint ID. So
 * each message is written as one packet, to or from the null endpoint ID.
 */
static void write_message(const struct mi_source *source, struct mi_packet packet, bool sent,
			  __u8 tag)
{
	const __u8 head[SLL_SIZE + PACKET_HEADER_SIZE] = {
		[1] = sent ? SLL_OUTGOING : 0,
		[2] = SLL_HARDWARE_MCTP >> 8,
		[3] = SLL_HARDWARE_MCTP & 0xff,
		[15] = SLL_PROTOCOL_MCTP,
		[SLL_SIZE] = MCTP_VERSION,
		sent ? source->number : 0,
		sent ? 0 : source->number,
		PACKET_START | PACKET_END | (sent ? PACKET_TAG_OWNER : 0) | tag,
	};

	packet.head = (struct nvmemi_bytes){ head, sizeof(head) };
	packet.flags |= sent ? OUTBOUND : INBOUND;
	mi_capture_write(source, &packet);
}

/* The commands and the primitives of each slot get a tag of their own, which pairs them up. */
static __u8 tag_of(const __u8 *message)
{
	return 2 * (message[1] & NVME_MI_NMP_SLOT) + !(message[1] >> 3 & 0xf);
}

static void record_message(const struct mi_source *source, const struct nvme_mi_record *record,
			   const __u8 *bytes)
{
	bool damaged = record->flags & NVME_MI_RECORD_DAMAGED;
	__u32 len = MIN(record->full_len, NVMEMI_MAX_MESSAGE);
	__u32 body = len - MIN(len, NVME_MI_MIC_SIZE);
	__u8 message[NVMEMI_MAX_MESSAGE] = {};
	struct mi_packet packet = {
		.time_ns = record->time_ns,
		.body = { message, len },
		.omitted = record->full_len - len,
		.flags = damaged ? CRC_ERROR : 0,
		.comment = record->len < len ? CAPTURE_OMITTED_TEXT : NULL,
	};

	memcpy(message, bytes, MIN(record->len, len));
	mi_capture_anonymize(source, record, message, body);

	/* A message that has been changed gets a MIC that is as right or as wrong as it was. */
	if (body && (record->len < len || memcmp(message, bytes, len) != 0))
		put_le32(message + body, mi_crc32c(message, body) ^ damaged);
	write_message(source, packet, record->kind == NVME_MI_RECORD_SENT, tag_of(message));
}

static void record_entry(const struct mi_source *source, const struct nvme_mi_record *record,
			 const __u8 *bytes)
{
	__u8 head[IN_BAND_HEADER_SIZE] = { record->kind, record->flags };
	__u8 *copy = malloc(record->len + 1);
	struct mi_packet packet = {
		.time_ns = record->time_ns,
		.head = { head, sizeof(head) },
		.body = { copy, record->len },
		.omitted = record->full_len - record->len,
		.flags = record->kind == NVME_MI_RECORD_SUBMISSION ? OUTBOUND : INBOUND,
	};

	if (!copy) {
		mi_capture_note_loss(-ENOMEM);
		return;
	}
	put_le16(head + 2, record->error);
	put_le32(head + 4, record->command);
	memcpy(copy, bytes, record->len);
	mi_capture_anonymize(source, record, copy, record->len);
	mi_capture_write(source, &packet);
	free(copy);
}

void mi_capture_record(const struct mi_source *source, const struct nvme_mi_record *record,
		       const __u8 *bytes)
{
	if (source->link == LINKTYPE_USER0)
		record_entry(source, record, bytes);
	else
		record_message(source, record, bytes);
}

void mi_capture_mctp_control(__u32 network, __u8 eid, bool sent, struct nvmemi_bytes message)
{
	struct mi_source source = { .link = LINKTYPE_LINUX_SLL, .number = eid };
	__u8 bytes[NVMEMI_MAX_MESSAGE] = {};
	size_t len = MIN(message.len, sizeof(bytes) - 1);

	snprintf(source.name, sizeof(source.name), "mctp:%u,%u", network, eid);
	memcpy(bytes + 1, message.data, len);
	write_message(&source, (struct mi_packet){ mi_capture_now(), .body = { bytes, 1 + len } },
		      sent, PACKET_TAG);
}

/* Only the first @keep bytes of @data are written as they are. */
static void write_i2c(const struct mi_source *source, __u8 address, bool read,
		      struct nvmemi_bytes data, size_t keep, int error)
{
	const __u8 head[I2C_HEADER_SIZE + 1] = { source->number & 0x7f, [4] = read,
						 address << 1 | read };
	__u8 bytes[I2C_LONGEST] = {};
	const struct mi_packet packet = {
		.time_ns = mi_capture_now(),
		.head = { head, sizeof(head) },
		.body = { bytes, read && error ? 0 : MIN(data.len, sizeof(bytes)) },
		.flags = read ? INBOUND : OUTBOUND,
		.comment = error == -ENXIO ? "not acknowledged" :
			   error	   ? strerror(-error) :
					     NULL,
	};

	memcpy(bytes, data.data, MIN(keep, packet.body.len));
	mi_capture_write(source, &packet);
}

void mi_capture_i2c(unsigned int bus, __u8 address, struct nvmemi_bytes out, struct nvmemi_bytes in,
		    int error)
{
	struct mi_source source = { .link = LINKTYPE_I2C_LINUX, .number = bus };
	bool is_status = address == BASIC_ADDRESS && out.len == 1 && !out.data[0];
	size_t keep_out = out.len, keep_in = in.len;

	/* What is written before a read is an offset. */
	if (mi_capture_is_anonymized()) {
		keep_out = in.len ? out.len : 1;
		keep_in = is_status ? BASIC_STATUS_SIZE : 0;
	}
	snprintf(source.name, sizeof(source.name), "i2c-%u", bus);
	if (out.len)
		write_i2c(&source, address, false, out, keep_out, in.len ? 0 : error);
	if (in.len)
		write_i2c(&source, address, true, in, keep_in, error);
}
