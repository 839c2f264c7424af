// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <event2/event.h>
#include <nvmemi/wire.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/nvme-types.h"
#include "sim/base/loop.h"
#include "sim/base/memory.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/fault/fault.h"
#include "sim/model/firmware.h"
#include "sim/nvme/events.h"
#include "sim/nvme/request.h"
#include "firmware.h"

/* A notice, Firmware Activation Starting, which the Firmware Slot log page clears */
#define EVENT_ACTIVATION 0x030102

int admin_firmware_download(struct nvme_request *req)
{
	struct drive *drive = req->ctrl->drive;
	struct fault_site site = { drive, req->sqe[0], PHASE_NONE, 0, NVMEMI_MESSAGE_ADMIN };
	uint64_t len = 4 * (request_cdw(req, 10) + 1ULL), offset = 4ULL * request_cdw(req, 11);
	struct fault fault;

	if (len != req->len || offset % FIRMWARE_GRANULE || offset + len > FIRMWARE_MAX_SIZE)
		return STATUS_INVALID_FIELD;
	if (!firmware_add_piece(drive, offset, req->data, len))
		return STATUS_SPECIFIC_ERROR(NVME_SC_OVERLAPPING_RANGE);

	if (fault_take(&site, FAULT_FIRMWARE_FAIL, &fault))
		return fault.status == FAULT_UNSET ? NVME_SC_INTERNAL : fault.status;
	return NVME_SC_SUCCESS;
}

static void on_activated(evutil_socket_t fd, short what, void *arg)
{
	struct drive *drive = arg;

	drive_for_each_controller(drive, ctrl)
		controller_pause(ctrl, false);
}

static void activate(struct drive *drive)
{
	drive_for_each_controller(drive, ctrl) {
		controller_flag(ctrl, NVMEMI_CHANGE_FIRMWARE);
		controller_pause(ctrl, drive->config.activation_ms);
		if (controller_is_paused(ctrl))
			events_post(ctrl, EVENT_ACTIVATION);
	}
	if (!drive->activation_timer)
		drive->activation_timer = check_alloc(evtimer_new(loop, on_activated, drive));
	timer_start_us(drive->activation_timer, drive->config.activation_ms * 1000LL);
}

int admin_firmware_commit(struct nvme_request *req)
{
	struct drive *drive = req->ctrl->drive;
	unsigned int action = request_cdw(req, 10) >> 3 & 7;
	bool valid;

	/* The actions after this one are for boot partitions. */
	if (action > NVME_FW_COMMIT_CA_REPLACE_AND_ACTIVATE_IMMEDIATE)
		return STATUS_INVALID_FIELD;
	valid = action == NVME_FW_COMMIT_CA_SET_ACTIVE || firmware_commit(drive);
	firmware_discard(drive);
	if (!valid)
		return STATUS_SPECIFIC_ERROR(NVME_SC_FIRMWARE_IMAGE);

	if (action == NVME_FW_COMMIT_CA_REPLACE_AND_ACTIVATE_IMMEDIATE)
		activate(drive);
	return NVME_SC_SUCCESS;
}
