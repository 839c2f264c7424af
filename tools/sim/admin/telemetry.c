// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <endian.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/param.h>

#include "common/nvme-types.h"
#include "sim/base/macros.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/nvme/request.h"
#include "telemetry.h"

#define CREATE_CAPTURE BIT(8)

size_t telemetry_size(const struct drive *drive)
{
	return drive_has_option(drive, REVISION(1, 0)) ? drive->config.telemetry_kib * 1024 : 0;
}

static void capture(struct controller *ctrl, bool by_host)
{
	if (by_host) {
		ctrl->telemetry.host_generation++;
	} else {
		ctrl->telemetry.own_generation++;
		ctrl->telemetry.released = false;
	}
	ctrl->drive->captures++;
}

static void build_header(const struct controller *ctrl, bool by_host,
			 struct nvme_telemetry_log *header)
{
	uint16_t last_block = telemetry_size(ctrl->drive) / NVME_LOG_TELEM_BLOCK_SIZE - 1;

	header->lpi = by_host ? NVME_LOG_LID_TELEMETRY_HOST : NVME_LOG_LID_TELEMETRY_CTRL;
	header->dalb1 = header->dalb2 = header->dalb3 = htole16(last_block);
	header->hostdgn = by_host ? ctrl->telemetry.host_generation : 0;
	header->ctrlavail = !ctrl->telemetry.released;
	header->ctrldgn = ctrl->telemetry.own_generation;
}

/* A pattern in which a piece from another offset, page or capture shows */
static void copy_out(const struct controller *ctrl, bool by_host, uint8_t *data, size_t offset,
		     size_t end)
{
	struct nvme_telemetry_log header = {};
	uint8_t salt;

	build_header(ctrl, by_host, &header);
	salt = header.lpi + (by_host ? header.hostdgn : header.ctrldgn) * 3;
	for (size_t i = offset; i < end; i++)
		*data++ = i < sizeof(header) ? ((uint8_t *)&header)[i] :
					       i * 7 + i / 256 + i / 65536 + salt;
}

void telemetry_read(const struct nvme_request *req, uint8_t *data, size_t offset, size_t len)
{
	bool by_host = (request_cdw(req, 10) & 0xff) == NVME_LOG_LID_TELEMETRY_HOST;
	struct controller *ctrl = req->ctrl;
	long recapture = ctrl->drive->config.recapture;

	if (by_host && request_cdw(req, 10) & CREATE_CAPTURE)
		capture(ctrl, true);
	copy_out(ctrl, by_host, data, offset, MIN(offset + len, telemetry_size(ctrl->drive)));
	if (!by_host && !request_retains_event(req))
		ctrl->telemetry.released = true;
	if (recapture && ++ctrl->telemetry.reads % recapture == 0)
		capture(ctrl, by_host);
}
