// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Format NVM and Sanitize.
 */
#include <endian.h>
#include <event2/event.h>
#include <string.h>

#include "admin.h"
#include "buffer.h"

static void erase_blocks(struct drive *drive)
{
	if (drive->blocks)
		memset(drive->blocks, 0, (size_t)drive->config.namespace_mib << 20);
}

/* The namespace is not checked, so that a drive without one can be formatted too. */
int admin_format(struct admin_request *req)
{
	if (admin_cdw(req, 10) & 0xf)
		return ADMIN_SPECIFIC_ERROR(NVME_SC_INVALID_FORMAT);
	erase_blocks(req->ctrl->drive);
	return NVME_SC_SUCCESS;
}

void sanitize_set(struct drive *drive, bool running)
{
	if (drive->sanitize_timer)
		event_free(drive->sanitize_timer);
	drive->sanitize_timer = NULL;
	drive->config.sanitize = running;
	if (!running)
		return;
	drive->was_sanitized = true;
	erase_blocks(drive);
	buffer_clear(drive, true);
}

static void on_sanitized(evutil_socket_t fd, short what, void *drive)
{
	sanitize_set(drive, false);
}

int admin_sanitize(struct admin_request *req)
{
	struct drive *drive = req->ctrl->drive;
	unsigned int action = admin_cdw(req, 10) & 7;
	long ms = drive->config.sanitize_ms;
	struct timeval wait = { ms / 1000, ms % 1000 * 1000 };

	if (!action || action > NVME_SANITIZE_SANACT_START_CRYPTO_ERASE)
		return ADMIN_INVALID_FIELD;
	if (action == NVME_SANITIZE_SANACT_EXIT_FAILURE)
		return NVME_SC_SUCCESS;

	sanitize_set(drive, true);
	if (ms) {
		drive->sanitize_timer = must(evtimer_new(loop, on_sanitized, drive));
		evtimer_add(drive->sanitize_timer, &wait);
	} else {
		sanitize_set(drive, false);
	}
	return NVME_SC_SUCCESS;
}

void log_sanitize(const struct admin_request *req, void *data)
{
	const struct drive *drive = req->ctrl->drive;
	struct nvme_sanitize_log_page *log = data;

	log->sprog = htole16(drive->config.sanitize ? 0 : UINT16_MAX);
	if (drive->config.sanitize)
		log->sstat = htole16(NVME_SANITIZE_SSTAT_STATUS_IN_PROGESS);
	else if (drive->was_sanitized)
		log->sstat = htole16(NVME_SANITIZE_SSTAT_STATUS_COMPLETE_SUCCESS);
}
