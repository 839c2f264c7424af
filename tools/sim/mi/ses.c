// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "sim/base/memory.h"
#include "sim/model/drive.h"
#include "sim/model/enclosure.h"
#include "sim/model/fault/fault.h"
#include "sim/ses/control.h"
#include "sim/ses/page.h"
#include "sim/ses/status.h"
#include "request.h"
#include "ses.h"

static void inject_reconfiguration(const struct mi_request *req)
{
	struct fault_site site = { req->drive, req->opcode, PHASE_NONE, 0, NVMEMI_MESSAGE_MI };
	struct fault fault;

	if (fault_take(&site, FAULT_RECONFIGURE, &fault))
		enclosure_insert_slot(req->drive);
}

uint8_t mi_ses_receive(struct mi_request *req)
{
	inject_reconfiguration(req);
	if (!ses_status_page(req->drive, req->nmd0 & 0xff, &req->response))
		return mi_invalid(req, NVMEMI_REQUEST_NMD0, 0);

	req->response.len = MIN(req->response.len, mi_data_length(req));
	req->nmresp = req->response.len;
	return NVMEMI_SC_SUCCESS;
}

uint8_t mi_ses_send(struct mi_request *req)
{
	struct drive *drive = req->drive;
	size_t len = mi_data_length(req);
	struct ses_control page = { drive, req->data, len };

	inject_reconfiguration(req);
	if (!len)
		return NVMEMI_SC_SUCCESS;

	blob_set(&drive->ses_last_control, req->data, len);
	if (drive->config.ses.dump || drive->config.ses.short_status >= 0)
		return NVMEMI_SC_SES_UNSUPPORTED;
	if (len < SES_HEADER_SIZE)
		return mi_invalid(req, NVMEMI_REQUEST_NMD1, 0);
	if (!ses_apply_control(&page))
		return mi_invalid(req, NVMEMI_REQUEST_DATA + page.invalid_offset, 0);
	drive->ses_sends++;
	drive->ses_control_sum = (drive->ses_control_sum * 31UL + crc32c(req->data, len)) &
				 INT32_MAX;
	return NVMEMI_SC_SUCCESS;
}
