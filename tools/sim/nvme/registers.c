// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "common/nvme-types.h"
#include "sim/model/controller.h"
#include "sim/model/hardware.h"
#include "events.h"
#include "registers.h"

/* Contiguous queues, 7.5 s to become ready, the NVM Command Set */
#define CAPABILITIES ((QUEUE_ENTRIES - 1) | 1ULL << 16 | 15ULL << 24 | 1ULL << 37)

bool register_read(const struct controller *ctrl, uint32_t offset, uint64_t *value)
{
	switch (offset) {
	case NVME_REG_CAP:
		*value = CAPABILITIES;
		return true;
	case NVME_REG_VS:
		*value = DRIVE_NVME_VERSION;
		return true;
	case NVME_REG_CC:
		*value = ctrl->cc;
		return true;
	case NVME_REG_CSTS:
		*value = ctrl->csts;
		return true;
	default:
		return false;
	}
}

bool register_write(struct controller *ctrl, uint32_t offset, uint32_t value)
{
	if (offset != NVME_REG_CC)
		return false;
	if (NVME_CC_EN(ctrl->cc) && !NVME_CC_EN(value))
		events_discard_requests(ctrl);
	controller_write_cc(ctrl, value);
	return true;
}
