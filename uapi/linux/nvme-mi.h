/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The NVMe Management Interface character devices.
 *
 * Every structure has one layout for 32- and 64-bit callers. A reserved field
 * or an unknown flag that the caller sets gives EINVAL; a reserved field that
 * the driver fills is zero. Section and figure numbers are those of NVMe-MI 1.2.
 *
 * A reader is a caller that does not have the node open for writing. It can only
 * send commands that read, but three things that it may do have side effects on
 * the device: subscribing, using %NVME_MI_CMD_VIA_BUFFER, and receiving an SES
 * page from 0Eh up. Root can turn these side effects off with the node's sysfs
 * attribute reader_side_effects.
 */
#ifndef _UAPI_LINUX_NVME_MI_H
#define _UAPI_LINUX_NVME_MI_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define NVME_MI_ABI_VERSION		1

/**
 * enum nvme_mi_transport_type - the path to a device
 * @NVME_MI_TRANSPORT_IN_BAND: NVMe-MI Send and Receive on an admin queue
 * @NVME_MI_TRANSPORT_MCTP: out of band, to a Management Endpoint
 */
enum nvme_mi_transport_type {
	NVME_MI_TRANSPORT_IN_BAND	= 1,
	NVME_MI_TRANSPORT_MCTP		= 2,
};

/**
 * struct nvme_mi_address - where a device is
 * @transport: an &enum nvme_mi_transport_type
 * @instance: in band, the N of nvmeN; otherwise zero
 * @network: the MCTP network; zero in band
 * @eid: the MCTP endpoint ID; zero in band
 * @reserved0: zero
 * @reserved: zero
 */
struct nvme_mi_address {
	__u32 transport;
	__u32 instance;
	__u32 network;
	__u8 eid;
	__u8 reserved0[3];
	__u32 reserved[4];
};

/**
 * enum nvme_mi_capability - what a node supports
 * @NVME_MI_CAP_COMMAND: %NVME_MI_IOCTL_COMMAND
 * @NVME_MI_CAP_ADMIN: %NVME_MI_IOCTL_ADMIN
 * @NVME_MI_CAP_PCIE: %NVME_MI_IOCTL_PCIE
 * @NVME_MI_CAP_PRIMITIVE: %NVME_MI_IOCTL_PRIMITIVE
 * @NVME_MI_CAP_EVENTS: %NVME_MI_IOCTL_SUBSCRIBE
 * @NVME_MI_CAP_EXTEND_TIMEOUT: the flag %NVME_MI_CMD_EXTEND_TIMEOUT
 * @NVME_MI_CAP_BOTH_WAYS: &nvme_mi_cmd.response and &nvme_mi_cmd.response_len
 * @NVME_MI_CAP_PDA: &nvme_mi_cmd.unit
 * @NVME_MI_CAP_IGNORE_SHUTDOWN: the flag %NVME_MI_CMD_IGNORE_SHUTDOWN
 * @NVME_MI_CAP_OCCURRENCES: %NVME_MI_SUBSCRIBE_OCCURRENCES and %NVME_MI_IOCTL_OCCURRENCE
 * @NVME_MI_CAP_NVME_IOCTLS: NVME_IOCTL_ADMIN_CMD and NVME_IOCTL_ADMIN64_CMD of the NVMe driver
 * @NVME_MI_CAP_SES_LOCK: %NVME_MI_IOCTL_SES_LOCK
 * @NVME_MI_CAP_CAPTURE: %NVME_MI_IOCTL_CAPTURE
 * @NVME_MI_CAP_RAW: %NVME_MI_IOCTL_RAW
 */
enum nvme_mi_capability {
	NVME_MI_CAP_COMMAND		= 1 << 0,
	NVME_MI_CAP_ADMIN		= 1 << 1,
	NVME_MI_CAP_PCIE		= 1 << 2,
	NVME_MI_CAP_PRIMITIVE		= 1 << 3,
	NVME_MI_CAP_EVENTS		= 1 << 4,
	NVME_MI_CAP_EXTEND_TIMEOUT	= 1 << 5,
	NVME_MI_CAP_BOTH_WAYS		= 1 << 6,
	NVME_MI_CAP_PDA			= 1 << 7,
	NVME_MI_CAP_IGNORE_SHUTDOWN	= 1 << 8,
	NVME_MI_CAP_OCCURRENCES		= 1 << 9,
	NVME_MI_CAP_NVME_IOCTLS		= 1 << 10,
	NVME_MI_CAP_SES_LOCK		= 1 << 11,
	NVME_MI_CAP_CAPTURE		= 1 << 12,
	NVME_MI_CAP_RAW			= 1 << 13,
};

/**
 * struct nvme_mi_info - describes a node; all fields are outputs
 * @abi_version: %NVME_MI_ABI_VERSION. It stays the same when features are added,
 *	as @capabilities announces those.
 * @max_transfer: the most data that one command can carry, in bytes
 * @capabilities: a mask of &enum nvme_mi_capability; ignore unknown bits
 * @address: the controller or endpoint behind the node
 * @default_timeout_ms: the deadline of a command that gives none
 * @controller_id: the controller's ID in its NVM subsystem; out of band, the lowest
 * @nvmsr: NVM Subsystem Report, byte 253 of Identify Controller, or zero
 * @mec: Management Endpoint Capabilities, byte 255 of the same, or zero
 * @reserved: zero
 */
struct nvme_mi_info {
	__u32 abi_version;
	__u32 max_transfer;
	__aligned_u64 capabilities;
	struct nvme_mi_address address;
	__u32 default_timeout_ms;
	__u16 controller_id;
	__u8 nvmsr;
	__u8 mec;
	__u32 reserved[18];
};

/**
 * enum nvme_mi_context - where a command failed
 * @NVME_MI_CONTEXT_NONE: the command succeeded
 * @NVME_MI_CONTEXT_HOST: in the host or on the transport
 * @NVME_MI_CONTEXT_NVME: in the NVMe context of the device
 * @NVME_MI_CONTEXT_MI: in the NVMe-MI context of the device
 */
enum nvme_mi_context {
	NVME_MI_CONTEXT_NONE		= 0,
	NVME_MI_CONTEXT_HOST		= 1,
	NVME_MI_CONTEXT_NVME		= 2,
	NVME_MI_CONTEXT_MI		= 3,
};

#define NVME_MI_PHASE_UNKNOWN		0

/**
 * enum nvme_mi_result_flag - details of a result
 * @NVME_MI_RESULT_SENT: the request may have reached the device. If this is
 *	clear it did not, and sending it again is safe.
 * @NVME_MI_RESULT_LOCATION: &nvme_mi_result.error_byte and
 *	&nvme_mi_result.error_bit are valid
 * @NVME_MI_RESULT_TRUNCATED: the response was longer than the buffer or than the
 *	command allows, or it had data although the command only sends
 * @NVME_MI_RESULT_NO_RESPONSE: the device did not answer, and for this command
 *	that is success (Reset, section 5.8)
 * @NVME_MI_RESULT_SIDE_EFFECT: the call failed with EACCES because the command
 *	has a side effect, the caller is a reader, and reader_side_effects is off
 * @NVME_MI_RESULT_FATAL: the call failed with ETIMEDOUT or EBUSY, and the PCIe
 *	controller has failed. The driver resets it.
 * @NVME_MI_RESULT_SHUT_DOWN: the same, but the controller is shut down
 * @NVME_MI_RESULT_LINK_LOST: the same, but the PCIe link is down, or has been
 *	down and the function is not restored yet
 * @NVME_MI_RESULT_BUS_BUSY: out of band, the deadline came while a request was waiting
 *	for the link. The call fails with EBUSY, or with ETIMEDOUT if the command was sent.
 * @NVME_MI_RESULT_NO_ACK: nothing acknowledged the endpoint's address on its I2C bus
 * @NVME_MI_RESULT_NO_PRIMITIVES: no answer came, and the endpoint lacks the Control
 *	Primitives that would have been needed
 * @NVME_MI_RESULT_EXTENDED: the call timed out although More Processing Required had
 *	extended its deadline
 */
enum nvme_mi_result_flag {
	NVME_MI_RESULT_SENT		= 1 << 0,
	NVME_MI_RESULT_LOCATION		= 1 << 1,
	NVME_MI_RESULT_TRUNCATED	= 1 << 2,
	NVME_MI_RESULT_NO_RESPONSE	= 1 << 3,
	NVME_MI_RESULT_SIDE_EFFECT	= 1 << 4,
	NVME_MI_RESULT_FATAL		= 1 << 5,
	NVME_MI_RESULT_SHUT_DOWN	= 1 << 6,
	NVME_MI_RESULT_LINK_LOST	= 1 << 7,
	NVME_MI_RESULT_BUS_BUSY		= 1 << 8,
	NVME_MI_RESULT_NO_ACK		= 1 << 9,
	NVME_MI_RESULT_NO_PRIMITIVES	= 1 << 10,
	NVME_MI_RESULT_EXTENDED		= 1 << 11,
};

/**
 * struct nvme_mi_result - how a command ended; all fields are outputs
 * @error: in %NVME_MI_CONTEXT_HOST, the positive errno; otherwise zero
 * @nvme_status: the NVMe Status Field without the phase tag: code in bits 7:0,
 *	type in 10:8, Do Not Retry in 14
 * @mi_status: the Response Message Status (Figure 26)
 * @context: an &enum nvme_mi_context
 * @nmresp: the NVMe Management Response, 24 bits. With EMSGSIZE, it is the endpoint's
 *	MCTP Transmission Unit, which the MTU of the route does not match.
 * @data_len: how many bytes the driver wrote to the caller's buffer
 * @error_byte: the byte of the Request Message that holds the invalid parameter
 * @error_bit: that parameter's lowest bit in that byte
 * @phase: in band, the phase of section 4.3.1.2 or 4.3.2.2 in which servicing
 *	ended, 1 to 5. %NVME_MI_PHASE_UNKNOWN where more than one fits, where the
 *	device did not answer, and out of band.
 * @flags: a mask of &enum nvme_mi_result_flag; ignore unknown bits
 * @reserved: zero
 */
struct nvme_mi_result {
	__u32 error;
	__u16 nvme_status;
	__u8 mi_status;
	__u8 context;
	__u32 nmresp;
	__u32 data_len;
	__u16 error_byte;
	__u8 error_bit;
	__u8 phase;
	__u32 flags;
	__u32 reserved[2];
};

/**
 * enum nvme_mi_cmd_flag - how to send a command
 * @NVME_MI_CMD_SEND: the buffer, if any, goes to the device
 * @NVME_MI_CMD_RECEIVE: the buffer, if any, is for the response
 * @NVME_MI_CMD_VIA_BUFFER: out of band only: set the MEB bit, and move the data,
 *	up to %NVME_MI_MAX_BUFFERED bytes, through the Management Endpoint Buffer.
 *	No other caller uses the buffer until the whole transfer is over. This replaces the
 *	buffer's contents, so a reader gets EACCES if reader_side_effects is off.
 * @NVME_MI_CMD_AUTO_PAUSE: out of band only: set the CIAP bit, and resume the
 *	endpoint to get the response
 * @NVME_MI_CMD_EXTEND_TIMEOUT: out of band only: treat the timeout like the default one,
 *	which grows by what More Processing Required asks for
 * @NVME_MI_CMD_IGNORE_SHUTDOWN: for Admin commands only: set the Ignore Shutdown bit of
 *	revision 2.0, so that a controller that is shut down may use its media. This needs
 *	write access and CAP_SYS_ADMIN.
 *
 * A vendor or reserved opcode needs exactly one of the first two. The others need
 * neither, and one that contradicts Figure 59 gives EINVAL.
 */
enum nvme_mi_cmd_flag {
	NVME_MI_CMD_SEND		= 1 << 0,
	NVME_MI_CMD_RECEIVE		= 1 << 1,
	NVME_MI_CMD_VIA_BUFFER		= 1 << 2,
	NVME_MI_CMD_AUTO_PAUSE		= 1 << 3,
	NVME_MI_CMD_EXTEND_TIMEOUT	= 1 << 4,
	NVME_MI_CMD_IGNORE_SHUTDOWN	= 1 << 5,
};

#define NVME_MI_MAX_BUFFERED		0x100000

/**
 * struct nvme_mi_cmd - a Management Interface command (chapter 5)
 * @opcode: in: the opcode (Figure 57)
 * @unit: in: out of band, byte 5 of a PDA command (opcodes 0Dh to 0Fh); otherwise zero
 * @reserved1: in: zero
 * @reserved0: those two, for programs that do not know @unit
 * @flags: in: a mask of &enum nvme_mi_cmd_flag
 * @nmd0: in: NVMe Management Dword 0
 * @nmd1: in: NVMe Management Dword 1
 * @data: in: the address of the Request Data, or of a buffer for the Response Data
 * @data_len: in: its size, without padding. Request Data must be as long as the
 *	command says, and a buffer must hold all that the command asks for.
 * @timeout_ms: in: the deadline, counted from the call; zero for the default
 * @response: in: for a command that sends data and also receives some, the address of a buffer
 *	for the Response Data; otherwise zero. This is possible only out of band, and not with
 *	%NVME_MI_CMD_VIA_BUFFER.
 * @response_len: in: the size of that buffer, up to &nvme_mi_info.max_transfer; otherwise zero
 * @reserved2: in: zero
 * @reserved: those three, for programs that do not know @response
 * @result: out: filled whether or not the call succeeds; ignored on input
 */
__extension__ struct nvme_mi_cmd {
	__u8 opcode;

	union {
		__u8 reserved0[3];
		struct {
			__u8 unit;
			__u8 reserved1[2];
		};
	};

	__u32 flags;
	__u32 nmd0;
	__u32 nmd1;
	__aligned_u64 data;
	__u32 data_len;
	__u32 timeout_ms;

	union {
		__u32 reserved[8];
		struct {
			__aligned_u64 response;
			__u32 response_len;
			__u32 reserved2[5];
		};
	};

	struct nvme_mi_result result;
};

/**
 * struct nvme_mi_admin_command - an NVMe Admin command, out of band (chapter 6)
 * @opcode: in: the opcode. Its low bits say which way any data goes.
 * @reserved0: in: zero
 * @controller_id: in: the controller that it is for
 * @flags: in: a mask of the &enum nvme_mi_cmd_flag that are for out of band only
 * @nsid: in: Submission Queue Entry dword 1
 * @cdw2: in: dwords 2 to 5
 * @cdw10: in: dwords 10 to 15
 * @data_offset: in: how much of the command's own data to skip, in whole dwords
 * @data: in: the address of the data
 * @data_len: in: its size, in whole dwords
 * @timeout_ms: in: the deadline, counted from the call; zero for the default
 * @reserved: in: zero
 * @cqe: out: Completion Queue Entry dwords 0 and 1, if the controller completed it
 * @result: out: filled whether or not the call succeeds; ignored on input
 */
struct nvme_mi_admin_command {
	__u8 opcode;
	__u8 reserved0;
	__u16 controller_id;
	__u32 flags;
	__u32 nsid;
	__u32 cdw2[4];
	__u32 cdw10[6];
	__u32 data_offset;
	__aligned_u64 data;
	__u32 data_len;
	__u32 timeout_ms;
	__u32 reserved[6];
	__u32 cqe[2];
	struct nvme_mi_result result;
};

/**
 * struct nvme_mi_pcie_command - a PCIe command, out of band (chapter 7)
 * @opcode: in: the opcode (Figure 128). An odd one writes.
 * @bar: in: the Base Address Register, 0 to 5; zero for configuration space
 * @controller_id: in: the controller that it is for
 * @flags: in: a mask of the &enum nvme_mi_cmd_flag that are for out of band only
 * @offset: in: where to start in that space
 * @data: in: the address of the data
 * @data_len: in: its size, without padding
 * @timeout_ms: in: the deadline, counted from the call; zero for the default
 * @reserved: in: zero
 * @result: out: filled whether or not the call succeeds; ignored on input
 */
struct nvme_mi_pcie_command {
	__u8 opcode;
	__u8 bar;
	__u16 controller_id;
	__u32 flags;
	__aligned_u64 offset;
	__aligned_u64 data;
	__u32 data_len;
	__u32 timeout_ms;
	__u32 reserved[8];
	struct nvme_mi_result result;
};

/**
 * struct nvme_mi_primitive - a Control Primitive (section 4.2.1)
 * @opcode: in: the opcode (Figure 35)
 * @slot: in: the Command Slot, 0 or 1
 * @parameter: in: the Control Primitive Specific Parameter
 * @flags: in: zero
 * @data: in: for Replay, the address of a buffer for the replayed message,
 *	from its type byte through its MIC, which is not checked
 * @data_len: in: the size of that buffer; zero for the other primitives
 * @timeout_ms: in: the deadline, counted from the call; zero for the default
 * @reserved: in: zero
 * @response: out: the Control Primitive Specific Response
 * @result: out: filled whether or not the call succeeds; ignored on input
 *
 * A primitive does not wait for the slot, so it acts on whichever caller's command is there.
 */
struct nvme_mi_primitive {
	__u8 opcode;
	__u8 slot;
	__u16 parameter;
	__u32 flags;
	__aligned_u64 data;
	__u32 data_len;
	__u32 timeout_ms;
	__u32 reserved[5];
	__u32 response;
	struct nvme_mi_result result;
};

/**
 * enum nvme_mi_raw_flag - how to send a raw message
 * @NVME_MI_RAW_REPEATABLE: it changes nothing, so it may be sent again if it is lost
 * @NVME_MI_RAW_WRONG_MIC: send this command once, with a MIC that is wrong. If no response comes,
 *	the call succeeds with %NVME_MI_RESULT_NO_RESPONSE.
 */
enum nvme_mi_raw_flag {
	NVME_MI_RAW_REPEATABLE		= 1 << 0,
	NVME_MI_RAW_WRONG_MIC		= 1 << 1,
};

/**
 * struct nvme_mi_raw - an out-of-band message that is sent as it is, to test an endpoint
 * @request: in: the address of the message, from its type byte 84h up to its MIC, which is added
 * @response: in: the address of a buffer for the response, which is also without its MIC
 * @request_len: in: the length of the message, from 4 to 4,220 bytes
 * @response_len: in: the size of that buffer, up to 4,220 bytes
 * @flags: in: a mask of &enum nvme_mi_raw_flag
 * @timeout_ms: in: the deadline, counted from the call; zero for the default
 * @reserved: in: zero
 * @result: out: filled whether or not the call succeeds; ignored on input
 *
 * The message waits until the Command Slot that it names is free, even if it is a Control
 * Primitive. The call succeeds if a response comes, whatever that says. The driver does not keep
 * status bits that the message clears. This needs write access and CAP_SYS_ADMIN.
 */
struct nvme_mi_raw {
	__aligned_u64 request;
	__aligned_u64 response;
	__u32 request_len;
	__u32 response_len;
	__u32 flags;
	__u32 timeout_ms;
	__u32 reserved[8];
	struct nvme_mi_result result;
};

/**
 * enum nvme_mi_record_kind - what a record of a capture holds; skip unknown kinds
 * @NVME_MI_RECORD_SENT: a message to the endpoint, from its type byte through its MIC
 * @NVME_MI_RECORD_RECEIVED: a message from the endpoint, likewise
 * @NVME_MI_RECORD_SUBMISSION: in band, a Submission Queue Entry and then any data for the device
 * @NVME_MI_RECORD_COMPLETION: a Completion Queue Entry and then any data from the device
 * @NVME_MI_RECORD_NO_COMPLETION: no bytes, as the command has ended with &nvme_mi_record.error
 */
enum nvme_mi_record_kind {
	NVME_MI_RECORD_SENT		= 1,
	NVME_MI_RECORD_RECEIVED		= 2,
	NVME_MI_RECORD_SUBMISSION	= 3,
	NVME_MI_RECORD_COMPLETION	= 4,
	NVME_MI_RECORD_NO_COMPLETION	= 5,
};

/**
 * enum nvme_mi_record_flag - details of a record; ignore unknown bits
 * @NVME_MI_RECORD_DAMAGED: the message has a wrong MIC, type byte or length
 * @NVME_MI_RECORD_NOT_SENT: the command without a completion has never reached the device
 */
enum nvme_mi_record_flag {
	NVME_MI_RECORD_DAMAGED		= 1 << 0,
	NVME_MI_RECORD_NOT_SENT		= 1 << 1,
};

#define NVME_MI_RECORD_MAX		0x20000

/**
 * struct nvme_mi_record - the start of a record, which @len bytes follow; all fields are outputs
 * @time_ns: when the host sent or received it, by CLOCK_REALTIME
 * @len: how many of its bytes are kept, up to %NVME_MI_RECORD_MAX. The data of Security Send and
 *	Security Receive is not, and neither is that of a response to another caller.
 * @full_len: how many it had
 * @command: in band, a number that a submission shares with its completion. In the queue entries,
 *	the Command Identifier, the data pointer and the fields about the queue are zero.
 * @error: a positive errno, or zero
 * @kind: an &enum nvme_mi_record_kind
 * @flags: a mask of &enum nvme_mi_record_flag
 * @reserved: zero
 *
 * The next record starts at the next multiple of 8 bytes.
 */
struct nvme_mi_record {
	__aligned_u64 time_ns;
	__u32 len;
	__u32 full_len;
	__u32 command;
	__u16 error;
	__u8 kind;
	__u8 flags;
	__u32 reserved[2];
};

/**
 * enum nvme_mi_capture_flag - what to do with a capture
 * @NVME_MI_CAPTURE_STOP: record no further commands
 */
enum nvme_mi_capture_flag {
	NVME_MI_CAPTURE_STOP		= 1 << 0,
};

#define NVME_MI_CAPTURE_MAX		0x200000

/**
 * struct nvme_mi_capture - starts to record this open file's commands, and takes the records
 * @data: in: the address of a buffer, which gets as many whole records as fit, oldest first
 * @data_len: in: its size; out: how much of it was filled. If the oldest record does not fit in
 *	a buffer whose size is not zero, the call fails with E2BIG.
 * @flags: in: a mask of &enum nvme_mi_capture_flag
 * @lost: out: how many records have been dropped since the last call, because memory was short
 *	or %NVME_MI_CAPTURE_MAX bytes were waiting; ignored on input
 * @reserved: in: zero
 *
 * The records include what the driver sends for the sake of those commands, such as retries and
 * checks of the device's identity. They do not include its health polls for a subscriber.
 */
struct nvme_mi_capture {
	__aligned_u64 data;
	__u32 data_len;
	__u32 flags;
	__u32 lost;
	__u32 reserved[7];
};

/**
 * enum nvme_mi_subscription_flag - what to subscribe to besides the health
 * @NVME_MI_SUBSCRIBE_OCCURRENCES: also queue what the endpoint's Asynchronous Event Messages
 *	report. poll() gives POLLPRI while %NVME_MI_IOCTL_OCCURRENCE has something to return.
 */
enum nvme_mi_subscription_flag {
	NVME_MI_SUBSCRIBE_OCCURRENCES	= 1 << 0,
};

/**
 * struct nvme_mi_subscription - a request for events; all fields are inputs
 * @flags: a mask of &enum nvme_mi_subscription_flag
 * @reserved: zero
 *
 * So that no change is missed, the driver clears the device's status bits and
 * its controllers' changed flags, and keeps them for callers of the node.
 * Programs that bypass the node no longer see them. If reader_side_effects is
 * off, the driver clears them only while the node has a subscriber with write
 * access. At other times a status bit is reported when it is first seen, and not
 * again until another program has cleared it. Changes of the values in
 * &nvme_mi_event.health are reported in either case.
 */
struct nvme_mi_subscription {
	__u32 flags;
	__u32 reserved[7];
};

/**
 * enum nvme_mi_event_kind - what an event reports; ignore unknown bits
 * @NVME_MI_EVENT_INITIAL: the current state, which is a subscriber's first event
 * @NVME_MI_EVENT_HEALTH: the health has changed
 * @NVME_MI_EVENT_LOST: the device has stopped answering its poll
 * @NVME_MI_EVENT_BACK: the device answers again
 * @NVME_MI_EVENT_REMOVED: the node is gone, and no event follows
 * @NVME_MI_EVENT_MERGED: this stands for several events that were not read in time
 */
enum nvme_mi_event_kind {
	NVME_MI_EVENT_INITIAL	= 1 << 0,
	NVME_MI_EVENT_HEALTH	= 1 << 1,
	NVME_MI_EVENT_LOST	= 1 << 2,
	NVME_MI_EVENT_BACK	= 1 << 3,
	NVME_MI_EVENT_REMOVED	= 1 << 4,
	NVME_MI_EVENT_MERGED	= 1 << 5,
};

/**
 * struct nvme_mi_event - what read() gives a subscriber
 * @sequence: counts the node's events. A merged event has that of its last.
 * @time_ns: when the driver learned of it, by CLOCK_REALTIME
 * @kinds: a mask of &enum nvme_mi_event_kind
 * @count: how many events it stands for
 * @error: zero, or a negative errno that says why @health is not known
 * @changes: the bits of the Composite Controller Status that have been raised
 * @warnings: the critical warnings that were active in any event that it stands for
 * @reserved0: zero
 * @health: the NVM Subsystem Health Data Structure, or zeros with @error
 * @reserved: zero
 */
struct nvme_mi_event {
	__aligned_u64 sequence;
	__aligned_u64 time_ns;
	__u32 kinds;
	__u32 count;
	__s32 error;
	__u16 changes;
	__u8 warnings;
	__u8 reserved0;
	__u8 health[8];
	__u32 reserved[6];
};

/**
 * enum nvme_mi_occurrence_flag - details of an occurrence; ignore unknown bits
 * @NVME_MI_OCCURRENCE_STATE: this need not be a change. Event messages may have been lost,
 *	so the driver has asked the endpoint for the present state of its events.
 */
enum nvme_mi_occurrence_flag {
	NVME_MI_OCCURRENCE_STATE	= 1 << 0,
};

/**
 * struct nvme_mi_occurrence - an entry of an Asynchronous Event Message; all fields are outputs
 * @sequence: counts the node's occurrences. A gap means that the subscriber's queue was full,
 *	and that the oldest were dropped.
 * @time_ns: when the driver learned of it, by CLOCK_REALTIME
 * @flags: a mask of &enum nvme_mi_occurrence_flag
 * @object: which object of the scope it is about, such as a controller's ID
 * @id: the event's ID. Those from C0h up are the vendor's.
 * @scope: the kind of that object
 * @info_len: how many bytes at the start of @data are the event's own information
 * @vendor_len: how many bytes after those are the vendor's information
 * @reserved: zero
 * @data: both kinds of information, and then zeros
 */
struct nvme_mi_occurrence {
	__aligned_u64 sequence;
	__aligned_u64 time_ns;
	__u32 flags;
	__u32 object;
	__u8 id;
	__u8 scope;
	__u8 info_len;
	__u8 vendor_len;
	__u32 reserved[3];
	__u8 data[512];
};

/**
 * enum nvme_mi_ses_lock_flag - what to do with the lock
 * @NVME_MI_SES_UNLOCK: release it, if this open file holds it
 */
enum nvme_mi_ses_lock_flag {
	NVME_MI_SES_UNLOCK		= 1 << 0,
};

#define NVME_MI_SES_LOCK_MS		10000

/**
 * struct nvme_mi_ses_lock - takes or releases the lock on an enclosure's elements
 * @flags: in: a mask of &enum nvme_mi_ses_lock_flag
 * @timeout_ms: in: how long to wait for the lock before failing with EBUSY; zero for twice
 *	%NVME_MI_SES_LOCK_MS
 * @reserved: in: zero
 *
 * A control element replaces all requests of its element, so it is made from the Enclosure Status
 * page. While a program holds this lock, no write to /sys/class/enclosure and no other holder comes
 * between the two pages. The lock is advisory, and needs the node open for writing. It ends when
 * the file is closed, or when it has been held for %NVME_MI_SES_LOCK_MS and another caller waits.
 */
struct nvme_mi_ses_lock {
	__u32 flags;
	__u32 timeout_ms;
	__u32 reserved[6];
};

/**
 * enum nvme_mi_attach_flag - how to attach
 * @NVME_MI_ATTACH_FORCE: attach even if the controller does not report NVMe-MI
 *	support or, out of band, if the endpoint does not answer
 * @NVME_MI_ATTACH_ONE_SLOT: out of band only: never use Command Slot 1
 */
enum nvme_mi_attach_flag {
	NVME_MI_ATTACH_FORCE		= 1 << 0,
	NVME_MI_ATTACH_ONE_SLOT		= 1 << 1,
};

/**
 * struct nvme_mi_attach - a node to add or remove; all fields are inputs
 * @address: the controller or endpoint
 * @flags: a mask of &enum nvme_mi_attach_flag; zero to detach
 * @reserved: zero
 */
struct nvme_mi_attach {
	struct nvme_mi_address address;
	__u32 flags;
	__u32 reserved[7];
};

/* 'N' 0x70 to 0x7f, the end of the NVMe driver's range. On a device's node: */
#define NVME_MI_IOCTL_INFO		_IOR('N', 0x70, struct nvme_mi_info)
#define NVME_MI_IOCTL_COMMAND		_IOWR('N', 0x71, struct nvme_mi_cmd)
#define NVME_MI_IOCTL_ADMIN		_IOWR('N', 0x72, struct nvme_mi_admin_command)
#define NVME_MI_IOCTL_PCIE		_IOWR('N', 0x73, struct nvme_mi_pcie_command)
#define NVME_MI_IOCTL_PRIMITIVE		_IOWR('N', 0x74, struct nvme_mi_primitive)
#define NVME_MI_IOCTL_SUBSCRIBE		_IOW('N', 0x75, struct nvme_mi_subscription)
#define NVME_MI_IOCTL_OCCURRENCE	_IOR('N', 0x76, struct nvme_mi_occurrence)
#define NVME_MI_IOCTL_SES_LOCK		_IOW('N', 0x77, struct nvme_mi_ses_lock)
#define NVME_MI_IOCTL_CAPTURE		_IOWR('N', 0x78, struct nvme_mi_capture)
#define NVME_MI_IOCTL_RAW		_IOWR('N', 0x79, struct nvme_mi_raw)

/* On /dev/nvme-mi-control: */
#define NVME_MI_IOCTL_ATTACH		_IOW('N', 0x7e, struct nvme_mi_attach)
#define NVME_MI_IOCTL_DETACH		_IOW('N', 0x7f, struct nvme_mi_attach)

#endif /* _UAPI_LINUX_NVME_MI_H */
