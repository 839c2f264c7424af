/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a device says about itself, which decides the checks that apply to it. */
#ifndef CLI_CONFORMANCE_HARNESS_FACTS_H
#define CLI_CONFORMANCE_HARNESS_FACTS_H

#include <stdbool.h>
#include <stdint.h>

#include <nvmemi/nvmemi.h>

#include "exchange.h"

#define REVISION(major, minor) ((major) << 8 | (minor))

#define PORT_PCIE  1
#define PORT_SMBUS 2

/* Figure 76: every controller, of every kind, and at most 255 of them */
#define POLL_KINDS	0x07000000
#define POLL_ALL	0x80000000
#define POLL_EVERYTHING (POLL_ALL | POLL_KINDS | 0xfe0000)
#define SMALLEST_VPD	256
#define LARGEST_VPD	4096

/* The conditions of a check. Where several are not met, the first is given as the reason. */
enum fact {
	OUT_OF_BAND = 1 << 0,
	IN_BAND = 1 << 1,
	DRIVE = 1 << 2,
	NOT_ENCLOSURE = 1 << 3,
	ENCLOSURE = 1 << 4,
	STRUCTURES = 1 << 5,
	FROM_1_1 = 1 << 6,
	FROM_1_2 = 1 << 7,
	ENHANCED_STATUS = 1 << 8,
	CONTROLLERS = 1 << 9,
	CONFIGURATION = 1 << 10,
	POLLS = 1 << 11,
	VPD = 1 << 12,
	SMBUS = 1 << 13,
	BUFFER = 1 << 14,
	EVENTS = 1 << 15,
	VPD_WRITE = 1 << 16,
	RESET = 1 << 17,
	SANITIZE = 1 << 18,
	LOGS = 1 << 19,
	SMBUS_MCTP = 1 << 20,
};

/**
 * struct facts - what is known of the device
 * @have: a mask of &enum fact
 * @revision: its revision of NVMe-MI, or zero if it does not say
 * @identify: its Identify Controller data, or zeros
 * @port_count: how many ports it has
 * @smbus_port: the ID of its SMBus port
 * @buffer_port: the ID of a port that has a Management Endpoint Buffer
 * @buffer_size: the size of that
 * @buffer_is_certain: every port with MCTP has a buffer, so the one in use has
 * @events_are_certain: the same for Asynchronous Event Messages
 * @largest_unit: the largest Transmission Unit of any port
 * @first_controller: the lowest controller ID
 * @last_controller: the highest
 * @vpd: as much of the VPD as could be read, and then zeros
 * @vpd_len: how much that is
 */
struct facts {
	unsigned int have;
	unsigned int revision;
	uint8_t identify[NVMEMI_MAX_DATA];
	unsigned int port_count;
	uint8_t smbus_port;
	uint8_t buffer_port;
	uint32_t buffer_size;
	bool buffer_is_certain;
	bool events_are_certain;
	uint16_t largest_unit;
	uint16_t first_controller;
	uint16_t last_controller;
	uint8_t vpd[LARGEST_VPD];
	size_t vpd_len;
};

/* Changes nothing on the device. Returns zero, or the library's error if nothing answers. */
int facts_gather(struct facts *facts, struct exchange *exchange);

/* Returns why a check with these @needs does not apply, or NULL. */
const char *facts_why_not(const struct facts *facts, unsigned int needs);

#endif /* CLI_CONFORMANCE_HARNESS_FACTS_H */
