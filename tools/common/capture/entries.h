/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a capture holds, once it has been read. */
#ifndef COMMON_CAPTURE_ENTRIES_H
#define COMMON_CAPTURE_ENTRIES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum capture_bus {
	CAPTURE_IN_BAND,
	CAPTURE_MCTP,
	CAPTURE_I2C,
};

/**
 * struct capture_device - a controller, an endpoint or an I2C bus
 * @name: its name, which may hold any characters
 * @bus: how it was reached
 * @via_node: it was opened through its node, which has given the next three
 * @controller: as in &struct nvme_mi_info
 * @nvmsr: likewise
 * @mec: likewise
 * @interface: the file's interface, counted over all sections
 * @eid: on MCTP, its endpoint ID
 */
struct capture_device {
	char name[48];
	enum capture_bus bus;
	bool via_node;
	unsigned int controller;
	unsigned int nvmsr;
	unsigned int mec;
	size_t interface;
	uint8_t eid;
};

/* The first five are those of &enum nvme_mi_record_kind. */
enum capture_kind {
	CAPTURE_SENT = 1,
	CAPTURE_RECEIVED,
	CAPTURE_SUBMISSION,
	CAPTURE_COMPLETION,
	CAPTURE_NO_COMPLETION,
	CAPTURE_I2C_WRITE,
	CAPTURE_I2C_READ,
};

/**
 * struct capture_entry - an MCTP message, a queue entry or half of an I2C transfer
 * @time_ns: the time of its last packet
 * @frame: the number of that packet in the file, from 1, as Wireshark shows it
 * @device: an index into the capture's devices
 * @kind: what it is
 * @bytes: a message from its type byte through its MIC, a queue entry and its data, or an I2C
 *	address byte and its data
 * @len: how many of those there are. A queue entry is always whole, and the others have a byte.
 * @missing: how many more it had, where that is known
 * @command: in band, the number that pairs the entries
 * @error: the errno of a command without a completion
 * @not_sent: that command never reached the device
 * @zeroed: its data has been replaced by zeros
 * @incomplete: a packet of the message is missing, or was cut short
 * @failed: the I2C transfer failed
 */
struct capture_entry {
	uint64_t time_ns;
	uint32_t frame;
	uint32_t device;
	enum capture_kind kind;
	uint8_t *bytes;
	uint32_t len;
	uint32_t missing;
	uint32_t command;
	uint16_t error;
	bool not_sent;
	bool zeroed;
	bool incomplete;
	bool failed;
};

/**
 * struct capture - the contents of a file
 * @version: the version of our format, or zero if another program wrote the file
 * @anonymized: its identifiers have been replaced
 * @cut_short: the file ends in the middle of a packet
 * @ignored: how many packets are of other protocols, or too short to be anything
 * @devices: the devices
 * @device_count: how many there are
 * @entries: their traffic, in the order of the file
 * @entry_count: how much there is
 * @error: why the file cannot be read
 */
struct capture {
	unsigned int version;
	bool anonymized;
	bool cut_short;
	size_t ignored;
	struct capture_device *devices;
	size_t device_count;
	struct capture_entry *entries;
	size_t entry_count;
	char error[160];
};

/* Records why the file cannot be read, and returns false. */
__attribute__((format(printf, 2, 3))) bool capture_fail(struct capture *capture, const char *fmt,
							...);

/* Adds @entry with a copy of its bytes. */
bool capture_add(struct capture *capture, const struct capture_entry *entry);

/* Sets *@index to the device that has the interface and the EID of @device, adding it if needed. */
bool capture_find_device(struct capture *capture, const struct capture_device *device,
			 uint32_t *index);

void capture_free(struct capture *capture);

/* Whether an MCTP message is an NVMe-MI Message, and whether it is one whose MIC is right */
static inline bool capture_is_nvme_mi(const struct capture_entry *entry)
{
	return entry->kind <= CAPTURE_RECEIVED && (entry->bytes[0] & 0x7f) == 4;
}

bool capture_is_sound(const struct capture_entry *entry);

#endif /* COMMON_CAPTURE_ENTRIES_H */
