/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Sending a request exactly as a check has made it, on either path. */
#ifndef CLI_CONFORMANCE_HARNESS_EXCHANGE_H
#define CLI_CONFORMANCE_HARNESS_EXCHANGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <nvmemi/nvmemi.h>

#define MIC_SIZE	    4
#define RESPONSE_SIZE	    8
#define ADMIN_REQUEST_SIZE  68
#define ADMIN_RESPONSE_SIZE 20

/* Figure 18 */
#define HEADER_SLOT	0x01
#define HEADER_TYPE	0x78
#define HEADER_RESPONSE 0x80
#define HEADER_BUFFER	0x01

#define ADMIN_GET_LOG_PAGE 0x02
#define ADMIN_IDENTIFY	   0x06
#define RETAIN_EVENT	   0x8000

/**
 * struct request - a message, whose other fields are zero
 * @type: an &enum nvmemi_message_type. In band it must be an NVMe-MI command, or an Admin
 *	command that only reads.
 * @opcode: the opcode
 * @slot: the Command Slot
 * @flags: byte 2 of the header
 * @dword0: NVMe Management Dword 0, an Admin command's dword 10, or a primitive's parameter
 * @dword1: NVMe Management Dword 1
 * @nsid: an Admin command's namespace
 * @controller: its controller, counted from the one that the device was opened with
 * @offset: its Data Offset
 * @length: its Data Length
 * @size: if not zero, the message is cut or padded with zeros to this size
 * @data: Request Data
 * @data_len: its length
 * @changes: it may change something, so it is never sent twice
 * @wrong_mic: it is sent with a wrong MIC
 */
struct request {
	uint8_t type;
	uint8_t opcode;
	uint8_t slot;
	uint8_t flags;
	uint32_t dword0;
	uint32_t dword1;
	uint32_t nsid;
	uint16_t controller;
	uint32_t offset;
	uint32_t length;
	uint32_t size;
	const void *data;
	uint32_t data_len;
	bool changes;
	bool wrong_mic;
};

/* clang-format off */
#define MI(op, ...) \
	{ .type = NVMEMI_MESSAGE_MI, .opcode = NVMEMI_OP_##op, .dword0 = __VA_ARGS__ }
#define PRIMITIVE(op, ...) \
	{ .type = NVMEMI_MESSAGE_CONTROL, .opcode = NVMEMI_PRIMITIVE_##op, .dword0 = __VA_ARGS__ }
#define ADMIN(op, ...) \
	{ .type = NVMEMI_MESSAGE_ADMIN, .opcode = (op), .dword0 = __VA_ARGS__ }
/* clang-format on */

#define STRUCTURE(type, ...) MI(READ_STRUCTURE, NVMEMI_DTYP_##type << 24 | __VA_ARGS__)
#define IDENTIFY(...)	     ADMIN(ADMIN_IDENTIFY, 1, __VA_ARGS__)
#define LOG_PAGE(page, size)                                                      \
	ADMIN(ADMIN_GET_LOG_PAGE, ((size) / 4 - 1) << 16 | RETAIN_EVENT | (page), \
	      .nsid = UINT32_MAX, .length = (size))

struct message {
	uint32_t len;
	uint8_t bytes[NVMEMI_MAX_MESSAGE];
};

/**
 * struct exchange - a request, and what came of it
 * @device: the device
 * @timeout_ms: the time for each request, or zero for the default
 * @tags: the Tag of the last Control Primitive
 * @request: the message without its MIC, or in band the queue entry and its data
 * @response: the same for the response. It is empty if none came.
 * @error: zero, or the negative errno with which no response came
 * @was_sent: the request may have reached the device
 * @status: the Response Message Status
 * @detail: the three bytes after it
 * @nvme_status: the status of an Admin command, which in band every command is
 * @data: the Response Data. In band, what the controller has not written is zeros.
 * @data_len: its length, which in band is that of the buffer
 * @last: out of band, the last message from the endpoint, with its MIC
 * @sent_ns: when the request was last sent
 * @delay_ns: how long after that the first message came
 * @damaged: how many messages have come with a wrong MIC
 * @announcements: how many More Processing Required have come without a Replay
 * @replaying: a Replay has been sent since the request
 * @is_last_command: no other command has been sent since
 */
struct exchange {
	struct nvmemi_device *device;
	unsigned int timeout_ms;
	uint8_t tags;
	struct message request;
	struct message response;
	int error;
	bool was_sent;
	uint8_t status;
	uint32_t detail;
	uint16_t nvme_status;
	uint8_t data[NVMEMI_MAX_MESSAGE];
	uint32_t data_len;
	struct message last;
	uint64_t sent_ns;
	uint64_t delay_ns;
	unsigned int damaged;
	unsigned int announcements;
	bool replaying;
	bool is_last_command;
};

/* Returns the library's result. @exchange must stay where it is until the device is closed. */
int exchange_init(struct exchange *exchange, struct nvmemi_device *device, unsigned int timeout_ms);

/* Returns whether a response came. */
bool exchange_run(struct exchange *exchange, const struct request *request);

static inline bool exchange_succeeded(const struct exchange *exchange)
{
	return !exchange->error && !exchange->status && !exchange->nvme_status;
}

static inline bool exchange_is_in_band(const struct exchange *exchange)
{
	return nvmemi_device_info(exchange->device)->address.transport != NVME_MI_TRANSPORT_MCTP;
}

#endif /* CLI_CONFORMANCE_HARNESS_EXCHANGE_H */
