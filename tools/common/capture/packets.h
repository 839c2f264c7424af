/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* From the packets of each link type to the entries of a capture. */
#ifndef COMMON_CAPTURE_PACKETS_H
#define COMMON_CAPTURE_PACKETS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <nvmemi/wire.h>

#include "entries.h"

/* As many messages as one link can have under way in a busy system */
#define MAX_ASSEMBLIES 64

struct interface {
	size_t number;
	uint16_t link;
	uint8_t resolution;
	char name[32];
	char description[64];
};

struct packet {
	const struct interface *interface;
	uint64_t time_ns;
	uint32_t frame;
	const uint8_t *bytes;
	uint32_t len;
	uint32_t missing;
	char comment[32];
};

/* An MCTP message of which some packets have been seen. It is free while its length is zero. */
struct assembly {
	struct capture_entry entry;
	size_t interface;
	uint8_t header[4];
	uint8_t bytes[2 * NVMEMI_MAX_MESSAGE];
};

struct decoder {
	struct capture *capture;
	struct assembly assemblies[MAX_ASSEMBLIES];
};

bool link_is_known(uint16_t link);

/* Both return false once the capture has an error. The second adds what is left unfinished. */
bool decode_packet(struct decoder *decoder, const struct packet *packet);
bool decode_end(struct decoder *decoder);

#endif /* COMMON_CAPTURE_PACKETS_H */
