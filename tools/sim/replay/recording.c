// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stddef.h>
#include <string.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "common/capture/entries.h"
#include "common/nvme-types.h"
#include "sim/base/memory.h"
#include "sim/model/config.h"
#include "sim/model/drive.h"
#include "sim/model/setup/configure.h"
#include "answers.h"
#include "recording.h"

#define MIC_SIZE	    4
#define RESPONSE_SIZE	    8
#define ADMIN_REQUEST_SIZE  68
#define ADMIN_RESPONSE_SIZE 20
#define CQE_SIZE	    16
#define LAST_CONTROLLER	    0xffef

/* A completion is looked for among this many of the latest submissions. */
#define PENDING_COMMANDS 64

/* The requests of each Command Slot that a response may belong to */
struct pairing {
	struct replay *replay;
	struct recorded *commands[2];
	struct recorded *primitives[2];
	struct recorded *last_command;
	struct recorded *last;
};

static int type_of(const struct capture_entry *message)
{
	return message->bytes[1] >> 3 & 0xf;
}

static int slot_of(const struct capture_entry *message)
{
	return message->bytes[1] & 1;
}

static void answer(struct recorded *recorded, const struct capture_entry *response)
{
	int64_t delay_ns = (int64_t)(response->time_ns - recorded->request->time_ns);

	recorded->response = response;
	recorded->delay_us = MAX(delay_ns, 0) / 1000;
}

static void take_request(struct pairing *p, const struct capture_entry *entry)
{
	struct recorded *recorded = &p->replay->exchanges[p->replay->count++];

	recorded->request = entry;
	p->last = recorded;
	if (type_of(entry) == NVMEMI_MESSAGE_CONTROL)
		p->primitives[slot_of(entry)] = recorded;
	else
		p->commands[slot_of(entry)] = p->last_command = recorded;
}

/* A primitive of the recovery that was sent twice may be answered again after the next request. */
static bool is_late_answer(const struct capture_entry *response,
			   const struct capture_entry *request)
{
	return !response->bytes[4] && response->bytes[PRIMITIVE_TAG] & RECOVERY_TAG &&
	       response->bytes[PRIMITIVE_TAG] != request->bytes[PRIMITIVE_TAG];
}

static void take_primitive_response(struct pairing *p, const struct capture_entry *entry)
{
	struct recorded *primitive = p->primitives[slot_of(entry)], *command;

	if (!primitive || primitive->response)
		primitive = p->primitives[!slot_of(entry)];
	if (!primitive || primitive->response || is_late_answer(entry, primitive->request))
		return;
	answer(primitive, entry);

	command = p->commands[slot_of(primitive->request)];
	if (command && !command->response &&
	    primitive->request->bytes[4] == NVMEMI_PRIMITIVE_GET_STATE && !entry->bytes[4])
		command->stayed_busy = entry->bytes[6] & NVMEMI_STATE_SLOT;
}

/* A drive may answer from the wrong slot, and damage may hit the slot's bit. */
static void take_command_response(struct pairing *p, const struct capture_entry *entry)
{
	struct recorded *command = p->commands[slot_of(entry)];
	bool replayed = p->last && type_of(p->last->request) == NVMEMI_MESSAGE_CONTROL &&
			p->last->request->bytes[4] == NVMEMI_PRIMITIVE_REPLAY;

	if (replayed && !p->last->extra) {
		p->last->extra = entry;
		p->last->extra_count = 1;
	}
	if (!command || command->response)
		command = p->last_command;
	if (!command || command->response)
		return;

	if (!capture_is_sound(entry)) {
		command->damaged = command->damaged ?: entry;
	} else if (entry->len < RESPONSE_SIZE + MIC_SIZE ||
		   entry->bytes[4] != NVMEMI_SC_MORE_PROCESSING) {
		answer(command, entry);
	} else if (!replayed) {
		command->extra = command->extra ?: entry;
		command->extra_count++;
	}
}

static void take_message(struct pairing *p, const struct capture_entry *entry)
{
	if (!capture_is_nvme_mi(entry) || entry->incomplete || entry->len < RESPONSE_SIZE)
		return;
	if (entry->kind == CAPTURE_SENT)
		take_request(p, entry);
	else if (type_of(entry) == NVMEMI_MESSAGE_CONTROL)
		take_primitive_response(p, entry);
	else if (type_of(entry) != NVMEMI_MESSAGE_EVENT)
		take_command_response(p, entry);
}

static void take_queue_entry(struct replay *replay, const struct capture_entry *entry)
{
	if (entry->kind == CAPTURE_SUBMISSION) {
		replay->exchanges[replay->count++].request = entry;
		return;
	}
	for (size_t i = replay->count; i-- && i + PENDING_COMMANDS >= replay->count;) {
		struct recorded *recorded = &replay->exchanges[i];

		if (recorded->request->command != entry->command)
			continue;
		if (entry->kind == CAPTURE_COMPLETION)
			answer(recorded, entry);
		else if (entry->not_sent)
			memmove(recorded, recorded + 1, (--replay->count - i) * sizeof(*recorded));
		replay->exchanges[replay->count] = (struct recorded){};
		return;
	}
}

/* Returns the data of a successful Identify Controller that starts at its first byte. */
static struct blob identify_data(const struct recorded *recorded)
{
	const struct capture_entry *request = recorded->request, *response = recorded->response;

	if (!response)
		return (struct blob){};
	if (request->kind == CAPTURE_SUBMISSION) {
		if (request->bytes[0] != nvme_admin_identify ||
		    request->bytes[40] != NVME_IDENTIFY_CNS_CTRL)
			return (struct blob){};
		return (struct blob){ response->bytes + CQE_SIZE, response->len - CQE_SIZE };
	}
	if (type_of(request) != NVMEMI_MESSAGE_ADMIN || request->len < ADMIN_REQUEST_SIZE ||
	    request->bytes[4] != nvme_admin_identify || get_le32(request->bytes + 28) ||
	    request->bytes[44] != NVME_IDENTIFY_CNS_CTRL ||
	    response->len < ADMIN_RESPONSE_SIZE + MIC_SIZE || response->bytes[4])
		return (struct blob){};
	return (struct blob){ response->bytes + ADMIN_RESPONSE_SIZE,
			      response->len - ADMIN_RESPONSE_SIZE - MIC_SIZE };
}

static void learn_identity(struct replay *replay)
{
	const size_t id_offset = offsetof(struct nvme_id_ctrl, cntlid);

	replay->controller = replay->device->via_node ? (long)replay->device->controller : -1;
	for (size_t i = 0; i < replay->count; i++) {
		const struct capture_entry *request = replay->exchanges[i].request;
		struct blob data = identify_data(&replay->exchanges[i]);

		data.len = MIN(data.len, sizeof(replay->identity));
		if (data.len <= replay->identity_len)
			continue;
		memcpy(replay->identity, data.data, data.len);
		replay->identity_len = data.len;
		if (request->kind == CAPTURE_SENT)
			replay->controller = get_le16(request->bytes + 6);
		else if (data.len >= id_offset + 2)
			replay->controller = get_le16(data.data + id_offset);
	}
}

static void learn_primitives(struct replay *replay)
{
	bool asked = false, refused = false;

	for (size_t i = 0; i < replay->count; i++) {
		const struct recorded *recorded = &replay->exchanges[i];

		if (recorded->request->kind != CAPTURE_SENT ||
		    type_of(recorded->request) != NVMEMI_MESSAGE_CONTROL)
			continue;
		if (recorded->response && !recorded->response->bytes[4])
			return;
		asked = true;
		refused |= !!recorded->response;
	}
	if (asked)
		replay->primitives = refused ? PRIMITIVES_REFUSE : PRIMITIVES_IGNORE;
}

struct replay *recording_load(const struct capture *capture, uint32_t device)
{
	struct replay *replay = zalloc(sizeof(*replay));
	struct pairing pairing = { replay };
	size_t count = 1;

	for (size_t i = 0; i < capture->entry_count; i++)
		count += capture->entries[i].device == device;
	replay->device = &capture->devices[device];
	replay->anonymized = capture->anonymized;
	replay->exchanges = zalloc(count * sizeof(*replay->exchanges));

	for (size_t i = 0; i < capture->entry_count; i++) {
		const struct capture_entry *entry = &capture->entries[i];

		if (entry->device == device && entry->kind <= CAPTURE_RECEIVED)
			take_message(&pairing, entry);
		else if (entry->device == device && entry->kind <= CAPTURE_NO_COMPLETION)
			take_queue_entry(replay, entry);
	}
	learn_identity(replay);
	learn_primitives(replay);
	return replay;
}

void recording_rewind(struct drive *drive)
{
	struct drive_config config = drive->config;
	struct replay *replay = drive->replay;

	replay->first_unused = 0;
	for (size_t i = 0; i < replay->count; i++)
		replay->exchanges[i].used = false;

	if (replay->controller >= 0 && replay->controller <= LAST_CONTROLLER)
		config.first_controller = replay->controller;
	config.mi = replay->device->bus == CAPTURE_IN_BAND;
	config.mctp_mi = !config.mi;
	config.primitives = replay->primitives;
	drive_configure(drive, &config);
}
