// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The two file formats. libpcap reads neither a file with several link types, nor the names and
 * comments in one.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <nvmemi/capture.h>

#include "common/bytes.h"
#include "common/capture-format.h"
#include "entries.h"
#include "packets.h"
#include "read.h"

#define PCAP_MICROSECONDS 0xa1b2c3d4
#define PCAP_NANOSECONDS  0xa1b23c4d
#define PCAP_HEADER_SIZE  24
#define PCAP_RECORD_SIZE  16

/* A block's type, and its length at both ends */
#define BLOCK_FRAME	 12
#define PCAPNG_OBSOLETE	 2
#define PCAPNG_SIMPLE	 3
#define MAX_INTERFACES	 4096
#define MICROSECONDS	 6
#define NANOSECONDS	 9
#define BINARY_FRACTIONS 0x80

struct span {
	const uint8_t *bytes;
	size_t len;
};

struct reader {
	struct decoder decoder;
	struct capture *capture;
	bool big_endian;
	uint32_t frames;
	size_t earlier_interfaces;
	size_t interface_count;
	struct interface interfaces[MAX_INTERFACES];
};

static uint16_t get16(const struct reader *reader, const uint8_t *bytes)
{
	return reader->big_endian ? get_be16(bytes) : get_le16(bytes);
}

static uint32_t get32(const struct reader *reader, const uint8_t *bytes)
{
	return reader->big_endian ? get_be32(bytes) : get_le32(bytes);
}

static uint64_t to_nanoseconds(uint64_t time, uint8_t resolution)
{
	if (resolution & BINARY_FRACTIONS) {
		unsigned int bits = MIN(resolution & ~BINARY_FRACTIONS, 63);
		unsigned int dropped = bits - MIN(bits, 30);
		uint64_t fraction = (time & ((1ULL << bits) - 1)) >> dropped;

		return (time >> bits) * 1000000000 + (fraction * 1000000000 >> (bits - dropped));
	}
	for (; resolution < NANOSECONDS; resolution++)
		time *= 10;
	for (; resolution > NANOSECONDS; resolution--)
		time /= 10;
	return time;
}

static bool read_pcap(struct reader *reader, const uint8_t *file, size_t len)
{
	struct interface *interface = reader->interfaces;
	size_t at = PCAP_HEADER_SIZE;

	if (len < at)
		return capture_fail(reader->capture, "the file ends within its header");
	interface->resolution = get32(reader, file) == PCAP_NANOSECONDS ? NANOSECONDS :
									  MICROSECONDS;
	interface->link = get32(reader, file + 20);
	if (!link_is_known(interface->link))
		return capture_fail(reader->capture,
				    "its link type is %u, which is not that of an MCTP link",
				    interface->link);

	while (len - at >= PCAP_RECORD_SIZE &&
	       get32(reader, file + at + 8) <= len - at - PCAP_RECORD_SIZE) {
		const uint8_t *record = file + at;
		struct packet packet = {
			.interface = interface,
			.time_ns = to_nanoseconds(get32(reader, record), 0) +
				   to_nanoseconds(get32(reader, record + 4), interface->resolution),
			.frame = ++reader->frames,
			.bytes = record + PCAP_RECORD_SIZE,
			.len = get32(reader, record + 8),
		};

		packet.missing = MAX(get32(reader, record + 12), packet.len) - packet.len;
		if (!decode_packet(&reader->decoder, &packet))
			return false;
		at += PCAP_RECORD_SIZE + packet.len;
	}
	reader->capture->cut_short = at < len;
	return true;
}

/* Returns the value of the first option with that @code, among those from byte @at of @body. */
static struct span find_option(const struct reader *reader, struct span body, size_t at,
			       uint16_t code)
{
	while (at + 4 <= body.len && get16(reader, body.bytes + at)) {
		size_t len = MIN(get16(reader, body.bytes + at + 2), body.len - at - 4);

		if (get16(reader, body.bytes + at) == code)
			return (struct span){ body.bytes + at + 4, len };
		at += 4 + roundup(len, 4);
	}
	return (struct span){ body.bytes, 0 };
}

#define COPY_TEXT(text, span) memcpy(text, (span).bytes, MIN((span).len, sizeof(text) - 1))

static bool read_section(struct reader *reader, struct span body)
{
	struct span option = find_option(reader, body, 16, PCAPNG_COMMENT);
	struct capture *capture = reader->capture;
	size_t prefix = strlen(CAPTURE_VERSION_TEXT);
	char comment[64] = "";
	unsigned long version;

	reader->earlier_interfaces += reader->interface_count;
	reader->interface_count = 0;
	COPY_TEXT(comment, option);
	if (strncmp(comment, CAPTURE_VERSION_TEXT, prefix) != 0)
		return true;

	version = strtoul(comment + prefix, NULL, 10);
	if (version > NVMEMI_CAPTURE_VERSION)
		return capture_fail(
			capture,
			"it has version %lu of the capture format, and this release reads up to version %d",
			version, NVMEMI_CAPTURE_VERSION);
	capture->version = version;
	capture->anonymized |= !!strstr(comment, CAPTURE_ANONYMIZED_TEXT);
	return true;
}

static bool read_interface(struct reader *reader, struct span body)
{
	struct span resolution = find_option(reader, body, 8, PCAPNG_RESOLUTION);
	struct span description = find_option(reader, body, 8, PCAPNG_DESCRIPTION);
	struct span name = find_option(reader, body, 8, PCAPNG_NAME);
	struct interface *interface = &reader->interfaces[reader->interface_count];

	if (reader->interface_count == MAX_INTERFACES)
		return capture_fail(reader->capture, "it has more than %d interfaces",
				    MAX_INTERFACES);
	*interface = (struct interface){
		.number = reader->earlier_interfaces + reader->interface_count++,
		.link = body.len >= 2 ? get16(reader, body.bytes) : 0,
		.resolution = resolution.len ? resolution.bytes[0] : MICROSECONDS,
	};
	COPY_TEXT(interface->name, name);
	COPY_TEXT(interface->description, description);
	return true;
}

static bool read_packet(struct reader *reader, struct span body)
{
	struct packet packet = { .frame = ++reader->frames };
	const size_t fixed = 20;
	struct span comment;

	if (body.len < fixed || get32(reader, body.bytes) >= reader->interface_count ||
	    get32(reader, body.bytes + 12) > body.len - fixed)
		return capture_fail(reader->capture, "packet %u is damaged", packet.frame);

	packet.interface = &reader->interfaces[get32(reader, body.bytes)];
	packet.time_ns = to_nanoseconds((uint64_t)get32(reader, body.bytes + 4) << 32 |
						get32(reader, body.bytes + 8),
					packet.interface->resolution);
	packet.bytes = body.bytes + fixed;
	packet.len = get32(reader, body.bytes + 12);
	packet.missing = MAX(get32(reader, body.bytes + 16), packet.len) - packet.len;
	comment = find_option(reader, body, fixed + roundup(packet.len, 4), PCAPNG_COMMENT);
	COPY_TEXT(packet.comment, comment);
	return decode_packet(&reader->decoder, &packet);
}

static bool read_block(struct reader *reader, uint32_t type, struct span body)
{
	switch (type) {
	case PCAPNG_SECTION:
		return read_section(reader, body);
	case PCAPNG_INTERFACE:
		return read_interface(reader, body);
	case PCAPNG_PACKET:
		return read_packet(reader, body);
	case PCAPNG_OBSOLETE:
	case PCAPNG_SIMPLE:
		reader->frames++;
		reader->capture->ignored++;
		return true;
	default:
		return true;
	}
}

static bool read_pcapng(struct reader *reader, const uint8_t *file, size_t len)
{
	size_t at = 0;

	while (len - at >= BLOCK_FRAME) {
		const uint8_t *block = file + at;
		uint32_t size;

		if (get_le32(block) == PCAPNG_SECTION)
			reader->big_endian = get_be32(block + 8) == PCAPNG_BYTE_ORDER;
		size = get32(reader, block + 4);
		if (size > len - at && size <= NVMEMI_CAPTURE_LIMIT)
			break;
		if (size < BLOCK_FRAME || size % 4 || size > len - at ||
		    get32(reader, block + size - 4) != size)
			return capture_fail(
				reader->capture,
				"the block at byte %zu is damaged; if the file was copied as text, copy it again",
				at);
		if (!read_block(reader, get32(reader, block),
				(struct span){ block + 8, size - BLOCK_FRAME }))
			return false;
		at += size;
	}
	reader->capture->cut_short = at < len;
	return at || capture_fail(reader->capture, "the file ends within its header");
}

static bool is_pcap(uint32_t magic)
{
	return magic == PCAP_MICROSECONDS || magic == PCAP_NANOSECONDS;
}

static bool read_any(struct reader *reader, const uint8_t *file, size_t len)
{
	if (!len)
		return capture_fail(reader->capture, "the file is empty");
	if (len >= 4 && get_le32(file) == PCAPNG_SECTION)
		return read_pcapng(reader, file, len);
	if (len >= 4 && (is_pcap(get_le32(file)) || is_pcap(get_be32(file)))) {
		reader->big_endian = is_pcap(get_be32(file));
		return read_pcap(reader, file, len);
	}
	if (len >= 2 && get_be16(file) == 0x1f8b)
		return capture_fail(reader->capture, "the file is compressed; gunzip it first");
	return capture_fail(reader->capture, "the file is neither pcapng nor pcap");
}

bool capture_read(struct capture *capture, const uint8_t *file, size_t len)
{
	struct reader *reader = calloc(1, sizeof(*reader));
	bool ok;

	*capture = (struct capture){};
	if (!reader)
		return capture_fail(capture, "out of memory");
	reader->capture = reader->decoder.capture = capture;
	ok = read_any(reader, file, len) && decode_end(&reader->decoder);
	free(reader);
	return ok;
}
