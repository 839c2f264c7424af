// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "common/bytes.h"
#include "sim/base/macros.h"
#include "sim/model/config.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/occurrence.h"
#include "health.h"
#include "request.h"

/* Figure 76 */
#define POLL_FUNCTION(kind) BIT(24 + (kind))
#define POLL_ALL	    BIT(31)
#define POLL_MAX_ENTRIES    255

/* Figure 79 has RDY, CFS, SHST and NSSRO where the register has them. */
#define CSTS_REGISTER_BITS 0x1f

/* The bits of the subsystem's status that came after revision 1.2 */
static uint8_t later_status(const struct mi_request *req)
{
	static const uint8_t failures[] = { 0, NVMEMI_NSS_SANITIZE_FAILURE,
					    NVMEMI_NSS_NAMESPACE_SANITIZE };
	const struct drive *drive = req->drive;

	if (drive->config.revision < REVISION(2, 0))
		return 0;
	return failures[drive->config.sanitize_failed] |
	       (req->path == PATH_OUT_OF_BAND && drive->occurrences->failed ?
			NVMEMI_NSS_EVENT_FAILURE :
			0);
}

static uint8_t reserved_warnings(const struct drive_config *config)
{
	return config->revision >= REVISION(2, 1) ? 0x80 : 0xc0;
}

uint8_t mi_subsystem_health(struct mi_request *req)
{
	const struct drive_config *config = &req->drive->config;
	uint16_t *status = &req->drive->composite_status[req->path];
	uint8_t health[NVMEMI_SUBSYSTEM_HEALTH_SIZE] = { NVMEMI_NSS_PORT0_LINK };

	if (config->profile == PROFILE_DUAL_PORT)
		health[0] |= NVMEMI_NSS_PORT1_LINK;
	if (config->functional)
		health[0] |= NVMEMI_NSS_FUNCTIONAL;
	if (!config->reset_required)
		health[0] |= NVMEMI_NSS_RESET_NOT_REQUIRED;
	health[0] |= later_status(req);
	health[1] = ~config->warnings & ~(config->reserved_zero ? reserved_warnings(config) : 0);
	health[2] = drive_temperature_code(req->drive);
	health[3] = config->used;
	put_le16(health + 4, *status);

	if (req->nmd1 & NVMEMI_POLL_CLEAR)
		*status = 0;
	return mi_respond(req, config->health_fixed ? config->health : health, sizeof(health));
}

static unsigned int max_entries(const struct mi_request *req)
{
	return (req->nmd0 >> 16 & 0xff) + 1;
}

uint8_t mi_controller_health_check(struct mi_request *req)
{
	const struct drive *drive = req->drive;

	/* The Status Reporting Enhancements require this. */
	if ((drive->config.strict_poll || drive->config.revision >= REVISION(2, 0)) &&
	    (req->nmd0 & 0xffff) > drive->controllers[drive->nr_controllers - 1].id)
		return mi_invalid(req, NVMEMI_REQUEST_NMD0, 0);
	if (max_entries(req) > POLL_MAX_ENTRIES)
		return mi_invalid(req, NVMEMI_REQUEST_NMD0, 16);
	return NVMEMI_SC_SUCCESS;
}

/* Sections 5.3.1 and 5.3.2. */
static bool is_selected(const struct mi_request *req, const struct controller *ctrl)
{
	/* Bits 4:0 of Figure 77 are bits 12:8 of Figure 80. */
	uint16_t wanted = (req->nmd1 & 0x1f) << 8;

	/* The first of them names the flags under Controller Status Change as well. */
	if (wanted & NVMEMI_CHANGE_STATUS)
		wanted |= NVMEMI_CHANGE_STATUS - 1;

	if (ctrl->id < (req->nmd0 & 0xffff) || !(req->nmd0 & POLL_FUNCTION(ctrl->function)))
		return false;
	return req->nmd0 & POLL_ALL || ctrl->flags[req->path].changed & wanted;
}

/* Figure 79 */
static void describe(uint8_t *entry, const struct controller *ctrl, enum path path)
{
	const struct drive_config *config = &ctrl->drive->config;

	put_le16(entry, ctrl->id);
	put_le16(entry + 2, (ctrl->csts & CSTS_REGISTER_BITS) | ctrl->flags[path].events);
	put_le16(entry + 4, drive_kelvins(ctrl->drive));
	entry[6] = config->used;
	entry[7] = config->spare;
	entry[8] = config->warnings;
	if (config->revision >= REVISION(2, 0))
		put_le16(entry + 9, ctrl->flags[path].changed);
}

uint8_t mi_controller_health(struct mi_request *req)
{
	uint8_t entries[POLL_MAX_ENTRIES][NVMEMI_CONTROLLER_HEALTH_SIZE] = {};
	unsigned int count = 0;

	drive_for_each_controller(req->drive, ctrl) {
		if (count == max_entries(req) || !is_selected(req, ctrl))
			continue;
		describe(entries[count++], ctrl, req->path);
		if (req->nmd1 & NVMEMI_POLL_CLEAR)
			memset(&ctrl->flags[req->path], 0, sizeof(ctrl->flags[0]));
	}
	req->nmresp = count << 16;
	return mi_respond(req, entries, count * sizeof(entries[0]));
}
