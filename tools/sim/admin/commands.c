// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/nvme-types.h"
#include "sim/admin/features/features.h"
#include "sim/admin/features/lockdown.h"
#include "sim/base/macros.h"
#include "sim/model/catalog.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/nvme/events.h"
#include "sim/nvme/request.h"
#include "commands.h"
#include "erase.h"
#include "firmware.h"
#include "identify.h"
#include "log.h"
#include "namespaces.h"
#include "replay.h"
#include "security.h"
#include "self-test.h"
#include "tunnel.h"

/* Abort is best effort, and bit 0 says that the command was not aborted. */
static int decline_abort(struct nvme_request *req)
{
	req->result = 1;
	return NVME_SC_SUCCESS;
}

/* The timer never expires, so that a host may be stopped in a debugger. */
static int keep_alive(struct nvme_request *req)
{
	return NVME_SC_SUCCESS;
}

/**
 * struct admin_command - how to run a command; model/catalog.c says which drives have it
 * @opcode: its low bit says that data comes from the host
 * @execute: does the work; any data from the host has arrived
 * @uses_nsid: @execute checks the NSID; other commands must not name a namespace
 * @not_in_sanitize: a sanitize operation forbids it
 * @raw: @execute calls request_check() and fetches the data itself
 */
static const struct admin_command {
	uint8_t opcode;
	request_handler *execute;
	bool uses_nsid;
	bool not_in_sanitize;
	bool raw;
} commands[] = {
	{ nvme_admin_get_log_page, admin_get_log_page },
	{ nvme_admin_identify, admin_identify, .uses_nsid = true },
	{ nvme_admin_abort_cmd, decline_abort },
	{ nvme_admin_set_features, admin_set_features, .uses_nsid = true },
	{ nvme_admin_get_features, admin_get_features, .uses_nsid = true },
	{ nvme_admin_async_event, events_hold_request },
	{ nvme_admin_ns_mgmt, admin_manage_namespace, .uses_nsid = true, .not_in_sanitize = true },
	{ nvme_admin_ns_attach, admin_attach_namespace, .uses_nsid = true,
	  .not_in_sanitize = true },
	{ nvme_admin_keep_alive, keep_alive },
	{ nvme_admin_lockdown, admin_lockdown, .not_in_sanitize = true },
	{ nvme_admin_fw_commit, admin_firmware_commit, .not_in_sanitize = true },
	{ nvme_admin_fw_download, admin_firmware_download, .not_in_sanitize = true },
	{ nvme_admin_format_nvm, admin_format, .uses_nsid = true, .not_in_sanitize = true },
	{ nvme_admin_sanitize_nvm, admin_sanitize, .not_in_sanitize = true },
	{ nvme_admin_dev_self_test, admin_self_test, .uses_nsid = true, .not_in_sanitize = true },
	{ nvme_admin_security_send, admin_security_send, .uses_nsid = true,
	  .not_in_sanitize = true },
	{ nvme_admin_security_recv, admin_security_receive, .uses_nsid = true,
	  .not_in_sanitize = true },
	{ nvme_admin_nvme_mi_send, admin_tunnel, .raw = true },
	{ nvme_admin_nvme_mi_recv, admin_tunnel, .raw = true },
};

static const struct admin_command *find(const struct nvme_request *req)
{
	if (!catalog_find(req->ctrl->drive, req->path, NVMEMI_MESSAGE_ADMIN, req->sqe[0]))
		return NULL;
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (commands[i].opcode == req->sqe[0])
			return &commands[i];
	}
	return NULL;
}

/* The setting "vague-errors" */
static int blur(const struct drive *drive, int status)
{
	bool precise = status == STATUS_ERROR(NVME_SC_INVALID_NS) ||
		       status == STATUS_SPECIFIC_ERROR(NVME_SC_INVALID_LOG_PAGE);

	return precise && drive->config.vague_errors ? STATUS_INVALID_FIELD : status;
}

static void execute(struct nvme_request *req)
{
	const struct admin_command *command = find(req);
	int status = command ? command->execute(req) : STATUS_ERROR(NVME_SC_INVALID_OPCODE);

	if (status != STATUS_PENDING)
		request_complete(req, blur(req->ctrl->drive, status));
}

void admin_submit(struct nvme_request *req)
{
	const struct admin_command *command = find(req);
	uint16_t status = STATUS_ERROR(NVME_SC_INVALID_OPCODE);

	if (req->path == PATH_IN_BAND && replay_admin(req))
		return;
	if (command)
		status = command->raw ? NVME_SC_SUCCESS : request_check(req);
	if (!status && !command->raw && !command->uses_nsid && request_has_nsid(req))
		status = STATUS_INVALID_FIELD;
	if (!status && drive_is_locked(req->ctrl->drive, req->path, LOCK_ADMIN, command->opcode))
		status = STATUS_PROHIBITED;
	if (!status && command->not_in_sanitize && req->ctrl->drive->config.sanitize)
		status = NVME_SC_SANITIZE_IN_PROGRESS;

	if (status)
		request_complete(req, status);
	else if (!command->raw && command->opcode & 1)
		request_fetch(req, execute);
	else
		execute(req);
}
