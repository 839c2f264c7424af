// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <string.h>

#include <nvmemi/nvmemi.h>

#include "cli/base/alloc.h"
#include "cli/base/text.h"
#include "cli/output/report.h"
#include "common/bytes.h"
#include "common/capture/entries.h"
#include "describe.h"

#define MIC_SIZE	    4
#define RESPONSE_SIZE	    8
#define ADMIN_REQUEST_SIZE  68
#define ADMIN_RESPONSE_SIZE 20
#define PCIE_REQUEST_SIZE   20
#define SQE_SIZE	    64
#define CQE_SIZE	    16
#define ADMIN_MI_SEND	    0x1d
#define ADMIN_MI_RECEIVE    0x1e

struct line {
	struct field *item;
	char *text;
};

#define say(line, ...) text_append(&(line)->text, ", ", __VA_ARGS__)

static void say_name(struct line *line, enum nvmemi_name_set set, const char *what, uint8_t value)
{
	const struct nvmemi_name *name = nvmemi_name_find(set, value);

	if (name)
		say(line, "%s", name->title);
	else
		say(line, "%s %02Xh", what, value);
}

static void say_opcode(struct line *line, enum nvmemi_name_set set, const char *what,
		       uint8_t opcode)
{
	report_number(line->item, "opcode", NULL, opcode);
	say_name(line, set, what, opcode);
}

static void say_data(struct line *line, const struct capture_entry *entry, size_t len)
{
	len += entry->missing;
	report_number(line->item, "data_length", NULL, (int64_t)len);
	if (len)
		say(line, "%zu bytes%s", len, entry->zeroed || entry->missing ? " (omitted)" : "");
}

static void say_structure(struct line *line, uint32_t nmd0)
{
	static const char *const names[] = {
		"subsystem",	   "port", "controller list", "controller", "optional commands",
		"buffer commands",
	};
	uint8_t type = nmd0 >> 24;

	if (type == NVMEMI_DTYP_PORT || type == NVMEMI_DTYP_CONTROLLER)
		say(line, "%s %u", names[type],
		    type == NVMEMI_DTYP_PORT ? nmd0 >> 16 & 0xff : nmd0 & 0xffff);
	else if (type <= NVMEMI_DTYP_BUFFER_COMMANDS)
		say(line, "%s", names[type]);
	else
		say(line, "type %02Xh", type);
}

static void say_mi_command(struct line *line, uint8_t opcode, const uint8_t *dwords)
{
	uint32_t nmd0 = get_le32(dwords), nmd1 = get_le32(dwords + 4);

	say_opcode(line, NVMEMI_NAMES_OPCODE, "NVMe-MI command", opcode);
	report_number(line->item, "nmd0", NULL, nmd0);
	report_number(line->item, "nmd1", NULL, nmd1);
	if (opcode == NVMEMI_OP_READ_STRUCTURE)
		say_structure(line, nmd0);
	else if (opcode == NVMEMI_OP_SUBSYSTEM_HEALTH && nmd1 == NVMEMI_POLL_CLEAR)
		say(line, "clear");
	else if (opcode == NVMEMI_OP_VPD_READ || opcode == NVMEMI_OP_VPD_WRITE ||
		 opcode == NVMEMI_OP_BUFFER_READ || opcode == NVMEMI_OP_BUFFER_WRITE)
		say(line, "offset %u, length %u", nmd0, nmd1 & 0xffff);
	else if (opcode == NVMEMI_OP_SES_RECEIVE)
		say(line, "page %02Xh, length %u", nmd0 & 0xff, nmd1 & 0xffff);
	else if (nmd0 || nmd1)
		say(line, "dwords %08Xh %08Xh", nmd0, nmd1);
}

static void say_admin_command(struct line *line, uint8_t opcode, uint32_t nsid, uint32_t cdw10)
{
	say_opcode(line, NVMEMI_NAMES_ADMIN_OPCODE, "Admin command", opcode);
	report_number(line->item, "nsid", NULL, nsid);
	report_number(line->item, "cdw10", NULL, cdw10);
	if (opcode == 0x02)
		say(line, "page %02Xh", cdw10 & 0xff);
	else if (opcode == 0x06)
		say(line, "CNS %02Xh", cdw10 & 0xff);
	else if (opcode == 0x09 || opcode == 0x0a)
		say(line, "feature %02Xh", cdw10 & 0xff);
	else
		say(line, "dword 10 %08Xh", cdw10);
}

static uint8_t type_of(const uint8_t *message)
{
	return message[1] >> 3 & 0xf;
}

static void say_admin_request(struct line *line, const uint8_t *request)
{
	uint32_t offset = get_le32(request + 28), length = get_le32(request + 32);

	say_admin_command(line, request[4], get_le32(request + 8), get_le32(request + 44));
	report_number(line->item, "controller_id", NULL, get_le16(request + 6));
	report_number(line->item, "offset", NULL, offset);
	report_number(line->item, "length", NULL, length);
	say(line, "controller %u", get_le16(request + 6));
	if (offset || length)
		say(line, "offset %u, length %u", offset, length);
}

static void say_request(struct line *line, const struct capture_entry *entry)
{
	static const size_t sizes[16] = {
		[NVMEMI_MESSAGE_CONTROL] = RESPONSE_SIZE,
		[NVMEMI_MESSAGE_MI] = NVMEMI_REQUEST_DATA,
		[NVMEMI_MESSAGE_ADMIN] = ADMIN_REQUEST_SIZE,
		[NVMEMI_MESSAGE_PCIE] = PCIE_REQUEST_SIZE,
	};
	const uint8_t *request = entry->bytes;
	size_t len = entry->len - MIC_SIZE;
	uint8_t type = type_of(request);

	if (!sizes[type] || len < sizes[type]) {
		say(line, "request of type %u with %zu bytes", type, len);
		return;
	}
	if (type == NVMEMI_MESSAGE_CONTROL) {
		say_opcode(line, NVMEMI_NAMES_PRIMITIVE, "Control Primitive", request[4]);
		report_number(line->item, "tag", NULL, request[5]);
		say(line, "tag %02Xh", request[5]);
		if (get_le16(request + 6))
			say(line, "parameter %04Xh", get_le16(request + 6));
	} else if (type == NVMEMI_MESSAGE_MI) {
		say_mi_command(line, request[4], request + NVMEMI_REQUEST_NMD0);
	} else if (type == NVMEMI_MESSAGE_ADMIN) {
		say_admin_request(line, request);
	} else {
		say_opcode(line, NVMEMI_NAMES_PCIE_OPCODE, "PCIe command", request[4]);
		say(line, "offset %u, length %u", get_le32(request + 12), get_le16(request + 8));
	}
	if (request[2] & 1)
		say(line, "through the buffer");
	say_data(line, entry, len - sizes[type]);
}

/* @dword holds the status, and the three bytes after it. Returns whether it is a success. */
static bool say_status(struct line *line, uint32_t dword)
{
	uint8_t status = dword & 0xff;

	report_number(line->item, "status", NULL, status);
	say_name(line, NVMEMI_NAMES_STATUS, "status", status);
	if (status == NVMEMI_SC_INVALID_PARAMETER)
		say(line, "at byte %u, bit %u", dword >> 16, dword >> 8 & 7);
	else if (status == NVMEMI_SC_MORE_PROCESSING)
		say(line, "for %u ms", (dword >> 16) * 100);
	return !status;
}

static void say_nmresp(struct line *line, uint32_t dword)
{
	report_number(line->item, "nmresp", NULL, dword >> 8);
	if (dword >> 8)
		say(line, "response %06Xh", dword >> 8);
}

static void say_completion(struct line *line, uint16_t status, uint32_t dword0)
{
	report_number(line->item, "nvme_status", NULL, status);
	report_number(line->item, "dword0", NULL, dword0);
	if (status)
		say(line, "NVMe status %04Xh", status);
}

static void say_primitive_response(struct line *line, const uint8_t *response,
				   const struct capture_entry *request)
{
	bool known = request && request->len > 5 && request->bytes[5] == response[5];
	uint16_t value = get_le16(response + 6);

	report_number(line->item, "tag", NULL, response[5]);
	say(line, "tag %02Xh", response[5]);
	if (known && request->bytes[4] == NVMEMI_PRIMITIVE_GET_STATE) {
		say_name(line, NVMEMI_NAMES_SLOT_STATE, "state", value & NVMEMI_STATE_SLOT);
		for (unsigned int bit = 4; bit <= value; bit <<= 1)
			if (value & bit && nvmemi_name_find(NVMEMI_NAMES_STATE_FLAG, bit))
				say(line, "%s",
				    nvmemi_name_find(NVMEMI_NAMES_STATE_FLAG, bit)->title);
	} else if (known && request->bytes[4] == NVMEMI_PRIMITIVE_REPLAY) {
		say(line, "%s", value & 1 ? "the response follows" : "nothing to replay");
	} else if (value) {
		say(line, "response %04Xh", value);
	}
}

static void say_response(struct line *line, const struct capture_entry *entry,
			 const struct capture_entry *primitive)
{
	const uint8_t *response = entry->bytes;
	size_t len = entry->len - MIC_SIZE, fixed = RESPONSE_SIZE;
	uint8_t type = type_of(response);

	if (type == NVMEMI_MESSAGE_EVENT) {
		say(line, "Asynchronous Event Message with %zu bytes", len);
		return;
	}
	if (len < RESPONSE_SIZE) {
		say(line, "response of only %zu bytes", len);
		return;
	}
	if (!say_status(line, get_le32(response + 4)))
		return;

	if (type == NVMEMI_MESSAGE_CONTROL) {
		say_primitive_response(line, response, primitive);
	} else if (type == NVMEMI_MESSAGE_ADMIN && len >= ADMIN_RESPONSE_SIZE) {
		fixed = ADMIN_RESPONSE_SIZE;
		say_completion(line, get_le32(response + 16) >> 17, get_le32(response + 8));
		if (get_le32(response + 8))
			say(line, "dword 0 %08Xh", get_le32(response + 8));
	} else {
		say_nmresp(line, get_le32(response + 4));
	}
	say_data(line, entry, len - fixed);
}

static void say_other_message(struct line *line, const struct capture_entry *entry)
{
	report_number(line->item, "mctp_type", NULL, entry->bytes[0] & 0x7f);
	if (!entry->bytes[0] && entry->len >= 3)
		say(line, "MCTP control %s %02Xh", entry->bytes[1] & 0x80 ? "request" : "response",
		    entry->bytes[2]);
	else
		say(line, "MCTP message of type %02Xh", entry->bytes[0] & 0x7f);
	say(line, "%u bytes", entry->len);
}

static void say_message(struct line *line, struct conversation *conversation,
			const struct capture_entry *entry)
{
	bool sound = capture_is_sound(entry);
	unsigned int slot;

	report_bool(line->item, "mic_valid", NULL, sound);
	if (entry->len < 2 * MIC_SIZE || entry->incomplete) {
		say(line, "incomplete message of %u bytes", entry->len);
		return;
	}

	slot = entry->bytes[1] & 1;
	report_number(line->item, "type", NULL, type_of(entry->bytes));
	report_number(line->item, "slot", NULL, slot);
	say(line, "slot %u%s", slot, sound ? "" : ", WRONG MIC");
	if (entry->kind == CAPTURE_RECEIVED) {
		say_response(line, entry, conversation->primitives[slot]);
		return;
	}
	if (type_of(entry->bytes) == NVMEMI_MESSAGE_CONTROL)
		conversation->primitives[slot] = entry;
	say_request(line, entry);
}

static bool is_tunnel(const struct capture_entry *submission)
{
	return submission->bytes[0] == ADMIN_MI_SEND || submission->bytes[0] == ADMIN_MI_RECEIVE;
}

static void say_in_band(struct line *line, struct conversation *conversation,
			const struct capture_entry *entry)
{
	const struct capture_entry **sent =
		&conversation->submissions[entry->command % PENDING_COMMANDS];
	const uint8_t *bytes = entry->bytes;

	report_number(line->item, "command", NULL, entry->command);
	if (entry->kind == CAPTURE_NO_COMPLETION) {
		report_number(line->item, "errno", NULL, entry->error);
		say(line, "%s: %s", entry->not_sent ? "not sent" : "no completion",
		    strerror(entry->error));
	} else if (entry->kind == CAPTURE_SUBMISSION) {
		*sent = entry;
		report_number(line->item, "admin_opcode", NULL, bytes[0]);
		if (is_tunnel(entry))
			say_mi_command(line, bytes[44], bytes + 48);
		else
			say_admin_command(line, bytes[0], get_le32(bytes + 4),
					  get_le32(bytes + 40));
		say_data(line, entry, entry->len - SQE_SIZE);
	} else {
		uint16_t status = get_le16(bytes + 14) >> 1;
		uint32_t dword0 = get_le32(bytes);

		say_completion(line, status, dword0);
		if (!status && *sent && (*sent)->command == entry->command && is_tunnel(*sent)) {
			if (say_status(line, dword0))
				say_nmresp(line, dword0);
		} else if (!status) {
			say(line, "Success, dword 0 %08Xh", dword0);
		}
		say_data(line, entry, entry->len - CQE_SIZE);
	}
}

static void say_i2c(struct line *line, const struct capture_entry *entry)
{
	AUTO_FREE char *data = text_hex(entry->bytes + 1, entry->len - 1);

	report_number(line->item, "address", NULL, entry->bytes[0] >> 1);
	report_bool(line->item, "failed", NULL, entry->failed);
	say(line, "%s address %02Xh", entry->kind == CAPTURE_I2C_READ ? "read from" : "write to",
	    entry->bytes[0] >> 1);
	if (entry->len > 1)
		say(line, "%.64s", data);
	if (entry->failed)
		say(line, "failed");
}

char *describe_entry(struct conversation *conversation, const struct capture_entry *entry,
		     struct field *item)
{
	struct line line = { item };

	if (entry->kind >= CAPTURE_I2C_WRITE)
		say_i2c(&line, entry);
	else if (entry->kind >= CAPTURE_SUBMISSION)
		say_in_band(&line, conversation, entry);
	else if (capture_is_nvme_mi(entry))
		say_message(&line, conversation, entry);
	else
		say_other_message(&line, entry);
	return line.text;
}
