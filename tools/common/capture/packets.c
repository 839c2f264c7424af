// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include <linux/nvme-mi.h>

#include "common/bytes.h"
#include "common/capture-format.h"
#include "entries.h"
#include "packets.h"

#define SLL2_SIZE 20
#define SQE_SIZE  64
#define CQE_SIZE  16

/* The bytes of an MCTP header */
#define DESTINATION 1
#define SOURCE	    2
#define FLAGS	    3

#define SEQUENCE(flags) ((flags) >> 4 & 3)

bool link_is_known(uint16_t link)
{
	return link == LINKTYPE_LINUX_SLL || link == LINKTYPE_LINUX_SLL2 || link == LINKTYPE_MCTP ||
	       link == LINKTYPE_USER0 || link == LINKTYPE_I2C_LINUX;
}

static bool ignore(struct decoder *decoder)
{
	decoder->capture->ignored++;
	return true;
}

static bool read_description(const char *text, struct capture_device *device)
{
	/* NOLINTNEXTLINE(cert-err34-c): a number that is out of range does no harm */
	return sscanf(text, CAPTURE_NODE_TEXT, &device->controller, &device->nvmsr, &device->mec) ==
	       3;
}

static bool find_device(struct decoder *decoder, const struct interface *interface,
			enum capture_bus bus, uint8_t eid, uint32_t *index)
{
	struct capture_device device = { .bus = bus, .interface = interface->number, .eid = eid };

	if (bus == CAPTURE_MCTP && !decoder->capture->version)
		snprintf(device.name, sizeof(device.name), "%s%sEID %u", interface->name,
			 interface->name[0] ? " " : "", eid);
	else
		snprintf(device.name, sizeof(device.name), "%s", interface->name);
	device.via_node = read_description(interface->description, &device);
	return capture_find_device(decoder->capture, &device, index);
}

static struct capture_entry entry_of(const struct packet *packet, size_t skip)
{
	return (struct capture_entry){
		.time_ns = packet->time_ns,
		.frame = packet->frame,
		.bytes = (uint8_t *)packet->bytes + skip,
		.len = packet->len - skip,
		.missing = packet->missing,
	};
}

/* Any program may use this link type for anything, so only our own files count. */
static bool decode_in_band(struct decoder *decoder, const struct packet *packet)
{
	const uint8_t *header = packet->bytes;
	struct capture_entry entry;

	if (!decoder->capture->version || packet->len < IN_BAND_HEADER_SIZE)
		return ignore(decoder);
	entry = entry_of(packet, IN_BAND_HEADER_SIZE);
	if (header[0] == NVME_MI_RECORD_SUBMISSION ? entry.len < SQE_SIZE :
	    header[0] == NVME_MI_RECORD_COMPLETION ? entry.len < CQE_SIZE :
						     header[0] != NVME_MI_RECORD_NO_COMPLETION)
		return ignore(decoder);

	entry.kind = header[0];
	entry.not_sent = header[1] & NVME_MI_RECORD_NOT_SENT;
	entry.error = get_le16(header + 2);
	entry.command = get_le32(header + 4);
	return find_device(decoder, packet->interface, CAPTURE_IN_BAND, 0, &entry.device) &&
	       capture_add(decoder->capture, &entry);
}

static bool decode_i2c(struct decoder *decoder, const struct packet *packet)
{
	struct capture_entry entry;

	if (packet->len <= I2C_HEADER_SIZE || packet->bytes[0] & 0x80)
		return ignore(decoder);
	entry = entry_of(packet, I2C_HEADER_SIZE);
	entry.kind = packet->bytes[4] & 1 ? CAPTURE_I2C_READ : CAPTURE_I2C_WRITE;
	entry.failed = packet->comment[0];
	return find_device(decoder, packet->interface, CAPTURE_I2C, 0, &entry.device) &&
	       capture_add(decoder->capture, &entry);
}

static bool finish(struct decoder *decoder, struct assembly *assembly, bool whole)
{
	struct capture_entry entry = assembly->entry;

	assembly->entry.len = 0;
	entry.incomplete |= !whole;
	return capture_add(decoder->capture, &entry);
}

static struct assembly *find_assembly(struct decoder *decoder, size_t interface,
				      const uint8_t *header)
{
	for (struct assembly *a = decoder->assemblies; a < decoder->assemblies + MAX_ASSEMBLIES;
	     a++)
		if (a->entry.len && a->interface == interface &&
		    !memcmp(a->header, header, FLAGS) &&
		    !((a->header[FLAGS] ^ header[FLAGS]) & (PACKET_TAG_OWNER | PACKET_TAG)))
			return a;
	return NULL;
}

/* Returns a free one, or else the one that has waited longest. */
static struct assembly *least_needed(struct decoder *decoder)
{
	struct assembly *best = decoder->assemblies;

	for (struct assembly *a = best; best->entry.len && a < decoder->assemblies + MAX_ASSEMBLIES;
	     a++)
		if (!a->entry.len || a->entry.frame < best->entry.frame)
			best = a;
	return best;
}

/* A request owns its tag. So does an Asynchronous Event Message, but the endpoint sends that. */
static bool is_from_host(const uint8_t *header, size_t len)
{
	const uint8_t *message = header + PACKET_HEADER_SIZE;
	bool is_event = len > PACKET_HEADER_SIZE + 1 && message[0] == NVMEMI_MCTP_TYPE &&
			(message[1] >> 3 & 0xf) == NVMEMI_MESSAGE_EVENT;

	return header[FLAGS] & PACKET_TAG_OWNER && (!is_event || !header[SOURCE]);
}

static bool start(struct decoder *decoder, const struct packet *packet, const uint8_t *header,
		  size_t len, struct assembly *assembly)
{
	bool sent = is_from_host(header, len);

	if (assembly->entry.len && !finish(decoder, assembly, false))
		return false;
	assembly->interface = packet->interface->number;
	assembly->entry = (struct capture_entry){
		.kind = sent ? CAPTURE_SENT : CAPTURE_RECEIVED,
		.bytes = assembly->bytes,
		.zeroed = !strcmp(packet->comment, CAPTURE_OMITTED_TEXT),
	};
	return find_device(decoder, packet->interface, CAPTURE_MCTP,
			   header[sent ? DESTINATION : SOURCE], &assembly->entry.device);
}

static bool decode_mctp(struct decoder *decoder, const struct packet *packet, size_t skip)
{
	const uint8_t *header = packet->bytes + skip;
	size_t len = packet->len - skip, payload;
	struct capture_entry *entry;
	struct assembly *assembly;

	if (len <= PACKET_HEADER_SIZE || (header[0] & 0xf) != 1)
		return ignore(decoder);
	assembly = find_assembly(decoder, packet->interface->number, header);
	if (header[FLAGS] & PACKET_START) {
		assembly = assembly ?: least_needed(decoder);
		if (!start(decoder, packet, header, len, assembly))
			return false;
	} else if (!assembly) {
		return ignore(decoder);
	} else if (SEQUENCE(header[FLAGS]) != (SEQUENCE(assembly->header[FLAGS]) + 1) % 4) {
		assembly->entry.incomplete = true;
	}

	entry = &assembly->entry;
	payload = MIN(len - PACKET_HEADER_SIZE, sizeof(assembly->bytes) - entry->len);
	memcpy(assembly->header, header, PACKET_HEADER_SIZE);
	memcpy(entry->bytes + entry->len, header + PACKET_HEADER_SIZE, payload);
	entry->len += payload;
	entry->incomplete |= packet->missing || payload < len - PACKET_HEADER_SIZE;
	entry->time_ns = packet->time_ns;
	entry->frame = packet->frame;
	return !(header[FLAGS] & PACKET_END) || finish(decoder, assembly, true);
}

bool decode_packet(struct decoder *decoder, const struct packet *packet)
{
	switch (packet->interface->link) {
	case LINKTYPE_LINUX_SLL:
		if (packet->len < SLL_SIZE || get_be16(packet->bytes + 14) != SLL_PROTOCOL_MCTP)
			return ignore(decoder);
		return decode_mctp(decoder, packet, SLL_SIZE);
	case LINKTYPE_LINUX_SLL2:
		if (packet->len < SLL2_SIZE || get_be16(packet->bytes) != SLL_PROTOCOL_MCTP)
			return ignore(decoder);
		return decode_mctp(decoder, packet, SLL2_SIZE);
	case LINKTYPE_MCTP:
		return decode_mctp(decoder, packet, 0);
	case LINKTYPE_USER0:
		return decode_in_band(decoder, packet);
	case LINKTYPE_I2C_LINUX:
		return decode_i2c(decoder, packet);
	default:
		return ignore(decoder);
	}
}

bool decode_end(struct decoder *decoder)
{
	for (size_t i = 0; i < MAX_ASSEMBLIES; i++)
		if (decoder->assemblies[i].entry.len &&
		    !finish(decoder, &decoder->assemblies[i], false))
			return false;
	return true;
}
