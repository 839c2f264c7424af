// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <endian.h>

#include "common/nvme-types.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/media.h"
#include "sim/model/namespace.h"
#include "sim/nvme/request.h"
#include "erase.h"

/* In dword 10: both parts of the LBA Format, and Protection Information */
#define FORMAT_LAYOUT 0x30ef

#define SECURE_ERASE_CRYPTO 2

int admin_format_check(struct nvme_request *req)
{
	struct nvm_namespace *ns;

	if ((request_cdw(req, 10) >> 9 & 7) > SECURE_ERASE_CRYPTO)
		return STATUS_INVALID_FIELD;
	if (request_cdw(req, 10) & FORMAT_LAYOUT)
		return STATUS_SPECIFIC_ERROR(NVME_SC_INVALID_FORMAT);
	/* All namespaces can be formatted even if there are none. */
	return request_nsid(req) == NVME_NSID_ALL ? NVME_SC_SUCCESS :
						    request_find_namespace(req, &ns);
}

int admin_format(struct nvme_request *req)
{
	int status = admin_format_check(req);

	if (status)
		return status;
	self_test_abort(&req->ctrl->drive->self_test, NVME_ST_RESULT_ABORTED_FORMAT);
	drive_for_each_nsid(req->ctrl->drive, ns) {
		if (namespace_is_attached(ns, req->ctrl) &&
		    (request_nsid(req) == NVME_NSID_ALL || request_nsid(req) == ns->id))
			namespace_erase(ns);
	}
	return NVME_SC_SUCCESS;
}

int admin_sanitize(struct nvme_request *req)
{
	unsigned int action = request_cdw(req, 10) & 7;

	if (!action || action > NVME_SANITIZE_SANACT_START_CRYPTO_ERASE)
		return STATUS_INVALID_FIELD;
	if (action != NVME_SANITIZE_SANACT_EXIT_FAILURE)
		sanitize_start(req->ctrl->drive);
	return NVME_SC_SUCCESS;
}

void log_sanitize(const struct nvme_request *req, void *data)
{
	const struct drive *drive = req->ctrl->drive;
	struct nvme_sanitize_log_page *log = data;

	log->sprog = htole16(drive->config.sanitize ? 0 : UINT16_MAX);
	if (drive->config.sanitize)
		log->sstat = htole16(NVME_SANITIZE_SSTAT_STATUS_IN_PROGESS);
	else if (drive->was_sanitized)
		log->sstat = htole16(NVME_SANITIZE_SSTAT_STATUS_COMPLETE_SUCCESS);
}
