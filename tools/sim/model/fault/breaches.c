// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The rules that a drive can be told to break. Most spare the commands with which a requester finds
 * its way, so that the drive can still be reached.
 */
#include <nvmemi/wire.h>

#include "breach.h"

/* clang-format off */
/* Tests of a request */
#define BYTE(at, value)		{ at, 0xff, value }
#define DWORD(at, value)	{ at, 0xffffffff, value }
#define KIND(type, opcode)	{ 1, 0xff000078, (uint32_t)(opcode) << 24 | (type) << 3 }
#define MI(name)		KIND(NVMEMI_MESSAGE_MI, NVMEMI_OP_##name)
#define ADMIN(opcode)		KIND(NVMEMI_MESSAGE_ADMIN, opcode)
#define STRUCTURE(name)		MI(READ_STRUCTURE), BYTE(11, NVMEMI_DTYP_##name)
#define GET(name)		MI(CONFIG_GET), BYTE(8, NVMEMI_CONFIG_##name)
#define SET(name)		MI(CONFIG_SET), BYTE(8, NVMEMI_CONFIG_##name)
#define IDENTIFY(length)	ADMIN(0x06), DWORD(32, length)
#define LOG(page)		ADMIN(0x02), BYTE(44, page)
#define PAGE(code)		MI(SES_RECEIVE), BYTE(8, code)
#define SLOT(slot)		{ 1, 1, slot }

/* A requester's own recovery uses the Tags from 80h up. */
#define LOW_TAG			{ 5, 0x80, 0 }
#define PRIMITIVE(name)		KIND(NVMEMI_MESSAGE_CONTROL, NVMEMI_PRIMITIVE_##name), LOW_TAG

/* The VPD as it is read in pieces of 256 bytes */
#define VPD_START		MI(VPD_READ), DWORD(8, 0)

/* A test of the response, and an action */
#define SUCCESS			BYTE(4, NVMEMI_SC_SUCCESS)
#define REFUSES			SUCCESS, BREACH_STATUS, 0, NVMEMI_SC_INTERNAL
#define ACCEPTS(status)		BYTE(4, NVMEMI_SC_##status), BREACH_STATUS, 0, NVMEMI_SC_SUCCESS
#define ACCEPTS_AT(byte)	{ 4, 0xffff00ff, (byte) << 16 | NVMEMI_SC_INVALID_PARAMETER }, \
				BREACH_STATUS, 0, NVMEMI_SC_SUCCESS
#define SETS(at, value)		SUCCESS, BREACH_SET, at, value
#define FLIPS(at, bits)		SUCCESS, BREACH_FLIP, at, bits
#define GROWS(bytes)		SUCCESS, BREACH_RESIZE, 0, bytes
#define MISREADS(at, bits)	{}, BREACH_FLIP_REQUEST, at, bits
#define DOES(action)		{}, BREACH_##action

/* The offsets in a response of an NVMe-MI command's data, and of an Admin command's */
#define DATA(at)		(8 + (at))
#define ADMIN_DATA(at)		(20 + (at))

/* Where the default VPD has its NVMe MultiRecord, and the two records after that */
#define NVME_RECORD		72
#define PORT_RECORD		(NVME_RECORD + 37)
#define TOPOLOGY_RECORD		(PORT_RECORD + 13)

const struct breach breaches[] = {
	{ "message.response-bit", { STRUCTURE(SUBSYSTEM) }, FLIPS(1, 0x80) },
	{ "message.type", { STRUCTURE(SUBSYSTEM) }, FLIPS(1, 0x18) },
	{ "message.slot-0", { STRUCTURE(SUBSYSTEM), SLOT(0) }, FLIPS(1, 0x01) },
	{ "message.slot-1", { STRUCTURE(SUBSYSTEM), SLOT(1) }, FLIPS(1, 0x01) },
	{ "message.reserved", { STRUCTURE(SUBSYSTEM) }, FLIPS(3, 0x10) },
	{ "message.mic", { STRUCTURE(SUBSYSTEM) }, DOES(WRONG_MIC) },
	{ "message.size", { IDENTIFY(4096) }, GROWS(108) },
	{ "message.time", { STRUCTURE(SUBSYSTEM) }, DOES(LATE) },
	{ "message.more-processing", { STRUCTURE(SUBSYSTEM) }, DOES(ANNOUNCE_TWICE) },
	{ "message.wrong-mic", {}, DOES(IGNORE_MIC) },
	{ "message.wrong-mic-flag", {}, DOES(HIDE_MIC_ERROR) },

	{ "error.opcode", { KIND(NVMEMI_MESSAGE_MI, 0xbf) }, ACCEPTS(INVALID_OPCODE) },
	{ "error.format", { KIND(NVMEMI_MESSAGE_MI, 0xbf) }, {}, BREACH_RESIZE, 0, 4 },
	{ "error.type", { KIND(7, 0) }, ACCEPTS_AT(1) },
	{ "error.too-short", { STRUCTURE(SUBSYSTEM) }, ACCEPTS(INVALID_SIZE) },
	{ "error.too-long", { STRUCTURE(SUBSYSTEM) }, ACCEPTS(INVALID_SIZE) },
	{ "error.buffer-bit", { STRUCTURE(SUBSYSTEM) }, ACCEPTS_AT(2) },

	{ "tunnel.status", { MI(VPD_READ) }, DOES(NVME_ERROR) },
	{ "tunnel.no-buffer", { MI(BUFFER_READ) }, ACCEPTS(INVALID_OPCODE) },
	{ "tunnel.no-frequency", { GET(SMBUS_FREQUENCY) }, ACCEPTS_AT(8) },
	{ "tunnel.no-unit", { GET(TRANSMISSION_UNIT) }, ACCEPTS_AT(8) },

	{ "primitive.get-state", { PRIMITIVE(GET_STATE), SLOT(0) }, REFUSES },
	{ "primitive.slot-1", { PRIMITIVE(GET_STATE), SLOT(1) }, REFUSES },
	{ "primitive.format", { PRIMITIVE(GET_STATE) }, GROWS(4) },
	{ "primitive.tag", { PRIMITIVE(GET_STATE) }, FLIPS(5, 0x40) },
	{ "primitive.idle", { PRIMITIVE(GET_STATE) }, FLIPS(6, NVMEMI_SLOT_PROCESS) },
	{ "primitive.state-reserved", { PRIMITIVE(GET_STATE) }, FLIPS(6, 0x04) },
	{ "primitive.opcode", { KIND(NVMEMI_MESSAGE_CONTROL, 0x70) }, ACCEPTS(INVALID_OPCODE) },
	{ "primitive.size", { PRIMITIVE(GET_STATE) }, ACCEPTS(INVALID_SIZE) },
	{ "primitive.abort", { PRIMITIVE(ABORT) }, SETS(6, 1) },
	{ "primitive.abort-one-slot", { PRIMITIVE(ABORT) }, DOES(ABORT_BOTH) },
	{ "primitive.replay", { PRIMITIVE(REPLAY) }, DOES(REPLAY_OTHER) },
	{ "primitive.replay-offset", { PRIMITIVE(REPLAY), BYTE(6, 1) }, MISREADS(6, 1) },
	{ "primitive.replay-range", { PRIMITIVE(REPLAY) }, ACCEPTS_AT(6) },
	{ "primitive.replay-nothing", { PRIMITIVE(ABORT) }, DOES(ABORT_NOTHING) },
	{ "primitive.pause", { PRIMITIVE(PAUSE) }, FLIPS(6, 1) },
	{ "primitive.pause-slot", { PRIMITIVE(PAUSE) }, ACCEPTS_AT(1) },
	{ "primitive.resume", { PRIMITIVE(RESUME) }, REFUSES },
	{ "primitive.clear-flags", { PRIMITIVE(GET_STATE), BYTE(6, 1) }, MISREADS(6, 1) },

	{ "structure.supported", { STRUCTURE(SUBSYSTEM) }, REFUSES },
	{ "structure.length", { STRUCTURE(SUBSYSTEM) }, SETS(5, 4) },
	{ "structure.revision", { STRUCTURE(SUBSYSTEM) }, SETS(DATA(1), 0) },
	{ "structure.reserved", { STRUCTURE(SUBSYSTEM) }, SETS(DATA(31), 0xff) },
	{ "structure.type", { MI(READ_STRUCTURE) }, ACCEPTS_AT(11) },
	{ "structure.ports", { STRUCTURE(PORT), BYTE(10, 0) }, REFUSES },
	{ "structure.port-range", { STRUCTURE(PORT) }, ACCEPTS_AT(10) },
	{ "structure.port-type", { STRUCTURE(PORT), BYTE(10, 0) }, SETS(DATA(0), 3) },
	{ "structure.port-unit", { STRUCTURE(PORT), BYTE(10, 1) }, SETS(DATA(2), 32) },
	{ "structure.port-frequency", { STRUCTURE(PORT), BYTE(10, 1) }, SETS(DATA(9), 4) },
	{ "structure.controller-list", { STRUCTURE(CONTROLLER_LIST) }, SETS(5, 2) },
	{ "structure.controller-start", { STRUCTURE(CONTROLLER_LIST), BYTE(8, 2) }, MISREADS(8, 2) },
	{ "structure.controllers", { STRUCTURE(CONTROLLER) }, SETS(DATA(0), 0xff) },
	{ "structure.controller-range", { STRUCTURE(CONTROLLER) }, ACCEPTS_AT(8) },
	{ "structure.command-list", { STRUCTURE(OPTIONAL_COMMANDS) }, SETS(6, 0x10) },
	{ "structure.command-types", { STRUCTURE(OPTIONAL_COMMANDS) }, SETS(DATA(2), 1) },

	{ "config.health-change", { GET(HEALTH_CHANGE) }, REFUSES },
	{ "config.identifier", { MI(CONFIG_GET), BYTE(8, 0x7f) }, ACCEPTS_AT(8) },
	{ "config.frequency", { GET(SMBUS_FREQUENCY) }, SETS(5, 100) },
	{ "config.frequency-port", { GET(SMBUS_FREQUENCY) }, ACCEPTS_AT(11) },
	{ "config.unit", { GET(TRANSMISSION_UNIT) }, SETS(5, 0) },
	{ "config.unit-port", { GET(TRANSMISSION_UNIT) }, ACCEPTS_AT(11) },
	{ "config.set-identifier", { MI(CONFIG_SET) }, ACCEPTS_AT(8) },
	{ "config.set-frequency", { SET(SMBUS_FREQUENCY) }, REFUSES },
	{ "config.set-frequency-range", { SET(SMBUS_FREQUENCY) }, ACCEPTS_AT(9) },
	{ "config.set-unit", { SET(TRANSMISSION_UNIT) }, REFUSES },
	{ "config.set-unit-range", { SET(TRANSMISSION_UNIT) }, ACCEPTS_AT(12) },

	{ "health.subsystem", { MI(SUBSYSTEM_HEALTH) }, REFUSES },
	{ "health.size", { MI(SUBSYSTEM_HEALTH) }, GROWS(4) },
	{ "health.temperature", { MI(SUBSYSTEM_HEALTH) }, SETS(DATA(2), 0x90) },
	{ "health.reserved", { MI(SUBSYSTEM_HEALTH) }, SETS(DATA(7), 1) },
	{ "health.warnings", { MI(SUBSYSTEM_HEALTH) }, FLIPS(DATA(1), 0xff) },
	{ "health.keep", { MI(SUBSYSTEM_HEALTH), BYTE(15, 0) }, MISREADS(15, 0x80) },
	{ "health.controllers", { MI(CONTROLLER_HEALTH) }, REFUSES },
	{ "health.entry-size", { MI(CONTROLLER_HEALTH) }, GROWS(-4) },
	{ "health.spare", { MI(CONTROLLER_HEALTH) }, SETS(DATA(7), 101) },
	{ "health.smart-log", { MI(CONTROLLER_HEALTH) }, FLIPS(DATA(6), 1) },
	{ "health.max-entries", { MI(CONTROLLER_HEALTH), BYTE(10, 0) }, SETS(7, 0) },
	{ "health.max-entries-range", { MI(CONTROLLER_HEALTH) }, ACCEPTS_AT(10) },
	{ "health.start", { MI(CONTROLLER_HEALTH) }, FLIPS(DATA(0), 1) },
	{ "health.start-range", { MI(CONTROLLER_HEALTH) }, ACCEPTS_AT(8) },
	{ "health.filter-kind", { MI(CONTROLLER_HEALTH), BYTE(11, 0x00) }, MISREADS(11, 0x87) },
	{ "health.filter-flags", { MI(CONTROLLER_HEALTH), BYTE(11, 0x07) }, MISREADS(11, 0x80) },
	{ "health.change", { SET(HEALTH_CHANGE) }, MISREADS(8, NVMEMI_CONFIG_HEALTH_CHANGE) },
	{ "health.clear", { MI(SUBSYSTEM_HEALTH), BYTE(15, 0x80) }, MISREADS(15, 0x80) },

	{ "buffer.enclosure", { STRUCTURE(PORT) }, SETS(DATA(6), 0) },
	{ "buffer.read", { MI(BUFFER_READ) }, REFUSES },
	{ "buffer.command-list", { STRUCTURE(BUFFER_COMMANDS) }, REFUSES },
	{ "buffer.offset", { MI(BUFFER_READ) }, ACCEPTS_AT(8) },
	{ "buffer.length", { MI(BUFFER_READ) }, ACCEPTS_AT(12) },
	{ "buffer.write", { MI(BUFFER_WRITE) }, MISREADS(16, 0xff) },
	{ "buffer.data-size", { MI(BUFFER_WRITE) }, ACCEPTS(INVALID_DATA_SIZE) },
	{ "buffer.sanitize", { MI(BUFFER_READ) }, ACCEPTS(BUFFER_SANITIZED) },

	{ "admin.identify", { IDENTIFY(4096) }, REFUSES },
	{ "admin.get-features", { ADMIN(0x0a) }, REFUSES },
	{ "admin.error-log", { LOG(0x01) }, REFUSES },
	{ "admin.smart-log", { LOG(0x02) }, REFUSES },
	{ "admin.firmware-log", { LOG(0x03) }, REFUSES },
	{ "admin.report", { IDENTIFY(4096) }, SETS(ADMIN_DATA(NVMEMI_IDENTIFY_NVMSR), 0) },
	{ "admin.length", { IDENTIFY(72) }, GROWS(4024) },
	{ "admin.offset", { ADMIN(0x06), DWORD(28, 24) }, MISREADS(28, 24) },
	{ "admin.command-id", { ADMIN(0x06) }, SETS(16, 1) },
	{ "admin.prohibited", { ADMIN(0x18) }, ACCEPTS_AT(4) },
	{ "admin.too-short", { ADMIN(0x06) }, ACCEPTS(INVALID_SIZE) },
	{ "admin.too-long", { ADMIN(0x06) }, ACCEPTS(INVALID_SIZE) },
	{ "admin.controller", { ADMIN(0x06) }, ACCEPTS_AT(6) },
	{ "admin.length-limit", { IDENTIFY(4100) }, ACCEPTS_AT(32) },
	{ "admin.length-dwords", { IDENTIFY(6) }, ACCEPTS_AT(32) },
	{ "admin.offset-dwords", { ADMIN(0x06), DWORD(28, 2) }, ACCEPTS_AT(28) },
	{ "admin.offset-range", { ADMIN(0x06), DWORD(28, 4096) }, ACCEPTS_AT(28) },
	{ "admin.retain-event", { ADMIN(0x02), { 45, 0x80, 0 } }, MISREADS(45, 0x80) },
	{ "admin.metadata", { ADMIN(0x0a), BYTE(44, 0x7e) }, SETS(ADMIN_DATA(0), 0) },

	{ "vpd.read", { VPD_START }, SUCCESS, BREACH_STATUS, 0, NVMEMI_SC_INVALID_OPCODE },
	{ "vpd.offset", { MI(VPD_READ), DWORD(8, 3) }, MISREADS(8, 3) },
	{ "vpd.empty", { MI(VPD_READ), DWORD(12, 0) }, REFUSES },
	{ "vpd.range", { MI(VPD_READ), DWORD(8, 255) }, ACCEPTS_AT(12) },
	{ "vpd.version", { VPD_START }, SETS(DATA(0), 2) },
	{ "vpd.checksum", { VPD_START }, FLIPS(DATA(7), 1) },
	{ "vpd.product", { VPD_START }, FLIPS(DATA(12), 1) },
	{ "vpd.records", { VPD_START }, SETS(DATA(5), 0) },
	{ "vpd.record-checksums", { VPD_START }, FLIPS(DATA(PORT_RECORD + 3), 1) },
	{ "vpd.nvme-record", { VPD_START }, SETS(DATA(NVME_RECORD + 1), 1) },
	{ "vpd.record-pair", { VPD_START }, SETS(DATA(PORT_RECORD), 0xc0) },
	{ "vpd.topology", { VPD_START }, SETS(DATA(TOPOLOGY_RECORD), 0xc0) },
	{ "vpd.write", { MI(VPD_WRITE) }, MISREADS(8, 1) },

	{ "ses.prohibited", { MI(SES_RECEIVE) }, ACCEPTS(INVALID_OPCODE) },
	{ "ses.receive", { PAGE(0x00) }, REFUSES },
	{ "ses.pages", { PAGE(0x00) }, SETS(DATA(3), 1) },
	{ "ses.length", { PAGE(0x00) }, SETS(6, 0x10) },
	{ "ses.allocation", { PAGE(0x01), DWORD(12, 4) }, MISREADS(12, 0x40) },
	{ "ses.page-code", { MI(SES_RECEIVE) }, ACCEPTS_AT(8) },
	{ "ses.generation", { PAGE(0x02) }, FLIPS(DATA(7), 1) },
	{ "ses.send", { MI(SES_SEND) }, REFUSES },

	{ "events.list", { GET(EVENTS) }, FLIPS(DATA(0), 0x40) },
	{ "events.not-empty", { GET(EVENTS) }, SETS(DATA(0), 0) },
	{ "events.ack", { SET(EVENTS) }, GROWS(-8) },

	{ "reset.type", { MI(RESET) }, ACCEPTS_AT(11) },
	{ "reset.subsystem", { MI(RESET), BYTE(11, 0) }, MISREADS(11, 1) },
	{ "reset.state", { PRIMITIVE(GET_STATE) }, SETS(7, 0) },
	{ "reset.flags", { PRIMITIVE(GET_STATE) }, FLIPS(6, 0x08) },
	{ "reset.status", { MI(SUBSYSTEM_HEALTH) }, SETS(DATA(4), 0) },
	{},
};
/* clang-format on */
