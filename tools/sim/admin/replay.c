// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "common/capture/entries.h"
#include "common/nvme-types.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/model/drive.h"
#include "sim/model/fault/fault.h"
#include "sim/model/fault/hold.h"
#include "sim/model/power.h"
#include "sim/nvme/request.h"
#include "sim/replay/answers.h"
#include "replay.h"

#define CQE_SIZE		 16
#define FIRST_MANAGEMENT_FEATURE 0x78

/* Command Dword 10 of the Security Receive with which Linux looks for Opal: protocol 1, ComID 1 */
#define OPAL_DISCOVERY 0x01000100

struct pending {
	struct nvme_request *req;
	const struct recorded *recorded;
	struct hold hold;
};

/* The Command Identifier and the data pointer are not in a capture. */
static bool matches_entry(const struct replay *replay, const struct capture_entry *recorded,
			  const void *arg)
{
	const struct nvme_request *req = arg;
	size_t len = recorded->len - SQE_SIZE;

	return recorded->bytes[0] == req->sqe[0] &&
	       !memcmp(recorded->bytes + 4, req->sqe + 4, 12) &&
	       !memcmp(recorded->bytes + 40, req->sqe + 40, 24) &&
	       (!len || replay->anonymized ||
		(req->data && len <= req->len &&
		 !memcmp(recorded->bytes + SQE_SIZE, req->data, len)));
}

static bool is_tunnel(const struct nvme_request *req)
{
	return req->sqe[0] == nvme_admin_nvme_mi_send || req->sqe[0] == nvme_admin_nvme_mi_recv;
}

static bool is_for_host_driver(const struct nvme_request *req)
{
	static const uint8_t logs[] = { NVME_LOG_LID_SMART, NVME_LOG_LID_FW_SLOT,
					NVME_LOG_LID_CHANGED_NS, NVME_LOG_LID_CMD_EFFECTS };
	uint8_t id = request_cdw(req, 10);

	switch (req->sqe[0]) {
	case nvme_admin_identify:
	case nvme_admin_async_event:
	case nvme_admin_keep_alive:
	case nvme_admin_abort_cmd:
		return true;
	case nvme_admin_get_features:
	case nvme_admin_set_features:
		return id < FIRST_MANAGEMENT_FEATURE;
	case nvme_admin_get_log_page:
		return memchr(logs, id, sizeof(logs));
	case nvme_admin_security_recv:
		return request_cdw(req, 10) == OPAL_DISCOVERY;
	default:
		return false;
	}
}

/* The host's driver must see the model's queues and transport, and the recorded names. */
static bool must_be_the_models(const struct nvme_request *req)
{
	return req->sqe[0] == nvme_admin_identify ||
	       (req->sqe[0] == nvme_admin_set_features && is_for_host_driver(req));
}

static void free_pending(struct nvme_request *req)
{
	struct pending *pending = req->context;

	hold_cancel(&pending->hold);
	free(pending);
}

static void complete(struct hold *hold)
{
	struct pending *pending = container_of(hold, struct pending, hold);
	const struct capture_entry *completion = pending->recorded->response;
	struct nvme_request *req = pending->req;
	size_t len = MIN(completion->len - CQE_SIZE + (size_t)completion->missing, req->len);
	uint8_t *data = zalloc(len + 1);

	memcpy(data, completion->bytes + CQE_SIZE, MIN(len, completion->len - CQE_SIZE));
	if (!(req->sqe[0] & 1))
		request_reply(req, data, len);
	free(data);
	req->result = get_le32(completion->bytes);
	free_pending(req);
	request_complete(req, get_le16(completion->bytes + 14) >> 1);
}

static void play(struct nvme_request *req, const struct recorded *recorded)
{
	struct fault_site site = { req->ctrl->drive, 0, PHASE_NONE, 0, NVMEMI_MESSAGE_CONTROL };
	struct pending *pending = zalloc(sizeof(*pending));

	*pending = (struct pending){ req, recorded };
	req->context = pending;
	req->cancel = free_pending;
	if (recorded->response) {
		if (!hold_start(&pending->hold, &site, MIN(replay_delay_ms(recorded), FAULT_MAX_MS),
				complete))
			complete(&pending->hold);
	} else if (is_tunnel(req) && (request_cdw(req, 11) & 0xff) == NVMEMI_OP_RESET) {
		request_cancel(req);
		drive_reset(site.drive);
	}
}

static void refuse_unrecorded(struct nvme_request *req)
{
	replay_note_unrecorded(req->ctrl->drive, "queue entry", req->sqe, SQE_SIZE);
	req->result = NVMEMI_NOT_RECORDED << 8 | UNRECORDED_STATUS;
	request_complete(req, is_tunnel(req) ? NVME_SC_SUCCESS : UNRECORDED_NVME_STATUS);
}

static void on_fetched(struct nvme_request *req)
{
	const struct recorded *recorded = replay_find(req->ctrl->drive->replay, matches_entry, req);

	if (recorded)
		play(req, recorded);
	else
		refuse_unrecorded(req);
}

bool replay_admin(struct nvme_request *req)
{
	struct replay *replay = req->ctrl->drive->replay;
	const struct recorded *recorded;

	if (!replay || replay->device->bus != CAPTURE_IN_BAND || must_be_the_models(req) ||
	    request_check(req))
		return false;
	if (req->sqe[0] & 1) {
		request_fetch(req, on_fetched);
		return true;
	}

	recorded = replay_find(replay, matches_entry, req);
	if (recorded)
		play(req, recorded);
	else if (is_for_host_driver(req))
		return false;
	else
		refuse_unrecorded(req);
	return true;
}
