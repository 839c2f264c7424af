// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The table of Admin commands, and the life of a request.
 */
#include "admin.h"
#include "nonsense.h"

#define FLAGS_FUSED 0x03

void admin_complete(struct admin_request *req, uint16_t status)
{
	if (req->path == PATH_IN_BAND)
		nonsense_in_band(req, &status);
	req->ops->complete(req, status);
}

void admin_cancel(struct admin_request *req)
{
	if (req->cancel)
		req->cancel(req);
	req->ops->discard(req);
}

void admin_fetch(struct admin_request *req, void (*fetched)(struct admin_request *req))
{
	req->fetched = fetched;
	if (req->len)
		req->ops->fetch(req);
	else
		fetched(req);
}

int admin_reply(struct admin_request *req, const void *data, size_t len)
{
	blob_set(&req->reply, data, MIN(len, req->len));
	return NVME_SC_SUCCESS;
}

static void forget_event_request(struct admin_request *req)
{
	TAILQ_REMOVE(&req->ctrl->event_requests, req, link);
}

static int hold_event_request(struct admin_request *req)
{
	struct admin_request *other;
	int held = 0;

	TAILQ_FOREACH(other, &req->ctrl->event_requests, link)
		held++;
	if (held == MAX_EVENT_REQUESTS)
		return ADMIN_SPECIFIC_ERROR(NVME_SC_ASYNC_LIMIT);

	TAILQ_INSERT_TAIL(&req->ctrl->event_requests, req, link);
	req->cancel = forget_event_request;
	return ADMIN_PENDING;
}

void admin_post_event(struct controller *ctrl, uint32_t result)
{
	struct admin_request *req = TAILQ_FIRST(&ctrl->event_requests);

	if (!req)
		return;
	forget_event_request(req);
	req->result = result;
	admin_complete(req, NVME_SC_SUCCESS);
}

void admin_discard_event_requests(struct controller *ctrl)
{
	while (!TAILQ_EMPTY(&ctrl->event_requests))
		admin_cancel(TAILQ_FIRST(&ctrl->event_requests));
}

/* Abort is best effort, and bit 0 says that the command goes on. */
static int decline_abort(struct admin_request *req)
{
	req->result = 1;
	return NVME_SC_SUCCESS;
}

/* The timer never expires, so that a host may sit in a debugger. */
static int keep_alive(struct admin_request *req)
{
	return NVME_SC_SUCCESS;
}

#define MAINTENANCE .optional = true, .since = REVISION(1, 0), .not_in_sanitize = true

/* The paths are those of Figure 114. */
static const struct admin_command commands[] = {
	{ nvme_admin_get_log_page, BOTH_PATHS, admin_get_log_page, .buffered = true },
	{ nvme_admin_identify, BOTH_PATHS, admin_identify },
	{ nvme_admin_abort_cmd, IN_BAND, decline_abort },
	{ nvme_admin_set_features, BOTH_PATHS, admin_set_features, .optional = true },
	{ nvme_admin_get_features, BOTH_PATHS, admin_get_features },
	{ nvme_admin_async_event, IN_BAND, hold_event_request },
	{ nvme_admin_keep_alive, IN_BAND, keep_alive },
	{ nvme_admin_lockdown, BOTH_PATHS, admin_lockdown, .optional = true,
	  .since = REVISION(1, 2), .not_in_sanitize = true },
	{ nvme_admin_fw_commit, BOTH_PATHS, admin_firmware_commit, MAINTENANCE },
	{ nvme_admin_fw_download, BOTH_PATHS, admin_firmware_download, MAINTENANCE },
	{ nvme_admin_format_nvm, BOTH_PATHS, admin_format, MAINTENANCE },
	{ nvme_admin_sanitize_nvm, BOTH_PATHS, admin_sanitize, MAINTENANCE },
	{ nvme_admin_nvme_mi_send, IN_BAND, admin_tunnel, .raw = true },
	{ nvme_admin_nvme_mi_recv, IN_BAND, admin_tunnel, .raw = true },
};

const struct admin_command *admin_find(const struct drive *drive, enum path path, uint8_t opcode)
{
	for (const struct admin_command *c = commands; c < commands + ARRAY_SIZE(commands); c++) {
		if (c->opcode == opcode && c->paths & BIT(path))
			return !c->since || drive_has_option(drive, c->since) ? c : NULL;
	}
	return NULL;
}

uint16_t admin_check(const struct admin_request *req)
{
	bool too_long = req->len > (size_t)req->ctrl->drive->config.mdts;

	if (req->sqe[1] & FLAGS_FUSED || (too_long && req->path == PATH_IN_BAND))
		return ADMIN_INVALID_FIELD;
	return req->transport_status;
}

static void execute(struct admin_request *req)
{
	const struct admin_command *command = admin_find(req->ctrl->drive, req->path, req->sqe[0]);
	int status = command ? command->execute(req) : ADMIN_ERROR(NVME_SC_INVALID_OPCODE);

	if (status != ADMIN_PENDING)
		admin_complete(req, status);
}

void admin_submit(struct admin_request *req)
{
	const struct admin_command *command = admin_find(req->ctrl->drive, req->path, req->sqe[0]);
	uint16_t status = ADMIN_ERROR(NVME_SC_INVALID_OPCODE);

	if (command)
		status = command->raw ? NVME_SC_SUCCESS : admin_check(req);
	if (!status && command->not_in_sanitize && req->ctrl->drive->config.sanitize)
		status = NVME_SC_SANITIZE_IN_PROGRESS;

	if (status)
		admin_complete(req, status);
	else if (!command->raw && command->opcode & 1)
		admin_fetch(req, execute);
	else
		execute(req);
}
