// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <sys/param.h>

#include "common/bytes.h"
#include "common/nvme-types.h"
#include "sim/base/memory.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/fault/chance.h"
#include "sim/model/namespace.h"
#include "request.h"

#define FLAGS_FUSED 0x03

#define FIRST_MANAGEMENT_LOG	 0x13
#define FIRST_MANAGEMENT_FEATURE 0x78

/* Only these are scrambled. The host's driver needs the others, or it removes the controller. */
static bool is_management(const struct nvme_request *req)
{
	uint8_t id = request_cdw(req, 10);

	return req->sqe[0] == nvme_admin_nvme_mi_send || req->sqe[0] == nvme_admin_nvme_mi_recv ||
	       (req->sqe[0] == nvme_admin_get_log_page && id >= FIRST_MANAGEMENT_LOG) ||
	       (req->sqe[0] == nvme_admin_get_features && id >= FIRST_MANAGEMENT_FEATURE);
}

/* The setting "nonsense" */
static void scramble_completion(struct nvme_request *req, uint16_t *status)
{
	struct drive *drive = req->ctrl ? req->ctrl->drive : NULL;
	uint8_t result[4];

	if (!drive || !is_management(req) || !by_chance(drive, drive->config.nonsense))
		return;

	if (by_chance(drive, 5))
		*status = random_below(drive, 0x8000);
	if (by_chance(drive, 25)) {
		put_le32(result, req->result);
		random_scramble(drive, result + by_chance(drive, 80), 3);
		req->result = get_le32(result);
	}
	if (req->reply.len && by_chance(drive, 20))
		random_resize(drive, &req->reply, 0, req->len);
	random_scramble(drive, req->reply.data, req->reply.len);
}

void request_complete(struct nvme_request *req, uint16_t status)
{
	if (req->path == PATH_IN_BAND)
		scramble_completion(req, &status);
	req->ops->complete(req, status);
}

void request_cancel(struct nvme_request *req)
{
	if (req->cancel)
		req->cancel(req);
	req->ops->discard(req);
}

void request_fetch(struct nvme_request *req, void (*fetched)(struct nvme_request *req))
{
	req->fetched = fetched;
	if (req->len)
		req->ops->fetch(req);
	else
		fetched(req);
}

int request_reply(struct nvme_request *req, const void *data, size_t len)
{
	blob_set(&req->reply, data, MIN(len, req->len));
	return NVME_SC_SUCCESS;
}

uint16_t request_find_namespace(const struct nvme_request *req, struct nvm_namespace **ns)
{
	*ns = namespace_find(req->ctrl->drive, request_nsid(req));
	if (!*ns)
		return STATUS_ERROR(NVME_SC_INVALID_NS);
	return namespace_is_attached(*ns, req->ctrl) ? NVME_SC_SUCCESS : STATUS_INVALID_FIELD;
}

uint16_t request_check(const struct nvme_request *req)
{
	bool too_long = req->len > (size_t)req->ctrl->drive->config.mdts;

	if (req->sqe[1] & FLAGS_FUSED || (too_long && req->path == PATH_IN_BAND))
		return STATUS_INVALID_FIELD;
	return req->transport_status;
}
