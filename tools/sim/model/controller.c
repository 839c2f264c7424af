// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <string.h>

#include "common/nvme-types.h"
#include "sim/base/macros.h"
#include "controller.h"
#include "drive.h"
#include "hardware.h"
#include "occurrence.h"

#define CSTS_READY	     BIT(NVME_CSTS_RDY_SHIFT)
#define CSTS_FATAL	     BIT(NVME_CSTS_CFS_SHIFT)
#define CSTS_PAUSED	     BIT(NVME_CSTS_PP_SHIFT)
#define CSTS_SHUT_DOWN	     (NVME_CSTS_SHST_CMPLT << NVME_CSTS_SHST_SHIFT)
#define CSTS_SUBSYSTEM_RESET BIT(NVME_CSTS_NSSRO_SHIFT)

#define LATCHED_EVENTS (NVMEMI_CHANGE_ENABLE | NVMEMI_CHANGE_NAMESPACE | NVMEMI_CHANGE_FIRMWARE)
/* Figure 80: each flag below Controller Status Change also raises Controller Status Change. */
#define STATUS_CHANGES (NVMEMI_CHANGE_STATUS - 1)

void controller_flag(struct controller *ctrl, uint16_t changes)
{
	if (changes & STATUS_CHANGES)
		changes |= NVMEMI_CHANGE_STATUS;

	for (int path = 0; path < NR_PATHS; path++) {
		/* Figure 89: only a flag that goes from 0 to 1 reaches the composite status. */
		ctrl->drive->composite_status[path] |= changes & ~ctrl->flags[path].changed;
		ctrl->flags[path].changed |= changes;
		ctrl->flags[path].events |= changes & LATCHED_EVENTS;
	}
	if (ctrl->drive->occurrences->functions & BIT(ctrl->function))
		occurrences_note_changes(ctrl->drive, ctrl->id, changes);
}

bool controller_is_shut_down(const struct controller *ctrl)
{
	return ctrl->csts & CSTS_SHUT_DOWN;
}

void controller_shutdown(struct controller *ctrl)
{
	if (!controller_is_shut_down(ctrl))
		controller_flag(ctrl, NVMEMI_CHANGE_SHUTDOWN);
	ctrl->csts |= CSTS_SHUT_DOWN;
}

bool controller_has_failed(const struct controller *ctrl)
{
	return ctrl->csts & CSTS_FATAL;
}

void controller_fail(struct controller *ctrl)
{
	if (!controller_has_failed(ctrl))
		controller_flag(ctrl, NVMEMI_CHANGE_FATAL);
	ctrl->csts |= CSTS_FATAL;
}

bool controller_is_paused(const struct controller *ctrl)
{
	return ctrl->csts & CSTS_PAUSED;
}

void controller_pause(struct controller *ctrl, bool paused)
{
	if (!ctrl->host || !ctrl->host->resume)
		return;
	ctrl->csts = (ctrl->csts & ~CSTS_PAUSED) | (paused ? CSTS_PAUSED : 0);
	if (!paused)
		ctrl->host->resume(ctrl->host);
}

bool controller_takes_commands(const struct controller *ctrl)
{
	return (ctrl->csts & (CSTS_READY | CSTS_FATAL | CSTS_PAUSED)) == CSTS_READY &&
	       !(controller_is_shut_down(ctrl) && ctrl->drive->config.shutdown_stops);
}

uint32_t feature_default(enum feature_dword dword)
{
	static const uint32_t defaults[MAX_FEATURES] = {
		[FEATURE_OVER_TEMPERATURE] = KELVINS(TEMPERATURE_WARNING),
		[FEATURE_QUEUE_COUNTS] = (MAX_IO_QUEUES - 1) << 16 | (MAX_IO_QUEUES - 1),
	};

	return defaults[dword];
}

void controller_reset_features(struct controller *ctrl)
{
	for (int dword = 0; dword < MAX_FEATURES; dword++)
		ctrl->features[dword] = feature_default(dword);
	/* The default configuration allows no notices. */
	ctrl->namespaces.notice = NOTICE_NONE;
	memset(ctrl->has_default_metadata, 0, sizeof(ctrl->has_default_metadata));
}

static void controller_enable(struct controller *ctrl)
{
	/* The first enable is part of power-on, which has set its flags already. */
	if (ctrl->was_enabled)
		controller_flag(ctrl, NVMEMI_CHANGE_ENABLE | NVMEMI_CHANGE_READY);
	ctrl->was_enabled = true;
	ctrl->csts |= CSTS_READY;
}

static void controller_disable(struct controller *ctrl)
{
	controller_flag(ctrl, NVMEMI_CHANGE_ENABLE);
	if (controller_is_shut_down(ctrl))
		controller_flag(ctrl, NVMEMI_CHANGE_SHUTDOWN);
	ctrl->csts &= CSTS_SUBSYSTEM_RESET;
	controller_reset_features(ctrl);
}

void controller_write_cc(struct controller *ctrl, uint32_t cc)
{
	bool toggled = NVME_CC_EN(cc ^ ctrl->cc);

	ctrl->cc = cc;
	if (toggled && NVME_CC_EN(cc))
		controller_enable(ctrl);
	else if (toggled)
		controller_disable(ctrl);
	if (NVME_CC_SHN(cc))
		controller_shutdown(ctrl);
}

void controller_attach(struct controller *ctrl, struct host *host)
{
	ctrl->host = host;
	ctrl->csts &= CSTS_SUBSYSTEM_RESET;
	ctrl->drive->connects++;
}

void controller_detach(struct controller *ctrl)
{
	ctrl->host = NULL;
	controller_write_cc(ctrl, 0);
}

void controller_reset(struct controller *ctrl)
{
	if (ctrl->host)
		ctrl->host->drop(ctrl->host);
	ctrl->csts = CSTS_SUBSYSTEM_RESET;
}

struct controller *controller_find(struct drive *drive, uint16_t id)
{
	drive_for_each_controller(drive, ctrl) {
		if (ctrl->id == id)
			return ctrl;
	}
	return NULL;
}
