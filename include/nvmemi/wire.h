/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Numbers on the wire, for the kernel and user space alike. Figure numbers are
 * those of NVMe-MI 1.2. The prefix keeps clear of libnvme's NVME_MI_ names.
 */
#ifndef NVMEMI_WIRE_H
#define NVMEMI_WIRE_H

/* Figure 18: message type 4, no integrity check, a request, an NVMe-MI command */
#define NVMEMI_IN_BAND_HEADER		0x0804

/* Figure 18: NMIMT. Revision 2.0 adds the Asynchronous Event Message. */
enum nvmemi_message_type {
	NVMEMI_MESSAGE_CONTROL		= 0,
	NVMEMI_MESSAGE_MI		= 1,
	NVMEMI_MESSAGE_ADMIN		= 2,
	NVMEMI_MESSAGE_PCIE		= 4,
	NVMEMI_MESSAGE_EVENT		= 5,
};

/* Figure 35 */
enum nvmemi_primitive {
	NVMEMI_PRIMITIVE_PAUSE		= 0,
	NVMEMI_PRIMITIVE_RESUME		= 1,
	NVMEMI_PRIMITIVE_ABORT		= 2,
	NVMEMI_PRIMITIVE_GET_STATE	= 3,
	NVMEMI_PRIMITIVE_REPLAY		= 4,
	NVMEMI_PRIMITIVE_VENDOR		= 0xf0,
};

/* Figure 41: the slot's state, and two of the flags above it */
enum nvmemi_slot_state {
	NVMEMI_SLOT_IDLE		= 0,
	NVMEMI_SLOT_RECEIVE		= 1,
	NVMEMI_SLOT_PROCESS		= 2,
	NVMEMI_SLOT_TRANSMIT		= 3,
};

#define NVMEMI_STATE_SLOT		0x0003
#define NVMEMI_STATE_SUBSYSTEM_RESET	0x4000
#define NVMEMI_STATE_PAUSED		0x8000

/* Figure 128 */
enum nvmemi_pcie_opcode {
	NVMEMI_PCIE_CONFIG_READ		= 0,
	NVMEMI_PCIE_CONFIG_WRITE	= 1,
	NVMEMI_PCIE_MEMORY_READ		= 2,
	NVMEMI_PCIE_MEMORY_WRITE	= 3,
	NVMEMI_PCIE_IO_READ		= 4,
	NVMEMI_PCIE_IO_WRITE		= 5,
};

/* Out of band: the type byte with its integrity bit, a whole message, and its data */
#define NVMEMI_MCTP_TYPE		0x84
#define NVMEMI_MAX_MESSAGE		4224
#define NVMEMI_MAX_DATA			4096

/* Figure 55: where the fields of a request start */
enum nvmemi_request_offset {
	NVMEMI_REQUEST_OPCODE		= 4,
	NVMEMI_REQUEST_NMD0		= 8,
	NVMEMI_REQUEST_NMD1		= 12,
	NVMEMI_REQUEST_DATA		= 16,
};

/* Figure 57. The PDA commands are from revision 2.2. */
enum nvmemi_opcode {
	NVMEMI_OP_READ_STRUCTURE	= 0x00,
	NVMEMI_OP_SUBSYSTEM_HEALTH	= 0x01,
	NVMEMI_OP_CONTROLLER_HEALTH	= 0x02,
	NVMEMI_OP_CONFIG_SET		= 0x03,
	NVMEMI_OP_CONFIG_GET		= 0x04,
	NVMEMI_OP_VPD_READ		= 0x05,
	NVMEMI_OP_VPD_WRITE		= 0x06,
	NVMEMI_OP_RESET			= 0x07,
	NVMEMI_OP_SES_RECEIVE		= 0x08,
	NVMEMI_OP_SES_SEND		= 0x09,
	NVMEMI_OP_BUFFER_READ		= 0x0a,
	NVMEMI_OP_BUFFER_WRITE		= 0x0b,
	NVMEMI_OP_SHUTDOWN		= 0x0c,
	NVMEMI_OP_PDA_READ		= 0x0d,
	NVMEMI_OP_PDA_WRITE		= 0x0e,
	NVMEMI_OP_PDA_WRITE_ZEROES	= 0x0f,
	NVMEMI_OP_VENDOR		= 0xc0,
};

/* Byte 5 of a PDA command: what its offset and its length count */
enum nvmemi_pda_unit {
	NVMEMI_PDA_4096_BYTES		= 1,
	NVMEMI_PDA_512_BYTES		= 2,
	NVMEMI_PDA_BYTES		= 3,
};

/* Figure 26. Unable to Abort is from later revisions. */
enum nvmemi_status {
	NVMEMI_SC_SUCCESS		= 0x00,
	NVMEMI_SC_MORE_PROCESSING	= 0x01,
	NVMEMI_SC_INTERNAL		= 0x02,
	NVMEMI_SC_INVALID_OPCODE	= 0x03,
	NVMEMI_SC_INVALID_PARAMETER	= 0x04,
	NVMEMI_SC_INVALID_SIZE		= 0x05,
	NVMEMI_SC_INVALID_DATA_SIZE	= 0x06,
	NVMEMI_SC_ACCESS_DENIED		= 0x07,
	NVMEMI_SC_UNABLE_TO_ABORT	= 0x08,
	NVMEMI_SC_VPD_UPDATES_EXCEEDED	= 0x20,
	NVMEMI_SC_PCIE_INACCESSIBLE	= 0x21,
	NVMEMI_SC_BUFFER_SANITIZED	= 0x22,
	NVMEMI_SC_SES_FAILURE		= 0x23,
	NVMEMI_SC_SES_TRANSFER_FAILURE	= 0x24,
	NVMEMI_SC_ENCLOSURE_FAILURE	= 0x25,
	NVMEMI_SC_SES_TRANSFER_REFUSED	= 0x26,
	NVMEMI_SC_SES_UNSUPPORTED	= 0x27,
	NVMEMI_SC_SES_UNAVAILABLE	= 0x28,
	NVMEMI_SC_ENCLOSURE_DEGRADED	= 0x29,
	NVMEMI_SC_SANITIZE_IN_PROGRESS	= 0x2a,
	NVMEMI_SC_VENDOR		= 0xe0,
};

/* With the status FFh, this response is a replay's: its capture has no answer to the request. */
#define NVMEMI_NOT_RECORDED		0x636572

/* Figure 64. Asynchronous events are from revision 2.0. */
enum nvmemi_config_id {
	NVMEMI_CONFIG_SMBUS_FREQUENCY	= 0x01,
	NVMEMI_CONFIG_HEALTH_CHANGE	= 0x02,
	NVMEMI_CONFIG_TRANSMISSION_UNIT	= 0x03,
	NVMEMI_CONFIG_EVENTS		= 0x04,
	NVMEMI_CONFIG_VENDOR		= 0xc0,
};

/* The events that an Asynchronous Event Message reports */
enum nvmemi_event_id {
	NVMEMI_AE_READY			= 0x00,
	NVMEMI_AE_FATAL			= 0x01,
	NVMEMI_AE_SHUTDOWN		= 0x02,
	NVMEMI_AE_ENABLE		= 0x03,
	NVMEMI_AE_NAMESPACE		= 0x04,
	NVMEMI_AE_FIRMWARE		= 0x05,
	NVMEMI_AE_TEMPERATURE		= 0x06,
	NVMEMI_AE_PERCENTAGE_USED	= 0x07,
	NVMEMI_AE_SPARE			= 0x08,
	NVMEMI_AE_CRITICAL_WARNING	= 0x09,
	NVMEMI_AE_TELEMETRY		= 0x0a,
	NVMEMI_AE_LINK			= 0x0b,
	NVMEMI_AE_SANITIZE_FAILURE	= 0x0c,
	NVMEMI_AE_NAMESPACE_SANITIZE	= 0x0d,
	NVMEMI_AE_POWER_THRESHOLD	= 0x0e,
	NVMEMI_AE_VOLTAGE_THRESHOLD	= 0x0f,
	NVMEMI_AE_VENDOR		= 0xc0,
};

/* The kind of object that an event has occurred in */
enum nvmemi_event_scope {
	NVMEMI_SCOPE_NAMESPACE		= 0,
	NVMEMI_SCOPE_CONTROLLER		= 1,
	NVMEMI_SCOPE_SUBSYSTEM		= 2,
	NVMEMI_SCOPE_ENDPOINT		= 3,
	NVMEMI_SCOPE_PORT		= 4,
	NVMEMI_SCOPE_ENDURANCE_GROUP	= 5,
};

/* Figure 90 */
enum nvmemi_structure_type {
	NVMEMI_DTYP_SUBSYSTEM		= 0x00,
	NVMEMI_DTYP_PORT		= 0x01,
	NVMEMI_DTYP_CONTROLLER_LIST	= 0x02,
	NVMEMI_DTYP_CONTROLLER		= 0x03,
	NVMEMI_DTYP_OPTIONAL_COMMANDS	= 0x04,
	NVMEMI_DTYP_BUFFER_COMMANDS	= 0x05,
};

/* Figure 94, byte 1. Bit 1 is from revision 2.0. */
enum nvmemi_port_capability {
	NVMEMI_PORT_AUTO_PAUSE		= 1 << 0,
	NVMEMI_PORT_EVENTS		= 1 << 1,
};

#define NVMEMI_SUBSYSTEM_HEALTH_SIZE	8
#define NVMEMI_CONTROLLER_HEALTH_SIZE	16
#define NVMEMI_STRUCTURE_SIZE		32	/* Figures 93, 94 and 97 */
#define NVMEMI_LIST_SIZE		4096	/* a count and 2,047 entries */

/* NMD1 of both polls, Figures 77 and 88 */
#define NVMEMI_POLL_CLEAR		0x80000000U

/* Figure 89, byte 0. Bits 1, 6 and 7 are from later revisions. */
enum nvmemi_subsystem_status {
	NVMEMI_NSS_NAMESPACE_SANITIZE	= 1 << 1,
	NVMEMI_NSS_PORT1_LINK		= 1 << 2,
	NVMEMI_NSS_PORT0_LINK		= 1 << 3,
	NVMEMI_NSS_RESET_NOT_REQUIRED	= 1 << 4,
	NVMEMI_NSS_FUNCTIONAL		= 1 << 5,
	NVMEMI_NSS_SANITIZE_FAILURE	= 1 << 6,
	NVMEMI_NSS_EVENT_FAILURE	= 1 << 7,
};

/* Figure 79, byte 8; inverted in Figure 89. Bits 5 and 6 are from later revisions. */
enum nvmemi_critical_warning {
	NVMEMI_WARN_SPARE		= 1 << 0,
	NVMEMI_WARN_TEMPERATURE		= 1 << 1,
	NVMEMI_WARN_RELIABILITY		= 1 << 2,
	NVMEMI_WARN_READ_ONLY		= 1 << 3,
	NVMEMI_WARN_BACKUP		= 1 << 4,
	NVMEMI_WARN_PERSISTENT_MEMORY	= 1 << 5,
	NVMEMI_WARN_PERSONALITY		= 1 << 6,
};

/* Composite Controller Status (Figure 89) and the changed flags (Figure 80). Bit 13 is from 2.0. */
enum nvmemi_change {
	NVMEMI_CHANGE_READY		= 1 << 0,
	NVMEMI_CHANGE_FATAL		= 1 << 1,
	NVMEMI_CHANGE_SHUTDOWN		= 1 << 2,
	NVMEMI_CHANGE_SUBSYSTEM_RESET	= 1 << 4,
	NVMEMI_CHANGE_ENABLE		= 1 << 5,
	NVMEMI_CHANGE_NAMESPACE		= 1 << 6,
	NVMEMI_CHANGE_FIRMWARE		= 1 << 7,
	NVMEMI_CHANGE_STATUS		= 1 << 8,
	NVMEMI_CHANGE_TEMPERATURE	= 1 << 9,
	NVMEMI_CHANGE_PERCENTAGE_USED	= 1 << 10,
	NVMEMI_CHANGE_SPARE		= 1 << 11,
	NVMEMI_CHANGE_CRITICAL_WARNING	= 1 << 12,
	NVMEMI_CHANGE_TELEMETRY		= 1 << 13,
};

/* Identify Controller: bit 6 of OACS, and bytes 253 to 255 */
#define NVMEMI_OACS_SUPPORTED		0x40
#define NVMEMI_IDENTIFY_NVMSR		253
#define NVMEMI_IDENTIFY_VWCI		254
#define NVMEMI_IDENTIFY_MEC		255

enum nvmemi_subsystem_report {
	NVMEMI_NVMSR_STORAGE_DEVICE	= 1 << 0,
	NVMEMI_NVMSR_ENCLOSURE		= 1 << 1,
};

enum nvmemi_endpoint_capability {
	NVMEMI_MEC_SMBUS		= 1 << 0,
	NVMEMI_MEC_PCIE			= 1 << 1,
};

#define NVMEMI_SES_ENCLOSURE_CONTROL	0x02

#endif /* NVMEMI_WIRE_H */
