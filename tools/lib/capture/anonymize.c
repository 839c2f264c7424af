// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Following the commands to one device, to know what the data of each response is. Only data that
 * is known to have no identifier is kept as it is.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <nvmemi/wire.h>

#include "common/nvme-types.h"
#include "lib/base/bytes.h"
#include "lib/base/crc32c.h"
#include "proto/oob/message.h"
#include "proto/tunnel.h"
#include "anonymize.h"
#include "scramble.h"

#define LARGEST_PAGE	0x10004
#define IN_BAND_PENDING 16

enum content {
	CONTENT_UNKNOWN,
	CONTENT_HARMLESS,
	CONTENT_CONTROLLER,
	CONTENT_NAMESPACE,
	CONTENT_VPD,
	CONTENT_SES_PAGE,
	CONTENT_BUFFER,
};

/* What a command returns: a part of @content, from @offset on */
struct subject {
	enum content content;
	__u32 offset;
};

/* The first @known bytes of something that is read in pieces */
struct original {
	size_t known;
	__u8 bytes[LARGEST_PAGE];
};

/* A slot's last command. Once it has been @answered, @crc is that of its response. */
struct command {
	struct subject subject;
	__u8 type;
	bool fills_buffer;
	bool answered;
	__u32 crc;
};

struct mi_anonymizer {
	__u64 key;
	struct command in_slot[2];
	struct subject in_band[IN_BAND_PENDING];
	__u32 command_in_band[IN_BAND_PENDING];
	struct subject in_buffer;
	struct original vpd;
	struct original buffer;
	__u8 work[LARGEST_PAGE];
};

static mi_scrambler *const scramblers[] = {
	[CONTENT_CONTROLLER] = mi_scramble_controller,
	[CONTENT_NAMESPACE] = mi_scramble_namespace,
	[CONTENT_VPD] = mi_scramble_vpd,
	[CONTENT_SES_PAGE] = mi_scramble_ses_page,
};

struct mi_anonymizer *mi_anonymizer_create(__u64 key)
{
	struct mi_anonymizer *anonymizer = calloc(1, sizeof(*anonymizer));

	if (anonymizer)
		anonymizer->key = key;
	return anonymizer;
}

static struct subject mi_subject(__u8 opcode, __u32 nmd0)
{
	switch (opcode) {
	case NVMEMI_OP_READ_STRUCTURE:
	case NVMEMI_OP_SUBSYSTEM_HEALTH:
	case NVMEMI_OP_CONTROLLER_HEALTH:
		return (struct subject){ CONTENT_HARMLESS };
	case NVMEMI_OP_CONFIG_GET:
		return (struct subject){ (nmd0 & 0xff) <= NVMEMI_CONFIG_EVENTS ? CONTENT_HARMLESS :
										 CONTENT_UNKNOWN };
	case NVMEMI_OP_VPD_READ:
		return (struct subject){ CONTENT_VPD, nmd0 & 0xffff };
	case NVMEMI_OP_SES_RECEIVE:
		return (struct subject){ CONTENT_SES_PAGE };
	case NVMEMI_OP_BUFFER_READ:
		return (struct subject){ CONTENT_BUFFER, nmd0 };
	default:
		return (struct subject){};
	}
}

static enum content admin_content(__u8 opcode, __u8 selector)
{
	/* Lists of IDs, and the pages with capabilities, counters and firmware revisions */
	static const __u8 identify[] = { 0x02, 0x10, 0x12, 0x13 };
	static const __u8 logs[] = { 0x00, 0x01, 0x02, 0x03, 0x04, 0x05,
				     0x06, 0x12, 0x13, 0x14, 0x81 };

	if (opcode == nvme_admin_get_log_page && memchr(logs, selector, sizeof(logs)))
		return CONTENT_HARMLESS;
	if (opcode != nvme_admin_identify)
		return CONTENT_UNKNOWN;
	if (selector == NVME_IDENTIFY_CNS_CTRL)
		return CONTENT_CONTROLLER;
	if (selector == NVME_IDENTIFY_CNS_NS)
		return CONTENT_NAMESPACE;
	return memchr(identify, selector, sizeof(identify)) ? CONTENT_HARMLESS : CONTENT_UNKNOWN;
}

/* Returns whether everything up to the end of this piece is known. */
static bool remember(struct original *original, size_t offset, const __u8 *data, size_t len)
{
	if (offset > original->known || len > LARGEST_PAGE - offset)
		return false;
	memcpy(original->bytes + offset, data, len);
	original->known = MAX(original->known, offset + len);
	return true;
}

/* Puts what precedes the piece in the work area, and returns whether the piece can be parsed. */
static bool prepare(struct mi_anonymizer *a, struct subject *subject, const __u8 *data, size_t len)
{
	struct original *original = subject->content == CONTENT_VPD ? &a->vpd : NULL;

	if (subject->content == CONTENT_BUFFER) {
		original = &a->buffer;
		subject->content = a->in_buffer.offset ? CONTENT_UNKNOWN : a->in_buffer.content;
	}
	if (subject->content == CONTENT_UNKNOWN || subject->offset > LARGEST_PAGE ||
	    len > LARGEST_PAGE - subject->offset ||
	    (original && !remember(original, subject->offset, data, len)))
		return false;

	if (original)
		memcpy(a->work, original->bytes, subject->offset);
	else
		memset(a->work, 0, subject->offset);
	return true;
}

static void replace(struct mi_anonymizer *a, struct subject subject, __u8 *data, size_t len)
{
	enum content content = subject.content == CONTENT_BUFFER ? a->in_buffer.content :
								   subject.content;

	if (content == CONTENT_HARMLESS)
		return;
	if (content == CONTENT_BUFFER || !prepare(a, &subject, data, len)) {
		memset(data, 0, len);
		return;
	}
	memcpy(a->work + subject.offset, data, len);
	scramblers[subject.content](a->key, a->work, subject.offset + len);
	memcpy(data, a->work + subject.offset, len);
}

static void erase_request_data(__u8 opcode, __u8 *data, size_t len)
{
	if (opcode != NVMEMI_OP_SES_SEND || !len || data[0] != NVMEMI_SES_ENCLOSURE_CONTROL)
		memset(data, 0, len);
}

static void take_request(struct mi_anonymizer *a, __u8 *message, __u32 len)
{
	__u8 type = message[1] >> 3 & 0xf, opcode = message[NVMEMI_REQUEST_OPCODE];
	unsigned int slot = message[1] & NVME_MI_NMP_SLOT;
	__u32 head = type == NVMEMI_MESSAGE_PCIE ? 20 : NVMEMI_REQUEST_DATA;
	struct subject subject = {};

	if (type == NVMEMI_MESSAGE_CONTROL)
		return;
	if (type == NVMEMI_MESSAGE_ADMIN)
		head = 68;
	if (len >= head && type == NVMEMI_MESSAGE_MI)
		subject = mi_subject(opcode, get_le32(message + NVMEMI_REQUEST_NMD0));
	if (len >= head && type == NVMEMI_MESSAGE_ADMIN)
		subject = (struct subject){ admin_content(opcode, message[44]),
					    get_le32(message + 28) };
	if (len > head)
		erase_request_data(type == NVMEMI_MESSAGE_MI ? opcode : 0, message + head,
				   len - head);

	a->in_slot[slot] = (struct command){ subject, type, message[2] & NVME_MI_HEADER_BUFFER };
	if (a->in_slot[slot].fills_buffer ||
	    (type == NVMEMI_MESSAGE_MI && opcode == NVMEMI_OP_BUFFER_WRITE)) {
		a->in_buffer = (struct subject){};
		a->buffer.known = 0;
	}
}

/* Replay gives the slot's last response, which may be that to another caller's command. */
static bool answers(struct mi_anonymizer *a, struct command *command, const __u8 *message,
		    __u32 len)
{
	__u32 crc = mi_crc32c(message, len);

	if ((message[1] >> 3 & 0xf) != command->type || len < NVME_MI_RESPONSE_SIZE)
		return false;
	if (command->answered || message[NVME_MI_STATUS] == NVMEMI_SC_MORE_PROCESSING)
		return crc == command->crc;

	command->answered = true;
	command->crc = crc;
	if (command->fills_buffer && !message[NVME_MI_STATUS] &&
	    (command->type != NVMEMI_MESSAGE_ADMIN ||
	     (len >= NVME_MI_ADMIN_RESPONSE_SIZE && !(get_le32(message + 16) >> 17))))
		a->in_buffer = command->subject;
	return true;
}

static void take_response(struct mi_anonymizer *a, __u8 *message, __u32 len, bool damaged)
{
	struct command *command = &a->in_slot[message[1] & NVME_MI_NMP_SLOT];
	bool known = !damaged && answers(a, command, message, len);
	__u32 head = known && command->type == NVMEMI_MESSAGE_ADMIN ? NVME_MI_ADMIN_RESPONSE_SIZE :
								      NVME_MI_RESPONSE_SIZE;

	/* What is replayed from an offset has data straight after its header. */
	if (damaged && len > NVME_MI_RESPONSE_SIZE)
		head = NVME_MI_HEADER_SIZE;
	if (len > head)
		replace(a, known ? command->subject : (struct subject){}, message + head,
			len - head);
}

static void take_submission(struct mi_anonymizer *a, __u32 command, __u8 *sqe, __u32 len)
{
	bool tunnel = sqe[0] == NVME_MI_ADMIN_SEND || sqe[0] == NVME_MI_ADMIN_RECEIVE;

	a->command_in_band[command % IN_BAND_PENDING] = command;
	a->in_band[command % IN_BAND_PENDING] =
		tunnel ? mi_subject(sqe[44], get_le32(sqe + 48)) :
			 (struct subject){ admin_content(sqe[0], sqe[40]) };
	erase_request_data(tunnel ? sqe[44] : 0, sqe + NVME_MI_SQE_SIZE, len - NVME_MI_SQE_SIZE);
}

void mi_anonymize(struct mi_anonymizer *anonymizer, const struct nvme_mi_record *record,
		  __u8 *bytes, __u32 len)
{
	unsigned int pending = record->command % IN_BAND_PENDING;

	if (record->kind == NVME_MI_RECORD_SENT && len > NVME_MI_HEADER_SIZE)
		take_request(anonymizer, bytes, len);
	else if (record->kind == NVME_MI_RECORD_RECEIVED && len > NVME_MI_HEADER_SIZE)
		take_response(anonymizer, bytes, len, record->flags & NVME_MI_RECORD_DAMAGED);
	else if (record->kind == NVME_MI_RECORD_SUBMISSION && len >= NVME_MI_SQE_SIZE)
		take_submission(anonymizer, record->command, bytes, len);
	else if (record->kind == NVME_MI_RECORD_COMPLETION && len > NVME_MI_CQE_SIZE)
		replace(anonymizer,
			anonymizer->command_in_band[pending] == record->command ?
				anonymizer->in_band[pending] :
				(struct subject){},
			bytes + NVME_MI_CQE_SIZE, len - NVME_MI_CQE_SIZE);
}
