// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>

#include "common/bytes.h"
#include "common/nvme-types.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/occurrence.h"
#include "events.h"
#include "request.h"

#define LIST_HEADER 5
#define ENTRY_SIZE  3
#define ENABLED	    0x80

static uint8_t controller_state(const struct controller *ctrl, uint8_t id)
{
	switch (id) {
	case NVMEMI_AE_READY:
		return NVME_CSTS_RDY(ctrl->csts);
	case NVMEMI_AE_FATAL:
		return NVME_CSTS_CFS(ctrl->csts);
	case NVMEMI_AE_SHUTDOWN:
		return NVME_CSTS_SHST(ctrl->csts);
	default:
		return NVME_CC_EN(ctrl->cc);
	}
}

static uint8_t state_of(struct drive *drive, const struct occurrence *occurrence)
{
	const struct controller *ctrl = controller_find(drive, occurrence->object);
	const struct drive_config *config = &drive->config;

	switch (occurrence->id) {
	case NVMEMI_AE_TEMPERATURE:
		return drive_temperature_code(drive);
	case NVMEMI_AE_PERCENTAGE_USED:
		return config->used;
	case NVMEMI_AE_SPARE:
		return config->spare;
	case NVMEMI_AE_CRITICAL_WARNING:
		return config->plain_warnings ? config->warnings : ~config->warnings;
	case NVMEMI_AE_LINK:
		return config->link_width != 0;
	case NVMEMI_AE_SANITIZE_FAILURE:
		return config->sanitize_failed == 1;
	case NVMEMI_AE_NAMESPACE_SANITIZE:
		return config->sanitize_failed == 2;
	default:
		return ctrl ? controller_state(ctrl, occurrence->id) : 0;
	}
}

void mi_events_report(struct drive *drive, struct blob *list)
{
	occurrences_report(drive, state_of, list);
}

static uint8_t delay_of(const struct mi_request *req)
{
	return req->nmd0 >> 16;
}

static uint8_t check_list(struct mi_request *req)
{
	size_t at, end;

	if (req->len < LIST_HEADER || get_le16(req->data + 2) > req->len)
		return NVMEMI_SC_INVALID_DATA_SIZE;
	end = get_le16(req->data + 2);
	at = req->data[4];
	if (at < LIST_HEADER)
		return mi_invalid(req, NVMEMI_REQUEST_DATA + 4, 0);

	for (int i = 0; i < req->data[0]; i++, at += req->data[at]) {
		if (at + ENTRY_SIZE > end || req->data[at] < ENTRY_SIZE)
			return mi_invalid(req, NVMEMI_REQUEST_DATA + at, 0);
		if (!event_is_supported(req->drive, req->data[at + 1]))
			return mi_invalid(req, NVMEMI_REQUEST_DATA + at + 1, 0);
	}
	if (req->data[0] && delay_of(req) < req->drive->config.event_delay)
		return mi_invalid(req, NVMEMI_REQUEST_NMD0, 16);
	return NVMEMI_SC_SUCCESS;
}

uint8_t mi_events_check(struct mi_request *req, bool set)
{
	if (!drive_has_events(req->drive))
		return mi_invalid(req, NVMEMI_REQUEST_NMD0, 0);
	return set ? check_list(req) : NVMEMI_SC_SUCCESS;
}

uint8_t mi_events_get(struct mi_request *req)
{
	uint8_t list[LIST_HEADER + NR_EVENT_IDS * ENTRY_SIZE] = { [4] = LIST_HEADER };
	size_t len = LIST_HEADER;

	for (int id = 0; id < NR_EVENT_IDS; id++) {
		if (!event_is_supported(req->drive, id))
			continue;
		list[len++] = ENTRY_SIZE;
		list[len++] = id;
		list[len++] = req->drive->occurrences->enabled[id] ? ENABLED : 0;
		list[0]++;
	}
	put_le16(list + 2, len);
	return mi_respond(req, list, len);
}

static void synchronize(const struct mi_request *req)
{
	struct occurrences *all = req->drive->occurrences;
	size_t at = req->data[4];

	for (int i = 0; i < req->data[0]; i++, at += req->data[at])
		all->enabled[req->data[at + 1]] = req->data[at + 2] & ENABLED;
	all->functions = req->nmd0 >> 24 & 7;
	all->delay_s = delay_of(req);
	all->retry_100ms = req->nmd0 >> 8;
	all->recipient = all->requester;

	/* The present state takes the place of whatever has overflowed. */
	if (all->overflow) {
		struct blob dropped = {};

		mi_events_report(req->drive, &dropped);
		blob_set(&dropped, NULL, 0);
	}
	occurrences_note_state(req->drive);
}

/* A list with entries is a Sync, and one without is an Ack. */
uint8_t mi_events_set(struct mi_request *req)
{
	struct drive *drive = req->drive;

	if (req->data[0]) {
		drive->oob.event_syncs++;
		synchronize(req);
	} else {
		drive->oob.event_acks++;
	}
	drive->occurrences->failed = false;
	mi_events_report(drive, &req->response);
	drive->occurrences->configured(drive);
	return NVMEMI_SC_SUCCESS;
}
