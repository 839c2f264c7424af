// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdint.h>
#include <string.h>

#include "common/nvme-types.h"
#include "sim/model/config.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/nvme/request.h"
#include "addresses.h"

static uint8_t *agent_of(const struct nvme_request *req)
{
	return req->ctrl->drive->agents[(request_cdw(req, 10) & 0xff) - FEATURE_EMBEDDED_ADDRESS];
}

int feature_get_address(struct nvme_request *req)
{
	return request_reply(req, agent_of(req), ADDRESS_SIZE);
}

int feature_set_address(struct nvme_request *req)
{
	if (req->len != ADDRESS_SIZE)
		return STATUS_INVALID_FIELD;
	memcpy(agent_of(req), req->data, req->len);
	return NVME_SC_SUCCESS;
}

void log_addresses(const struct nvme_request *req, void *data)
{
	const struct drive_config *config = &req->ctrl->drive->config;

	memcpy(data, config->addresses, sizeof(config->addresses));
}
